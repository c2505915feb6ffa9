/* The fields of a dBase or FoxPro table. */
#ifndef TW_FORMATS_DBASE_H
#define TW_FORMATS_DBASE_H

#include "formats/records.h"

#include <shapefil.h>

typedef struct {
    char type;
    int offset, width;
    int null_bit, short_bit; /* in FoxPro's hidden field of flags, or -1 */
    bool codes;              /* a numeric field whose numbers have leading zeros */
} TwDbaseField;

typedef struct {
    DBFHandle table;
    TwDbaseField *fields, flags;
    int count;
} TwDbase;

/* Names the columns. `bytes` is the file that `table` has open. */
TwStatus tw_dbase_columns(TwJob *job, DBFHandle table, TwBytes bytes, TwDbase *dbase,
                          TwRecords *records);

/* Numeric fields give numbers. Memo fields, whose text is in another file, give empty cells. */
TwStatus tw_dbase_row(TwJob *job, const TwDbase *dbase, int record, TwRecords *records);

#endif
