/* JSON, by yajl. */
#include "formats/json.h"

#include "formats/records.h"

#include <string.h>

typedef struct {
    TwJob *job;
    TwJson *json;
    int depth;
} Reader;

static int add(Reader *r, TwTokenKind kind, const void *text, size_t length) {
    r->depth += (kind == TW_JSON_LIST || kind == TW_JSON_OBJECT) - (kind == TW_JSON_END);
    if (r->depth > TW_JSON_DEPTH)
        tw_fail(r->job, "the nesting is deeper than %d levels", TW_JSON_DEPTH);
    if (r->json->tokens.count >= TW_MAX_CELLS)
        tw_fail(r->job, "it has more than the limit of 50,000,000 values: simplify it first");
    TW_PUSH(r->job, &r->json->tokens, TwToken, {kind, r->json->text.count, (int32_t)length});
    tw_append(r->job, &r->json->text, text, length, 1);
    TW_PUSH(r->job, &r->json->text, char, 0);
    return tw_poll(r->job) == TW_OK;
}

static int on_null(void *reader) {
    return add(reader, TW_JSON_NULL, NULL, 0);
}

static int on_boolean(void *reader, int value) {
    return add(reader, value ? TW_JSON_TRUE : TW_JSON_FALSE, value ? "true" : "false",
               value ? 4 : 5);
}

static int on_number(void *reader, const char *text, size_t length) {
    return add(reader, TW_JSON_NUMBER, text, length);
}

static int on_text(void *reader, const unsigned char *text, size_t length) {
    return add(reader, TW_JSON_TEXT, text, length);
}

static int on_object(void *reader) {
    return add(reader, TW_JSON_OBJECT, NULL, 0);
}

static int on_list(void *reader) {
    return add(reader, TW_JSON_LIST, NULL, 0);
}

static int on_end(void *reader) {
    return add(reader, TW_JSON_END, NULL, 0);
}

int32_t tw_count_lines(const unsigned char *text, size_t length) {
    int32_t lines = 0;
    for (const unsigned char *at = text; (at = memchr(at, '\n', length - (size_t)(at - text)));
         at++)
        lines++;
    return lines;
}

TwStatus tw_json_error(TwJob *job, yajl_handle parser, int32_t line, const unsigned char *chunk,
                       size_t length) {
    size_t read = yajl_get_bytes_consumed(parser);
    char *cause = (char *)yajl_get_error(parser, 0, NULL, 0);
    tw_fail(job,
            "line %d: this is not valid JSON (%.*s)\n"
            "  check that the file is whole, and that it has null for any NaN or Infinity",
            line + tw_count_lines(chunk, read < length ? read : length),
            cause ? (int)strcspn(cause, ".\n") : 0, cause ? cause : "");
    yajl_free_error(parser, (unsigned char *)cause);
    return job->status;
}

TwStatus tw_parse_json(TwJob *job, const char *text, size_t length, TwJson *json) {
    static const yajl_callbacks callbacks = {on_null,   on_boolean, NULL,      NULL,
                                             on_number, on_text,    on_object, on_text,
                                             on_end,    on_list,    on_end};
    const unsigned char *bytes = (const unsigned char *)text;
    Reader reader = {job, json, 0};
    *json = (TwJson){0};
    yajl_handle parser = yajl_alloc(&callbacks, NULL, &reader);
    if (!parser)
        return tw_out_of_memory(job);
    if (yajl_parse(parser, bytes, length) != yajl_status_ok)
        tw_json_error(job, parser, 1, bytes, length);
    else if (yajl_complete_parse(parser) != yajl_status_ok)
        tw_json_error(job, parser, 1 + tw_count_lines(bytes, length), bytes, 0);
    yajl_free(parser);
    return job->status;
}
