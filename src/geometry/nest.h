/* Tells holes from shells. */
#ifndef TW_GEOMETRY_NEST_H
#define TW_GEOMETRY_NEST_H

#include "geometry/shapes.h"

/* Adds rings that come in any order and direction: one within an odd number of others is a hole of
 * the smallest of those. Does not end the shape. */
TwStatus tw_add_nested(TwJob *job, TwShapeBuilder *builder, const TwPoints *rings, int32_t count);

#endif
