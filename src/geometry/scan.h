/* A shape as level stretches of land, for quick and slightly rough questions about it. */
#ifndef TW_GEOMETRY_SCAN_H
#define TW_GEOMETRY_SCAN_H

#include "geometry/shapes.h"

/* Row r lies at y = box.low.y + (r + 0.5) * step. Land runs from x[first[r]] to the next x, from
 * the third to the fourth, and so on up to first[r + 1]. */
typedef struct {
    TwBox box;
    double step, area;
    TwPoint centroid;
    int32_t rows, *first;
    double *x;
} TwScan;

/* Takes all rings of all the shapes. They may overlap or cross themselves: land is what they wind
 * around in the sense of a shell. Rows are `step` apart, or closer in a small shape, and further if
 * there would be over 65,536. Fails if there is no land. */
TwStatus tw_scan(TwJob *job, const TwShapes *shapes, double step, TwScan *scan);

bool tw_scan_contains(const TwScan *scan, TwPoint p);

/* The share of a convex polygon that is land. Its corners are `centre + scale * corner`. */
double tw_scan_cover(const TwScan *scan, TwPoints corners, TwPoint centre, double scale);

#endif
