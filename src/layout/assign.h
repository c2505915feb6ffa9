/* Least-squares assignment of sites to tiles. */
#ifndef TW_LAYOUT_ASSIGN_H
#define TW_LAYOUT_ASSIGN_H

#include "base/job.h"
#include "geometry/point.h"

/* Gives each site its own tile, so that the summed squared distance is least. The result is exact
 * up to rounding: for each tile, within 1e-13 of the squared diagonal of all the points.
 * Needs sites.count <= tiles.count. Writes sites.count indices to tile_of. Memory is linear. */
TwStatus tw_assign(TwJob *job, TwPoints sites, TwPoints tiles, int32_t *tile_of);

#endif
