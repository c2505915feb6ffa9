/* A mosaic cartogram: shapes that touch, redrawn with given numbers of tiles. */
#ifndef TW_LAYOUT_MOSAIC_H
#define TW_LAYOUT_MOSAIC_H

#include "geometry/borders.h"
#include "layout/tiling.h"

/* With guides or cells, `guides` holds them at the start, and only the parts' number is read of
 * `parts`, `contacts` and `shift`. Cells are the very tiles to use, which are only handed out anew.
 */
typedef enum { TW_SHAPES_GIVEN, TW_GUIDES_GIVEN, TW_CELLS_GIVEN } TwMosaicGiven;

typedef struct {
    TwShapes parts;
    const int32_t *counts;    /* each at least 1 */
    const int32_t *parents;   /* for each part, below their number: these are kept connected too */
    const TwBorder *contacts; /* must connect all the parts */
    int32_t contact_count;
    TwPoint shift; /* of the grid */
    uint64_t seed;
    /* Results, with room for the sum of the counts, part by part. */
    TwPoints tiles;
    TwPoint *guides; /* where each tile would be if its part had its own shape */
    bool connected;  /* the search for that is bounded */
    TwMosaicGiven given;
} TwMosaic;

/* The counts are always exact, and all the tiles are one piece without holes. Contacts are only
 * aimed at: tw_reshape can mend them. */
TwStatus tw_mosaic(TwJob *job, const TwTiling *tiling, TwMosaic *mosaic);

/* Gives each guide a cell of its own in an empty window, as near as can be, and sets those to 0.
 * `merit` starts as zeros, and tells for each cell how near to a guide it is, up to 1. */
TwStatus tw_cells_near(TwJob *job, TwPoints guides, TwWindow *window, double *merit,
                       int32_t *cell_of);

#endif
