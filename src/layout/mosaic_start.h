/* Starts for the search for a mosaic: from shapes, or from a coarser mosaic. */
#ifndef TW_LAYOUT_MOSAIC_START_H
#define TW_LAYOUT_MOSAIC_START_H

#include "layout/mosaic_measures.h"

/* Spreads counts[i] points evenly over each shape i, and writes them shape by shape. */
TwStatus tw_spread_over(TwJob *job, const TwShapes *shapes, const int32_t *counts, TwPoint *points);

/* Tiles near the guides, on which each of their regions is one piece. Counts are only about those
 * of the guides, and the regions need not hang together. A hole stays only where the map has sea.
 * `painted` has room for twice as many tiles as there are guides. */
TwStatus tw_paint_regions(TwJob *job, const TwGround *map, TwHoldings guides, TwHoldings *painted);

/* The mosaic `scale` times as wide, on tiles of the same size. Counts grow only about as its
 * square. From a scale of 2, what was one piece of squares or hexagons stays one. */
TwStatus tw_enlarge(TwJob *job, const TwTiling *tiling, TwHoldings coarse, double scale,
                    TwHoldings *fine);

#endif
