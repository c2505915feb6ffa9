/* Douglas and Peucker's simplification, between the vertices where borders meet. A stretch gives
 * the same result from either side, which GEOS 3.11 cannot promise for separate polygons. */
#include "geometry/simplify.h"

#include "base/graph.h"

static bool before(TwPoint a, TwPoint b) {
    return a.x != b.x ? a.x < b.x : a.y < b.y;
}

static double segment_distance2(TwPoint p, TwPoint a, TwPoint b) {
    if (before(b, a))
        return segment_distance2(p, b, a);
    TwPoint along = tw_minus(b, a);
    double length2 = tw_dot(along, along);
    double t = length2 > 0 ? tw_max(0, tw_min(1, tw_dot(tw_minus(p, a), along) / length2)) : 0;
    return tw_distance2(p, tw_plus(a, tw_times(along, t)));
}

TwStatus tw_find_junctions(TwJob *job, const TwShapes *shapes, bool *junction,
                           int32_t **first_equal) {
    TW_TRY(tw_match_vertices(job, shapes->points, first_equal));
    const int32_t *vertex = *first_equal;
    TwMark mark = tw_mark(job);
    TwPair *passage = TW_NEW(job, TwPair, shapes->points.count);
    TW_TRY(job->status);
    for (int32_t r = 0; r < shapes->first_ring[shapes->count]; r++) {
        int32_t first = shapes->rings[r].first, count = shapes->rings[r].count;
        for (int32_t k = 0; k < count; k++) {
            int32_t from = vertex[first + (k ? k : count) - 1],
                    to = vertex[first + (k + 1 < count ? k + 1 : 0)];
            TwPair ends = {from < to ? from : to, from < to ? to : from};
            passage[first + k] = ends;
            junction[vertex[first + k]] |=
                tw_compare_pairs(&passage[vertex[first + k]], &ends) != 0;
        }
    }
    for (int32_t i = 0; i < shapes->points.count; i++)
        junction[i] = junction[vertex[i]];
    tw_release(job, mark);
    return TW_OK;
}

/* Sets `keep` for the vertices that a ring needs, given those that it must have. */
static TwStatus mark_ring(TwJob *job, TwPoints ring, double tolerance, bool *keep) {
    int32_t start = 0;
    for (int32_t i = 1; i < ring.count && !keep[start]; i++)
        start = keep[i] || before(ring.at[i], ring.at[start]) ? i : start;
    keep[start] = true;
    /* `from` and `to` count on from the start, around the ring. */
    for (int64_t from = start; from < (int64_t)start + ring.count;) {
        int64_t to = from + 1, farthest = -1;
        while (!keep[to % ring.count])
            to++;
        double most = tolerance * tolerance;
        for (int64_t i = from + 1; i < to; i++) {
            TwPoint p = ring.at[i % ring.count];
            double d = segment_distance2(p, ring.at[from % ring.count], ring.at[to % ring.count]);
            if (d > most || (d == most && farthest >= 0 && before(p, ring.at[farthest]))) {
                most = d;
                farthest = i % ring.count;
            }
        }
        if (farthest >= 0)
            keep[farthest] = true;
        else
            from = to;
        TW_TRY(tw_poll(job));
    }
    return TW_OK;
}

TwStatus tw_simplify(TwJob *job, const TwShapes *shapes, double tolerance, TwShapes *simple) {
    bool *keep = TW_NEW(job, bool, shapes->points.count);
    TwPoint *scratch = TW_NEW(job, TwPoint, shapes->points.count);
    TwShapeBuilder built = {0};
    TW_TRY(job->status);
    TW_TRY(tw_find_junctions(job, shapes, keep, &(int32_t *){0}));
    for (int32_t shape = 0; shape < shapes->count; shape++) {
        TW_EACH_RING(shapes, shape, ring) {
            TwPoints all = tw_ring_points(shapes, ring), kept = {scratch, 0};
            TW_TRY(mark_ring(job, all, tolerance, keep + ring->first));
            for (int32_t i = 0; i < all.count; i++)
                if (keep[ring->first + i])
                    kept.at[kept.count++] = all.at[i];
            TW_TRY(tw_add_ring(job, &built, kept.count < 3 ? all : kept, ring->hole));
        }
        TW_TRY(tw_end_shape(job, &built));
    }
    return tw_built_shapes(job, &built, simple);
}
