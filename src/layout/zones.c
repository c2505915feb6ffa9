/* Connects zones in two steps. First each zone keeps its largest piece and leaves the rest to its
 * neighbours, which makes all zones connected but of the wrong size. Then surplus tiles are passed
 * from zone to zone towards one that is short, by moves that disconnect nothing. */
#include "layout/zones.h"

#include "base/random.h"

typedef struct {
    int32_t size, wanted;
    int32_t first; /* of its tiles, which form a list */
    TwPoint centre;
    int32_t reached_from;
    int64_t seen;
} Zone;

typedef struct {
    const TwZones *given;
    const TwGraph *sides;
    int32_t unused; /* the zone of unused tiles, which may fall apart */
    Zone *zones;
    int32_t *zone_of, *next, *previous;
    int32_t *queue, *zone_queue, *piece;
    int64_t *seen, clock, work;
    TwRandom random;
} Search;

/* Level 0 is the zone itself. */
static int32_t ancestor(const Search *s, int32_t zone, int32_t level) {
    if (zone == s->unused)
        return -1;
    return level == 0 ? zone : s->given->ancestors[(size_t)(level - 1) * s->given->count + zone];
}

static bool siblings(const Search *s, int32_t a, int32_t b) {
    return s->given->levels == 0 || ancestor(s, a, 1) == ancestor(s, b, 1);
}

static void join(Search *s, int32_t tile, int32_t zone) {
    Zone *z = &s->zones[zone];
    s->zone_of[tile] = zone;
    s->previous[tile] = -1;
    s->next[tile] = z->first;
    if (z->first >= 0)
        s->previous[z->first] = tile;
    z->first = tile;
    z->size++;
}

static void move(Search *s, int32_t tile, int32_t zone) {
    Zone *from = &s->zones[s->zone_of[tile]];
    *(s->previous[tile] >= 0 ? &s->next[s->previous[tile]] : &from->first) = s->next[tile];
    if (s->next[tile] >= 0)
        s->previous[s->next[tile]] = s->previous[tile];
    from->size--;
    join(s, tile, zone);
}

static bool beside(const Search *s, int32_t tile, int32_t other) {
    TW_EACH_EDGE(s->sides, tile, edge) {
        if (s->sides->to[edge] == other)
            return true;
    }
    return false;
}

/* Whether the tile's neighbours within its ancestor at this level still reach each other without
 * it. The search spreads from one of them, and so mostly ends after a few steps. */
static bool dispensable(Search *s, int32_t tile, int32_t level) {
    int32_t own = ancestor(s, s->zone_of[tile], level), missing = 0, tail = 0;
    TW_EACH_EDGE(s->sides, tile, edge) {
        if (ancestor(s, s->zone_of[s->sides->to[edge]], level) == own && missing++ == 0)
            s->queue[tail++] = s->sides->to[edge];
    }
    if (missing-- <= 1)
        return true;
    s->seen[tile] = s->seen[s->queue[0]] = ++s->clock;
    for (int32_t head = 0; head < tail && missing > 0; head++, s->work++) {
        TW_EACH_EDGE(s->sides, s->queue[head], edge) {
            int32_t next = s->sides->to[edge];
            if (s->seen[next] == s->clock || ancestor(s, s->zone_of[next], level) != own)
                continue;
            s->seen[next] = s->clock;
            s->queue[tail++] = next;
            missing -= beside(s, tile, next);
        }
    }
    return missing == 0;
}

static bool may_give(Search *s, int32_t tile, int32_t taker, int32_t lowest_level) {
    int32_t giver = s->zone_of[tile];
    for (int32_t level = lowest_level; giver != s->unused && level <= s->given->levels; level++)
        if (ancestor(s, giver, level) != ancestor(s, taker, level) && !dispensable(s, tile, level))
            return false;
    return true;
}

/* Hands over the tile that leaves both zones most compact. */
static bool give(Search *s, int32_t giver, int32_t taker) {
    const Zone *from = &s->zones[giver], *to = &s->zones[taker];
    double apart = tw_max(tw_distance(from->centre, to->centre), 1), least = INFINITY;
    int32_t best = -1;
    for (int32_t tile = from->first; tile >= 0; tile = s->next[tile], s->work++) {
        int own = 0, other = 0;
        TW_EACH_EDGE(s->sides, tile, edge) {
            own += s->zone_of[s->sides->to[edge]] == giver;
            other += s->zone_of[s->sides->to[edge]] == taker;
        }
        TwPoint p = s->given->tiles.at[tile];
        double beyond = (tw_distance2(p, to->centre) - tw_distance2(p, from->centre)) / apart;
        double cost = own - other + beyond / 2 + tw_random_unit(&s->random) / 2;
        if (other > 0 && cost < least && may_give(s, tile, taker, 0)) {
            least = cost;
            best = tile;
        }
    }
    if (best >= 0)
        move(s, best, taker);
    return best >= 0;
}

/* The nearest zone that is short of tiles, by a chain of possible gifts from `source`, or -1.
 * Leaves the zones that it reached in zone_queue. */
static int32_t find_chain(Search *s, int32_t source, bool siblings_only, int32_t *reached) {
    int64_t search = s->zones[source].seen = ++s->clock;
    s->zone_queue[0] = source;
    *reached = 1;
    for (int32_t head = 0; head < *reached; head++) {
        int32_t giver = s->zone_queue[head];
        for (int32_t tile = s->zones[giver].first; tile >= 0; tile = s->next[tile], s->work++) {
            TW_EACH_EDGE(s->sides, tile, edge) {
                int32_t taker = s->zone_of[s->sides->to[edge]];
                Zone *zone = &s->zones[taker];
                if (zone->seen == search || (siblings_only && !siblings(s, giver, taker)) ||
                    !may_give(s, tile, taker, 0))
                    continue;
                zone->seen = search;
                zone->reached_from = giver;
                s->zone_queue[(*reached)++] = taker;
                if (zone->size < zone->wanted)
                    return taker;
            }
        }
    }
    return -1;
}

/* An earlier gift can spoil a later one: then the surplus has at least moved along. */
static bool pass_along(Search *s, int32_t source, int32_t target) {
    int32_t length = 0;
    for (int32_t zone = target; zone != source; zone = s->zones[zone].reached_from)
        s->zone_queue[length++] = zone;
    for (int32_t giver = source; length-- > 0; giver = s->zone_queue[length])
        if (!give(s, giver, s->zone_queue[length]))
            return false;
    return true;
}

/* Gives the taker whatever of the zone is not connected to the tile `kept`. */
static void cede_rest(Search *s, int32_t kept, int32_t taker) {
    int32_t zone = s->zone_of[kept], tail = 0;
    s->seen[s->queue[tail++] = kept] = ++s->clock;
    for (int32_t head = 0; head < tail; head++, s->work++) {
        TW_EACH_EDGE(s->sides, s->queue[head], edge) {
            int32_t next = s->sides->to[edge];
            if (s->zone_of[next] == zone && s->seen[next] != s->clock)
                s->seen[s->queue[tail++] = next] = s->clock;
        }
    }
    for (int32_t tile = s->zones[zone].first, after; tile >= 0; tile = after) {
        after = s->next[tile];
        if (s->seen[tile] != s->clock)
            move(s, tile, taker);
    }
}

static int32_t random_tile(Search *s, int32_t zone) {
    int32_t tile = s->zones[zone].first;
    for (int32_t skip = tw_random_below(&s->random, s->zones[zone].size); skip > 0; skip--)
        tile = s->next[tile];
    return tile;
}

/* Gets out of a dead end by moving a random border tile, with any limb that hangs on it. */
static void shake(Search *s, int32_t zone) {
    for (int tries = 0; tries < 16 && s->zones[zone].size > 0; tries++, s->work++) {
        int32_t tile = random_tile(s, zone);
        int32_t first = s->sides->first[tile], degree = s->sides->first[tile + 1] - first;
        if (degree == 0)
            continue;
        int32_t other = s->sides->to[first + tw_random_below(&s->random, degree)];
        bool inward = tw_random_below(&s->random, 2);
        int32_t taker = s->zone_of[inward ? tile : other];
        tile = inward ? other : tile;
        int32_t giver = s->zone_of[tile];
        bool limbs = giver != s->unused && taker != s->unused && siblings(s, giver, taker);
        if (giver == taker || s->zones[giver].size < 2 || !may_give(s, tile, taker, limbs))
            continue;
        move(s, tile, taker);
        if (limbs)
            cede_rest(s, random_tile(s, giver), taker);
        return;
    }
}

static int32_t zone_with_surplus(Search *s) {
    int32_t count = s->unused + 1, start = tw_random_below(&s->random, count);
    for (int32_t i = 0; i < count; i++, s->work++)
        if (s->zones[(start + i) % count].size > s->zones[(start + i) % count].wanted)
            return (start + i) % count;
    return -1;
}

static TwStatus balance(TwJob *job, Search *s) {
    int64_t budget = 2000000 + 4000 * (int64_t)s->sides->count;
    for (int32_t source; (source = zone_with_surplus(s)) >= 0 && s->work < budget;) {
        int32_t reached, target = find_chain(s, source, true, &reached);
        if (target < 0 && s->given->levels > 0)
            target = find_chain(s, source, false, &reached);
        if (target < 0)
            shake(s, s->zone_queue[tw_random_below(&s->random, reached)]);
        else if (!pass_along(s, source, target) && tw_random_below(&s->random, 4) == 0)
            shake(s, target);
        TW_TRY(tw_poll(job));
    }
    return TW_OK;
}

/* When the search has run out, sizes come before connection. */
static void force_sizes(Search *s) {
    for (int32_t taker = 0; taker <= s->unused; taker++) {
        while (s->zones[taker].size < s->zones[taker].wanted) {
            int32_t best = -1;
            double least = INFINITY;
            for (int32_t tile = 0; tile < s->sides->count; tile++) {
                const Zone *giver = &s->zones[s->zone_of[tile]];
                double distance2 = tw_distance2(s->given->tiles.at[tile], s->zones[taker].centre);
                if (giver->size > giver->wanted && distance2 < least &&
                    (best < 0 || may_give(s, tile, taker, 0))) {
                    least = may_give(s, tile, taker, 0) ? distance2 : INFINITY;
                    best = tile;
                }
            }
            move(s, best, taker);
        }
    }
}

/* Marks the tiles of each zone's largest piece as seen, and queues them. */
static TwStatus keep_largest_pieces(TwJob *job, Search *s, int32_t *tail) {
    int32_t pieces = tw_pieces(s->sides, s->zone_of, s->piece, s->queue);
    int32_t *size = TW_NEW(job, int32_t, pieces);
    TW_TRY(job->status);
    for (int32_t tile = 0; tile < s->sides->count; tile++)
        size[s->piece[tile]]++;
    s->clock++;
    *tail = 0;
    for (int32_t zone = 0; zone <= s->unused; zone++) {
        int32_t largest = -1, kept = 0;
        TwPoint sum = {0, 0};
        for (int32_t tile = s->zones[zone].first; tile >= 0; tile = s->next[tile])
            if (largest < 0 || size[s->piece[tile]] > size[largest])
                largest = s->piece[tile];
        for (int32_t tile = s->zones[zone].first; tile >= 0; tile = s->next[tile]) {
            if (zone == s->unused || s->piece[tile] == largest) {
                s->seen[s->queue[(*tail)++] = tile] = s->clock;
                sum = tw_plus(sum, s->given->tiles.at[tile]);
                kept++;
            }
        }
        s->zones[zone].centre = tw_times(sum, 1.0 / tw_max(kept, 1));
    }
    return TW_OK;
}

/* Grows the kept pieces over the others, each within its parent. */
static void absorb_strays(Search *s, int32_t tail) {
    for (int32_t head = 0; head < tail; head++) {
        int32_t zone = s->zone_of[s->queue[head]];
        TW_EACH_EDGE(s->sides, s->queue[head], edge) {
            int32_t next = s->sides->to[edge];
            if (s->seen[next] != s->clock && siblings(s, zone, s->zone_of[next])) {
                move(s, next, zone);
                s->seen[s->queue[tail++] = next] = s->clock;
            }
        }
    }
}

TwStatus tw_connect_zones(TwJob *job, const TwZones *zones, int32_t *zone_of, bool *connected) {
    int32_t tiles = zones->tiles.count, kept;
    Search s = {.given = zones,
                .sides = &zones->sides,
                .unused = zones->count,
                .zones = TW_NEW(job, Zone, (size_t)zones->count + 1),
                .zone_of = TW_NEW(job, int32_t, tiles),
                .next = TW_NEW(job, int32_t, tiles),
                .previous = TW_NEW(job, int32_t, tiles),
                .queue = TW_NEW(job, int32_t, tiles),
                .zone_queue = TW_NEW(job, int32_t, (size_t)zones->count + 1),
                .piece = TW_NEW(job, int32_t, tiles),
                .seen = TW_NEW(job, int64_t, tiles),
                .random = tw_random(zones->seed, 0)};
    TW_TRY(job->status);
    for (int32_t zone = 0; zone <= s.unused; zone++)
        s.zones[zone].first = -1;
    for (int32_t tile = 0; tile < tiles; tile++) {
        join(&s, tile, zone_of[tile] < 0 ? s.unused : zone_of[tile]);
        s.zones[s.zone_of[tile]].wanted++;
    }
    TW_TRY(keep_largest_pieces(job, &s, &kept));
    absorb_strays(&s, kept);
    TW_TRY(balance(job, &s));
    force_sizes(&s);
    TW_TRY(keep_largest_pieces(job, &s, &kept));
    *connected = kept == tiles;
    for (int32_t tile = 0; tile < tiles; tile++)
        zone_of[tile] = s.zone_of[tile] == s.unused ? -1 : s.zone_of[tile];
    return TW_OK;
}
