/* Warps land and sea together, so that each region's area follows its weight. */
#ifndef TW_LAYOUT_WARP_H
#define TW_LAYOUT_WARP_H

#include "geometry/shapes.h"
#include "layout/flow.h"

typedef struct {
    TwShapes regions;
    const double *weights; /* at least 0, and some above */
    /* The sea is as dense as the regions near it, so that a strait between small ones swells and an
     * ocean shrinks, but it has at least this share of the density of land. */
    double sea;
    /* It has just that share everywhere, as in a cartogram. The rounds then measure the regions'
     * polygons and correct their areas, and end early once those are right. */
    bool even_sea;
    double blur; /* the finest scale that is evened out, in widths of a mean region */
    int rounds;  /* of evening at that scale */
    /* Results. The frame stays, so the land may grow or shrink within it. */
    TwPoint *centres; /* of each region's weight */
    double unit;      /* the area that a weight of 1 has now */
    TwFlow flow;
    TwPoint origin;
    double width; /* of a mean region now: the unit of the flow, which starts at `origin` */
} TwWarp;

TwStatus tw_warp(TwJob *job, TwWarp *warp);

/* Moves points in place, a share of the way from 0 to 1. */
TwStatus tw_warp_points(TwJob *job, const TwWarp *warp, double share, TwPoints points);

/* The shapes where they were, with vertices added so that their edges can follow the warp. An edge
 * that two rings share gets the same vertices in both. */
TwStatus tw_warp_refine(TwJob *job, const TwWarp *warp, const TwShapes *shapes, TwShapes *refined);

#endif
