/* The order in which land masses get their places, and what each is placed by. */
#ifndef TW_LAYOUT_ISLAND_ORDER_H
#define TW_LAYOUT_ISLAND_ORDER_H

#include "base/job.h"
#include "geometry/point.h"

/* A mass, and the closest pair of sites between it and an earlier one. */
typedef struct {
    int32_t mass, site;
    int32_t anchor, anchor_site; /* the anchor is a position in the order, or -1 for the first */
    double gap;
} TwTie;

/* Larger masses come first; of equal ones, the nearest to a larger one or to the first. Each needs
 * a site. Writes a tie for each, in their order. */
TwStatus tw_order_islands(TwJob *job, const TwPoints *masses, int32_t count, TwTie *ties);

#endif
