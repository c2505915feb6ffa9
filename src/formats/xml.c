/* XML, by expat. */
#include "formats/xml.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST = 64 };

typedef struct {
    TwJob *job;
    const TwQuery *query;
    TwRecords *records;
    XML_Parser parser;
    int depth, parent, element, text, phonetic; /* the depth at which each is open, or 0 */
    int32_t line;
    TwList content;
} Reader;

static bool is(const char *name, const char *wanted) {
    const char *colon = strchr(name, ':');
    return wanted && strcmp(colon ? colon + 1 : name, wanted) == 0;
}

static void stop_if_failed(const Reader *r) {
    if (r->job->status != TW_OK)
        XML_StopParser(r->parser, XML_FALSE);
}

static void on_start(void *data, const char *name, const char **attributes) {
    Reader *r = data;
    if (++r->depth > DEEPEST) {
        tw_fail(r->job, "the nesting is deeper than %d levels", DEEPEST);
    } else if (r->element) {
        r->phonetic = !r->phonetic && is(name, "rPh") ? r->depth : r->phonetic;
        r->text = !r->phonetic && (is(name, "v") || is(name, "t")) ? r->depth : 0;
    } else if (r->parent && r->depth == r->parent + 1 && is(name, r->query->element)) {
        r->element = r->depth;
        r->content.count = 0;
        for (; *attributes; attributes += 2)
            for (int k = 0; k < TW_MAX_ATTRIBUTES; k++)
                if (is(attributes[0], r->query->attributes[k]))
                    tw_add_cell(r->job, r->records, k + 1, attributes[1], strlen(attributes[1]));
    } else if (is(name, r->query->parent)) {
        long line = (long)r->line + 1;
        for (; *attributes; attributes += 2)
            line = is(attributes[0], "r") ? strtol(attributes[1], NULL, 10) : line;
        r->parent = r->depth;
        r->line = line > 0 && line < INT32_MAX ? (int32_t)line : r->line;
    }
    stop_if_failed(r);
}

static void on_end(void *data, const char *name) {
    Reader *r = data;
    (void)name;
    if (r->depth == r->element) {
        tw_add_cell(r->job, r->records, 0, r->content.items, (size_t)r->content.count);
        tw_end_row(r->job, r->records, r->line);
    }
    int *open[] = {&r->parent, &r->element, &r->text, &r->phonetic};
    for (int k = 0; k < 4; k++)
        *open[k] = *open[k] == r->depth ? 0 : *open[k];
    r->depth--;
    stop_if_failed(r);
}

static void on_text(void *data, const char *text, int length) {
    Reader *r = data;
    if (r->text)
        tw_append(r->job, &r->content, text, (size_t)length, 1);
    stop_if_failed(r);
}

static void on_doctype(void *data, const char *name, const char *system, const char *public,
                       int subset) {
    Reader *r = data;
    (void)name, (void)system, (void)public, (void)subset;
    tw_fail(r->job, "it declares a document type, which no workbook does\n  save it again");
    stop_if_failed(r);
}

TwStatus tw_pick_xml(TwJob *job, TwBytes xml, const TwQuery *query, TwRecords *records) {
    Reader reader = {job, query, records, XML_ParserCreate(NULL), .depth = 0};
    *records = (TwRecords){0};
    if (!reader.parser || xml.length > INT32_MAX) {
        XML_ParserFree(reader.parser);
        return tw_out_of_memory(job);
    }
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, on_start, on_end);
    XML_SetCharacterDataHandler(reader.parser, on_text);
    XML_SetStartDoctypeDeclHandler(reader.parser, on_doctype);
    if (XML_Parse(reader.parser, xml.at, (int)xml.length, XML_TRUE) != XML_STATUS_OK)
        tw_fail(job, "byte %ld: this is not valid XML (%s)\n  save the workbook again",
                (long)XML_GetCurrentByteIndex(reader.parser) + 1,
                XML_ErrorString(XML_GetErrorCode(reader.parser)));
    XML_ParserFree(reader.parser);
    return job->status;
}
