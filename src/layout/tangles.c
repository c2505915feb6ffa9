/* Counts a boundary's self-intersections, and the sites that have left it. */
#include "layout/tangles.h"
#include "geometry/boxes.h"

typedef struct {
    const TwPoint *from, *to;
    int32_t edge;
    int64_t crossings;
} Search;

static bool separates(TwPoint a, TwPoint b, TwPoint p, TwPoint q) {
    TwPoint along = tw_minus(b, a);
    return tw_cross(along, tw_minus(p, a)) * tw_cross(along, tw_minus(q, a)) < 0;
}

static bool count_crossing(void *data, int32_t other) {
    Search *search = data;
    TwPoint a = search->from[search->edge], b = search->to[search->edge];
    TwPoint p = search->from[other], q = search->to[other];
    /* Edges along one line can seem to separate each other by rounding, however far apart. */
    bool near = tw_boxes_near(tw_segment_box(a, b), tw_segment_box(p, q), 0);
    if (other > search->edge && near && separates(a, b, p, q) && separates(p, q, a, b))
        search->crossings++;
    return false;
}

TwStatus tw_tangles(TwJob *job, const TwShapes *boundary, TwPoints sites, TwTangles *tangles) {
    *tangles = (TwTangles){0, 0};
    for (int32_t i = 0; i < sites.count; i++)
        tangles->escaped += !tw_shape_contains(boundary, 0, sites.at[i]);
    int32_t most = boundary->points.count, count = 0;
    if (boundary->first_ring[0] == boundary->first_ring[1])
        return tw_poll(job);
    TwPoint *from = TW_NEW(job, TwPoint, most), *to = TW_NEW(job, TwPoint, most);
    TwBox *boxes = TW_NEW(job, TwBox, most);
    TW_TRY(job->status);
    TW_EACH_RING(boundary, 0, each) {
        TwPoints ring = tw_ring_points(boundary, each);
        for (int32_t i = 0; i < ring.count; i++, count++) {
            from[count] = ring.at[i];
            to[count] = ring.at[(i + 1) % ring.count];
            boxes[count] = tw_segment_box(from[count], to[count]);
        }
    }
    TwTree tree;
    TW_TRY(tw_box_tree(job, boxes, count, &tree));
    Search search = {from, to, 0, 0};
    for (; search.edge < count; search.edge++)
        tw_visit_near(&tree, boxes[search.edge], 0, count_crossing, &search);
    tangles->crossings = search.crossings;
    return tw_poll(job);
}
