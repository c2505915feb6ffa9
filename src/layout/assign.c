/* Least-squares assignment by Bertsekas's auction with ε-scaling.
 *
 * A site takes its cheapest tile from whoever holds it, and raises the price until the tile is ε
 * dearer than its second choice. When all sites hold a tile, the total is within ε a tile of the
 * least. Each round starts from the last one's prices with a smaller ε, and the first from those
 * of the same problem with a quarter of the points.
 *
 * The optimum also needs unused tiles to be the cheapest. So they all sell at the market's floor,
 * and when a site buys one, the cheapest other tile becomes spare and lifts the floor to its price.
 */
#include "layout/assign.h"

#include "layout/market.h"

#include <stdlib.h>

enum { NOBODY = -1, SPARE = -2 };

/* With fewer sites than this, a coarser problem does not pay. */
enum { COARSEN_FROM = 64 };

/* In squared diagonals. The rounds' other values of ε are in mean tile areas. */
static const double LAST_EPSILON = 1e-13;
static const double FIRST_EPSILON = 2, KEEP_OFFERS_BELOW = 0.3, SHRINK = 8;

typedef struct {
    double price; /* when it was last looked at, so never too high */
    int32_t tile;
} Entry;

typedef struct {
    TwMarket market;
    TwTree sites; /* numbered in the tree's order, as the tiles are */
    TwOffers *offers;
    int32_t *holder;
    int32_t *waiting, waiting_count;
    int wanted;  /* offers for each search */
    Entry *heap; /* the tiles that are not spare, cheapest first */
} Auction;

static void sift_down(Auction *auction, Entry entry) {
    Entry *heap = auction->heap;
    int32_t at = 0;
    for (int64_t child = 1; child < auction->sites.points.count; child = 2 * (int64_t)at + 1) {
        child +=
            child + 1 < auction->sites.points.count && heap[child + 1].price < heap[child].price;
        if (heap[child].price >= entry.price)
            break;
        heap[at] = heap[child];
        at = (int32_t)child;
    }
    heap[at] = entry;
}

static void hand_over(Auction *auction, int32_t tile, int32_t holder) {
    if (auction->holder[tile] >= 0)
        auction->waiting[auction->waiting_count++] = auction->holder[tile];
    auction->holder[tile] = holder;
}

static void replace_spare(Auction *auction, int32_t bought) {
    const double *price = auction->market.price;
    Entry *top = auction->heap;
    while (top->price < price[top->tile])
        sift_down(auction, (Entry){price[top->tile], top->tile});
    int32_t cheapest = bought;
    if (top->price < price[bought]) {
        cheapest = top->tile;
        sift_down(auction, (Entry){price[bought], bought});
    }
    auction->market.floor = price[cheapest];
    hand_over(auction, cheapest, SPARE);
}

/* Returns the site's cheapest tile and its lead over the next, or -1 if the offers are outdated. */
static int32_t choose(const Auction *auction, int32_t site, double *lead) {
    const TwOffers *offers = &auction->offers[site];
    double best = offers->rest, second = offers->rest;
    int32_t choice = -1;
    for (int i = 0; i < TW_OFFERS && offers->tile[i] >= 0; i++) {
        double cost =
            tw_market_cost(&auction->market, auction->sites.points.at[site], offers->tile[i]);
        choice = cost <= best ? offers->tile[i] : choice;
        second = tw_min(second, tw_max(best, cost));
        best = tw_min(best, cost);
    }
    *lead = second - best;
    return choice;
}

static void bid(Auction *auction, int32_t site, double epsilon) {
    TwMarket *market = &auction->market;
    double lead;
    int32_t tile = choose(auction, site, &lead);
    if (tile < 0) {
        tw_market_search(market, auction->sites.points.at[site], auction->wanted,
                         &auction->offers[site]);
        tile = choose(auction, site, &lead);
    }
    bool was_spare = auction->holder[tile] == SPARE;
    double price = tw_max(market->price[tile], market->floor);
    /* The last term keeps a bid from being lost to rounding. */
    market->price[tile] = price + lead + epsilon + price * 0x1p-51;
    hand_over(auction, tile, site);
    if (was_spare)
        replace_spare(auction, tile);
}

static TwStatus hold_round(TwJob *job, Auction *auction, double epsilon) {
    for (int32_t tile = 0; tile < auction->market.tree.points.count; tile++)
        if (auction->holder[tile] >= 0)
            hand_over(auction, tile, NOBODY);
    for (uint32_t bids = 1; auction->waiting_count > 0; bids++) {
        bid(auction, auction->waiting[--auction->waiting_count], epsilon);
        if (bids % 1024 == 0)
            TW_TRY(tw_poll(job));
    }
    return TW_OK;
}

/* The means of `count` equal runs of the points, which are in a tree's order. */
static TwPoints thinned(TwJob *job, TwPoints points, int32_t count) {
    TwPoint *at = TW_NEW(job, TwPoint, count);
    for (int64_t i = 0; at && i < count; i++) {
        int64_t first = i * points.count / count, end = (i + 1) * points.count / count;
        for (int64_t j = first; j < end; j++)
            at[i] = tw_plus(at[i], tw_times(points.at[j], 1.0 / (double)(end - first)));
    }
    return (TwPoints){at, count};
}

static TwStatus solve(TwJob *job, TwPoints sites, TwPoints tiles, bool exact, Auction *auction);

/* Prices each tile at the most that a site of the coarser problem would pay for it. That is a
 * search like any other, with the sites as the market. */
static TwStatus guess_prices(TwJob *job, Auction *auction) {
    TwMark mark = tw_mark(job);
    TwPoints tiles = auction->market.tree.points;
    TwPoints coarse_sites = thinned(job, auction->sites.points, auction->sites.points.count / 4);
    TwPoints coarse_tiles = thinned(job, tiles, tiles.count / 4);
    Auction coarse;
    TwMarket buyers;
    TwOffers offer;
    TW_TRY(job->status);
    TW_TRY(solve(job, coarse_sites, coarse_tiles, false, &coarse));
    TW_TRY(tw_market(job, coarse_sites, &buyers));
    buyers.floor = -INFINITY;
    for (int32_t i = 0; i < coarse_sites.count; i++) {
        tw_market_search(&coarse.market, buyers.tree.points.at[i], 1, &offer);
        buyers.price[i] = -tw_market_cost(&coarse.market, buyers.tree.points.at[i], offer.tile[0]);
    }
    tw_market_refit(&buyers);
    for (int32_t i = 0; i < tiles.count && (i % 1024 != 0 || tw_poll(job) == TW_OK); i++) {
        tw_market_search(&buyers, tiles.at[i], 1, &offer);
        auction->market.price[i] = -tw_market_cost(&buyers, tiles.at[i], offer.tile[0]);
    }
    tw_release(job, mark);
    return job->status;
}

static int by_price(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    return a->price != b->price ? (a->price > b->price) - (a->price < b->price) : a->tile - b->tile;
}

/* Makes the cheapest tiles the spare ones, at a floor of 0, and seats the sites on the others. */
static void choose_spares(Auction *auction) {
    TwMarket *market = &auction->market;
    int32_t count = market->tree.points.count, spares = count - auction->sites.points.count;
    Entry *entries = auction->heap;
    for (int32_t i = 0; i < count; i++)
        entries[i] = (Entry){market->price[i], i};
    qsort(entries, (size_t)count, sizeof *entries, by_price);
    double floor = entries[spares].price;
    for (int32_t i = 0; i < count; i++) {
        entries[i].price = market->price[entries[i].tile] = tw_max(entries[i].price - floor, 0);
        auction->holder[entries[i].tile] = i < spares ? SPARE : i - spares;
    }
    auction->heap += spares; /* sorted, and so a heap */
    tw_market_refit(market);
}

static TwStatus solve(TwJob *job, TwPoints sites, TwPoints tiles, bool exact, Auction *auction) {
    *auction = (Auction){.offers = TW_NEW(job, TwOffers, sites.count),
                         .holder = TW_NEW(job, int32_t, tiles.count),
                         .waiting = TW_NEW(job, int32_t, sites.count),
                         .heap = TW_NEW(job, Entry, tiles.count)};
    TW_TRY(tw_tree(job, sites, &auction->sites));
    TW_TRY(tw_market(job, tiles, &auction->market));
    for (int32_t i = 0; i < sites.count; i++)
        auction->offers[i].tile[0] = -1;
    double first = 1.0 / 16;
    if (sites.count >= COARSEN_FROM) {
        TW_TRY(guess_prices(job, auction));
        first = FIRST_EPSILON / tiles.count;
    }
    choose_spares(auction);
    double last = exact ? LAST_EPSILON : first / SHRINK;
    double epsilon = first;
    for (;;) {
        /* Offers are only worth keeping once bids are too small to outdate them. */
        auction->wanted = epsilon * tiles.count > KEEP_OFFERS_BELOW ? 1 : TW_OFFERS;
        TW_TRY(hold_round(job, auction, epsilon));
        if (epsilon <= last)
            return TW_OK;
        TW_TRY(tw_report(job, exact ? log(epsilon / first) / log(last / first) : 0));
        /* Late rounds hardly change who holds what, and can take longer strides. */
        epsilon =
            tw_max(epsilon / (epsilon * tiles.count < 0.005 ? SHRINK * SHRINK : SHRINK), last);
    }
}

/* Copies the points into the frame in which the box has a diagonal of 1. */
static TwPoints normalised(TwJob *job, TwPoints points, TwBox box) {
    TwPoint *at = TW_NEW(job, TwPoint, points.count), centre = tw_box_centre(box);
    double diagonal = tw_distance(box.low, box.high);
    for (int32_t i = 0; at && i < points.count; i++)
        at[i] = tw_times(tw_minus(points.at[i], centre), diagonal > 0 ? 1 / diagonal : 0);
    return (TwPoints){at, points.count};
}

TwStatus tw_assign(TwJob *job, TwPoints sites, TwPoints tiles, int32_t *tile_of) {
    if (sites.count > tiles.count)
        return tw_fail(job, "%d regions do not fit on %d tiles", sites.count, tiles.count);
    if (sites.count == 1 && tiles.count == 1)
        tile_of[0] = 0;
    if (sites.count == 0 || tiles.count == 1)
        return TW_OK;
    TwMark mark = tw_mark(job);
    TwBox box = tw_bounds(sites);
    for (int32_t i = 0; i < tiles.count; i++)
        box = tw_extend(box, tiles.at[i]);
    sites = normalised(job, sites, box);
    tiles = normalised(job, tiles, box);
    Auction auction;
    TW_TRY(job->status);
    TW_TRY(solve(job, sites, tiles, true, &auction));
    for (int32_t tile = 0; tile < tiles.count; tile++)
        if (auction.holder[tile] >= 0)
            tile_of[auction.sites.index[auction.holder[tile]]] = auction.market.tree.index[tile];
    tw_release(job, mark);
    return TW_OK;
}
