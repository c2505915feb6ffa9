/* Edges that two shapes have in common, with exactly the same ends. */
#ifndef TW_GEOMETRY_EDGES_H
#define TW_GEOMETRY_EDGES_H

#include "base/graph.h"
#include "geometry/shapes.h"

enum { TW_OUTSIDE = -1 };

/* An edge of shape b, which the earlier shape a has too. */
typedef struct {
    TwPair shapes;
    TwPoint from, to;
} TwStretch;

/* For the edge from each vertex, writes the first other shape that has it, or TW_OUTSIDE. Where
 * more than two have it, the further pairs are listed as TwStretch, if there is a list. */
TwStatus tw_match_edges(TwJob *job, const TwShapes *shapes, int32_t *across, TwList *further);

/* Fails once there are more contacts than any map has: a pile of shapes has their square. */
TwStatus tw_limit_contacts(TwJob *job, const TwShapes *shapes, int32_t contacts);

#endif
