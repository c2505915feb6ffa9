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

#include "geometry/shapes.h"
#include "layout/market.h"

#include <stdlib.h>

enum { NOBODY = -1, SPARE = -2 };

/* With fewer sites than this, a coarser problem does not pay. */
enum { COARSEN_FROM = 64 };

/* In squared diagonals. The rounds' other values of ε are in mean tile areas. */
static const double LAST_EPSILON = 1e-13;
static const double FIRST_EPSILON = 1, LAST_COARSE_EPSILON = 0.25, LATE_EPSILON = 0.1;

/* What ε is divided by, at least and at most. */
static const double SHRINK = 6, MOST_SHRINK = 256;

/* For each site: in a late round, and before a first round counts as dragging on. */
enum { USUAL_BIDS = 16, PATIENCE = 24 };

typedef struct {
    double price; /* when it was last looked at, so never too high */
    int32_t tile;
} Entry;

typedef struct {
    TwMarket market;
    TwPoints sites;
    TwOffers *offers;
    int32_t *twin; /* for each site, the one whose offers it uses: the first at its place */
    int32_t *holder;
    int32_t *waiting, waiting_count;
    int64_t bids; /* in this round */
    Entry *heap;  /* the tiles that are not spare, cheapest first */
} Auction;

static void sift_down(Auction *auction, Entry entry) {
    Entry *heap = auction->heap;
    int32_t at = 0;
    for (int64_t child = 1; child < auction->sites.count; child = 2 * (int64_t)at + 1) {
        child += child + 1 < auction->sites.count && heap[child + 1].price < heap[child].price;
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
    TwMarket *market = &auction->market;
    Entry *top = auction->heap;
    while (top->price < *tw_price(market, top->tile))
        sift_down(auction, (Entry){*tw_price(market, top->tile), top->tile});
    int32_t cheapest = bought;
    if (top->price < *tw_price(market, bought)) {
        cheapest = top->tile;
        sift_down(auction, (Entry){*tw_price(market, bought), bought});
    }
    market->floor = *tw_price(market, cheapest);
    hand_over(auction, cheapest, SPARE);
}

static void bid(Auction *auction, int32_t site, double epsilon) {
    TwMarket *market = &auction->market;
    TwOffers *offers = &auction->offers[auction->twin[site]];
    TwChoice choice = market->choose(market, auction->sites.at[site], offers);
    bool was_spare = auction->holder[choice.tile] == SPARE;
    double price = tw_max(*tw_price(market, choice.tile), market->floor);
    /* The last term keeps a bid from being lost to rounding. */
    *tw_price(market, choice.tile) = price + choice.lead + epsilon + price * 0x1p-51;
    hand_over(auction, choice.tile, site);
    if (was_spare)
        replace_spare(auction, choice.tile);
}

/* A round that drags on has begun with too small an ε, and goes on with a larger one. */
static TwStatus hold_round(TwJob *job, Auction *auction, double *epsilon, bool may_rise) {
    int64_t patience = PATIENCE * (int64_t)auction->sites.count;
    for (int32_t tile = 0; tile < auction->market.tiles.count; tile++)
        if (auction->holder[tile] >= 0)
            hand_over(auction, tile, NOBODY);
    for (auction->bids = 1; auction->waiting_count > 0; auction->bids++) {
        bid(auction, auction->waiting[--auction->waiting_count], *epsilon);
        if (auction->bids % 1024 == 0)
            TW_TRY(tw_poll(job));
        if (may_rise && --patience < 0) {
            *epsilon *= 4;
            patience = PATIENCE * (int64_t)auction->sites.count / 4;
        }
    }
    return TW_OK;
}

/* The means of the first `count` runs of four points. */
static TwPoints thinned(TwJob *job, TwPoints points, int32_t count) {
    TwPoint *at = TW_NEW(job, TwPoint, count);
    for (int32_t i = 0; at && i < count; i++) {
        int32_t left = points.count - 4 * i;
        at[i] = tw_mean_point((TwPoints){points.at + 4 * (size_t)i, left < 4 ? left : 4});
    }
    return (TwPoints){at, at ? count : 0};
}

static TwStatus solve(TwJob *job, TwPoints sites, TwPoints tiles, bool exact, Auction *auction);

/* Prices each tile at the most that a site of the coarser problem would pay for it. That is a
 * search like any other, with the sites as the market. */
static TwStatus guess_prices(TwJob *job, Auction *auction) {
    TwMark mark = tw_mark(job);
    TwPoints tiles = auction->market.tiles;
    TwPoints sites = thinned(job, auction->sites, (auction->sites.count + 2) / 4);
    TwPoints coarse_tiles = thinned(job, tiles, (tiles.count + 2) / 4);
    Auction coarse;
    TwMarket buyers;
    TW_TRY(job->status);
    TW_TRY(solve(job, sites, coarse_tiles, false, &coarse));
    TW_TRY(tw_market(job, sites, &buyers));
    buyers.floor = -INFINITY;
    for (int32_t i = 0; i < sites.count; i++) {
        TwChoice choice =
            coarse.market.choose(&coarse.market, sites.at[i], &coarse.offers[coarse.twin[i]]);
        *tw_price(&buyers, i) = -choice.cost;
        for (int32_t k = 4 * i; k < auction->sites.count && k < 4 * i + 4; k++)
            auction->offers[k] = tw_offers_near(4 * choice.tile);
    }
    tw_market_refit(&buyers);
    TwOffers offers = tw_offers_near(0);
    for (int32_t i = 0; i < tiles.count && (i % 1024 != 0 || tw_poll(job) == TW_OK); i++) {
        if (i % 32 == 0 && i / 4 < coarse_tiles.count && coarse.holder[i / 4] >= 0)
            offers = tw_offers_near(coarse.holder[i / 4]);
        offers.rest = -INFINITY;
        buyers.work = 0; /* its prices stay */
        *tw_price(&auction->market, i) = -buyers.choose(&buyers, tiles.at[i], &offers).cost;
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
    int32_t count = market->tiles.count, spares = count - auction->sites.count;
    Entry *entries = auction->heap;
    for (int32_t i = 0; i < count; i++)
        entries[i] = (Entry){*tw_price(market, i), i};
    qsort(entries, (size_t)count, sizeof *entries, by_price);
    double floor = entries[spares].price;
    for (int32_t i = 0; i < count; i++) {
        entries[i].price = *tw_price(market, entries[i].tile) = tw_max(entries[i].price - floor, 0);
        auction->holder[entries[i].tile] = i < spares ? SPARE : i - spares;
    }
    auction->heap += spares; /* sorted, and so a heap */
    tw_market_refit(market);
}

static TwStatus solve(TwJob *job, TwPoints sites, TwPoints tiles, bool exact, Auction *auction) {
    *auction = (Auction){.sites = sites,
                         .offers = TW_NEW(job, TwOffers, sites.count),
                         .holder = TW_NEW(job, int32_t, tiles.count),
                         .waiting = TW_NEW(job, int32_t, sites.count),
                         .heap = TW_NEW(job, Entry, tiles.count)};
    TW_TRY(tw_match_vertices(job, sites, &auction->twin));
    TW_TRY(tw_market(job, tiles, &auction->market));
    for (int32_t i = 0; i < sites.count; i++)
        auction->offers[i] = tw_offers_near(0);
    double first = 1.0 / 16;
    if (sites.count >= COARSEN_FROM) {
        TW_TRY(guess_prices(job, auction));
        first = FIRST_EPSILON / tiles.count;
    }
    choose_spares(auction);
    double last = exact ? LAST_EPSILON : first * LAST_COARSE_EPSILON / FIRST_EPSILON;
    double epsilon = first, stride = SHRINK;
    for (int round = 0;; round++) {
        TW_TRY(hold_round(job, auction, &epsilon, round == 0));
        if (epsilon <= last)
            return TW_OK;
        TW_TRY(tw_report(job, exact ? log(epsilon / first) / log(last / first) : 0));
        /* Late rounds hardly change who holds what, and can take longer strides. But sites that
         * coincide outbid each other by ε at a time, and then need short ones. */
        if (epsilon * tiles.count < LATE_EPSILON)
            stride =
                tw_min(tw_max(stride * USUAL_BIDS * sites.count / (double)auction->bids, SHRINK),
                       MOST_SHRINK);
        epsilon = tw_max(epsilon / stride, last);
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
    int32_t *site_index = TW_NEW(job, int32_t, sites.count),
            *tile_index = TW_NEW(job, int32_t, tiles.count);
    Auction auction;
    TW_TRY(job->status);
    tw_sort_in_blocks(sites, site_index);
    tw_sort_in_blocks(tiles, tile_index);
    TW_TRY(solve(job, sites, tiles, true, &auction));
    for (int32_t tile = 0; tile < tiles.count; tile++)
        if (auction.holder[tile] >= 0)
            tile_of[site_index[auction.holder[tile]]] = tile_index[tile];
    tw_release(job, mark);
    return TW_OK;
}
