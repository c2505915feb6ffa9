/* Ranks vertices by the tolerance at which Douglas and Peucker's method would drop them. A border
 * is ranked once, and both of its sides read the same ranks. */
#include "geometry/generalise.h"

#include "geometry/simplify.h"

/* The farthest vertex of a zigzag can be next to its end each time, which would take n² steps.
 * From this depth on, a stretch is split in its middle half. */
enum { FREE_DEPTH = 16 };

/* A shape's tolerance is at most its width over this. */
static const double WIDTHS = 12;

typedef struct {
    const TwShapes *shapes;
    TwDetail detail;
    int32_t *vertex; /* the first one at each place, for which the next three are kept */
    bool *junction;
    float *limit; /* of the tolerance */
    float *rank;  /* kept at any lower tolerance; 0 until it is ranked */
    /* The ring in hand, from a junction round to it again. Distances are in least tolerances. */
    TwPoint *line;
    int32_t *line_vertex;
} Ranking;

static const float DROPPED = 1;

static void rank_stretch(Ranking *r, int32_t from, int32_t to, double above, double limit,
                         int depth) {
    if (to - from < 2)
        return;
    TwPoint start = r->line[from], along = tw_minus(r->line[to], start);
    double inverse = 1 / tw_max(tw_dot(along, along), 1e-300), most2 = -1, split2 = -1;
    int32_t edge = depth < FREE_DEPTH ? 0 : (to - from) / 4, split = from + 1;
    for (int32_t i = from + 1; i < to; i++) {
        TwPoint p = tw_minus(r->line[i], start);
        double share = tw_max(0, tw_min(1, tw_dot(p, along) * inverse));
        double distance2 = tw_distance2(p, tw_times(along, share));
        most2 = tw_max(most2, distance2);
        if (distance2 > split2 && i >= from + edge && i <= to - edge) {
            split2 = distance2;
            split = i;
        }
    }
    double stray = sqrt(most2) / r->detail.least;
    double rank = tw_min(stray > limit ? INFINITY : stray, above);
    if (rank <= DROPPED) {
        for (int32_t i = from + 1; i < to; i++)
            r->rank[r->line_vertex[i]] = DROPPED;
        return;
    }
    r->rank[r->line_vertex[split]] = (float)rank;
    rank_stretch(r, from, split, rank, limit, depth + 1);
    rank_stretch(r, split, to, rank, limit, depth + 1);
}

static void rank_ring(Ranking *r, const TwRing *ring) {
    const int32_t *vertex = r->vertex + ring->first;
    int32_t start = 0;
    while (start < ring->count && !r->junction[vertex[start]])
        start++;
    start = start < ring->count ? start : 0;
    r->junction[vertex[start]] = true;
    for (int32_t k = 0, i = start; k <= ring->count; k++, i = i + 1 < ring->count ? i + 1 : 0) {
        r->line[k] = r->shapes->points.at[ring->first + i];
        r->line_vertex[k] = vertex[i];
    }
    for (int32_t from = 0, to = 1; to <= ring->count; to++) {
        if (!r->junction[r->line_vertex[to]])
            continue;
        int32_t next = r->line_vertex[from + 1];
        if (to > from + 1 && r->rank[next] == 0)
            rank_stretch(r, from, to, INFINITY, r->limit[next], 0);
        r->rank[r->line_vertex[to]] = INFINITY;
        from = to;
    }
}

/* A ring can only collapse if its mean thickness is under twice the tolerance. */
static void limit_tolerance(Ranking *r, const TwRing *ring) {
    TwPoints points = tw_ring_points(r->shapes, ring);
    TwBox box = tw_bounds(points);
    double area = fabs(tw_ring_area(points));
    double thickness = area / tw_max(tw_distance(box.low, box.high), 1e-300);
    double limit = tw_min(tw_min(sqrt(area) / WIDTHS, thickness / 4), r->detail.most);
    for (int32_t i = ring->first; i < ring->first + ring->count; i++)
        r->limit[r->vertex[i]] = (float)tw_min(r->limit[r->vertex[i]], limit / r->detail.least);
}

static int32_t count_kept(const Ranking *r, const TwRing *ring, double level) {
    int32_t kept = 0;
    for (int32_t i = ring->first; i < ring->first + ring->count; i++)
        kept += r->rank[i] > level;
    return kept;
}

/* In least tolerances. Rises by factors of √2. */
static double level_for_budget(const Ranking *r) {
    double level = 1, highest = r->detail.most / r->detail.least;
    while (level < highest) {
        int32_t total = 0;
        for (int32_t k = 0; k < r->shapes->first_ring[r->shapes->count]; k++) {
            int32_t kept = count_kept(r, &r->shapes->rings[k], level);
            total += kept >= 3 ? kept : 0;
        }
        if (total <= r->detail.vertices)
            break;
        level = tw_min(level * sqrt(2), highest);
    }
    return level;
}

static TwStatus add_shape(TwJob *job, Ranking *r, int32_t shape, double level,
                          TwShapeBuilder *built) {
    const TwRing *largest = tw_largest_shell(r->shapes, shape);
    bool has_shell = false;
    TW_EACH_RING(r->shapes, shape, ring) {
        TwPoints all = tw_ring_points(r->shapes, ring), kept = {r->line, 0};
        for (int32_t i = 0; i < all.count; i++)
            if (r->rank[ring->first + i] > level)
                kept.at[kept.count++] = all.at[i];
        bool stays = kept.count >= 3 || ring == largest;
        if (!ring->hole)
            has_shell = stays;
        if (stays && has_shell)
            TW_TRY(tw_add_ring(job, built, kept.count >= 3 ? kept : all, ring->hole));
    }
    return tw_end_shape(job, built);
}

TwStatus tw_generalise(TwJob *job, const TwShapes *shapes, TwDetail detail, TwShapes *general,
                       double *tolerance) {
    int32_t count = shapes->points.count, rings = shapes->first_ring[shapes->count], longest = 0;
    for (int32_t k = 0; k < rings; k++)
        longest = shapes->rings[k].count > longest ? shapes->rings[k].count : longest;
    Ranking r = {shapes,
                 detail,
                 .junction = TW_NEW(job, bool, count),
                 .limit = TW_NEW(job, float, count),
                 .rank = TW_NEW(job, float, count),
                 .line = TW_NEW(job, TwPoint, longest + 1),
                 .line_vertex = TW_NEW(job, int32_t, longest + 1)};
    TW_TRY(job->status);
    TW_TRY(tw_find_junctions(job, shapes, r.junction, &r.vertex));
    for (int32_t i = 0; i < count; i++)
        r.limit[i] = INFINITY;
    for (int32_t shape = 0; shape < shapes->count; shape++) {
        const TwRing *largest = tw_largest_shell(shapes, shape);
        if (largest)
            limit_tolerance(&r, largest);
    }
    for (int32_t k = 0; k < rings; k++) {
        rank_ring(&r, &shapes->rings[k]);
        TW_TRY(tw_report(job, (double)k / rings));
    }
    for (int32_t i = 0; i < count; i++)
        r.rank[i] = r.rank[r.vertex[i]];
    double level = level_for_budget(&r);
    TwShapeBuilder built = {0};
    for (int32_t shape = 0; shape < shapes->count; shape++)
        TW_TRY(add_shape(job, &r, shape, level, &built));
    *tolerance = level * detail.least;
    return tw_built_shapes(job, &built, general);
}
