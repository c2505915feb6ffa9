/* Counts pairs, pieces and holes near the two tiles of a swap. */
#include "anneal/cohesion.h"

/* More empty cells than this count as open water, so that a swap takes constant time. */
enum { LARGEST_HOLE = 32 };

bool tw_any_over_pairs(const TwTerm *terms, int count) {
    for (int i = 0; i < count; i++)
        if (tw_over_pairs(&terms[i]))
            return true;
    return false;
}

bool *tw_valued_regions(TwJob *job, const TwArena *arena, const TwTerm *terms, int count) {
    bool *valued = TW_NEW(job, bool, arena->sites.count);
    for (int32_t region = 0; valued && region < arena->sites.count; region++) {
        valued[region] = true;
        for (int i = 0; i < count; i++)
            if (tw_over_pairs(&terms[i]) &&
                isnan(tw_pair_cost(arena, &terms[i], region, region, (TwPoint){0, 0})))
                valued[region] = false;
    }
    return valued;
}

/* Leaves out the pair with the tile `except`. */
static TwPairCount pairs_at(const TwCohesion *cohesion, const int32_t *holder, int32_t tile,
                            int32_t except) {
    const TwGraph *sides = &cohesion->guard->arena->sides;
    TwPairCount count = {0, 0};
    if (holder[tile] < 0)
        return count;
    TW_EACH_EDGE(sides, tile, edge) {
        int32_t other = holder[sides->to[edge]];
        if (other < 0 || sides->to[edge] == except)
            continue;
        count.all++;
        count.valued += cohesion->valued[holder[tile]] && cohesion->valued[other];
    }
    return count;
}

static TwPairCount pairs_of_swap(const TwCohesion *cohesion, const int32_t *holder, TwPair swap) {
    return tw_add_pairs(pairs_at(cohesion, holder, swap.a, -1), 1,
                        pairs_at(cohesion, holder, swap.b, swap.a));
}

void tw_cohesion_set(TwCohesion *cohesion, const int32_t *holder) {
    TwPairCount twice = {0, 0};
    for (int32_t tile = 0; tile < cohesion->guard->arena->tiles.count; tile++)
        twice = tw_add_pairs(twice, 1, pairs_at(cohesion, holder, tile, -1));
    cohesion->pairs = (TwPairCount){twice.all / 2, twice.valued / 2};
}

TwStatus tw_cohesion(TwJob *job, TwGuard *guard, const TwTerm *terms, int count,
                     const int32_t *start, TwCohesion *cohesion) {
    *cohesion =
        (TwCohesion){.guard = guard, .valued = tw_valued_regions(job, guard->arena, terms, count)};
    TW_TRY(job->status);
    tw_cohesion_set(cohesion, start);
    if (tw_any_over_pairs(terms, count))
        cohesion->least = cohesion->pairs;
    return TW_OK;
}

/* Whether a tile is empty and lies in a hole that no search after the `first` has met. */
static bool finds_hole(TwGuard *guard, const int32_t *holder, int32_t tile, int64_t first) {
    const TwGraph *sides = &guard->arena->sides;
    if (holder[tile] >= 0 || guard->reached[tile] > first)
        return false;
    guard->queue[0] = tile;
    guard->reached[tile] = ++guard->search;
    for (int32_t head = 0, tail = 1; head < tail; head++) {
        int32_t at = guard->queue[head];
        if (tail > LARGEST_HOLE || sides->first[at + 1] - sides->first[at] < guard->side_counts[at])
            return false;
        TW_EACH_EDGE(sides, at, edge) {
            int32_t next = sides->to[edge];
            if (holder[next] >= 0 || guard->reached[next] == guard->search)
                continue;
            if (guard->reached[next] > first) /* by a search that ended in open water */
                return false;
            guard->reached[next] = guard->search;
            guard->queue[tail++] = next;
        }
    }
    return true;
}

static int holes_near(TwGuard *guard, const int32_t *holder, TwPair swap) {
    int64_t first = guard->search;
    int holes = 0;
    for (int end = 0; guard->side_counts && end < 2; end++) {
        int32_t tile = end ? swap.a : swap.b;
        holes += finds_hole(guard, holder, tile, first);
        TW_EACH_EDGE(&guard->arena->sides, tile, edge) {
            holes += finds_hole(guard, holder, guard->arena->sides.to[edge], first);
        }
    }
    return holes;
}

/* For a swap that takes a region from its a to the empty b. */
static bool keeps_build(TwCohesion *cohesion, int32_t *holder, int32_t *tile_of, TwPair swap) {
    bool was_alone = pairs_at(cohesion, holder, swap.a, -1).all == 0;
    tw_exchange(holder, tile_of, swap);
    bool whole = (was_alone || pairs_at(cohesion, holder, swap.b, -1).all > 0) &&
                 tw_guard_joined(cohesion->guard, holder, swap.a);
    int holes = whole ? holes_near(cohesion->guard, holder, swap) : 0;
    tw_exchange(holder, tile_of, swap);
    return whole && (holes == 0 || holes <= holes_near(cohesion->guard, holder, swap));
}

bool tw_cohesion_admits(TwCohesion *cohesion, int32_t *holder, int32_t *tile_of, TwPair swap) {
    if (holder[swap.a] < 0)
        swap = (TwPair){swap.b, swap.a};
    int32_t a = holder[swap.a], b = holder[swap.b];
    if (a < 0 || (b >= 0 && cohesion->valued[a] == cohesion->valued[b]))
        return true;
    TwPairCount pairs = tw_add_pairs(cohesion->pairs, -1, pairs_of_swap(cohesion, holder, swap));
    tw_exchange(holder, tile_of, swap);
    pairs = tw_add_pairs(pairs, 1, pairs_of_swap(cohesion, holder, swap));
    tw_exchange(holder, tile_of, swap);
    if (!tw_enough_pairs(pairs, cohesion->least) ||
        (b < 0 && !keeps_build(cohesion, holder, tile_of, swap)))
        return false;
    cohesion->pairs = pairs;
    return true;
}
