/* Which shapes share a border, and how much of one. */
#ifndef TW_GEOMETRY_BORDERS_H
#define TW_GEOMETRY_BORDERS_H

#include "geometry/edges.h"

typedef struct {
    TwPair shapes; /* a < b */
    double length;
    TwPoint middle; /* the mean of its points */
} TwBorder;

/* Lists TwBorder, sorted by pair. Edges with the same two ends are shared, and so are stretches of
 * other edges that run within `tolerance` of each other. The shapes need not be valid: repairing
 * them first would only lose shared vertices. `shared` is the share of all edges, by length, that
 * are of the first kind. */
TwStatus tw_borders(TwJob *job, const TwShapes *shapes, double tolerance, TwList *borders,
                    double *shared);

enum { TW_LOOSE = -2 };

/* As tw_match_edges, and lists each TwStretch where an edge of shape a runs alongside one of b that
 * has other ends. An edge that those mostly cover is TW_LOOSE. */
TwStatus tw_edge_sides(TwJob *job, const TwShapes *shapes, double tolerance, int32_t *across,
                       TwList *stretches);

#endif
