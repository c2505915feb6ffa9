/* Quick questions about long rings: whether they meet, and what they enclose. */
#ifndef TW_GEOMETRY_RINGS_H
#define TW_GEOMETRY_RINGS_H

#include "geometry/shapes.h"

typedef struct {
    TwBox box;
    int ways; /* a bit each: some edge does not go right, left, up, down */
} TwRingNode;

typedef struct {
    TwPoints ring;
    TwRingNode *nodes; /* the root is 1, and leaf k holds the k-th run of edges */
    int32_t leaves;
} TwRingTree;

/* TW_NEAR: they may touch, or it would have taken too long to tell. */
typedef enum { TW_CLEAR, TW_NEAR, TW_CROSSED } TwMeeting;

/* Keeps a view of the ring. */
TwStatus tw_ring_tree(TwJob *job, TwPoints ring, TwRingTree *tree);

/* To pass a vertex twice counts as crossing. A ring without area is never clear. */
TwMeeting tw_ring_meets_itself(const TwRingTree *tree);
TwMeeting tw_rings_meet(const TwRingTree *a, const TwRingTree *b);

/* Whether the ring winds around a point that is clear of it. */
bool tw_ring_encloses(const TwRingTree *tree, TwPoint p);

#endif
