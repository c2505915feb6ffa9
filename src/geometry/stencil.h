/* A shape as a grid of signed distances, for a search that asks about it millions of times. */
#ifndef TW_GEOMETRY_STENCIL_H
#define TW_GEOMETRY_STENCIL_H

#include "geometry/scan.h"

typedef struct {
    TwPoint low; /* the first sample, from the shape's centroid */
    double step, per_step;
    int32_t columns, rows;
    float *distances; /* in steps, and below 0 inside */
} TwStencil;

/* The shape is scaled to `area`. Samples are about `step` apart, or further if a side would have
 * over 512. */
TwStatus tw_stencil(TwJob *job, const TwScan *shape, double area, double step, TwStencil *stencil);

/* How far outside the shape a point lies, roughly. The point is given from the centroid. */
static inline double tw_stencil_distance(const TwStencil *stencil, TwPoint p) {
    TwPoint at = tw_times(tw_minus(p, stencil->low), stencil->per_step);
    TwPoint in = {tw_max(0, tw_min(at.x, stencil->columns - 1.001)),
                  tw_max(0, tw_min(at.y, stencil->rows - 1.001))};
    int32_t col = (int32_t)in.x, row = (int32_t)in.y;
    const float *below = stencil->distances + (size_t)row * stencil->columns + col;
    const float *above = below + stencil->columns;
    double lower = below[0] + (in.x - col) * (below[1] - below[0]);
    double upper = above[0] + (in.x - col) * (above[1] - above[0]);
    double beyond = fabs(at.x - in.x) + fabs(at.y - in.y);
    return (lower + (in.y - row) * (upper - lower) + beyond) * stencil->step;
}

#endif
