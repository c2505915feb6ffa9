/* Ranks the land masses, and finds each one's nearest site of a lower rank in one k-d tree. */
#include "layout/island_order.h"

#include "geometry/tree.h"

#include <stdlib.h>

typedef struct {
    TwTree tree;     /* of all the sites, mass after mass */
    int32_t *mass;   /* of each site */
    int32_t *first;  /* site of each mass */
    int32_t *rank;   /* of each mass */
    int32_t *lowest; /* rank in each node */
} Sites;

typedef struct {
    TwTie tie;
    int32_t size;
} Waiting;

static void rank_nodes(Sites *s) {
    for (int32_t node = 2 * s->tree.leaves - 1; node > 0; node--) {
        if (node < s->tree.leaves) {
            s->lowest[node] = (int32_t)tw_min(s->lowest[2 * node], s->lowest[2 * node + 1]);
            continue;
        }
        s->lowest[node] = INT32_MAX;
        for (int32_t i = s->tree.nodes[node].first; i < s->tree.nodes[node].end; i++)
            s->lowest[node] = (int32_t)tw_min(s->lowest[node], s->rank[s->mass[s->tree.index[i]]]);
    }
}

/* Ties a site of the mass to one of a lower rank, if that shortens the tie. */
static void shorten(const Sites *s, int32_t site, TwPoint from, TwTie *tie) {
    const TwNode *nodes = s->tree.nodes;
    int32_t stack[64] = {1}, rank = s->rank[tie->mass];
    for (int count = 1; count > 0;) {
        int32_t node = stack[--count];
        if (s->lowest[node] >= rank ||
            tw_box_distance2(nodes[node].box, from) > tie->gap * tie->gap)
            continue;
        if (node < s->tree.leaves) {
            bool second_nearer = tw_box_distance2(nodes[2 * node + 1].box, from) <
                                 tw_box_distance2(nodes[2 * node].box, from);
            stack[count++] = 2 * node + !second_nearer;
            stack[count++] = 2 * node + second_nearer;
            continue;
        }
        for (int32_t i = nodes[node].first; i < nodes[node].end; i++) {
            int32_t other = s->tree.index[i], mass = s->mass[other];
            double gap = tw_distance(from, s->tree.points.at[i]);
            if (s->rank[mass] < rank && (gap < tie->gap || tie->anchor < 0))
                *tie = (TwTie){tie->mass, site, mass, other - s->first[mass], gap};
        }
    }
}

/* Its anchor is a mass, and not yet a position. */
static TwTie tie_of(const Sites *s, const TwPoints *masses, int32_t mass) {
    TwTie tie = {.mass = mass, .anchor = -1, .gap = INFINITY};
    for (int32_t site = 0; site < masses[mass].count; site++)
        shorten(s, site, masses[mass].at[site], &tie);
    if (tie.anchor < 0)
        tie.gap = 0;
    return tie;
}

static int by_turn(const void *left, const void *right) {
    const Waiting *a = left, *b = right;
    if (a->size != b->size)
        return b->size - a->size;
    if (a->tie.gap != b->tie.gap)
        return a->tie.gap < b->tie.gap ? -1 : 1;
    return a->tie.mass - b->tie.mass;
}

static TwStatus index_sites(TwJob *job, const TwPoints *masses, int32_t count, Sites *s) {
    TwList all = {0}, mass_of = {0};
    s->first = TW_NEW(job, int32_t, count);
    s->rank = TW_NEW(job, int32_t, count);
    TW_TRY(job->status);
    for (int32_t mass = 0; mass < count; mass++) {
        s->first[mass] = all.count;
        TW_TRY(tw_append(job, &all, masses[mass].at, (size_t)masses[mass].count, sizeof(TwPoint)));
        while (mass_of.count < all.count)
            TW_TRY(TW_PUSH(job, &mass_of, int32_t, mass));
    }
    s->mass = mass_of.items;
    TW_TRY(tw_tree(job, (TwPoints){all.items, all.count}, &s->tree));
    s->lowest = TW_NEW(job, int32_t, 2 * s->tree.leaves);
    return job->status;
}

TwStatus tw_order_islands(TwJob *job, const TwPoints *masses, int32_t count, TwTie *ties) {
    if (count == 0)
        return TW_OK;
    Sites s;
    Waiting *waiting = TW_NEW(job, Waiting, count);
    TW_TRY(index_sites(job, masses, count, &s));
    int32_t largest = 0;
    for (int32_t mass = 0; mass < count; mass++) {
        s.rank[mass] = -masses[mass].count;
        if (masses[mass].count > masses[largest].count)
            largest = mass;
    }
    s.rank[largest]--;
    rank_nodes(&s);
    for (int32_t mass = 0; mass < count; mass++) {
        waiting[mass] = (Waiting){tie_of(&s, masses, mass), masses[mass].count};
        TW_TRY(tw_poll(job));
    }
    qsort(waiting, (size_t)count, sizeof *waiting, by_turn);
    for (int32_t i = 0; i < count; i++)
        s.rank[waiting[i].tie.mass] = i;
    rank_nodes(&s);
    for (int32_t i = 0; i < count; i++) {
        ties[i] = tie_of(&s, masses, waiting[i].tie.mass);
        if (i > 0)
            ties[i].anchor = s.rank[ties[i].anchor];
        TW_TRY(tw_poll(job));
    }
    return TW_OK;
}
