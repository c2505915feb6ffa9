/* Stages of a flow that measure polygons, and bring each region to the area of its weight. */
#ifndef TW_LAYOUT_CORRECT_H
#define TW_LAYOUT_CORRECT_H

#include "geometry/shapes.h"
#include "layout/flow.h"

typedef struct {
    TwShapes regions;      /* only their rings are read */
    TwParticle *particles; /* their vertices before the flow, then any others after it */
    int32_t count;
    const double *weights;
    double blur; /* the finest scale, if the grid can be that fine */
    int rounds;  /* at the most */
    double unit; /* the result: the area that a weight of 1 has */
} TwCorrection;

/* Adds stages to a flow. The sea keeps its area, and so does the land as a whole. All the
 * particles go to the end. The travel of every stage becomes the share of the land that changes
 * hands in it, so that areas change at an even pace. */
TwStatus tw_correct(TwJob *job, TwCorrection *correction, TwFlow *flow);

#endif
