/* Fits an exact number of tiles into a boundary. */
#ifndef TW_LAYOUT_FIT_H
#define TW_LAYOUT_FIT_H

#include "geometry/shapes.h"
#include "layout/tiling.h"

typedef enum {
    TW_FIT_CENTRES, /* McNeill and Hale: scale until that many centres lie inside */
    TW_FIT_OVERLAP, /* Wei et al.: at equal area, the cells that are covered most */
    TW_FIT_CENTRED  /* the same, with the grid's origin at the centroid and not at a corner */
} TwFitRule;

typedef struct {
    TwFitRule rule;
    TwShapes boundary; /* may cross itself */
    TwPoint shift;     /* of the grid, in tile widths */
    TwPoints tiles;    /* room for the result, and its size, which is at least 1 */
    TwAffine to_tiles; /* result: from the boundary's coordinates */
} TwFit;

/* The tiles are always one piece, without holes. */
TwStatus tw_fit(TwJob *job, const TwTiling *tiling, TwFit *fit);

#endif
