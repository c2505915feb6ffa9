/* Finds where each merged area's glyph goes, by a short climb away from the area's outline. */
#include "geometry/areas.h"

/* One side of an arc, in the list of the area on that side. */
typedef struct {
    int32_t arc, across, next;
} Side;

typedef struct {
    const TwMerging *in;
    const TwArea *areas;
    Side *sides;
    int32_t *head, *tail; /* of each area's list */
    TwBox *boxes;         /* of the arcs */
    int32_t *stack;
} Climb;

/* An arc is measured at so many places at most. */
enum { SAMPLES = 6 };

static bool contains(const Climb *c, int32_t area, TwPoint p) {
    int32_t count = 0;
    for (c->stack[count++] = area; count > 0;) {
        area = c->stack[--count];
        if (tw_box_distance2(c->areas[area].box, p) > 0)
            continue;
        if (c->areas[area].small >= 0) {
            c->stack[count++] = c->areas[area].large;
            c->stack[count++] = c->areas[area].small;
        } else if (tw_shape_contains(&c->in->shapes, area, p)) {
            return true;
        }
    }
    return false;
}

/* Drops the borders that have come to lie within the area. */
static void keep_outline(Climb *c, int32_t area) {
    const TwArea *own = &c->areas[area];
    c->tail[area] = -1;
    for (int32_t *at = &c->head[area]; *at >= 0;) {
        Side *side = &c->sides[*at];
        int32_t place = side->across < 0 ? -1 : c->areas[side->across].first;
        if (place >= own->first && place < own->first + own->count) {
            *at = side->next;
        } else {
            c->tail[area] = *at;
            at = &side->next;
        }
    }
}

/* Depth counts up to that of a roundish area, and distance from the centroid against it. Stops
 * early once the result cannot exceed `floor`. */
static double merit(const Climb *c, int32_t area, TwPoint p, double floor) {
    double penalty = 0.3 * tw_distance(p, c->areas[area].centroid),
           depth2 = 0.2 * c->areas[area].area;
    double needed = tw_max(floor + penalty, 0);
    const TwShapes *lines = &c->in->arcs.lines;
    for (int32_t at = c->head[area]; at >= 0 && depth2 > needed * needed; at = c->sides[at].next) {
        if (tw_box_distance2(c->boxes[c->sides[at].arc], p) >= depth2)
            continue;
        TW_EACH_RING(lines, c->sides[at].arc, ring) {
            TwPoints line = tw_ring_points(lines, ring);
            for (int32_t k = 0, stride = 1 + line.count / SAMPLES; k + 1 < line.count;
                 k += stride) {
                TwPoint end = line.at[k + stride < line.count ? k + stride : line.count - 1];
                depth2 = tw_min(depth2, tw_distance2(p, tw_nearest_on_segment(line.at[k], end, p)));
            }
        }
    }
    return depth2 > needed * needed || needed == 0 ? sqrt(depth2) - penalty : floor;
}

static void try_point(const Climb *c, int32_t area, TwPoint p, TwPoint *best, double *most) {
    double own = merit(c, area, p, *most);
    if (own > *most && contains(c, area, p)) {
        *best = p;
        *most = own;
    }
}

static TwPoint anchor_of(Climb *c, int32_t area) {
    const TwArea *own = &c->areas[area], *left = &c->areas[own->small],
                 *right = &c->areas[own->large];
    const TwArea *large = left->area > right->area ? left : right,
                 *small = large == left ? right : left;
    TwPoint best = large->anchor;
    if (small->area <= 0.03 * own->area)
        return best;
    keep_outline(c, area);
    double most = merit(c, area, best, -INFINITY), step = 0.16 * sqrt(own->area);
    try_point(c, area, own->centroid, &best, &most);
    try_point(c, area, small->anchor, &best, &most);
    /* A few regions leave little to gain. */
    for (int round = own->count > 3 ? 0 : 3; round < 3; round++) {
        const TwPoint steps[] = {{step, 0}, {0, step}, {-step, 0}, {0, -step}};
        for (int k = 0; k < 4; k++)
            try_point(c, area, tw_plus(best, steps[k]), &best, &most);
        step *= 0.55;
    }
    return best;
}

TwStatus tw_anchor_areas(TwJob *job, const TwMerging *merging, TwAreaTree *tree) {
    int32_t regions = merging->shapes.count, arcs = merging->arcs.lines.count;
    Climb c = {merging,
               tree->areas,
               TW_NEW(job, Side, 2 * (size_t)arcs),
               TW_NEW(job, int32_t, 2 * (size_t)regions),
               TW_NEW(job, int32_t, 2 * (size_t)regions),
               TW_NEW(job, TwBox, arcs),
               TW_NEW(job, int32_t, regions + 1)};
    TW_TRY(job->status);
    for (int32_t i = 0; i < regions; i++)
        c.head[i] = c.tail[i] = -1;
    for (int32_t i = 0; i < 2 * arcs; i++) {
        TwPair pair = merging->arcs.sides[i / 2];
        int32_t region = i % 2 ? pair.b : pair.a;
        if (i % 2 == 0)
            c.boxes[i / 2] = tw_shape_bounds(&merging->arcs.lines, i / 2);
        if (region < 0)
            continue;
        c.sides[i] = (Side){i / 2, i % 2 ? pair.a : pair.b, c.head[region]};
        c.tail[region] = c.head[region] < 0 ? i : c.tail[region];
        c.head[region] = i;
    }
    for (int32_t area = regions; area < 2 * regions - 1; area++) {
        int32_t left = tree->areas[area].small, right = tree->areas[area].large;
        if (c.tail[left] >= 0)
            c.sides[c.tail[left]].next = c.head[right];
        c.head[area] = c.head[left] >= 0 ? c.head[left] : c.head[right];
        c.tail[area] = c.tail[right] >= 0 ? c.tail[right] : c.tail[left];
        tree->areas[area].anchor = anchor_of(&c, area);
        TW_TRY(tw_report(job, (double)(area - regions) / regions));
    }
    return TW_OK;
}
