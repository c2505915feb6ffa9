/* XML, by expat. */
#include "formats/xml.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST = 64 };

typedef struct {
    TwJob *job;
    const TwXmlEvents *events;
    void *data;
    XML_Parser parser;
    int depth;
} Walk;

bool tw_xml_is(const char *name, const char *wanted) {
    const char *colon = strchr(name, ':');
    return wanted && strcmp(colon ? colon + 1 : name, wanted) == 0;
}

const char *tw_xml_attribute(const char **attributes, const char *wanted) {
    for (; *attributes; attributes += 2)
        if (tw_xml_is(attributes[0], wanted))
            return attributes[1];
    return NULL;
}

static void stop_if_failed(const Walk *walk) {
    if (walk->job->status != TW_OK)
        XML_StopParser(walk->parser, XML_FALSE);
}

static void on_start(void *data, const char *name, const char **attributes) {
    Walk *walk = data;
    if (++walk->depth > DEEPEST)
        tw_fail(walk->job, "the nesting is deeper than %d levels", DEEPEST);
    if (walk->job->status == TW_OK)
        walk->events->start(walk->data, walk->depth, name, attributes);
    stop_if_failed(walk);
}

static void on_end(void *data, const char *name) {
    Walk *walk = data;
    (void)name;
    if (walk->job->status == TW_OK)
        walk->events->end(walk->data, walk->depth);
    walk->depth--;
    stop_if_failed(walk);
}

static void on_text(void *data, const char *text, int length) {
    Walk *walk = data;
    if (walk->job->status == TW_OK)
        walk->events->text(walk->data, text, (size_t)length);
    stop_if_failed(walk);
}

static void on_doctype(void *data, const char *name, const char *system, const char *public,
                       int subset) {
    Walk *walk = data;
    (void)name, (void)system, (void)public, (void)subset;
    tw_fail(walk->job, "it declares a document type, which no workbook does\n  save it again");
    stop_if_failed(walk);
}

TwStatus tw_walk_xml(TwJob *job, TwBytes xml, const TwXmlEvents *events, void *data) {
    Walk walk = {job, events, data, XML_ParserCreate(NULL), 0};
    if (!walk.parser || xml.length > INT32_MAX) {
        XML_ParserFree(walk.parser);
        return tw_out_of_memory(job);
    }
    XML_SetUserData(walk.parser, &walk);
    XML_SetElementHandler(walk.parser, on_start, on_end);
    XML_SetCharacterDataHandler(walk.parser, on_text);
    XML_SetStartDoctypeDeclHandler(walk.parser, on_doctype);
    if (XML_Parse(walk.parser, xml.at, (int)xml.length, XML_TRUE) != XML_STATUS_OK)
        tw_fail(job, "byte %ld: this is not valid XML (%s)\n  save the workbook again",
                (long)XML_GetCurrentByteIndex(walk.parser) + 1,
                XML_ErrorString(XML_GetErrorCode(walk.parser)));
    XML_ParserFree(walk.parser);
    return job->status;
}

typedef struct {
    TwJob *job;
    const TwQuery *query;
    TwRecords *records;
    int parent, element, text, phonetic; /* the depth at which each is open, or 0 */
    int32_t line;
    bool inline_text; /* the element has an <is> */
    TwList content;
} Picker;

static void start_within(Picker *p, int depth, const char *name) {
    if (tw_xml_is(name, "is")) {
        p->inline_text = true;
        p->content.count = 0;
    } else if (tw_xml_is(name, "f")) {
        tw_add_cell(p->job, p->records, TW_MAX_ATTRIBUTES + 1, "f", 1);
    } else if (!p->phonetic && tw_xml_is(name, "rPh")) {
        p->phonetic = depth;
    }
    bool holds_text = tw_xml_is(name, "t") || (tw_xml_is(name, "v") && !p->inline_text);
    p->text = holds_text && !p->phonetic ? depth : 0;
}

static void pick_start(void *data, int depth, const char *name, const char **attributes) {
    Picker *p = data;
    if (p->element) {
        start_within(p, depth, name);
    } else if (p->parent && depth == p->parent + 1 && tw_xml_is(name, p->query->element)) {
        p->element = depth;
        p->inline_text = false;
        p->content.count = 0;
        for (int k = 0; k < TW_MAX_ATTRIBUTES; k++) {
            const char *value = tw_xml_attribute(attributes, p->query->attributes[k]);
            if (value)
                tw_add_cell(p->job, p->records, k + 1, value, strlen(value));
        }
    } else if (tw_xml_is(name, p->query->parent)) {
        const char *given = tw_xml_attribute(attributes, "r");
        long line = given ? strtol(given, NULL, 10) : (long)p->line + 1;
        p->parent = depth;
        p->line = line > 0 && line < INT32_MAX ? (int32_t)line : p->line;
    }
}

static void pick_end(void *data, int depth) {
    Picker *p = data;
    if (depth == p->element) {
        tw_add_cell(p->job, p->records, 0, p->content.items, (size_t)p->content.count);
        tw_end_row(p->job, p->records, p->line);
    }
    int *open[] = {&p->parent, &p->element, &p->text, &p->phonetic};
    for (int k = 0; k < 4; k++)
        *open[k] = *open[k] == depth ? 0 : *open[k];
}

static void pick_text(void *data, const char *text, size_t length) {
    Picker *p = data;
    if (p->text)
        tw_append(p->job, &p->content, text, length, 1);
}

TwStatus tw_pick_xml(TwJob *job, TwBytes xml, const TwQuery *query, TwRecords *records) {
    static const TwXmlEvents events = {pick_start, pick_end, pick_text};
    Picker picker = {.job = job, .query = query, .records = records};
    *records = (TwRecords){0};
    return tw_walk_xml(job, xml, &events, &picker);
}
