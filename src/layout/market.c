/* Finds the cheapest tiles for a site.
 *
 * A site s pays |s|² - 2 s·t + (|t|² + price) for tile t. Near the optimum the bracket is a smooth
 * function of t, so a plane under it bounds a whole node tightly, however far the sites have to
 * move. Prices only rise, so a plane stays a true bound until it is fitted again. */
#include "layout/market_search.h"

/* Fits the child that holds the tiles from `first` up to `end`, by least squares. */
static void fit_plane(const TwMarket *market, int32_t first, int32_t end, TwPlanes *planes,
                      int child) {
    const TwPoint *at = market->tiles.at;
    double n = 0, h = 0, xx = 0, xy = 0, yy = 0, *heights = market->least;
    TwPoint centre = {planes->x[child], planes->y[child]}, sum = {0, 0}, moment = {0, 0};
    /* A sample gives slope enough. Its stride is odd, so as not to fall in step with the blocks. */
    int32_t stride = (end - first) / 16 | 1;
    for (int32_t i = first; i < end; i += stride, n++) {
        TwPoint p = tw_minus(at[i], centre);
        sum = tw_plus(sum, p);
        moment = tw_plus(moment, tw_times(p, heights[i]));
        h += heights[i];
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
    if (determinant > 1e-200)
        slope = tw_times((TwPoint){yy * moment.x - xy * moment.y, xx * moment.y - xy * moment.x},
                         1 / determinant);
    for (int32_t i = first; i < end; i++)
        lowest = tw_min(lowest, heights[i] - tw_dot(slope, tw_minus(at[i], centre)));
    planes->slope_x[child] = slope.x;
    planes->slope_y[child] = slope.y;
    planes->height[child] = lowest - 1e-15 * (fabs(slope.x) + fabs(slope.y)); /* for rounding */
}

void tw_market_refit(TwMarket *market) {
    int64_t count = market->tiles.count, size = TW_LOT;
    for (int32_t i = 0; i < count; i++)
        market->least[i] = tw_dot(market->tiles.at[i], market->tiles.at[i]) +
                           tw_max(*tw_price(market, i), market->floor);
    for (int level = 0; level < market->levels; level++, size *= TW_LOT)
        for (int64_t k = 0; k * size < count; k++)
            fit_plane(market, (int32_t)(k * size),
                      (int32_t)((k + 1) * size < count ? (k + 1) * size : count),
                      &market->planes[level][k / TW_LOT], (int)(k % TW_LOT));
    market->work = 0;
}

/* Adds a level whose children hold `size` tiles each. Those that hold none cost infinitely much. */
static TwStatus add_level(TwJob *job, TwMarket *market, int64_t size) {
    int64_t count = market->tiles.count, nodes = (count - 1) / (size * TW_LOT) + 1;
    TwPlanes *level = market->planes[market->levels++] =
        tw_alloc_aligned(job, (size_t)nodes, sizeof *level);
    TW_TRY(job->status);
    for (int64_t k = 0; k < nodes * TW_LOT; k++) {
        TwPlanes *planes = &level[k / TW_LOT];
        int64_t child = k % TW_LOT, left = count - k * size;
        planes->height[child] = INFINITY;
        if (left <= 0)
            continue;
        TwBox box = tw_bounds(
            (TwPoints){market->tiles.at + k * size, (int32_t)(left < size ? left : size)});
        planes->x[child] = tw_box_centre(box).x;
        planes->y[child] = tw_box_centre(box).y;
        planes->half_x[child] = box.high.x - planes->x[child];
        planes->half_y[child] = box.high.y - planes->y[child];
    }
    return TW_OK;
}

TwStatus tw_market(TwJob *job, TwPoints tiles, TwMarket *market) {
    size_t lots = (size_t)tiles.count / TW_LOT + TW_OFFERS;
    *market = (TwMarket){
        tiles, tw_alloc_aligned(job, lots, sizeof(TwLot)),
        .open = {TW_NEW(job, int32_t, lots + TW_LOT), TW_NEW(job, int32_t, lots + TW_LOT)},
        .least = TW_NEW(job, double, tiles.count),
        .choose = tw_has_avx2() && !job->portable ? tw_choose_by_avx2 : tw_choose_plainly};
    TW_TRY(job->status);
    for (size_t i = 0; i < lots * TW_LOT; i++) {
        TwLot *lot = &market->lots[i / TW_LOT];
        bool real = i < (size_t)tiles.count;
        lot->x[i % TW_LOT] = real ? tiles.at[i].x : 0;
        lot->y[i % TW_LOT] = real ? tiles.at[i].y : 0;
        lot->price[i % TW_LOT] = real ? 0 : INFINITY;
    }
    for (int64_t size = TW_LOT; size == TW_LOT || size < tiles.count; size *= TW_LOT)
        TW_TRY(add_level(job, market, size));
    return TW_OK;
}

TwChoice tw_choose_plainly(TwMarket *market, TwPoint site, TwOffers *offers) {
    return choose(market, site, offers);
}
