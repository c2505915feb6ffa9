/* How well a layout with several tiles for a region keeps its map. man/measures.md defines each
 * measure. */
#ifndef TW_LAYOUT_MOSAIC_MEASURES_H
#define TW_LAYOUT_MOSAIC_MEASURES_H

#include "layout/measures.h"

typedef enum {
    TW_MOSAIC_CONTACTS,
    TW_MOSAIC_FALSE,
    TW_MOSAIC_ANGLE,
    TW_MOSAIC_SHAPES,
    TW_MOSAIC_OUTLINE,
    TW_MOSAIC_COAST,
    TW_MOSAIC_ROUGH,
    TW_MOSAIC_SEAMS, /* the length of the borders between regions, in the units of `rough` */
    TW_MOSAIC_BROKEN,
    TW_MOSAIC_MEASURES
} TwMosaicMeasure;

/* What all the mosaics of one map share. */
typedef struct {
    TwGround map;             /* its outline is that of the mainland alone */
    const TwScan *shapes;     /* as tw_scan_regions gives them */
    const bool *mainland;     /* for each region */
    const double *importance; /* NULL, or each region's weight in all but the outline and lengths */
} TwMosaicGround;

/* Tiles by their centres, and the region that holds each. */
typedef struct {
    TwPoints tiles;
    int32_t *holder;
} TwHoldings;

typedef struct {
    double total[TW_MOSAIC_MEASURES];
    int32_t holes;
    double *each;     /* TW_MOSAIC_MEASURES lists, of a value for each region */
    TwPoints middles; /* of each region's tiles */
    TwPairs contacts; /* the regions that share a side, sorted */
} TwMosaicMeasures;

/* A scan of each shape. A sliver or a point has no shape to keep, and gets a square. */
TwStatus tw_scan_regions(TwJob *job, const TwShapes *shapes, const TwScan **scans);

/* A window that holds each tile's region. Fails if a tile is listed twice. */
TwStatus tw_holdings_window(TwJob *job, const TwTiling *tiling, TwHoldings holdings, int32_t margin,
                            TwWindow *window);

/* The nearest of the TW_BEARINGS directions. */
int tw_bearing(TwPoint towards);

/* For each bearing, one of the tiling's steps that way, or 0, 0 if it has none. */
void tw_steps_by_bearing(const TwTiling *tiling, TwPoint steps[TW_BEARINGS]);

static inline double tw_importance(const TwMosaicGround *ground, int32_t region) {
    return ground->importance ? ground->importance[region] : 1;
}

/* Fails if a region has no tile. Takes time in proportion to the tiles' box. If the ground's
 * `shapes` are NULL, the two slow measures are left out: shapes and outline. */
TwStatus tw_measure_mosaic(TwJob *job, const TwMosaicGround *ground, TwHoldings holdings,
                           TwMosaicMeasures *measures);

#endif
