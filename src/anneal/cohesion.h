/* A mean over the pairs of tiles that share a side can be bought by shedding its worst pairs: into
 * empty cells, or behind regions with no value. So a layout stays as connected as its start. */
#ifndef TW_ANNEAL_COHESION_H
#define TW_ANNEAL_COHESION_H

#include "anneal/rules.h"

/* Pairs of regions whose tiles share a side, and those of them that every term counts. */
typedef struct {
    int32_t all, valued;
} TwPairCount;

static inline TwPairCount tw_add_pairs(TwPairCount count, int sign, TwPairCount more) {
    return (TwPairCount){count.all + sign * more.all, count.valued + sign * more.valued};
}

static inline bool tw_enough_pairs(TwPairCount count, TwPairCount least) {
    return count.all >= least.all && count.valued >= least.valued;
}

bool tw_any_over_pairs(const TwTerm *terms, int count);

/* For each region, whether every term counts its pairs. NULL if there is no room. */
bool *tw_valued_regions(TwJob *job, const TwArena *arena, const TwTerm *terms, int count);

/* Tells which swaps on fixed tiles add no piece and no hole, and leave as many pairs as the start
 * had. Each thread needs its own. */
typedef struct {
    TwGuard *guard;
    const bool *valued;
    TwPairCount pairs, least; /* `least` is 0 if no term is over pairs */
} TwCohesion;

TwStatus tw_cohesion(TwJob *job, TwGuard *guard, const TwTerm *terms, int count,
                     const int32_t *start, TwCohesion *cohesion);

/* Takes over a layout. */
void tw_cohesion_set(TwCohesion *cohesion, const int32_t *holder);

/* Whether the swap may be made. If so, it is counted as made. Leaves both arrays as they were. */
bool tw_cohesion_admits(TwCohesion *cohesion, int32_t *holder, int32_t *tile_of, TwPair swap);

#endif
