/* The compiler's vectors give the same bits on every processor. */
#include "anneal/links.h"

typedef int32_t Mask __attribute__((vector_size(16)));

static const float QUARTER_TURN = (float)(TW_PI / 2);

/* A turn beyond this is a twist. A lattice of hexagons cannot avoid so much. */
static const float TWIST = (float)(TW_PI / 6);

/* How much looser a link is where its tiles do not even touch. */
static const float PARTED = 3;

/* Sums in floats are emptied into doubles after so many regions. */
enum { TOGETHER = 16 };

TwStatus tw_links(TwJob *job, const TwGraph *graph, const TwLink *edges, TwLinks *links) {
    links->first = TW_NEW(job, int32_t, graph->count + 1);
    TW_TRY(job->status);
    for (int32_t i = 0; i < graph->count; i++)
        links->first[i + 1] = links->first[i] + (graph->first[i + 1] - graph->first[i] + 3) / 4;
    links->blocks = tw_alloc_aligned(job, (size_t)links->first[graph->count], sizeof(TwLinkBlock));
    TW_TRY(job->status);
    for (int32_t i = 0; i < graph->count; i++) {
        TW_EACH_EDGE(graph, i, edge) {
            int32_t position = edge - graph->first[i], lane = position % 4;
            TwLinkBlock *block = &links->blocks[links->first[i] + position / 4];
            double angle = atan2(edges[edge].direction.y, edges[edge].direction.x);
            block->other[lane] = graph->to[edge];
            block->x[lane] = (float)cos(angle);
            block->y[lane] = (float)sin(angle);
            block->presence[lane] = edges[edge].is_side;
            block->importance[lane] = (float)edges[edge].importance;
            block->salience[lane] = (float)edges[edge].salience;
            block->shortest[lane] = (float)edges[edge].shortest;
        }
    }
    return TW_OK;
}

static inline TwFour where_true(Mask holds, TwFour value) {
    return (TwFour)(holds & (Mask)value);
}

static inline TwFour choose(Mask first, TwFour a, TwFour b) {
    return (TwFour)((first & (Mask)a) | (~first & (Mask)b));
}

static inline TwFour magnitude(TwFour value) {
    return (TwFour)((Mask)value & INT32_MAX);
}

static inline TwFour positive(TwFour value) {
    return where_true(value > 0, value);
}

static inline double total(TwFour value) {
    return (value[0] + value[1]) + (value[2] + value[3]);
}

typedef struct {
    TwFour share, distance2;
    TwFour turn; /* from 0 to pi, to within a tenth of a degree */
} Steps;

static inline Steps steps_of(const TwLinkBlock *block, const TwWhere *where, TwWhere from) {
    const TwWhere *a = &where[block->other[0]], *b = &where[block->other[1]];
    const TwWhere *c = &where[block->other[2]], *d = &where[block->other[3]];
    TwFour dx = (TwFour){a->x, b->x, c->x, d->x} - from.x;
    TwFour dy = (TwFour){a->y, b->y, c->y, d->y} - from.y;
    TwFour ahead = dx * block->x + dy * block->y, along = magnitude(ahead);
    TwFour aside = magnitude(dx * block->y - dy * block->x);
    Mask steep = along < aside;
    TwFour ratio = choose(steep, along, aside) / (choose(steep, aside, along) + 1e-30F);
    TwFour angle = ratio * (QUARTER_TURN / 2 + (1 - ratio) * (0.2447F + 0.0663F * ratio));
    angle = choose(steep, QUARTER_TURN - angle, angle);
    return (Steps){{a->share, b->share, c->share, d->share},
                   dx * dx + dy * dy,
                   choose(ahead < 0, 2 * QUARTER_TURN - angle, angle)};
}

TwBorderSums tw_sum_borders(const TwLinks *links, const TwWhere *where, const int32_t *regions,
                            int32_t count, float side, float touch) {
    TwBorderSums sums = {0};
    for (int32_t first = 0; first < count; first += TOGETHER) {
        TwFour sides = {0}, apart = {0}, stretch = {0}, turned = {0}, twisted = {0}, loose = {0};
        for (int32_t i = first; i < count && i < first + TOGETHER; i++) {
            for (int32_t k = links->first[regions[i]]; k < links->first[regions[i] + 1]; k++) {
                const TwLinkBlock *block = &links->blocks[k];
                Steps steps = steps_of(block, where, where[regions[i]]);
                TwFour weight = steps.share * block->importance;
                sides += where_true(steps.distance2 < side, steps.share * block->presence);
                apart += where_true(steps.distance2 > touch, weight);
                stretch += weight * positive(steps.distance2 - touch);
                turned += weight * steps.turn;
                twisted += weight * block->salience * positive(steps.turn - TWIST);
                loose += where_true(steps.distance2 > side, weight * positive(block->salience - 1));
                loose += where_true(steps.distance2 > touch,
                                    PARTED * weight * positive(block->salience - 1));
            }
        }
        sums.sides += total(sides);
        sums.apart += total(apart);
        sums.stretch += total(stretch);
        sums.turned += total(turned);
        sums.twisted += total(twisted);
        sums.loose += total(loose);
    }
    return sums;
}

TwCrossingSums tw_sum_crossings(const TwLinks *links, const TwWhere *where, const int32_t *regions,
                                int32_t count) {
    TwCrossingSums sums = {0};
    for (int32_t i = 0; i < count; i++) {
        for (int32_t k = links->first[regions[i]]; k < links->first[regions[i] + 1]; k++) {
            const TwLinkBlock *block = &links->blocks[k];
            Steps steps = steps_of(block, where, where[regions[i]]);
            TwFour weight = steps.share * block->importance, length;
            for (int lane = 0; lane < 4; lane++)
                length[lane] = sqrtf(steps.distance2[lane]);
            sums.turned += total(weight * steps.turn);
            sums.excess += total(weight * block->salience * positive(length - block->shortest));
        }
    }
    return sums;
}
