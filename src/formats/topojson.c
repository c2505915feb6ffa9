/* TopoJSON's arcs, streamed through yajl. */
#include "formats/topojson.h"

#include "formats/json.h"
#include "formats/number.h"

/* Depths, of which the whole file's object has 1. */
enum { ARCS = 2, ARC, POSITION };

typedef struct {
    TwJob *job;
    yajl_handle parser;
    TwTopoArcs *arcs;
    bool inside; /* the member "arcs" */
    int depth, numbers;
    int32_t first; /* point of the open arc */
    TwPoint position;
} Reader;

static int damaged(Reader *r) {
    return !tw_fail(r->job,
                    r->depth < POSITION
                        ? "arc %d: a list is missing or damaged: export it anew"
                        : "arc %d: a position is not two numbers within 1e12: export it anew",
                    r->arcs->sizes.count);
}

/* What follows a position's first two numbers may be anything. */
static int on_other(void *reader) {
    Reader *r = reader;
    return r->inside && r->depth >= ARCS && r->numbers < 2 ? damaged(r) : 1;
}

static int on_boolean(void *reader, int value) {
    (void)value;
    return on_other(reader);
}

static int on_string(void *reader, const unsigned char *text, size_t length) {
    (void)text, (void)length;
    return on_other(reader);
}

static int on_number(void *reader, const char *text, size_t length) {
    Reader *r = reader;
    if (!r->inside || r->depth != POSITION || r->numbers == 2 || length > TW_LONGEST_NUMBER)
        return on_other(r);
    double value = tw_parse_number(text, length);
    *(r->numbers++ ? &r->position.y : &r->position.x) = value;
    return fabs(value) <= 1e12 ? 1 : damaged(r);
}

static int on_key(void *reader, const unsigned char *key, size_t length) {
    Reader *r = reader;
    if (r->depth == 1)
        r->inside = length == 4 && memcmp(key, "arcs", 4) == 0;
    return 1;
}

static int on_object(void *reader) {
    Reader *r = reader;
    r->depth++;
    return on_other(r);
}

static int on_list(void *reader) {
    Reader *r = reader;
    r->depth++;
    if (r->inside && r->depth == ARCS) {
        r->arcs->points.count = r->arcs->sizes.count = r->first = 0;
        r->arcs->start = yajl_get_bytes_consumed(r->parser);
    }
    return r->depth > POSITION ? on_other(r) : 1;
}

static int on_end(void *reader) {
    Reader *r = reader;
    TwTopoArcs *arcs = r->arcs;
    if (r->inside && r->depth == POSITION) {
        if (r->numbers < 2)
            return damaged(r);
        if (arcs->points.count >= TW_MAX_VERTICES)
            tw_fail(r->job, "it has more than the limit of 50,000,000 vertices: simplify it first");
        r->numbers = 0;
        TW_PUSH(r->job, &arcs->points, TwPoint, r->position);
    } else if (r->inside && r->depth == ARC) {
        TW_PUSH(r->job, &arcs->sizes, int32_t, arcs->points.count - r->first);
        r->first = arcs->points.count;
        tw_poll(r->job);
    } else if (r->inside && r->depth == ARCS) {
        arcs->end = yajl_get_bytes_consumed(r->parser) - 1;
    }
    r->depth--;
    return r->job->status == TW_OK;
}

TwStatus tw_read_topo_arcs(TwJob *job, TwBytes text, TwTopoArcs *arcs) {
    static const yajl_callbacks callbacks = {on_other,  on_boolean, NULL,      NULL,
                                             on_number, on_string,  on_object, on_key,
                                             on_end,    on_list,    on_end};
    const unsigned char *bytes = (const unsigned char *)text.at;
    Reader reader = {.job = job, .arcs = arcs};
    *arcs = (TwTopoArcs){0};
    reader.parser = yajl_alloc(&callbacks, NULL, &reader);
    if (!reader.parser)
        return tw_out_of_memory(job);
    if (yajl_parse(reader.parser, bytes, text.length) != yajl_status_ok)
        tw_json_error(job, reader.parser, 1, bytes, text.length);
    else if (yajl_complete_parse(reader.parser) != yajl_status_ok)
        tw_json_error(job, reader.parser, 1 + tw_count_lines(bytes, text.length), bytes, 0);
    yajl_free(reader.parser);
    return job->status;
}

void tw_place_topo_arc(TwPoints arc, TwAffine transform) {
    TwPoint sum = {0, 0};
    for (int32_t i = 0; i < arc.count; i++) {
        sum = tw_plus(sum, arc.at[i]);
        arc.at[i] = tw_apply(transform, sum);
    }
}

TwStatus tw_follow_topo_arc(TwJob *job, TwList *ring, TwPoints arc, bool backwards) {
    if (arc.count > TW_MAX_VERTICES - ring->count)
        return tw_fail(job, "it has more than the limit of 50,000,000 vertices: simplify it first");
    for (int32_t i = 1; i < arc.count; i++)
        TW_TRY(TW_PUSH(job, ring, TwPoint, arc.at[backwards ? arc.count - 1 - i : i]));
    return tw_poll(job);
}
