/* The search for a site's cheapest tile, which is compiled once for each kind of processor. */
#include "base/lanes.h"
#include "layout/market.h"

/* Stale planes cost search time: they are fitted again after this many lots for each tile. */
enum { REFIT_AFTER = 8 };

typedef struct {
    TwLanes x, y, floor;
} Buyer;

TW_WIDE static inline TwLanes costs_of(const TwLot *lot, int first, const Buyer *buyer) {
    TwLanes dx = tw_sub(tw_lanes(lot->x + first), buyer->x),
            dy = tw_sub(tw_lanes(lot->y + first), buyer->y);
    return tw_add(tw_add(tw_mul(dx, dx), tw_mul(dy, dy)),
                  tw_higher(tw_lanes(lot->price + first), buyer->floor));
}

TW_WIDE static inline double least_of(const TwLot *lot, const Buyer *buyer) {
    return tw_first(tw_lowest(tw_lower(costs_of(lot, 0, buyer), costs_of(lot, 4, buyer))));
}

/* What four children cost at least, less |site|². x and y are twice the site's. */
TW_WIDE static inline TwLanes bounds_of(const TwPlanes *planes, int first, TwLanes x, TwLanes y) {
    TwLanes slope_x = tw_lanes(planes->slope_x + first),
            slope_y = tw_lanes(planes->slope_y + first);
    TwLanes across =
        tw_mul(tw_higher(tw_sub(slope_x, x), tw_sub(x, slope_x)), tw_lanes(planes->half_x + first));
    TwLanes up =
        tw_mul(tw_higher(tw_sub(slope_y, y), tw_sub(y, slope_y)), tw_lanes(planes->half_y + first));
    TwLanes centre =
        tw_add(tw_mul(x, tw_lanes(planes->x + first)), tw_mul(y, tw_lanes(planes->y + first)));
    return tw_sub(tw_sub(tw_lanes(planes->height + first), centre), tw_add(across, up));
}

/* Appends first + k for each of four bits k that is set, without a branch. */
static inline int32_t *append_bits(int32_t *end, unsigned bits, int32_t first) {
    static const int32_t PLACES[16][5] = {
        {0, 0, 0, 0, 0}, {0, 0, 0, 0, 1}, {1, 0, 0, 0, 1}, {0, 1, 0, 0, 2},
        {2, 0, 0, 0, 1}, {0, 2, 0, 0, 2}, {1, 2, 0, 0, 2}, {0, 1, 2, 0, 3},
        {3, 0, 0, 0, 1}, {0, 3, 0, 0, 2}, {1, 3, 0, 0, 2}, {0, 1, 3, 0, 3},
        {2, 3, 0, 0, 2}, {0, 2, 3, 0, 3}, {1, 2, 3, 0, 3}, {0, 1, 2, 3, 4}};
    for (int k = 0; k < 4; k++)
        end[k] = first + PLACES[bits][k];
    return end + PLACES[bits][4];
}

/* Lists, in open[0], every lot that may have a tile for at most `limit`. Returns their number. */
TW_WIDE static inline int32_t find_lots(TwMarket *market, TwPoint site, double limit) {
    /* The margin covers the rounding of the bounds. */
    TwLanes most = tw_all(tw_min(limit - tw_dot(site, site) + 1e-14 * (1 + fabs(limit)), 1e300));
    TwLanes x = tw_all(2 * site.x), y = tw_all(2 * site.y);
    int32_t count = 1;
    market->open[market->levels % 2][0] = 0;
    for (int level = market->levels - 1; level >= 0; level--) {
        const int32_t *nodes = market->open[(level + 1) % 2];
        int32_t *end = market->open[level % 2];
        for (int32_t i = 0; i < count; i++) {
            const TwPlanes *planes = &market->planes[level][nodes[i]];
            int32_t first = TW_LOT * nodes[i];
            end = append_bits(end, tw_at_most(bounds_of(planes, 0, x, y), most), first);
            end = append_bits(end, tw_at_most(bounds_of(planes, 4, x, y), most), first + 4);
        }
        count = (int32_t)(end - market->open[level % 2]);
    }
    return count;
}

/* The old offers tell how dear the new ones can be at most. */
TW_WIDE static inline void renew(TwMarket *market, TwPoint site, const Buyer *buyer,
                                 TwOffers *offers) {
    if (market->work > REFIT_AFTER * (int64_t)market->tiles.count)
        tw_market_refit(market);
    double limit = -INFINITY, *least = market->least;
    for (int k = 0; k < TW_OFFERS; k++)
        limit = tw_max(limit, least_of(&market->lots[offers->lot[k]], buyer));
    int32_t found = find_lots(market, site, limit), *lots = market->open[0], count = 0;
    market->work += found;
    for (int32_t i = 0; i < found; i++) {
        least[count] = least_of(&market->lots[lots[i]], buyer);
        lots[count] = lots[i];
        count += least[count] <= limit;
    }
    offers->rest = limit;
    if (count < TW_OFFERS) /* the market has no more, and they are all on offer */
        return;
    for (int32_t i = TW_OFFERS; i < count; i++) {
        int dearest = 0;
        for (int k = 1; k < TW_OFFERS; k++)
            dearest = least[k] > least[dearest] ? k : dearest;
        offers->rest = tw_min(offers->rest, tw_max(least[dearest], least[i]));
        lots[dearest] = lots[least[i] < least[dearest] ? i : dearest];
        least[dearest] = tw_min(least[dearest], least[i]);
    }
    memcpy(offers->lot, lots, sizeof offers->lot);
}

TW_WIDE static inline TwChoice cheapest(const TwMarket *market, const Buyer *buyer,
                                        const TwOffers *offers) {
    TwLanes costs[2 * TW_OFFERS], best = tw_all(INFINITY), second = best;
#pragma GCC unroll 8
    for (int k = 0; k < 2 * TW_OFFERS; k++) {
        costs[k] = costs_of(&market->lots[offers->lot[k / 2]], k % 2 * 4, buyer);
        second = tw_lower(second, tw_higher(best, costs[k]));
        best = tw_lower(best, costs[k]);
    }
#pragma GCC unroll 2
    for (int halves = 0; halves < 2; halves++) {
        TwLanes other = tw_turn(best, halves);
        second = tw_lower(tw_lower(second, tw_turn(second, halves)), tw_higher(best, other));
        best = tw_lower(best, other);
    }
    unsigned bits = 0;
#pragma GCC unroll 8
    for (int k = 0; k < 2 * TW_OFFERS; k++)
        bits |= tw_at_most(costs[k], best) << 4 * k;
    int place = __builtin_ctz(bits);
    return (TwChoice){offers->lot[place / TW_LOT] * TW_LOT + place % TW_LOT, tw_first(best),
                      tw_min(tw_first(second), offers->rest) - tw_first(best)};
}

TW_WIDE static inline TwChoice choose(TwMarket *market, TwPoint site, TwOffers *offers) {
    Buyer buyer = {tw_all(site.x), tw_all(site.y), tw_all(market->floor)};
    TwChoice choice = cheapest(market, &buyer, offers);
    if (choice.lead >= 0)
        return choice;
    renew(market, site, &buyer, offers);
    return cheapest(market, &buyer, offers);
}
