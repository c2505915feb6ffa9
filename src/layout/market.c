/* Finds the cheapest tiles for a site.
 *
 * A site s pays |s|² - 2 s·t + (|t|² + price) for tile t. Near the optimum the bracket is a smooth
 * function of t, so a plane under it bounds a whole node tightly, however far the sites have to
 * move. Prices only rise, so a plane stays a true bound until it is fitted again. */
#include "layout/market.h"

static double height_at(const TwMarket *market, int32_t tile) {
    return tw_market_cost(market, (TwPoint){0, 0}, tile);
}

static void fit_plane(const TwMarket *market, const TwNode *node, TwPlane *plane) {
    const TwPoint *at = market->tree.points.at;
    double n = node->end - node->first, h = 0, xx = 0, xy = 0, yy = 0;
    TwPoint centre = tw_box_centre(node->box), sum = {0, 0}, moment = {0, 0};
    for (int32_t i = node->first; i < node->end; i++) {
        TwPoint p = tw_minus(at[i], centre);
        double height = height_at(market, i);
        sum = tw_plus(sum, p);
        moment = tw_plus(moment, tw_times(p, height));
        h += height;
        xx += p.x * p.x;
        xy += p.x * p.y;
        yy += p.y * p.y;
    }
    moment = tw_minus(moment, tw_times(sum, h / n));
    /* Tiles on one line leave the slope across it open: the ridge picks one. */
    double ridge = 1e-6 * (xx + yy);
    xx += ridge - sum.x * sum.x / n;
    yy += ridge - sum.y * sum.y / n;
    xy -= sum.x * sum.y / n;
    double determinant = xx * yy - xy * xy, lowest = INFINITY;
    TwPoint slope = {0, 0};
    if (determinant > 0)
        slope = (TwPoint){(yy * moment.x - xy * moment.y) / determinant,
                          (xx * moment.y - xy * moment.x) / determinant};
    for (int32_t i = node->first; i < node->end; i++)
        lowest = tw_min(lowest, height_at(market, i) - tw_dot(slope, tw_minus(at[i], centre)));
    *plane = (TwPlane){centre, tw_minus(node->box.high, centre), slope, lowest};
}

void tw_market_refit(TwMarket *market) {
    for (int32_t i = 2; i < 2 * market->tree.leaves; i++)
        fit_plane(market, &market->tree.nodes[i], &market->planes[i]);
    market->work = 0;
}

TwStatus tw_market(TwJob *job, TwPoints tiles, TwMarket *market) {
    *market = (TwMarket){.price = TW_NEW(job, double, tiles.count)};
    TW_TRY(tw_tree(job, tiles, &market->tree));
    market->planes = TW_NEW(job, TwPlane, 2 * (size_t)market->tree.leaves);
    TW_TRY(job->status);
    tw_market_refit(market);
    return TW_OK;
}

static double least_cost(const TwPlane *plane, TwPoint site) {
    TwPoint twice = tw_times(site, 2), tilt = tw_minus(plane->slope, twice);
    return tw_dot(site, site) + plane->height - tw_dot(twice, plane->centre) -
           fabs(tilt.x) * plane->half.x - fabs(tilt.y) * plane->half.y;
}

/* The cheapest tiles so far, in order, and after them the cost of the next. */
typedef struct {
    double cost[TW_OFFERS + 1];
    int32_t tile[TW_OFFERS + 1];
} Ranking;

static inline void rank_leaf(TwMarket *market, const TwNode *leaf, TwPoint site, int wanted,
                             Ranking *ranking) {
    market->work += leaf->end - leaf->first;
    for (int32_t i = leaf->first; i < leaf->end; i++) {
        double cost = tw_market_cost(market, site, i);
        if (wanted == 1) { /* without branches, which would mostly be guessed wrong */
            ranking->tile[0] = cost < ranking->cost[0] ? i : ranking->tile[0];
            ranking->cost[1] = tw_min(ranking->cost[1], tw_max(ranking->cost[0], cost));
            ranking->cost[0] = tw_min(ranking->cost[0], cost);
        } else if (cost < ranking->cost[wanted]) {
            int place = wanted;
            for (; place > 0 && ranking->cost[place - 1] > cost; place--) {
                ranking->cost[place] = ranking->cost[place - 1];
                ranking->tile[place] = ranking->tile[place - 1];
            }
            ranking->cost[place] = cost;
            ranking->tile[place] = i;
        }
    }
}

/* Inlined so that the compiler makes a version of its own for one offer. */
__attribute__((always_inline)) static inline void search(TwMarket *market, TwPoint site, int wanted,
                                                         TwOffers *offers) {
    Ranking ranking;
    for (int i = 0; i <= wanted; i++) {
        ranking.cost[i] = INFINITY;
        ranking.tile[i] = -1;
    }
    struct {
        size_t node;
        double bound;
    } pending[32] = {{1, -INFINITY}};
    for (int depth = 1; depth-- > 0;) {
        size_t node = pending[depth].node;
        double bound = pending[depth].bound;
        while (bound < ranking.cost[wanted] && node < (size_t)market->tree.leaves) {
            double left = least_cost(&market->planes[2 * node], site);
            double right = least_cost(&market->planes[2 * node + 1], site);
            node = 2 * node + (right < left);
            bound = tw_min(left, right);
            pending[depth].node = node ^ 1;
            pending[depth].bound = tw_max(left, right);
            depth += pending[depth].bound < ranking.cost[wanted];
        }
        if (bound < ranking.cost[wanted])
            rank_leaf(market, &market->tree.nodes[node], site, wanted, &ranking);
    }
    for (int i = 0; i < TW_OFFERS; i++)
        offers->tile[i] = i < wanted ? ranking.tile[i] : -1;
    offers->rest = ranking.cost[wanted];
}

void tw_market_search(TwMarket *market, TwPoint site, int wanted, TwOffers *offers) {
    /* Stale planes cost search time: refit when that has outgrown the time that fitting takes. */
    if (market->work > (int64_t)100 * market->tree.points.count)
        tw_market_refit(market);
    if (wanted == 1)
        search(market, site, 1, offers);
    else
        search(market, site, wanted, offers);
}
