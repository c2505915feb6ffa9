/* JSON of any kind, as a flat list of tokens. */
#ifndef TW_FORMATS_JSON_H
#define TW_FORMATS_JSON_H

#include "base/job.h"

#include <yajl/yajl_parse.h>

enum { TW_JSON_DEPTH = 64 };

/* A list or an object lasts until its end. In an object, keys and values take turns. */
typedef enum {
    TW_JSON_NULL,
    TW_JSON_FALSE,
    TW_JSON_TRUE,
    TW_JSON_NUMBER,
    TW_JSON_TEXT,
    TW_JSON_LIST,
    TW_JSON_OBJECT,
    TW_JSON_END
} TwTokenKind;

typedef struct {
    TwTokenKind kind;
    int32_t start, length; /* of its text, which a zero byte follows */
} TwToken;

typedef struct {
    TwList tokens, text;
} TwJson;

/* On success the tokens are exactly one value. A failure names the line. */
TwStatus tw_parse_json(TwJob *job, const char *text, size_t length, TwJson *json);

int32_t tw_count_lines(const unsigned char *text, size_t length);

/* Fails the job with the parser's error, in a chunk that starts on `line`. */
TwStatus tw_json_error(TwJob *job, yajl_handle parser, int32_t line, const unsigned char *chunk,
                       size_t length);

#endif
