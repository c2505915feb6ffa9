/* What lies around each region, over land and water. Distances are between borders. */
#ifndef TW_GEOMETRY_SURROUNDINGS_H
#define TW_GEOMETRY_SURROUNDINGS_H

#include "base/graph.h"
#include "geometry/shapes.h"

enum { TW_KNOWN = 24 };

typedef struct {
    int32_t count;
    int32_t known;     /* TW_KNOWN, or all the others if they are fewer */
    int32_t *nearest;  /* that many for each region, the nearest first */
    TwPairs borders;   /* neighbours whose shapes meet */
    TwPairs crossings; /* regions of different land masses with no third nearer to both */
    TwPoint *middles, *lows, *highs; /* each region's centroid, and the corners of its box */
    const double *shore;             /* as tw_shore gives it */
} TwSurroundings;

/* Takes each region's land mass, and its shore, which the result keeps. A tenth of the distance
 * between centroids is added to that between borders, to rank the nearest. */
TwStatus tw_surroundings(TwJob *job, const TwShapes *regions, TwPairs neighbours,
                         const int32_t *mass, const double *shore, TwSurroundings *found);

#endif
