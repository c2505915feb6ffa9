/* Rows of text cells: what every reader gives for a table, or for a map's attributes. */
#ifndef TW_FORMATS_RECORDS_H
#define TW_FORMATS_RECORDS_H

#include "base/job.h"

/* Past these a file is refused, long before memory runs out. */
enum { TW_MAX_ROWS = 5000000, TW_MAX_COLUMNS = 16384, TW_MAX_CELLS = 50000000 };

typedef struct {
    const char *at;
    size_t length;
} TwBytes;

/* Its text is `length` bytes of the records' text, from `start`. */
typedef struct {
    int32_t row, start, length;
    int16_t column;
    bool number; /* the file gives it as one */
} TwCell;

/* All zeros is empty. Cells come in the order of their rows. A cell that is not listed is empty,
 * and of two for one place the later counts. */
typedef struct {
    TwList text, cells;
    TwList names; /* of TwCell: one for each column, unless the first row holds the names */
    TwList lines; /* of int32_t: where each row starts in its file, or its record's number */
    bool typed;   /* the reader sets this if it tells numbers from text */
} TwRecords;

/* The limits, for a reader that keeps no records: of a cell after so many earlier ones, and of a
 * row, whose line is added to a list of int32_t. */
TwStatus tw_check_cell(TwJob *job, int32_t column, int32_t earlier);
TwStatus tw_add_line(TwJob *job, TwList *lines, int32_t line);

/* Adds a cell to the row that the next tw_end_row ends. */
TwStatus tw_add_cell(TwJob *job, TwRecords *records, int32_t column, const char *text,
                     size_t length);
/* The same for a cell that the file gives as a number, written as in JSON. */
TwStatus tw_add_number(TwJob *job, TwRecords *records, int32_t column, const char *text,
                       size_t length);
TwStatus tw_end_row(TwJob *job, TwRecords *records, int32_t line);
TwStatus tw_add_column(TwJob *job, TwRecords *records, const char *name, size_t length);

/* The column of that name, or -1. The search starts at `guess`. */
int32_t tw_find_column(const TwRecords *records, const char *name, size_t length, int32_t guess);

#endif
