/* The content.xml of an OpenDocument spreadsheet (ODF 1.3, part 3, chapter 9). */
#include "formats/ods.h"

#include "formats/xml.h"

#include <stdlib.h>

enum { FARTHEST = 1000000000, MOST_SPACES = 16 };

typedef struct {
    TwJob *job;
    TwOds *ods;
    int body, table, row, cell, paragraph, aside; /* the depth at which each is open, or 0 */
    TwOdsText style;                              /* the latest to be defined */
    TwOdsSheet sheet;
    TwOdsCell block;
} Reader;

static TwOdsText keep(Reader *r, const char *text) {
    TwOdsText kept = {r->ods->text.count, 0};
    if (text)
        tw_append(r->job, &r->ods->text, text, strlen(text), 1);
    kept.length = r->ods->text.count - kept.start;
    return kept;
}

static int32_t count_of(const char **attributes, const char *name) {
    const char *given = tw_xml_attribute(attributes, name);
    long count = given ? strtol(given, NULL, 10) : 1;
    if (count < 1)
        return 1;
    return count < FARTHEST ? (int32_t)count : FARTHEST;
}

static int32_t advanced(int32_t position, int32_t count) {
    return position + count < FARTHEST ? position + count : FARTHEST;
}

static void start_cell(Reader *r, const char **attributes) {
    static const char *const holders[] = {"value", "date-value", "boolean-value", "string-value"};
    const char *type = NULL, *value = NULL;
    /* LibreOffice marks an error in a second attribute of the same name. */
    for (const char **pair = attributes; *pair; pair += 2)
        if (tw_xml_is(pair[0], "value-type") && (!type || strcmp(pair[1], "error") == 0))
            type = pair[1];
    for (size_t k = 0; k < sizeof holders / sizeof *holders && !value; k++)
        value = tw_xml_attribute(attributes, holders[k]);
    r->block.columns = count_of(attributes, "number-columns-repeated");
    r->block.rows_merged = count_of(attributes, "number-rows-spanned");
    r->block.columns_merged = count_of(attributes, "number-columns-spanned");
    r->block.formula = tw_xml_attribute(attributes, "formula") != NULL;
    r->block.type = keep(r, type);
    r->block.value = keep(r, value);
    r->block.shown = keep(r, NULL);
}

static void start_in_cell(Reader *r, int depth, const char *name, const char **attributes) {
    bool paragraph = tw_xml_is(name, "p") || tw_xml_is(name, "h");
    if (!r->paragraph && paragraph) {
        r->paragraph = depth;
        if (r->ods->text.count > r->block.shown.start)
            keep(r, "\n");
    } else if (!r->paragraph || tw_xml_is(name, "annotation") || tw_xml_is(name, "ruby-text")) {
        r->aside = depth;
    } else if (tw_xml_is(name, "s")) {
        int32_t spaces = count_of(attributes, "c");
        for (int32_t k = 0; k < spaces && k < MOST_SPACES; k++)
            keep(r, " ");
    } else if (tw_xml_is(name, "tab")) {
        keep(r, "\t");
    } else if (tw_xml_is(name, "line-break")) {
        keep(r, "\n");
    }
}

static void start_in_table(Reader *r, int depth, const char *name, const char **attributes) {
    if (r->row && (tw_xml_is(name, "table-cell") || tw_xml_is(name, "covered-table-cell"))) {
        r->cell = depth;
        start_cell(r, attributes);
    } else if (r->row || tw_xml_is(name, "shapes")) {
        r->aside = depth;
    } else if (tw_xml_is(name, "table-row")) {
        r->row = depth;
        r->block.column = 1;
        r->block.rows = count_of(attributes, "number-rows-repeated");
    }
}

static void on_start(void *data, int depth, const char *name, const char **attributes) {
    Reader *r = data;
    if (r->aside)
        return;
    if (r->cell) {
        start_in_cell(r, depth, name, attributes);
    } else if (r->table) {
        start_in_table(r, depth, name, attributes);
    } else if (r->body && depth == r->body + 1 && tw_xml_is(name, "table")) {
        r->table = depth;
        r->block.row = 1;
        r->sheet.name = keep(r, tw_xml_attribute(attributes, "name"));
        r->sheet.style = keep(r, tw_xml_attribute(attributes, "style-name"));
        r->sheet.first = r->ods->cells.count;
    } else if (tw_xml_is(name, "spreadsheet")) {
        r->body = depth;
    } else if (tw_xml_is(name, "style")) {
        r->style = keep(r, tw_xml_attribute(attributes, "name"));
    } else if (tw_xml_is(name, "table-properties")) {
        const char *display = tw_xml_attribute(attributes, "display");
        if (display && strcmp(display, "false") == 0)
            tw_push(r->job, &r->ods->hiding, &r->style, sizeof r->style);
    }
}

static void end_cell(Reader *r) {
    TwOdsCell *block = &r->block;
    block->shown.length = r->ods->text.count - block->shown.start;
    if (block->value.length > 0 || block->shown.length > 0 || block->formula)
        tw_push(r->job, &r->ods->cells, block, sizeof *block);
    block->column = advanced(block->column, block->columns);
}

static void on_end(void *data, int depth) {
    Reader *r = data;
    if (depth == r->cell) {
        end_cell(r);
    } else if (depth == r->row) {
        r->block.row = advanced(r->block.row, r->block.rows);
        tw_poll(r->job);
    } else if (depth == r->table) {
        r->sheet.count = r->ods->cells.count - r->sheet.first;
        tw_push(r->job, &r->ods->sheets, &r->sheet, sizeof r->sheet);
    }
    int *open[] = {&r->body, &r->table, &r->row, &r->cell, &r->paragraph, &r->aside};
    for (size_t k = 0; k < sizeof open / sizeof *open; k++)
        if (*open[k] == depth)
            *open[k] = 0;
}

static void on_text(void *data, const char *text, size_t length) {
    Reader *r = data;
    if (r->paragraph && !r->aside)
        tw_append(r->job, &r->ods->text, text, length, 1);
}

TwStatus tw_read_ods(TwJob *job, TwBytes xml, TwOds *ods) {
    static const TwXmlEvents events = {on_start, on_end, on_text};
    Reader reader = {.job = job, .ods = ods};
    *ods = (TwOds){0};
    return tw_walk_xml(job, xml, &events, &reader);
}
