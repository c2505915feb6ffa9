/* A map's land masses, each with tiles of its own, and what holds them together across water. */
#ifndef TW_LAYOUT_ARCHIPELAGO_H
#define TW_LAYOUT_ARCHIPELAGO_H

#include "geometry/surroundings.h"
#include "layout/tiling.h"

/* What a region wants of its place beside one of another mass. */
typedef struct {
    TwPair regions; /* its own, and the other */
    TwPoint step;   /* from the other's target to its own */
    double weight;  /* of that wish */
    double longest; /* a longer one is torn; infinite unless they face each other across water */
} TwMooring;

typedef struct {
    int32_t count;
    const int32_t *regions;
    const TwPoint *tiles; /* one for each, wherever its method left them */
    bool islet;           /* whether it may touch other land */
    /* Set by tw_find_moorings. */
    const TwMooring *moorings;
    int32_t mooring_count;
} TwMass;

typedef struct {
    const TwTiling *tiling;
    TwSurroundings around;
    const TwPoint *targets; /* where each region belongs, in tiles from any origin */
    TwMass *masses;         /* in the order of their turns */
    int32_t count;
    int32_t *mass_of; /* each region; set by tw_find_moorings */
} TwArchipelago;

/* Moors each region to those of other masses that it faces or that are among its nearest, and
 * moors the pairs of `anchors`. Fails unless each region is in just one mass. */
TwStatus tw_find_moorings(TwJob *job, TwArchipelago *map, TwPairs anchors);

#endif
