/* Sparse, symmetric, positive definite systems. Each is solved for x and y at once: `values` holds
 * the right-hand sides, and then the solutions. */
#ifndef TW_LAYOUT_SPARSE_H
#define TW_LAYOUT_SPARSE_H

#include "base/job.h"
#include "geometry/point.h"

/* List both halves of the matrix. Entries for one place add up. */
typedef struct {
    int32_t row, column;
    double value;
} TwEntry;

/* Row i has its columns from first[i] up to first[i + 1], each once, in any order. */
typedef struct {
    int size, *first, *column;
    double *value;
} TwMatrix;

TwStatus tw_matrix(TwJob *job, const TwList *entries, int size, TwMatrix *matrix);

typedef struct {
    TwMatrix lower;
    int *order;
    double *diagonal, *scratch;
} TwFactors;

TwStatus tw_factorise(TwJob *job, const TwMatrix *matrix, TwFactors *factors);
void tw_substitute(const TwFactors *factors, TwPoint *values);

/* Fails if any is out of range. */
TwStatus tw_check_solution(TwJob *job, TwPoints values);

/* All of those in turn. Its time grows as n^1.5 on a planar network. */
TwStatus tw_solve_matrix(TwJob *job, const TwMatrix *matrix, TwPoints values);
TwStatus tw_solve(TwJob *job, const TwList *entries, TwPoints values);

/* Solves to about four digits, in nearly linear time. `cluster` gathers the unknowns that move
 * smoothly into small connected sets, numbered from 0 below `clusters`; the others have -1.
 * Reorders the columns within each row of the matrix. */
TwStatus tw_solve_iteratively(TwJob *job, TwMatrix matrix, const int32_t *cluster, int32_t clusters,
                              TwPoints values);

#endif
