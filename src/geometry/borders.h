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

enum { TW_OUTSIDE = -1, TW_LOOSE = -2 };

/* Where an edge of shape a runs alongside one of b that has other ends. */
typedef struct {
    TwPair shapes;
    TwPoint from, to;
} TwStretch;

/* For the edge from each vertex, the other shape that has it, or TW_OUTSIDE. An edge that the
 * listed TwStretch mostly cover is TW_LOOSE. */
TwStatus tw_edge_sides(TwJob *job, const TwShapes *shapes, double tolerance, int32_t *across,
                       TwList *stretches);

#endif
