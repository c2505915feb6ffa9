/* Land and sea: solid outlines, the parts of shapes that matter, and which way regions face water.
 */
#ifndef TW_GEOMETRY_LAND_H
#define TW_GEOMETRY_LAND_H

#include "geometry/shapes.h"

/* Anticlockwise from the east, 15° apart. */
enum { TW_BEARINGS = 24 };

/* Grows each shape by `margin` > 0, which closes slivers, fills its holes, and simplifies it within
 * `tolerance`. A shape's polygons may overlap. */
TwStatus tw_solid(TwJob *job, const TwShapes *shapes, double margin, double tolerance,
                  TwShapes *solid);

/* Only grows them, as coarsely and as quickly. */
TwStatus tw_widen(TwJob *job, const TwShapes *shapes, double margin, TwShapes *wider);

/* Leaves out of each shape the polygons that are further from its largest one than `reach` times
 * that one's width, and than `least`. Sets `changed` if there were any. */
TwStatus tw_home_parts(TwJob *job, const TwShapes *shapes, double reach, double least,
                       TwShapes *home, bool *changed);

/* Of each shape only its largest shell, if that has at least `share` of its area. */
TwStatus tw_main_parts(TwJob *job, const TwShapes *shapes, double share, TwShapes *main);

/* Of the first shape, the largest shell and those that hold a site or exceed `area`. Each runs
 * anticlockwise, with vertices added so that none is further than `spacing` from the next. */
TwStatus tw_inhabited(TwJob *job, const TwShapes *shapes, TwPoints sites, double area,
                      double spacing, TwShapes *kept);

/* For each point, the shape that holds it, or else the nearest, onto whose rim the point is moved.
 * Some shape must have a vertex. */
TwStatus tw_locate(TwJob *job, const TwShapes *shapes, TwPoints points, int32_t *home);

/* For each region and bearing, how much of a short stretch beyond the region's largest polygon lies
 * outside `land`, from 0 to 1. It is 0 for regions that do not come within `reach` of the rim of
 * the land. `width` is that of a mean region. */
TwStatus tw_sea(TwJob *job, const TwShapes *regions, const TwShapes *land, double width,
                double reach, double *sea);

/* The share of each region's border that lies within `reach` of the rim of `land`. It is above 0
 * for a region that meets the rim at all. */
TwStatus tw_shore(TwJob *job, const TwShapes *regions, const TwShapes *land, double reach,
                  double *shore);

#endif
