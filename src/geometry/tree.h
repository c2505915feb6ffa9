/* A k-d tree over points. */
#ifndef TW_GEOMETRY_TREE_H
#define TW_GEOMETRY_TREE_H

#include "base/job.h"
#include "geometry/point.h"

typedef struct {
    TwBox box;
    int32_t first, end; /* its stretch of the tree's points */
} TwNode;

/* The root is node 1, and the children of node i are 2i and 2i + 1. The leaves, all at one depth,
 * are the nodes from `leaves` up to twice that. */
typedef struct {
    TwPoints points; /* a reordered copy */
    int32_t *index;  /* of each point among those given */
    TwNode *nodes;
    int32_t leaves;
} TwTree;

enum { TW_MAX_NEAREST = 64 };

TwStatus tw_tree(TwJob *job, TwPoints points, TwTree *tree);

/* Reorders the points so that each run of 4, 8, 16 ... that starts at a multiple of its length lies
 * together. Writes where each came from. */
void tw_sort_in_blocks(TwPoints points, int32_t *index);

/* Writes the indices of the k <= TW_MAX_NEAREST nearest points, nearest first, and returns how
 * many there were. */
int tw_nearest(const TwTree *tree, TwPoint from, int k, int32_t *found);

#endif
