/* Chains edges that have the same two sides into arcs. */
#include "geometry/arcs.h"

/* Short arcs have tight boxes, and long thin regions are still drawn in few pieces. */
enum { MOST_VERTICES = 256 };

typedef struct {
    TwJob *job;
    TwShapeBuilder built;
    TwList sides, line;
    TwPair current;
} Chain;

static TwStatus end_arc(Chain *c) {
    if (c->line.count > 1) {
        TW_TRY(tw_add_ring(c->job, &c->built, (TwPoints){c->line.items, c->line.count}, false));
        TW_TRY(tw_end_shape(c->job, &c->built));
        TW_TRY(TW_PUSH(c->job, &c->sides, TwPair, c->current));
    }
    c->line.count = 0;
    return TW_OK;
}

static TwStatus add_stretch(Chain *c, TwStretch stretch) {
    if (tw_same(stretch.from, stretch.to))
        return TW_OK;
    const TwPoint *line = c->line.items;
    /* A line never closes, since a ring would drop its last vertex. */
    bool goes_on = c->line.count > 0 && c->line.count < MOST_VERTICES &&
                   tw_compare_pairs(&c->current, &stretch.shapes) == 0 &&
                   tw_same(line[c->line.count - 1], stretch.from) && !tw_same(line[0], stretch.to);
    if (!goes_on) {
        TW_TRY(end_arc(c));
        TW_TRY(TW_PUSH(c->job, &c->line, TwPoint, stretch.from));
        c->current = stretch.shapes;
    }
    return TW_PUSH(c->job, &c->line, TwPoint, stretch.to);
}

TwStatus tw_arcs(TwJob *job, const TwShapes *shapes, double tolerance, TwArcs *arcs) {
    int32_t *across = TW_NEW(job, int32_t, shapes->points.count);
    TwList loose = {0};
    TW_TRY(job->status);
    TW_TRY(tw_edge_sides(job, shapes, tolerance, across, &loose));
    Chain chain = {.job = job};
    for (int32_t shape = 0; shape < shapes->count; shape++) {
        TW_EACH_RING(shapes, shape, ring) {
            TwPoints points = tw_ring_points(shapes, ring);
            for (int32_t k = 0; k < points.count; k++) {
                int32_t other = across[ring->first + k];
                if (other == TW_OUTSIDE || other > shape)
                    TW_TRY(add_stretch(&chain, (TwStretch){{shape, other},
                                                           points.at[k],
                                                           points.at[(k + 1) % points.count]}));
            }
        }
        TW_TRY(tw_poll(job));
    }
    for (int32_t i = 0; i < loose.count; i++)
        TW_TRY(add_stretch(&chain, ((TwStretch *)loose.items)[i]));
    TW_TRY(end_arc(&chain));
    TW_TRY(tw_append(job, &chain.sides, NULL, 0, sizeof(TwPair)));
    arcs->sides = chain.sides.items;
    return tw_built_shapes(job, &chain.built, &arcs->lines);
}
