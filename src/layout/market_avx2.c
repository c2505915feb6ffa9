/* The market's search, for processors that have AVX2. */
#define TW_AVX2
#include "layout/market_search.h"

TW_WIDE TwChoice tw_choose_by_avx2(TwMarket *market, TwPoint site, TwOffers *offers) {
    return choose(market, site, offers);
}
