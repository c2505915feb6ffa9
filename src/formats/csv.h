/* Delimited text. */
#ifndef TW_FORMATS_CSV_H
#define TW_FORMATS_CSV_H

#include "base/array.h"
#include "formats/records.h"

/* Splits text into rows, the header among them. Takes any line end, and quotes as in RFC 4180, with
 * spaces around them. Spaces around unquoted cells are dropped. A failure names the line. */
TwStatus tw_parse_csv(TwJob *job, const char *text, size_t length, char separator,
                      TwRecords *records);

/* Lists of int32_t, with an item for each row. */
typedef struct {
    TwList starts; /* in bytes */
    TwList lines;
    TwList counts; /* of its cells */
    TwList widths; /* up to its last cell that is not empty */
} TwCsvRows;

/* Finds the rows that tw_parse_csv would, and fails as it would, but keeps no cell. The text is
 * shorter than 2 GB. */
TwStatus tw_find_csv_rows(TwJob *job, TwBytes text, char separator, TwCsvRows *rows);

/* Reads the next cell of each of `count` rows. A cursor is at first its row's start, and is moved
 * on. It becomes -1 at the row's end, and from then on gives empty text. */
TwStatus tw_read_csv_column(TwJob *job, TwBytes text, char separator, int32_t *cursors,
                            int32_t count, TwArray *column);

#endif
