/* The content.xml of an OpenDocument spreadsheet. */
#ifndef TW_FORMATS_ODS_H
#define TW_FORMATS_ODS_H

#include "formats/records.h"

/* Where some text is in the spreadsheet's `text`. */
typedef struct {
    int32_t start, length;
} TwOdsText;

/* A block of `rows` by `columns` equal cells, counted from 1. Empty ones are not listed. */
typedef struct {
    int32_t row, column, rows, columns;
    int32_t rows_merged, columns_merged;
    TwOdsText type, value, shown;
    bool formula;
} TwOdsCell;

typedef struct {
    TwOdsText name, style;
    int32_t first, count; /* of the cells */
} TwOdsSheet;

typedef struct {
    TwList text, sheets, cells;
    TwList hiding; /* of TwOdsText: the styles that hide a sheet */
} TwOds;

/* Positions and repeats stop at 1,000,000,000: the caller holds them to its limits. */
TwStatus tw_read_ods(TwJob *job, TwBytes xml, TwOds *ods);

#endif
