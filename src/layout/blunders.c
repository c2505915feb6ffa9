/* Lists blunders, and finds who is to blame. */
#include "layout/blunders.h"

#include "geometry/tree.h"

#include <stdlib.h>

/* Enough to hold the TW_NEAR nearest tiles with all that tie. */
enum { SEARCHED = 24 };

typedef struct {
    TwJob *job;
    const TwSurroundings *around;
    TwPoints tiles;
    TwList *blunders;
} Work;

int32_t *tw_link_counts(TwJob *job, const TwSurroundings *around) {
    int32_t *counts = TW_NEW(job, int32_t, around->count);
    const TwPairs kinds[] = {around->borders, around->crossings};
    for (int kind = 0; counts && kind < 2; kind++) {
        for (int32_t i = 0; i < kinds[kind].count; i++) {
            counts[kinds[kind].at[i].a]++;
            counts[kinds[kind].at[i].b]++;
        }
    }
    return counts;
}

static TwPair ordered(int32_t a, int32_t b) {
    return a < b ? (TwPair){a, b} : (TwPair){b, a};
}

static void note(Work *w, TwFault fault, int32_t a, int32_t b) {
    TW_PUSH(w->job, w->blunders, TwBlunder, {ordered(a, b), fault, 0});
}

static void check_order(Work *w, int32_t a, int32_t b) {
    if (tw_is_reversed(w->around, a, b, tw_minus(w->tiles.at[b], w->tiles.at[a])))
        note(w, TW_REVERSED, a, b);
}

static void check_near(Work *w, const TwTree *tree, int32_t region) {
    const TwSurroundings *around = w->around;
    TwPoint tile = w->tiles.at[region];
    int32_t found[SEARCHED]; /* its own tile comes first */
    int count = tw_nearest(tree, tile, SEARCHED, found);
    if (count < 2)
        return;
    double beside = tw_distance(tile, w->tiles.at[found[1]]) + 0.01;
    double near = tw_distance(tile, w->tiles.at[found[(int)tw_min(TW_NEAR, count - 1)]]) + 0.01;
    for (int i = 1; i < count; i++) {
        double distance = tw_distance(tile, w->tiles.at[found[i]]);
        if (distance <= beside && tw_are_strangers(around, region, found[i]))
            note(w, TW_STRANGER, region, found[i]);
        if (distance <= near)
            check_order(w, region, found[i]);
    }
    for (int32_t k = 0; k < TW_NEAR && k < around->known; k++)
        check_order(w, region, around->nearest[(size_t)region * around->known + k]);
}

/* The furthest that two tiles which touch lie apart. */
static double reach_of(const TwTiling *tiling) {
    double reach2 = 0;
    for (int32_t i = 0; i < tiling->columns * tiling->rows; i++) {
        const TwKind *kind = &tiling->kinds[i];
        for (int k = 0; k < kind->touches; k++)
            reach2 = tw_max(reach2, tw_dot(kind->towards[k], kind->towards[k]));
    }
    return sqrt(reach2);
}

static void check_links(Work *w, const int32_t *link_counts, TwPairs links, bool crossing,
                        double reach) {
    for (int32_t i = 0; i < links.count; i++) {
        TwPair link = links.at[i];
        double longest = tw_longest_link(link_counts, link, crossing);
        double length = tw_distance(w->tiles.at[link.a], w->tiles.at[link.b]);
        if (length > tw_max(longest, reach) + 1e-9)
            TW_PUSH(w->job, w->blunders, TwBlunder, {ordered(link.a, link.b), TW_TORN, longest});
    }
}

static TwStatus check_coast(Work *w, const TwTiling *tiling) {
    TwWindow window;
    TW_TRY(tw_window(w->job, tiling, tw_bounds(w->tiles), 0, &window));
    for (int32_t i = 0; i < w->tiles.count; i++) {
        int32_t cell = tw_window_cell(&window, w->tiles.at[i]);
        if (cell < 0 || window.at[cell] >= 0)
            return tw_fail(w->job, "region %d has no tile of its own", i + 1);
        window.at[cell] = i;
    }
    for (int32_t i = 0; i < w->tiles.count; i++) {
        int32_t cell = tw_window_cell(&window, w->tiles.at[i]);
        const TwKind *kind = tw_window_kind(&window, cell);
        unsigned empty = ~tw_taken_around(&window, cell) & ((1U << kind->touches) - 1);
        if (w->around->shore[i] == 0 && empty & ((1U << kind->sides) - 1))
            note(w, TW_BEACHED, i, i);
        if (w->around->shore[i] > TW_COASTAL && !empty)
            note(w, TW_BURIED, i, i);
    }
    return w->job->status;
}

static int by_fault(const void *left, const void *right) {
    const TwBlunder *a = left, *b = right;
    return a->fault != b->fault ? (int)a->fault - (int)b->fault : tw_compare_pairs(a, b);
}

static void drop_repeats(TwList *list) {
    TwBlunder *all = list->items;
    int32_t kept = 0;
    qsort(all, (size_t)list->count, sizeof *all, by_fault);
    for (int32_t i = 0; i < list->count; i++)
        if (kept == 0 || by_fault(&all[i], &all[kept - 1]) != 0)
            all[kept++] = all[i];
    list->count = kept;
}

/* Greedily: next comes the region with a part in most of those that are left. */
static TwStatus blame(Work *w, bool *blamed) {
    const TwBlunder *all = w->blunders->items;
    int32_t count = w->tiles.count, *left = TW_NEW(w->job, int32_t, count), most = 0;
    TwGraph parts;
    TW_TRY(tw_index_pairs(w->job, all, w->blunders->count, sizeof *all, count, &parts));
    for (int32_t i = 0; i < w->blunders->count; i++)
        blamed[all[i].regions.a] |= all[i].regions.a == all[i].regions.b;
    for (int32_t i = 0; i < w->blunders->count; i++) {
        TwPair pair = all[i].regions;
        if (!blamed[pair.a] && !blamed[pair.b])
            most = (int32_t)tw_max(most, tw_max(++left[pair.a], ++left[pair.b]));
    }
    for (; most > 0; most--) {
        for (int32_t region = 0; region < count; region++) {
            if (blamed[region] || left[region] < most)
                continue;
            blamed[region] = true;
            TW_EACH_EDGE(&parts, region, edge) {
                TwPair pair = all[parts.to[edge]].regions;
                left[pair.a + pair.b - region]--;
            }
        }
        TW_TRY(tw_poll(w->job));
    }
    return TW_OK;
}

TwStatus tw_blunders(TwJob *job, const TwTiling *tiling, const TwSurroundings *around,
                     TwPoints tiles, TwList *blunders, bool *blamed) {
    Work w = {job, around, tiles, blunders};
    const int32_t *link_counts = tw_link_counts(job, around);
    TwTree tree;
    TW_TRY(job->status);
    TW_TRY(check_coast(&w, tiling));
    TW_TRY(tw_tree(job, tiles, &tree));
    for (int32_t i = 0; i < tiles.count; i++) {
        check_near(&w, &tree, i);
        TW_TRY(tw_poll(job));
    }
    check_links(&w, link_counts, around->borders, false, reach_of(tiling));
    check_links(&w, link_counts, around->crossings, true, reach_of(tiling));
    if (job->status != TW_OK || blunders->count == 0)
        return job->status;
    drop_repeats(blunders);
    return blame(&w, blamed);
}
