/* A tree over boxes, to find those near another. */
#ifndef TW_GEOMETRY_BOXES_H
#define TW_GEOMETRY_BOXES_H

#include "geometry/tree.h"

/* The least distance between two boxes: 0 if they overlap. */
static inline double tw_box_gap(TwBox a, TwBox b) {
    double x = tw_max(tw_max(a.low.x - b.high.x, b.low.x - a.high.x), 0);
    double y = tw_max(tw_max(a.low.y - b.high.y, b.low.y - a.high.y), 0);
    return sqrt(x * x + y * y);
}

/* A tree over the boxes' centres, whose nodes are grown to hold the boxes whole. */
TwStatus tw_box_tree(TwJob *job, const TwBox *boxes, int32_t count, TwTree *tree);

/* Returns true to end the search. */
typedef bool (*TwVisit)(void *data, int32_t index);

/* Visits every box within `reach` of this one, and some others. Returns whether a visit ended the
 * search. */
bool tw_visit_near(const TwTree *tree, TwBox box, double reach, TwVisit visit, void *data);

#endif
