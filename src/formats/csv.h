/* Delimited text. */
#ifndef TW_FORMATS_CSV_H
#define TW_FORMATS_CSV_H

#include "formats/records.h"

/* Splits text into rows, the header among them. Takes any line end, and quotes as in RFC 4180, with
 * spaces around them. Spaces around unquoted cells are dropped. A failure names the line. */
TwStatus tw_parse_csv(TwJob *job, const char *text, size_t length, char separator,
                      TwRecords *records);

#endif
