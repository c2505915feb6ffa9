/* What can go wrong when a boundary and its sites are moved (Wei et al., figure 5). */
#ifndef TW_LAYOUT_TANGLES_H
#define TW_LAYOUT_TANGLES_H

#include "geometry/shapes.h"

typedef struct {
    int64_t crossings; /* pairs of edges that pass through each other: a touch is none */
    int32_t escaped;   /* sites outside the boundary */
} TwTangles;

/* The boundary is one shape. Each site is tested against all of its edges. */
TwStatus tw_tangles(TwJob *job, const TwShapes *boundary, TwPoints sites, TwTangles *tangles);

#endif
