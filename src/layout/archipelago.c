/* Lists the moorings of each land mass. */
#include "layout/archipelago.h"

#include "layout/blunders.h"

#include <stdlib.h>

/* So many of a region's nearest hold it. */
enum { HOLDING = 8 };

/* How many times firmer a crossing holds than another pair of its length. */
static const double CROSSING = 2;

static TwStatus number_masses(TwJob *job, TwArchipelago *map) {
    int32_t left = map->around.count;
    map->mass_of = TW_NEW(job, int32_t, left);
    TW_TRY(job->status);
    memset(map->mass_of, -1, sizeof *map->mass_of * (size_t)left);
    for (int32_t mass = 0; mass < map->count; mass++) {
        for (int32_t k = 0; k < map->masses[mass].count; k++, left--) {
            int32_t region = map->masses[mass].regions[k];
            if (map->mass_of[region] >= 0)
                return tw_fail(job, "region %d is in two land masses", region + 1);
            map->mass_of[region] = mass;
        }
    }
    return left == 0 ? TW_OK : tw_fail(job, "a region is in no land mass");
}

/* Adds it from both ends. */
static void moor(TwJob *job, const TwArchipelago *map, TwPair pair, double longest, TwList *all) {
    if (map->mass_of[pair.a] == map->mass_of[pair.b])
        return;
    TwPoint step = tw_minus(map->targets[pair.a], map->targets[pair.b]);
    double weight = (longest < INFINITY ? CROSSING : 1) / (1 + tw_dot(step, step));
    TW_PUSH(job, all, TwMooring, {pair, step, weight, longest});
    TW_PUSH(job, all, TwMooring, {{pair.b, pair.a}, tw_times(step, -1), weight, longest});
}

/* Of those between the same regions, a crossing comes first. */
static int by_regions(const void *left, const void *right) {
    const TwMooring *a = left, *b = right;
    int order = tw_compare_pairs(a, b);
    return order != 0 ? order : (a->longest > b->longest) - (a->longest < b->longest);
}

/* Gives each mass its own, without repeats. */
static TwStatus share_out(TwJob *job, TwArchipelago *map, TwMooring *all, int32_t count) {
    TwMooring *sorted = TW_NEW(job, TwMooring, count);
    int32_t *next = TW_NEW(job, int32_t, map->count), kept = 0;
    TW_TRY(job->status);
    qsort(all, (size_t)count, sizeof *all, by_regions);
    for (int32_t i = 0; i < count; i++) {
        if (kept == 0 || tw_compare_pairs(&all[i], &all[kept - 1]) != 0) {
            all[kept++] = all[i];
            map->masses[map->mass_of[all[i].regions.a]].mooring_count++;
        }
    }
    for (int32_t mass = 0, first = 0; mass < map->count; mass++) {
        map->masses[mass].moorings = sorted + first;
        next[mass] = first;
        first += map->masses[mass].mooring_count;
    }
    for (int32_t i = 0; i < kept; i++)
        sorted[next[map->mass_of[all[i].regions.a]]++] = all[i];
    return TW_OK;
}

TwStatus tw_find_moorings(TwJob *job, TwArchipelago *map, TwPairs anchors) {
    const TwSurroundings *around = &map->around;
    const int32_t *link_counts = tw_link_counts(job, around);
    TW_TRY(number_masses(job, map));
    TwList all = {0};
    for (int32_t i = 0; i < around->crossings.count; i++) {
        TwPair link = around->crossings.at[i];
        moor(job, map, link, tw_longest_link(link_counts, link, true), &all);
    }
    for (int32_t i = 0; i < anchors.count; i++)
        moor(job, map, anchors.at[i], INFINITY, &all);
    for (int32_t region = 0; region < around->count; region++) {
        const int32_t *nearest = around->nearest + (size_t)region * around->known;
        for (int32_t k = 0; k < HOLDING && k < around->known; k++)
            moor(job, map, (TwPair){region, nearest[k]}, INFINITY, &all);
    }
    TW_TRY(job->status);
    return all.count > 0 ? share_out(job, map, all.items, all.count) : TW_OK;
}
