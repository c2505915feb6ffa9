/* Simplification that keeps shared borders shared. */
#ifndef TW_GEOMETRY_SIMPLIFY_H
#define TW_GEOMETRY_SIMPLIFY_H

#include "geometry/shapes.h"

/* No vertex ends up further than `tolerance` from its new border. A ring that would vanish stays as
 * it is. Borders can come to cross: repair the result. */
TwStatus tw_simplify(TwJob *job, const TwShapes *shapes, double tolerance, TwShapes *simple);

#endif
