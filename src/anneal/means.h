/* The terms of terms.h, kept up to date while tiles move over a window. */
#ifndef TW_ANNEAL_MEANS_H
#define TW_ANNEAL_MEANS_H

#include "anneal/reshape.h"

typedef struct {
    const TwReshaping *problem;
    int32_t *tile_at; /* for each cell of the window, its tile in the arena, or -1 */
    int32_t *holder;  /* for each of those tiles */
    TwTally tallies[TW_MAX_TERMS], tried[TW_MAX_TERMS];
} TwMeans;

/* Fails if a region stands outside the arena. */
TwStatus tw_means(TwJob *job, const TwReshaping *problem, const TwWindow *window, TwMeans *means);

/* These two return the weighted terms times the number of regions. The first computes all afresh.
 */
TwCost tw_means_refresh(TwMeans *means, const TwWindow *window);

/* After the window has changed at these cells, which are in the arena. Then call tw_means_settle.
 */
TwCost tw_means_try(TwMeans *means, const TwWindow *window, const int32_t *cells, int count);

/* Keeps what was tried, or else follows the window back. */
void tw_means_settle(TwMeans *means, const TwWindow *window, const int32_t *cells, int count,
                     bool kept);

#endif
