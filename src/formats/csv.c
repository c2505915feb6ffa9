/* Delimited text. Parsed here because a message must give the line on which a row starts, which
 * libcsv does not report. */
#include "formats/csv.h"

typedef struct {
    TwJob *job;
    const char *at, *end;
    char separator;
    int32_t line;
    TwList cell;
} Scanner;

static bool at_cell_end(const Scanner *s) {
    return s->at == s->end || *s->at == s->separator || *s->at == '\n' || *s->at == '\r';
}

static bool is_space(char c) {
    return c == ' ' || c == '\t';
}

static void skip_spaces(Scanner *s) {
    while (!at_cell_end(s) && is_space(*s->at))
        s->at++;
}

static bool next_is(const Scanner *s, char c) {
    return s->at < s->end && *s->at == c;
}

static TwStatus scan_quoted(Scanner *s) {
    int32_t opened = s->line;
    for (s->at++; s->at < s->end;) {
        char c = *s->at++;
        if (c == '"' && !next_is(s, '"')) {
            skip_spaces(s);
            if (at_cell_end(s))
                return TW_OK;
            return tw_fail(s->job,
                           "line %d: text follows the closing quote of a cell\n"
                           "  close each quote, and double any quote inside a quoted cell",
                           opened);
        }
        s->at += c == '"';
        if (c == '\r' && next_is(s, '\n'))
            continue;
        s->line += c == '\n' || c == '\r';
        TW_TRY(TW_PUSH(s->job, &s->cell, char, c));
    }
    return tw_fail(s->job,
                   "line %d: a quote opens and never closes\n"
                   "  close it, or check that the file is whole",
                   opened);
}

/* The cell lasts until the next is scanned. */
static TwStatus scan_cell(Scanner *s, TwBytes *cell) {
    skip_spaces(s);
    if (next_is(s, '"')) {
        s->cell.count = 0;
        TW_TRY(scan_quoted(s));
        *cell = (TwBytes){s->cell.items, (size_t)s->cell.count};
        return TW_OK;
    }
    const char *start = s->at;
    while (!at_cell_end(s))
        s->at++;
    const char *end = s->at;
    while (end > start && is_space(end[-1]))
        end--;
    *cell = (TwBytes){start, (size_t)(end - start)};
    return TW_OK;
}

/* Steps over what follows a cell, and returns whether the row has another. */
static bool row_goes_on(Scanner *s) {
    if (next_is(s, s->separator)) {
        s->at++;
        return true;
    }
    s->at += next_is(s, '\r');
    s->at += next_is(s, '\n');
    s->line++;
    return false;
}

TwStatus tw_parse_csv(TwJob *job, const char *text, size_t length, char separator,
                      TwRecords *records) {
    Scanner s = {job, text, text + length, separator, 1, {0}};
    *records = (TwRecords){0};
    while (s.at < s.end) {
        int32_t line = s.line, column = 0;
        do {
            TwBytes cell;
            TW_TRY(scan_cell(&s, &cell));
            TW_TRY(tw_add_cell(job, records, column++, cell.at, cell.length));
        } while (row_goes_on(&s));
        TW_TRY(tw_end_row(job, records, line));
    }
    return TW_OK;
}

TwStatus tw_find_csv_rows(TwJob *job, TwBytes text, char separator, TwCsvRows *rows) {
    Scanner s = {job, text.at, text.at + text.length, separator, 1, {0}};
    *rows = (TwCsvRows){0};
    for (int32_t cells = 0; s.at < s.end;) {
        int32_t line = s.line, count = 0, width = 0;
        TW_TRY(TW_PUSH(job, &rows->starts, int32_t, (int32_t)(s.at - text.at)));
        do {
            TwBytes cell;
            TW_TRY(scan_cell(&s, &cell));
            TW_TRY(tw_check_cell(job, count++, cells++));
            if (cell.length > 0)
                width = count;
        } while (row_goes_on(&s));
        TW_TRY(TW_PUSH(job, &rows->counts, int32_t, count));
        TW_TRY(TW_PUSH(job, &rows->widths, int32_t, width));
        TW_TRY(tw_add_line(job, &rows->lines, line));
    }
    return TW_OK;
}

TwStatus tw_read_csv_column(TwJob *job, TwBytes text, char separator, int32_t *cursors,
                            int32_t count, TwArray *column) {
    Scanner s = {job, text.at, text.at + text.length, separator, 1, {0}};
    TwArrayBuilder builder = {0};
    for (int32_t row = 0; row < count; row++) {
        TwBytes cell = {"", 0};
        if (cursors[row] >= 0) {
            s.at = text.at + cursors[row];
            s.line = 1;
            TW_TRY(scan_cell(&s, &cell));
            cursors[row] = row_goes_on(&s) ? (int32_t)(s.at - text.at) : -1;
        }
        TW_TRY(tw_add_item(job, &builder, (TwItem){TW_TEXT, cell.at, cell.length}));
    }
    *column = tw_built_array(&builder);
    return tw_poll(job);
}
