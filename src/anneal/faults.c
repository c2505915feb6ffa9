/* Each fault costs 1 at the threshold of the measure, and a torn link more as it grows. */
#include "anneal/faults.h"

#include "geometry/boxes.h"

#include <stdlib.h>

enum { LAND_TIES = 6, MOST_VISITED = 48 };

/* What a wrong contact counts if it is only by a corner. */
static const double CORNER_SHARE = 0.4;

/* The most water between islets that touch, as a share of the spacing of regions there. */
static const double CLOSE = 0.85;

/* An islet on the wrong side of land is worse than a region among the wrong neighbours. */
static const double ISLET_FACTOR = 1.7;

static const double PER_TILE_TORN = 0.45, PER_SQUARE_TORN = 0.25;

/* Near regions begin to count as reversed where the cosine of their turn falls below this. */
static const double ASKEW = 0.35, ASKEW_SHARE = 0.8;

typedef struct {
    TwPair regions;
    double longest;
} Tie;

static int by_regions(const void *left, const void *right) {
    const Tie *a = left, *b = right;
    int order = tw_compare_pairs(a, b);
    return order != 0 ? order : (a->longest > b->longest) - (a->longest < b->longest);
}

static TwStatus tie(TwJob *job, TwList *ties, int32_t a, int32_t b, double longest) {
    TW_TRY(TW_PUSH(job, ties, Tie, {{a, b}, longest}));
    return TW_PUSH(job, ties, Tie, {{b, a}, longest});
}

static bool lie_clearly_apart(const TwSurroundings *around, int32_t a, int32_t b) {
    return !tw_same(tw_clear_way(around, a, b), (TwPoint){0, 0});
}

/* The tiles near an island's lie further off than those that touch it, so more of its nearest
 * regions stand in for them. */
static TwStatus list_ties(TwJob *job, const TwSurroundings *around, TwList *ties) {
    const int32_t *link_counts = tw_link_counts(job, around);
    TW_TRY(job->status);
    for (int crossing = 0; crossing < 2; crossing++) {
        TwPairs links = crossing ? around->crossings : around->borders;
        for (int32_t i = 0; i < links.count; i++)
            TW_TRY(tie(job, ties, links.at[i].a, links.at[i].b,
                       tw_longest_link(link_counts, links.at[i], crossing)));
    }
    for (int32_t region = 0; region < around->count; region++) {
        int32_t near = around->shore[region] > 0.7 ? 2 * TW_NEAR : TW_NEAR;
        for (int32_t k = 0; k < near && k < around->known; k++) {
            int32_t other = around->nearest[(size_t)region * around->known + k];
            if (k < TW_NEAR || lie_clearly_apart(around, region, other))
                TW_TRY(tie(job, ties, region, other, INFINITY));
        }
    }
    return TW_OK;
}

/* In a crowded sea an islet's nearest regions are all islets. It must also keep its side of the
 * land that a few links lead to, or Cuba may lie north of Canada. */
static TwStatus tie_to_land(TwJob *job, const TwSurroundings *around, const bool *islets,
                            TwList *ties) {
    TwGraph links[2];
    TW_TRY(tw_graph(job, around->count, around->borders, &links[0]));
    TW_TRY(tw_graph(job, around->count, around->crossings, &links[1]));
    int32_t *seen_from = TW_NEW(job, int32_t, around->count); /* an islet + 1 */
    TW_TRY(job->status);
    for (int32_t islet = 0; islet < around->count; islet++) {
        int32_t queue[MOST_VISITED] = {islet}, tail = 1, tied = 0;
        seen_from[islet] = islet + 1;
        for (int32_t head = 0; islets[islet] && head < tail && tied < LAND_TIES; head++) {
            int32_t region = queue[head];
            if (!islets[region] && lie_clearly_apart(around, islet, region)) {
                TW_TRY(tie(job, ties, islet, region, INFINITY));
                tied++;
            }
            for (int kind = 0; kind < 2; kind++) {
                TW_EACH_EDGE(&links[kind], region, edge) {
                    int32_t next = links[kind].to[edge];
                    if (seen_from[next] != islet + 1 && tail < MOST_VISITED)
                        seen_from[queue[tail++] = next] = islet + 1;
                }
            }
        }
    }
    return TW_OK;
}

static void acquaint(TwFaults *faults, int32_t region, int32_t other) {
    unsigned bit = (unsigned)other % TW_ACQUAINTANCE_BITS;
    faults->acquaintances[region][bit / 64] |= (uint64_t)1 << bit % 64;
}

static bool are_acquainted(const TwFaults *faults, int32_t region, int32_t other) {
    unsigned bit = (unsigned)other % TW_ACQUAINTANCE_BITS;
    return faults->acquaintances[region][bit / 64] >> bit % 64 & 1;
}

static TwBox box_of(const TwSurroundings *around, int32_t region) {
    return (TwBox){around->lows[region], around->highs[region]};
}

/* The median distance to the centroids of its nearest regions. */
static double spacing_around(const TwSurroundings *around, int32_t region) {
    double sorted[TW_NEAR] = {0};
    int count = (int)tw_min(TW_NEAR, around->known);
    for (int k = 0; k < count; k++) {
        int32_t other = around->nearest[(size_t)region * around->known + k];
        double distance = tw_distance(around->middles[region], around->middles[other]);
        int at = k;
        for (; at > 0 && sorted[at - 1] > distance; at--)
            sorted[at] = sorted[at - 1];
        sorted[at] = distance;
    }
    return sorted[count / 2];
}

static bool is_islet(const TwFaults *faults, int32_t region) {
    return faults->islets && faults->islets[region];
}

bool tw_may_touch(const TwFaults *faults, int32_t a, int32_t b) {
    return is_islet(faults, a) && is_islet(faults, b) &&
           tw_box_gap(box_of(faults->around, a), box_of(faults->around, b)) <
               CLOSE * tw_min(faults->spacing[a], faults->spacing[b]);
}

TwStatus tw_faults(TwJob *job, const TwSurroundings *around, const int32_t *mass,
                   const bool *islets, const double *importance, TwFaults *faults) {
    int32_t count = around->count, kept = 0;
    TwList list = {0};
    TW_TRY(list_ties(job, around, &list));
    if (islets)
        TW_TRY(tie_to_land(job, around, islets, &list));
    *faults = (TwFaults){around,
                         mass,
                         islets,
                         importance,
                         TW_NEW(job, int32_t, count + 1),
                         TW_NEW(job, TwBond, list.count),
                         tw_alloc(job, (size_t)count, sizeof *faults->acquaintances),
                         TW_NEW(job, double, count),
                         TW_NEW(job, double, count)};
    TW_TRY(job->status);
    Tie *ties = list.items;
    if (ties)
        qsort(ties, (size_t)list.count, sizeof *ties, by_regions);
    for (int32_t i = 0; ties && i < list.count; i++) {
        TwPair pair = ties[i].regions;
        if (i > 0 && tw_compare_pairs(&ties[i], &ties[i - 1]) == 0)
            continue;
        TwPoint way = tw_minus(around->middles[pair.b], around->middles[pair.a]);
        way = tw_times(way, 1 / tw_max(sqrt(tw_dot(way, way)), 1e-300));
        faults->bonds[kept++] = (TwBond){pair.b, (float)way.x, (float)way.y,
                                         (float)(ties[i].longest * ties[i].longest + 1e-4),
                                         lie_clearly_apart(around, pair.a, pair.b)};
        faults->first[pair.a + 1]++;
    }
    for (int32_t region = 0; region < count; region++) {
        faults->first[region + 1] += faults->first[region];
        faults->spacing[region] = spacing_around(around, region);
        for (int32_t k = 0; k < tw_acquaintances(around); k++) {
            int32_t other = around->nearest[(size_t)region * around->known + k];
            acquaint(faults, region, other);
            acquaint(faults, other, region);
        }
    }
    return TW_OK;
}

typedef struct {
    TwFaults *faults;
    TwStanding standing;
    const int32_t *cells;
    int count, tally;
    TwFaultSums sums;
} Counting;

static void note(Counting *c, double *sum, int32_t region, int32_t other, double size) {
    bool met_twice = !c->cells;
    for (int i = 0; c->cells && i < c->count; i++)
        met_twice |= c->cells[i] == c->standing.cell_of[other];
    if (met_twice && other < region)
        return;
    if (c->faults->importance)
        size *= (c->faults->importance[region] + c->faults->importance[other]) / 2;
    if (sum != &c->sums.landfall && (is_islet(c->faults, region) || is_islet(c->faults, other)))
        size *= ISLET_FACTOR;
    *sum += size;
    c->faults->blame[region] += c->tally * size;
    c->faults->blame[other] += c->tally * size;
}

static void count_at(Counting *c, int32_t region) {
    const TwFaults *faults = c->faults;
    const TwWindow *window = c->standing.window;
    int32_t cell = c->standing.cell_of[region];
    for (int32_t i = faults->first[region]; i < faults->first[region + 1]; i++) {
        TwBond bond = faults->bonds[i];
        TwPoint step = tw_minus(c->standing.centres[c->standing.cell_of[bond.other]],
                                c->standing.centres[cell]);
        if (tw_dot(step, step) > bond.longest2) {
            double excess = sqrt(tw_dot(step, step)) - sqrtf(bond.longest2);
            note(c, &c->sums.torn, region, bond.other,
                 1 + excess * (PER_TILE_TORN + PER_SQUARE_TORN * excess));
        }
        double ahead = step.x * bond.x + step.y * bond.y;
        if (ahead < 0 || ahead * ahead < ASKEW * ASKEW * tw_dot(step, step)) {
            bool reversed =
                bond.ordered && tw_is_reversed(faults->around, region, bond.other, step);
            note(c, &c->sums.reversed, region, bond.other,
                 reversed + ASKEW_SHARE * (ASKEW - ahead / sqrt(tw_dot(step, step))));
        }
    }
    const TwKind *kind = tw_window_kind(window, cell);
    for (int k = 0; k < kind->touches; k++) {
        int32_t other = window->at[tw_step(window, cell, k)];
        if (other < 0)
            continue;
        double contact = k < kind->sides ? 1 : CORNER_SHARE;
        if (!are_acquainted(faults, region, other) || !are_acquainted(faults, other, region))
            note(c, &c->sums.stranger, region, other, contact);
        if (faults->mass[region] != faults->mass[other] && !tw_may_touch(faults, region, other))
            note(c, &c->sums.landfall, region, other, contact);
        if (tw_is_reversed(faults->around, region, other, kind->towards[k]))
            note(c, &c->sums.reversed, region, other, 1);
    }
}

TwFaultSums tw_count_faults(TwFaults *faults, TwStanding standing, const int32_t *cells, int count,
                            int tally) {
    Counting c = {faults, standing, cells, count, tally, {0, 0, 0, 0}};
    for (int32_t region = 0; !cells && region < faults->around->count; region++)
        count_at(&c, region);
    for (int i = 0; cells && i < count; i++)
        if (standing.window->at[cells[i]] >= 0)
            count_at(&c, standing.window->at[cells[i]]);
    return c.sums;
}
