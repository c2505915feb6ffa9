/* What a layout must keep, whichever annealer works on it. */
#ifndef TW_ANNEAL_RULES_H
#define TW_ANNEAL_RULES_H

#include "anneal/terms.h"
#include "layout/tiling.h"

enum { TW_MAX_LAYERS = 6 };

/* With no direction, b should lie within `margin` of a. Otherwise it should lie at least that far
 * that way from a. */
typedef struct {
    TwPair regions;
    TwPoint direction;
    double margin;
    double weight; /* where breaking it is priced, and not refused */
    bool landmark; /* its price counts towards the cost `landmarks`, and not as a penalty */
} TwWish;

typedef struct {
    /* For each region a number below that of the regions. Those with one number stay connected. */
    const int32_t *layers[TW_MAX_LAYERS];
    int layer_count;
    const TwWish *wishes;
    int32_t wish_count;
    const bool *on_rim; /* NULL, or whether each region needs a side that no other tile shares */
    /* NULL, or the tiling if it is uneven, with its 0, 0 at `origin`. Then a wish with no direction
     * holds if its tiles touch, whatever its margin. */
    const TwTiling *uneven;
    TwPoint origin;
} TwRules;

/* How far a wish is from true, if that is above 0. `step` leads `from` its a to its b. */
static inline double tw_wish_miss(const TwRules *rules, const TwWish *wish, TwPoint from,
                                  TwPoint step) {
    if (!tw_same(wish->direction, (TwPoint){0, 0}))
        return wish->margin - tw_dot(step, wish->direction);
    double distance = sqrt(tw_dot(step, step));
    if (!rules->uneven)
        return distance - wish->margin;
    from = tw_minus(from, rules->origin);
    return tw_tiles_touch(rules->uneven, from, tw_plus(from, step)) ? 0 : distance;
}

/* Tells which swaps on fixed tiles keep the rules. Each thread needs its own. */
typedef struct {
    const TwRules *rules;
    const TwArena *arena;
    const int32_t *side_counts;
    TwGraph wishes;
    int32_t *sizes[TW_MAX_LAYERS];
    int32_t *queue;
    int64_t *reached, search; /* for each tile, the last search that came there */
} TwGuard;

/* `side_counts` gives the edges of each tile, and may be NULL without `on_rim`. */
TwStatus tw_guard(TwJob *job, const TwRules *rules, const TwArena *arena,
                  const int32_t *side_counts, TwGuard *guard);

/* Whether all that the swap touches keeps the rules after it. Leaves both arrays as they were. */
bool tw_guard_allows(TwGuard *guard, int32_t *holder, int32_t *tile_of, TwPair swap);

/* Whether the regions beside a tile that has been emptied can still reach each other. */
bool tw_guard_joined(TwGuard *guard, const int32_t *holder, int32_t left);

/* Exchanges what two tiles hold. `holder` has -1 for an empty tile. */
static inline void tw_exchange(int32_t *holder, int32_t *tile_of, TwPair swap) {
    int32_t a = holder[swap.a], b = holder[swap.b];
    holder[swap.a] = b;
    holder[swap.b] = a;
    if (a >= 0)
        tile_of[a] = swap.b;
    if (b >= 0)
        tile_of[b] = swap.a;
}

#endif
