/* Operations on whole polygons, with the help of GEOS. All but the first two need valid shapes. */
#ifndef TW_GEOMETRY_POLYGONS_H
#define TW_GEOMETRY_POLYGONS_H

#include "geometry/shapes.h"

/* Sets `invalid`, which starts as all false, for each shape that is. */
TwStatus tw_find_invalid(TwJob *job, const TwShapes *shapes, bool *invalid);

/* Makes those valid. One that has no area left becomes a point, so that it keeps its place. */
TwStatus tw_repair(TwJob *job, const TwShapes *shapes, const bool *invalid, TwShapes *valid);

/* Unites the shapes of each group, from 0 to groups - 1. */
TwStatus tw_dissolve(TwJob *job, const TwShapes *shapes, const int32_t *group, int32_t groups,
                     TwShapes *united);

/* For each shape, a point deep inside it: its centroid, or the centre of its largest circle. */
TwStatus tw_interior_points(TwJob *job, const TwShapes *shapes, TwPoint *inside);

/* One shape around the points: their concave hull, which follows bays wider than `reach`, grown by
 * `margin` > 0. */
TwStatus tw_hull(TwJob *job, TwPoints points, double reach, double margin, TwShapes *hull);

/* Each point's Voronoi cell, clipped to the first shape of `outline`; the point itself if that
 * leaves nothing.
 * Points that coincide share their cell in slices. */
TwStatus tw_voronoi(TwJob *job, TwPoints points, const TwShapes *outline, TwShapes *cells);

#endif
