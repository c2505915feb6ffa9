/* The cells that tw_chains works on, and what a few moves change in the cost. */
#ifndef TW_LAYOUT_CHAIN_COSTS_H
#define TW_LAYOUT_CHAIN_COSTS_H

#include "layout/chains.h"

/* So many cells around one are searched for the nearest tiles. The first TW_CLOSE_CELLS are within
 * about two steps. */
enum { TW_SIGHT = 80, TW_CLOSE_CELLS = 24 };

/* Near regions whose tiles are more steps apart than this: one of them has strayed. */
enum { TW_STRAYED = 4 };

typedef struct {
    double blunders, strain; /* strain is of contacts and bearings */
} TwShare;

typedef struct {
    const TwChainProblem *problem;
    TwWindow window;  /* holds regions */
    int32_t *cell_of; /* -1 while a region is lifted */
    TwPoint *centres;
    bool *open;                 /* the cells that may be taken */
    int32_t (*sight)[TW_SIGHT]; /* for each kind of cell, steps to others, the nearest first */
    TwGraph borders, crossings, near;
    const int32_t *link_counts;
    TwList blunders;         /* of the start */
    TwGraph parts;           /* from each region to those */
    TwShare *shares;         /* each region's, at the start */
    int64_t *counted, round; /* the last change that each region was counted in, and this one */
    int32_t leader;
    bool strict; /* not while the start is counted */
} TwChainCosts;

TwStatus tw_chain_costs(TwJob *job, const TwChainProblem *problem, TwChainCosts *costs);

/* The change since the start, once only these regions have moved, the leader first, from or to
 * these cells. Infinite if the problem is strict, and forbids it. */
double tw_chain_change(TwChainCosts *costs, const int32_t *regions, int region_count,
                       const int32_t *cells, int cell_count);

static inline int32_t tw_sighted(const TwChainCosts *costs, int32_t cell, int rank) {
    return cell + costs->sight[costs->window.kind[cell]][rank];
}

#endif
