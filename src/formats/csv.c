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

static TwStatus scan_cell(Scanner *s, TwRecords *records, int32_t column) {
    skip_spaces(s);
    if (next_is(s, '"')) {
        s->cell.count = 0;
        TW_TRY(scan_quoted(s));
        return tw_add_cell(s->job, records, column, s->cell.items, (size_t)s->cell.count);
    }
    const char *start = s->at;
    while (!at_cell_end(s))
        s->at++;
    const char *end = s->at;
    while (end > start && is_space(end[-1]))
        end--;
    return tw_add_cell(s->job, records, column, start, (size_t)(end - start));
}

TwStatus tw_parse_csv(TwJob *job, const char *text, size_t length, char separator,
                      TwRecords *records) {
    Scanner s = {job, text, text + length, separator, 1, {0}};
    *records = (TwRecords){0};
    for (; s.at < s.end; s.line++) {
        int32_t line = s.line, column = 0;
        TW_TRY(scan_cell(&s, records, column));
        while (next_is(&s, separator)) {
            s.at++;
            TW_TRY(scan_cell(&s, records, ++column));
        }
        s.at += next_is(&s, '\r');
        s.at += next_is(&s, '\n');
        TW_TRY(tw_end_row(job, records, line));
    }
    return TW_OK;
}
