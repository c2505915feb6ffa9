/* Collects rows of text cells. */
#include "formats/records.h"

#include <string.h>

TwStatus tw_check_cell(TwJob *job, int32_t column, int32_t earlier) {
    if (column >= TW_MAX_COLUMNS)
        return tw_fail(
            job, "it has more than the limit of 16,384 columns: keep only those that you need");
    if (earlier >= TW_MAX_CELLS)
        return tw_fail(
            job, "it has more than the limit of 50,000,000 cells: keep only those that you need");
    return TW_OK;
}

static TwStatus add(TwJob *job, TwRecords *records, TwList *list, int32_t column, const char *text,
                    size_t length) {
    TW_TRY(tw_check_cell(job, column, list->count));
    int32_t start = records->text.count;
    TW_TRY(tw_append(job, &records->text, text, length, 1));
    return TW_PUSH(job, list, TwCell,
                   {records->lines.count, start, (int32_t)length, (int16_t)column, false});
}

TwStatus tw_add_cell(TwJob *job, TwRecords *records, int32_t column, const char *text,
                     size_t length) {
    return add(job, records, &records->cells, column, text, length);
}

TwStatus tw_add_number(TwJob *job, TwRecords *records, int32_t column, const char *text,
                       size_t length) {
    TW_TRY(tw_add_cell(job, records, column, text, length));
    ((TwCell *)records->cells.items)[records->cells.count - 1].number = true;
    return TW_OK;
}

TwStatus tw_add_line(TwJob *job, TwList *lines, int32_t line) {
    if (lines->count >= TW_MAX_ROWS)
        return tw_fail(
            job, "it has more than the limit of 5,000,000 rows: keep only those that you need");
    TW_TRY(TW_PUSH(job, lines, int32_t, line));
    return tw_poll(job);
}

TwStatus tw_end_row(TwJob *job, TwRecords *records, int32_t line) {
    return tw_add_line(job, &records->lines, line);
}

TwStatus tw_add_column(TwJob *job, TwRecords *records, const char *name, size_t length) {
    return add(job, records, &records->names, records->names.count, name, length);
}

int32_t tw_find_column(const TwRecords *records, const char *name, size_t length, int32_t guess) {
    const TwCell *names = records->names.items;
    for (int32_t i = 0; i < records->names.count; i++) {
        const TwCell *known = &names[(guess + i) % records->names.count];
        if ((size_t)known->length == length &&
            memcmp((const char *)records->text.items + known->start, name, length) == 0)
            return known->column;
    }
    return -1;
}
