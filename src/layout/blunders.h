/* The mistakes in a layout that a reader who knows the map would notice. man/measures.md defines
 * each kind. */
#ifndef TW_LAYOUT_BLUNDERS_H
#define TW_LAYOUT_BLUNDERS_H

#include "geometry/surroundings.h"
#include "layout/tiling.h"

typedef enum { TW_STRANGER, TW_TORN, TW_REVERSED, TW_BEACHED, TW_BURIED, TW_FAULTS } TwFault;

/* So many regions, or tiles, are near. */
enum { TW_NEAR = 6 };

/* A region with more shore than this should touch an empty cell. */
#define TW_COASTAL 0.3

typedef struct {
    TwPair regions; /* the same one twice, for a fault of one region */
    TwFault fault;
    double longest; /* of a torn link: how far apart its tiles may lie */
} TwBlunder;

/* Writes all the blunders to the list, and marks a few regions that between them have a part in
 * each. Fails if two regions share a tile. */
TwStatus tw_blunders(TwJob *job, const TwTiling *tiling, const TwSurroundings *around,
                     TwPoints tiles, TwList *blunders, bool *blamed);

/* How many of its nearest a region may lie beside, as no stranger. */
static inline int32_t tw_acquaintances(const TwSurroundings *around) {
    return (int32_t)tw_min(around->known, 0.6 * around->count);
}

/* Whether neither is among so many of the other's nearest. */
static inline bool tw_are_strangers(const TwSurroundings *around, int32_t a, int32_t b) {
    const int32_t *of_a = around->nearest + (size_t)a * around->known;
    const int32_t *of_b = around->nearest + (size_t)b * around->known;
    for (int32_t k = 0, count = tw_acquaintances(around); k < count; k++)
        if (of_a[k] == b || of_b[k] == a)
            return false;
    return true;
}

/* The number of each region's borders and crossings. */
int32_t *tw_link_counts(TwJob *job, const TwSurroundings *around);

/* How far apart the tiles of a link may lie, given those numbers. */
static inline double tw_longest_link(const int32_t *link_counts, TwPair link, bool crossing) {
    double most = tw_max(tw_max(link_counts[link.a], link_counts[link.b]), 6);
    return (crossing ? 3.7 : 2.3) + (most - 6) / 3;
}

/* Along each axis: 1 if all of b lies beyond all of a, -1 if before it, and else 0. */
static inline TwPoint tw_clear_way(const TwSurroundings *around, int32_t a, int32_t b) {
    const TwPoint *low = around->lows, *high = around->highs;
    return (TwPoint){(high[a].x < low[b].x) - (high[b].x < low[a].x),
                     (high[a].y < low[b].y) - (high[b].y < low[a].y)};
}

/* `step` leads from the tile of a to that of b. */
static inline bool tw_is_reversed(const TwSurroundings *around, int32_t a, int32_t b,
                                  TwPoint step) {
    if (tw_dot(step, tw_minus(around->middles[b], around->middles[a])) >= 0)
        return false;
    TwPoint way = tw_clear_way(around, a, b);
    return way.x * step.x < -0.3 || way.y * step.y < -0.3;
}

#endif
