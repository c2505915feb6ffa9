/* Simplification that keeps shared borders shared. */
#ifndef TW_GEOMETRY_SIMPLIFY_H
#define TW_GEOMETRY_SIMPLIFY_H

#include "geometry/shapes.h"

/* No vertex ends up further than `tolerance` from its new border. A ring that would vanish stays as
 * it is. Borders can come to cross: repair the result. */
TwStatus tw_simplify(TwJob *job, const TwShapes *shapes, double tolerance, TwShapes *simple);

/* Sets `junction`, which starts as all false, for each vertex that rings pass through in different
 * ways. `first_equal` is as from tw_match_vertices. */
TwStatus tw_find_junctions(TwJob *job, const TwShapes *shapes, bool *junction,
                           int32_t **first_equal);

#endif
