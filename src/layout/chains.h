/* Ejection chains: a region takes another cell, the one that stood there moves on, and so forth;
 * then others may close up behind the first. Unlike annealing, they assume nothing about the shape
 * of the land, so they suit layouts that were made by hand. */
#ifndef TW_LAYOUT_CHAINS_H
#define TW_LAYOUT_CHAINS_H

#include "layout/blunders.h"

enum { TW_LONGEST_CHAIN = 20, TW_BEST_CHAINS = 8 };

typedef struct {
    double pair;    /* a stranger, or a torn or reversed pair */
    double coast;   /* a beached or buried region */
    double outline; /* a chain that ends on a cell which was empty; may be infinite */
    double harm;    /* the weight of a net loss in contacts and bearings */
    double relief;  /* and of a net gain */
} TwChainPrices;

typedef struct {
    const TwTiling *tiling;
    const TwSurroundings *around;
    TwPoints tiles;           /* each region's */
    TwPoints allowed;         /* if there are any, no other cell is taken */
    const double *inertia;    /* the price of moving each region, or NaN if it stays */
    const double *importance; /* NULL, or for each region */
    TwChainPrices prices;
    /* No chain makes a new pair, buries an island, or puts near regions the wrong way round. */
    bool strict;
    bool selfish; /* others' gains are ignored, and the leader's count for both of each pair */
    int longest;  /* the most regions in a chain, up to TW_LONGEST_CHAIN */
    int breadth;  /* how many unfinished chains are followed up at each length */
} TwChainProblem;

typedef struct {
    int32_t regions[TW_LONGEST_CHAIN];
    TwPoint to[TW_LONGEST_CHAIN];
    int count;
    double change; /* in the cost; below 0 */
} TwChain;

/* For each leader, appends up to TW_BEST_CHAINS chains that start with it and lower the cost, the
 * best first. Each holds for the start alone. Blunders are counted only near the moves, so one
 * between lone tiles can be missed. Fails if two regions share a tile. */
TwStatus tw_chains(TwJob *job, const TwChainProblem *problem, const int32_t *leaders, int32_t count,
                   TwList *chains);

#endif
