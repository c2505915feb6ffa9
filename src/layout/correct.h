/* Stages of a flow that measure polygons, and bring each region to the area of its weight. */
#ifndef TW_LAYOUT_CORRECT_H
#define TW_LAYOUT_CORRECT_H

#include "geometry/shapes.h"
#include "layout/flow.h"

typedef struct {
    TwShapes regions;      /* only their rings are read */
    TwParticle *particles; /* their vertices, and then any others. All are moved. */
    int32_t count;
    const double *weights;
    double blur; /* the finest scale, if the grid can be that fine */
    int rounds;  /* at the most */
    double unit; /* the result: the area that a weight of 1 has */
} TwCorrection;

/* Adds stages to a flow. The sea keeps its area, and so does the land as a whole. */
TwStatus tw_correct(TwJob *job, TwCorrection *correction, TwFlow *flow);

#endif
