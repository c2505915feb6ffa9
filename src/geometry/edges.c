/* Matches edges in a hash table, one vertical strip at a time, so that the table stays in cache. */
#include "geometry/edges.h"

#include <stdlib.h>
#include <string.h>

enum { STRIP = 1 << 15 /* edges */, SAMPLE = 256 /* vertices for each that is looked at */ };

typedef struct {
    int32_t start, low, high; /* vertices: its own, and its two ends in their order */
    int32_t shape;
    int32_t next; /* in its bucket, + 1 */
} Edge;

typedef struct {
    TwJob *job;
    const TwShapes *shapes;
    int32_t *across, *buckets; /* an edge + 1 */
    uint32_t mask;
    TwList edges, *further;
} Matching;

TwStatus tw_limit_contacts(TwJob *job, const TwShapes *shapes, int32_t contacts) {
    return contacts <= 2000000 + 4 * shapes->points.count
               ? TW_OK
               : tw_fail(job, "so many shapes lie on top of each other that their borders pass "
                              "the limit of 2,000,000\n  remove the copies");
}

static TwStatus match(Matching *m, Edge edge) {
    const TwPoint *at = m->shapes->points.at;
    TwPoint low = at[edge.low], high = at[edge.high];
    int32_t *bucket = &m->buckets[tw_hash_point(tw_plus(low, high)) & m->mask];
    const Edge *edges = m->edges.items;
    for (int32_t k = edge.next = *bucket; edges && k > 0; k = edges[k - 1].next) {
        Edge other = edges[k - 1];
        if (other.shape == edge.shape || !tw_same(at[other.low], low) ||
            !tw_same(at[other.high], high))
            continue;
        if (m->across[other.start] == TW_OUTSIDE)
            m->across[other.start] = edge.shape;
        if (m->across[edge.start] == TW_OUTSIDE) {
            m->across[edge.start] = other.shape;
        } else if (m->further) {
            TW_TRY(tw_limit_contacts(m->job, m->shapes, m->further->count));
            TW_TRY(TW_PUSH(m->job, m->further, TwStretch, {{other.shape, edge.shape}, low, high}));
        }
        if (!m->further)
            break;
    }
    *bucket = m->edges.count + 1;
    return TW_PUSH(m->job, &m->edges, Edge, edge);
}

/* An edge belongs to the strip of its left end. */
static TwStatus match_shape(Matching *m, int32_t shape, double left, double right) {
    const TwPoint *at = m->shapes->points.at;
    TW_EACH_RING(m->shapes, shape, ring) {
        for (int32_t end = ring->first, i = end + ring->count - 1; end < ring->first + ring->count;
             i = end++) {
            double x = tw_min(at[i].x, at[end].x);
            if (x < left || x >= right || tw_same(at[i], at[end]))
                continue;
            bool forward = at[i].x < at[end].x || (at[i].x == at[end].x && at[i].y < at[end].y);
            TW_TRY(match(m, (Edge){i, forward ? i : end, forward ? end : i, shape, 0}));
        }
    }
    return tw_poll(m->job);
}

static int by_value(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

TwStatus tw_match_edges(TwJob *job, const TwShapes *shapes, int32_t *across, TwList *further) {
    if (further) /* so that it outlives the mark */
        TW_TRY(tw_append(job, further, NULL, 0, sizeof(TwStretch)));
    TwMark mark = tw_mark(job);
    int32_t count = shapes->points.count, samples = count / SAMPLE;
    int32_t strips = count / STRIP < 64 ? count / STRIP + 1 : 64; /* each looks at every box */
    uint32_t size = 16;
    while (size < (uint32_t)(count / strips) * 2)
        size *= 2;
    Matching m = {job, shapes, across, TW_NEW(job, int32_t, size), size - 1, .further = further};
    TwBox *boxes = TW_NEW(job, TwBox, shapes->count);
    double *xs = TW_NEW(job, double, samples), left = -INFINITY;
    TW_TRY(job->status);
    for (int32_t i = 0; i < count; i++)
        across[i] = TW_OUTSIDE;
    for (int32_t i = 0; i < shapes->count; i++)
        boxes[i] = tw_shape_bounds(shapes, i);
    for (int32_t i = 0; i < samples; i++)
        xs[i] = shapes->points.at[(size_t)i * SAMPLE].x;
    qsort(xs, (size_t)samples, sizeof *xs, by_value);
    for (int32_t strip = 1; strip <= strips; strip++) {
        double right = strip < strips ? xs[strip * samples / strips] : INFINITY;
        memset(m.buckets, 0, size * sizeof *m.buckets);
        m.edges.count = 0;
        for (int32_t i = 0; i < shapes->count; i++)
            if (boxes[i].high.x >= left && boxes[i].low.x < right)
                TW_TRY(match_shape(&m, i, left, right));
        left = right;
    }
    tw_release(job, mark);
    return TW_OK;
}
