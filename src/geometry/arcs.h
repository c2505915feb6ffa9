/* A map's borders as lines, each drawn once, so that any union of regions can be outlined by
 * choosing among them. */
#ifndef TW_GEOMETRY_ARCS_H
#define TW_GEOMETRY_ARCS_H

#include "geometry/borders.h"

typedef struct {
    TwShapes lines; /* each shape is one open line */
    TwPair *sides;  /* the shapes on either side of it; b may be TW_OUTSIDE */
} TwArcs;

/* Borders are found as by tw_borders. */
TwStatus tw_arcs(TwJob *job, const TwShapes *shapes, double tolerance, TwArcs *arcs);

#endif
