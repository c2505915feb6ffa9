/* Tiles with prices that only rise, and a search for the cheapest ones: the auction's index. */
#ifndef TW_LAYOUT_MARKET_H
#define TW_LAYOUT_MARKET_H

#include "geometry/tree.h"

enum { TW_OFFERS = 8 };

/* A lower bound, over a node of the tree, of |tile|² + price. */
typedef struct {
    TwPoint centre, half, slope;
    double height;
} TwPlane;

/* Tiles are numbered in the tree's order. A site pays its squared distance plus the price. */
typedef struct {
    TwTree tree;
    double *price;
    double floor; /* no tile sells for less, whatever its own price */
    TwPlane *planes;
    int64_t work; /* tiles looked at since the planes were fitted */
} TwMarket;

/* The tiles that were cheapest for a site, and a cost that no other tile will ever undercut. */
typedef struct {
    int32_t tile[TW_OFFERS];
    double rest;
} TwOffers;

/* All prices start at 0. */
TwStatus tw_market(TwJob *job, TwPoints tiles, TwMarket *market);

/* To be called after setting prices in any way but raising them. */
void tw_market_refit(TwMarket *market);

static inline double tw_market_cost(const TwMarket *market, TwPoint site, int32_t tile) {
    return tw_distance2(site, market->tree.points.at[tile]) +
           tw_max(market->price[tile], market->floor);
}

/* Finds `wanted` offers, from 1 to TW_OFFERS. A shorter list ends in -1. */
void tw_market_search(TwMarket *market, TwPoint site, int wanted, TwOffers *offers);

#endif
