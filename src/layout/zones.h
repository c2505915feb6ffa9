/* Makes each zone of a tile set one connected piece, without changing its size. */
#ifndef TW_LAYOUT_ZONES_H
#define TW_LAYOUT_ZONES_H

#include "base/graph.h"
#include "geometry/point.h"

typedef struct {
    TwPoints tiles;
    TwGraph sides;
    int32_t count; /* of zones */
    /* For each of `levels` enclosing levels, nearest first, each zone's ancestor. Connected
     * ancestors stay connected. */
    int32_t levels;
    const int32_t *ancestors;
    uint64_t seed;
} TwZones;

/* `zone_of` holds each tile's zone, or -1 for an unused tile, and is changed in place, as little
 * as the search manages. Sizes are always kept. Not every tile set can be divided into connected
 * pieces of given sizes, and the search is bounded: `connected` says whether it succeeded. */
TwStatus tw_connect_zones(TwJob *job, const TwZones *zones, int32_t *zone_of, bool *connected);

#endif
