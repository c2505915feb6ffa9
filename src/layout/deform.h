/* Moves sites towards an even spacing, and a boundary with them (McNeill and Hale 2017). All
 * lengths are in grid steps. */
#ifndef TW_LAYOUT_DEFORM_H
#define TW_LAYOUT_DEFORM_H

#include "base/graph.h"
#include "geometry/shapes.h"

/* For each site, the way to where its neighbours want it: one step from each, in the direction that
 * it has in `original`. */
TwStatus tw_forces(TwJob *job, TwPoints sites, TwPoints original, const TwGraph *neighbours,
                   TwPoint *forces);

/* Follows those forces in place, for at most `steps`. With `repel`, in the second half of them
 * others that are nearer than a step push a site away too. */
TwStatus tw_displace(TwJob *job, TwPoints sites, const TwGraph *neighbours, bool repel,
                     int32_t steps);

/* Each vertex follows its `followed` nearest sites, 1 to TW_MAX_NEAREST, from `before` to `after`,
 * of which there must be at least one. Its distance from them becomes the square root of what it
 * was. */
TwStatus tw_drag(TwJob *job, TwPoints vertices, TwPoints before, const TwPoint *after,
                 int followed);

/* Replaces each ring by its regression on periodic Gaussians, of which the rings share `basis` by
 * their lengths. */
TwStatus tw_smooth(TwJob *job, const TwShapes *shapes, int32_t basis, TwShapes *smooth);

#endif
