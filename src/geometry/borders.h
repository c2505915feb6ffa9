/* Which shapes share a border, and how much of one. */
#ifndef TW_GEOMETRY_BORDERS_H
#define TW_GEOMETRY_BORDERS_H

#include "base/graph.h"
#include "geometry/shapes.h"

typedef struct {
    TwPair shapes; /* a < b */
    double length;
    TwPoint middle; /* the mean of its points */
} TwBorder;

/* Lists TwBorder, sorted by pair. Edges with the same two ends are shared, and so are stretches of
 * other edges that run within `tolerance` of each other. The shapes need not be valid: repairing
 * them first would only lose shared vertices. */
TwStatus tw_borders(TwJob *job, const TwShapes *shapes, double tolerance, TwList *borders);

/* The share of all edges, by length, that a second shape has too. */
TwStatus tw_shared_edges(TwJob *job, const TwShapes *shapes, double *share);

#endif
