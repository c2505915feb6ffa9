/* Sparse, symmetric, positive definite systems. */
#ifndef TW_LAYOUT_SPARSE_H
#define TW_LAYOUT_SPARSE_H

#include "base/job.h"
#include "geometry/point.h"

/* List both halves of the matrix. Entries for one place add up. */
typedef struct {
    int32_t row, column;
    double value;
} TwEntry;

/* Solves for x and y at once: `values` holds the right-hand sides, and then the solutions. */
TwStatus tw_solve(TwJob *job, const TwList *entries, TwPoints values);

#endif
