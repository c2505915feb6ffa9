/* Tiles with prices that only rise, and a search for the cheapest ones: the auction's index. */
#ifndef TW_LAYOUT_MARKET_H
#define TW_LAYOUT_MARKET_H

#include "geometry/tree.h"

/* Tiles come in lots, and a node of the tree has as many children as a lot has tiles. */
enum { TW_LOT = 8, TW_OFFERS = 4, TW_MARKET_LEVELS = 11 };

typedef struct {
    double x[TW_LOT], y[TW_LOT], price[TW_LOT];
} TwLot;

/* For each child, a plane under |tile|² + price over its box. */
typedef struct {
    double x[TW_LOT], y[TW_LOT], half_x[TW_LOT], half_y[TW_LOT];
    double slope_x[TW_LOT], slope_y[TW_LOT], height[TW_LOT];
} TwPlanes;

/* The lots that were cheapest for a site, and a cost that no tile of another will ever undercut. */
typedef struct {
    int32_t lot[TW_OFFERS];
    double rest;
} TwOffers;

typedef struct {
    int32_t tile;
    double cost, lead; /* the next cheapest tile costs at least that much more */
} TwChoice;

/* A site pays its squared distance plus the price. */
typedef struct TwMarket TwMarket;
struct TwMarket {
    TwPoints tiles;
    TwLot *lots;
    double floor;                       /* no tile sells for less, whatever its own price */
    TwPlanes *planes[TW_MARKET_LEVELS]; /* those of the lots first */
    int levels;
    int64_t work; /* lots looked at since the planes were fitted */
    int32_t *open[2];
    double *least;
    /* Finds a site's cheapest tile, and brings its offers up to date if it must. */
    TwChoice (*choose)(TwMarket *market, TwPoint site, TwOffers *offers);
};

/* Offers to start with. The nearer that tile is to the cheapest, the sooner the search ends. */
static inline TwOffers tw_offers_near(int32_t tile) {
    int32_t lot = tile / (TW_LOT * TW_OFFERS) * TW_OFFERS;
    return (TwOffers){{lot, lot + 1, lot + 2, lot + 3}, -INFINITY};
}

/* The tiles must be sorted by tw_sort_in_blocks, and outlive it. All prices start at 0,
 * and count as just set. */
TwStatus tw_market(TwJob *job, TwPoints tiles, TwMarket *market);

static inline double *tw_price(const TwMarket *market, int32_t tile) {
    return &market->lots[(uint32_t)tile / TW_LOT].price[(uint32_t)tile % TW_LOT];
}

/* To be called after setting prices in any way but raising them. */
void tw_market_refit(TwMarket *market);

TwChoice tw_choose_plainly(TwMarket *market, TwPoint site, TwOffers *offers);
TwChoice tw_choose_by_avx2(TwMarket *market, TwPoint site, TwOffers *offers);

#endif
