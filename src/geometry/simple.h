/* A quick test that spares most shapes the thorough one of GEOS. */
#ifndef TW_GEOMETRY_SIMPLE_H
#define TW_GEOMETRY_SIMPLE_H

#include "geometry/shapes.h"

/* True only for a valid shape: one of a few rings without holes, whose boxes lie apart, and none of
 * which comes near to touching itself. False also if the job fails. */
bool tw_surely_valid(TwJob *job, const TwShapes *shapes, int32_t shape);

#endif
