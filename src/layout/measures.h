/* How well a layout keeps its map. man/measures.md defines each measure. */
#ifndef TW_LAYOUT_MEASURES_H
#define TW_LAYOUT_MEASURES_H

#include "base/graph.h"
#include "geometry/land.h"
#include "layout/likeness.h"

typedef enum {
    TW_ADJACENCY,
    TW_FALSE_NEIGHBOURS,
    TW_ANGLE,
    TW_ORDER,
    TW_SHAPE,
    TW_COAST,
    TW_ROUGH,
    TW_NEIGHBOUR_ORDER,
    TW_LOCATION,
    TW_MISSING,
    TW_ORIENTATION,
    TW_LINK_ANGLE,
    TW_LOCAL_MEASURES, /* those above also have a value for each region */
    TW_FOURIER = TW_LOCAL_MEASURES,
    TW_BROKEN,
    TW_HOLES,
    TW_MEASURES
} TwMeasure;

/* What all the layouts of one map share. */
typedef struct {
    const TwTiling *tiling;
    TwPoints centroids;
    TwGraph neighbours;
    const double *sea; /* as tw_sea gives it */
    TwSilhouette outline;
} TwGround;

typedef struct {
    const TwPoint *tiles; /* each region's, by its centre */
    const TwPoint *sites; /* what TW_LOCATION is measured from */
    TwPairs links;        /* what TW_LINK_ANGLE is measured on */
    double total[TW_MEASURES];
    double *each; /* NULL, or room for TW_LOCAL_MEASURES values for each region */
} TwMeasured;

/* Fails if two regions share a tile. Takes n log n time, and that of the tiles' box. */
TwStatus tw_measure(TwJob *job, const TwGround *ground, TwMeasured *layout);

/* How open to the sea a region is towards a touching tile: the mean of three bearings. */
double tw_openness(const double *sea, int32_t region, TwPoint towards);

#endif
