/* A flow that evens out the density of weighted particles, after Gastner, Seguy and More (2018).
 * It is continuous, so what it carries never crosses. */
#ifndef TW_LAYOUT_FLOW_H
#define TW_LAYOUT_FLOW_H

#include "base/job.h"
#include "geometry/point.h"

enum { TW_MOST_STAGES = 64 };

typedef struct {
    float x, y, weight;
} TwParticle;

typedef struct {
    float x, y; /* the flux, in cells */
    float density;
} TwCurrent;

/* One solution of Poisson's equation, which is followed for some steps. */
typedef struct {
    int32_t columns, rows, steps;
    float left, bottom, cell;
    TwCurrent *currents;
    double travel; /* its part of the way: how far the particles go, times their weights */
} TwStage;

typedef struct {
    TwStage stages[TW_MOST_STAGES];
    int count;
} TwFlow;

/* Lays a grid over a box, with cells a little smaller than `blur`. */
TwStatus tw_stage(TwJob *job, TwBox box, double blur, TwStage *stage);

/* Finds the currents that even out a density, and moves particles with them. `density` has a value
 * for each cell, row by row, with a mean of 1, and is blurred in place. */
TwStatus tw_stage_run(TwJob *job, TwStage *stage, double blur, float *density,
                      TwParticle *particles, int32_t count);

/* Takes other particles along a share of a stage, from 0 to 1. */
void tw_stage_carry(const TwStage *stage, double share, TwParticle *particles, int32_t count);

/* Moves particles that lie between 0, 0 and `size` until their density is even at the scale of
 * `blur`, for `rounds` more stages once it has come down to that. Time and memory grow as the area
 * over the square of `blur`. Some particle must have weight. */
TwStatus tw_flow(TwJob *job, TwParticle *particles, int32_t count, TwPoint size, double blur,
                 int rounds, TwFlow *flow);

/* Takes other particles along a share of the way, from 0 to 1. */
void tw_flow_carry(const TwFlow *flow, double share, TwParticle *particles, int32_t count);

#endif
