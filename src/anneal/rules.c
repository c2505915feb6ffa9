/* Checks a swap against groups, relations and the rim, by looking only near its two tiles. */
#include "anneal/rules.h"

/* A group that is connected only by a longer way round counts as broken. */
enum { LONGEST_SEARCH = 96 };

TwStatus tw_guard(TwJob *job, const TwRules *rules, const TwArena *arena,
                  const int32_t *side_counts, TwGuard *guard) {
    int32_t regions = arena->sites.count;
    *guard = (TwGuard){.rules = rules,
                       .arena = arena,
                       .side_counts = side_counts,
                       .queue = TW_NEW(job, int32_t, arena->tiles.count),
                       .reached = TW_NEW(job, int64_t, arena->tiles.count)};
    for (int layer = 0; layer < rules->layer_count; layer++) {
        guard->sizes[layer] = TW_NEW(job, int32_t, regions);
        TW_TRY(job->status);
        for (int32_t i = 0; i < regions; i++)
            guard->sizes[layer][rules->layers[layer][i]]++;
    }
    return tw_index_pairs(job, rules->wishes, rules->wish_count, sizeof(TwWish), regions,
                          &guard->wishes);
}

static bool keeps_wishes(const TwGuard *guard, const int32_t *tile_of, int32_t region) {
    const TwPoint *tiles = guard->arena->tiles.at;
    TW_EACH_EDGE(&guard->wishes, region, edge) {
        const TwWish *wish = &guard->rules->wishes[guard->wishes.to[edge]];
        TwPoint from = tiles[tile_of[wish->regions.a]], to = tiles[tile_of[wish->regions.b]];
        if (tw_wish_miss(guard->rules, wish, from, tw_minus(to, from)) > 0)
            return false;
    }
    return true;
}

static bool keeps_rim(const TwGuard *guard, const int32_t *holder, int32_t tile) {
    if (holder[tile] < 0 || !guard->rules->on_rim[holder[tile]])
        return true;
    int32_t shared = 0;
    TW_EACH_EDGE(&guard->arena->sides, tile, edge) {
        shared += holder[guard->arena->sides.to[edge]] >= 0;
    }
    return shared < guard->side_counts[tile];
}

static bool keeps_rim_around(const TwGuard *guard, const int32_t *holder, int32_t tile) {
    TW_EACH_EDGE(&guard->arena->sides, tile, edge) {
        if (!keeps_rim(guard, holder, guard->arena->sides.to[edge]))
            return false;
    }
    return keeps_rim(guard, holder, tile);
}

typedef struct {
    const int32_t *holder, *label; /* with no labels, every region is a member */
    int32_t wanted;
} Group;

static bool is_member(Group group, int32_t tile) {
    return group.holder[tile] >= 0 &&
           (!group.label || group.label[group.holder[tile]] == group.wanted);
}

/* How many members lie beside a tile. If there are any, `one` becomes one of them. */
static int members_beside(const TwGuard *guard, Group group, int32_t tile, int32_t *one) {
    int count = 0;
    TW_EACH_EDGE(&guard->arena->sides, tile, edge) {
        if (is_member(group, guard->arena->sides.to[edge])) {
            *one = guard->arena->sides.to[edge];
            count++;
        }
    }
    return count;
}

/* Whether the members beside a tile that the group has left can still reach each other. */
static bool holds_together(TwGuard *guard, Group group, int32_t left) {
    const TwGraph *sides = &guard->arena->sides;
    int missing = members_beside(guard, group, left, &guard->queue[0]) - 1;
    if (missing <= 0)
        return true;
    guard->reached[guard->queue[0]] = ++guard->search;
    for (int32_t head = 0, tail = 1; head < tail && head < LONGEST_SEARCH; head++) {
        TW_EACH_EDGE(sides, guard->queue[head], edge) {
            int32_t next = sides->to[edge];
            if (guard->reached[next] == guard->search || !is_member(group, next))
                continue;
            guard->reached[next] = guard->search;
            guard->queue[tail++] = next;
            if (tw_has_edge(sides, left, next) && --missing == 0)
                return true;
        }
    }
    return false;
}

bool tw_guard_joined(TwGuard *guard, const int32_t *holder, int32_t left) {
    return holds_together(guard, (Group){holder, NULL, 0}, left);
}

static bool keeps_groups(TwGuard *guard, const int32_t *holder, int32_t from, int32_t to) {
    for (int layer = 0; layer < guard->rules->layer_count; layer++) {
        const int32_t *label = guard->rules->layers[layer];
        Group group = {holder, label, label[holder[to]]};
        int32_t one;
        if (is_member(group, from) || guard->sizes[layer][group.wanted] == 1)
            continue;
        if (members_beside(guard, group, to, &one) == 0 || !holds_together(guard, group, from))
            return false;
    }
    return true;
}

static bool may_arrive(TwGuard *guard, const int32_t *holder, const int32_t *tile_of, int32_t from,
                       int32_t to) {
    if (holder[to] < 0)
        return true;
    if (guard->rules->on_rim && !keeps_rim_around(guard, holder, to))
        return false;
    return keeps_wishes(guard, tile_of, holder[to]) && keeps_groups(guard, holder, from, to);
}

bool tw_guard_allows(TwGuard *guard, int32_t *holder, int32_t *tile_of, TwPair swap) {
    tw_exchange(holder, tile_of, swap);
    bool allowed = may_arrive(guard, holder, tile_of, swap.a, swap.b) &&
                   may_arrive(guard, holder, tile_of, swap.b, swap.a);
    tw_exchange(holder, tile_of, swap);
    return allowed;
}
