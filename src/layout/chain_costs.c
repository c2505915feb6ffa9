/* Each region has a share of the cost, with half of each pair, and a move changes few shares. */
#include "layout/chain_costs.h"

#include <stdlib.h>

/* In columns and rows: how far beyond the start's box a tile may go, and how far it looks. */
enum { LEEWAY = 3, RANGE = 5, IN_RANGE = (2 * RANGE + 1) * (2 * RANGE + 1) };

/* Strain, where moving a tile costs about 1: neighbours that do not touch, a side shared with no
 * neighbour, one between an island and other land, each tile's length of a link, and near regions
 * that have turned by a right angle. */
static const double APART = 0.6, FALSE_SIDE = 0.25, LANDFALL = 0.8, STRETCH = 0.2, TURNED = 0.5;

/* The cosine of a turn that a reader takes for the wrong way round: 100 degrees. */
static const double BACKWARDS = -0.17;

/* What a torn link adds to its price, for each tile that it is too long. */
static const double PER_TILE_TORN = 0.1;

typedef struct {
    int32_t step;
    float distance2;
} Sighting;

static int by_distance(const void *left, const void *right) {
    const Sighting *a = left, *b = right;
    if (a->distance2 != b->distance2)
        return a->distance2 < b->distance2 ? -1 : 1;
    return (a->step > b->step) - (a->step < b->step);
}

static void list_sight(const TwWindow *window, int kind, int32_t *sight) {
    const TwTiling *tiling = window->tiling;
    TwPlace from = {kind % tiling->columns, kind / tiling->columns};
    Sighting all[IN_RANGE];
    for (int i = 0; i < IN_RANGE; i++) {
        int col = i % (2 * RANGE + 1) - RANGE, row = i / (2 * RANGE + 1) - RANGE;
        TwPoint to = tw_centre(tiling, (TwPlace){from.col + col, from.row + row});
        all[i] = (Sighting){row * window->columns + col,
                            (float)tw_distance2(tw_centre(tiling, from), to)};
    }
    qsort(all, IN_RANGE, sizeof *all, by_distance);
    for (int i = 0; i < TW_SIGHT; i++)
        sight[i] = all[i + 1].step;
}

static bool is_among(const TwSurroundings *around, int32_t region, int32_t other, int32_t count) {
    for (int32_t k = 0; k < count && k < around->known; k++)
        if (around->nearest[(size_t)region * around->known + k] == other)
            return true;
    return false;
}

static TwStatus near_graph(TwJob *job, const TwSurroundings *around, TwGraph *graph) {
    TwList pairs = {0};
    for (int32_t region = 0; region < around->count; region++) {
        for (int32_t k = 0; k < TW_NEAR && k < around->known; k++) {
            int32_t other = around->nearest[(size_t)region * around->known + k];
            if (region < other || !is_among(around, other, region, TW_NEAR))
                TW_TRY(TW_PUSH(job, &pairs, TwPair, {region, other}));
        }
    }
    return tw_graph(job, around->count, (TwPairs){pairs.items, pairs.count}, graph);
}

/* Whether the start has that blunder. */
static bool is_old(const TwChainCosts *c, TwFault fault, int32_t region, int32_t other) {
    const TwBlunder *known = c->blunders.items;
    TW_EACH_EDGE(&c->parts, region, edge) {
        TwBlunder blunder = known[c->parts.to[edge]];
        if (blunder.fault == fault && blunder.regions.a + blunder.regions.b == region + other)
            return true;
    }
    return false;
}

static double pair_price(const TwChainCosts *c, TwFault fault, int32_t region, int32_t other) {
    return c->strict && !is_old(c, fault, region, other) ? INFINITY : c->problem->prices.pair;
}

static TwPoint step_between(const TwChainCosts *c, int32_t region, int32_t other) {
    return tw_minus(c->centres[c->cell_of[other]], c->centres[c->cell_of[region]]);
}

static void add_links(const TwChainCosts *c, int32_t region, bool crossing, TwShare *share) {
    const TwGraph *links = crossing ? &c->crossings : &c->borders;
    int32_t cell = c->cell_of[region];
    TW_EACH_EDGE(links, region, edge) {
        int32_t other = links->to[edge];
        if (c->cell_of[other] < 0)
            continue;
        double length = tw_distance(c->centres[cell], c->centres[c->cell_of[other]]);
        /* No tile can be near all of a dozen neighbours, so each of those counts less. */
        double weight =
            TW_NEAR / tw_max(tw_max(c->link_counts[region], c->link_counts[other]), TW_NEAR);
        weight *= weight;
        share->strain += weight * STRETCH * length / 2;
        if (tw_step_to(&c->window, cell, c->cell_of[other]) <
            tw_window_kind(&c->window, cell)->touches)
            continue;
        if (!crossing)
            share->strain += weight * APART / 2;
        double excess = length - tw_longest_link(c->link_counts, (TwPair){region, other}, crossing);
        if (excess > 1e-9)
            share->blunders +=
                weight * pair_price(c, TW_TORN, region, other) * (1 + PER_TILE_TORN * excess) / 2;
    }
}

static void add_order(const TwChainCosts *c, int32_t region, int32_t other, TwShare *share) {
    if (tw_is_reversed(c->problem->around, region, other, step_between(c, region, other)))
        share->blunders += pair_price(c, TW_REVERSED, region, other) / 2;
}

static double cosine(TwPoint a, TwPoint b) {
    return tw_dot(a, b) / tw_max(sqrt(tw_dot(a, a) * tw_dot(b, b)), 1e-300);
}

static void add_near_regions(const TwChainCosts *c, int32_t region, TwShare *share) {
    const TwPoint *middles = c->problem->around->middles, *start = c->problem->tiles.at;
    TW_EACH_EDGE(&c->near, region, edge) {
        int32_t other = c->near.to[edge];
        if (c->cell_of[other] < 0)
            continue;
        TwPoint way = tw_minus(middles[other], middles[region]);
        double kept = cosine(step_between(c, region, other), way);
        share->strain += TURNED * (1 - kept) / 2;
        if (c->strict && kept < BACKWARDS &&
            tw_distance(start[other], start[region]) <= TW_STRAYED &&
            kept < cosine(tw_minus(start[other], start[region]), way) - 0.01)
            share->blunders = INFINITY;
        add_order(c, region, other, share);
    }
}

static void add_near_tiles(const TwChainCosts *c, int32_t region, TwShare *share) {
    const TwSurroundings *around = c->problem->around;
    int32_t cell = c->cell_of[region], known = tw_acquaintances(around);
    double beside = INFINITY, near = INFINITY;
    for (int rank = 0, found = 0; rank < TW_SIGHT; rank++) {
        int32_t next = tw_sighted(c, cell, rank), other = c->window.at[next];
        if (other < 0)
            continue;
        double distance = tw_distance(c->centres[cell], c->centres[next]);
        if (distance > near)
            return;
        beside = tw_min(beside, distance + 0.01);
        if (++found == TW_NEAR)
            near = distance + 0.01;
        if (distance <= beside && !is_among(around, region, other, known) &&
            !is_among(around, other, region, known))
            share->blunders += pair_price(c, TW_STRANGER, region, other) / 2;
        if (!tw_has_edge(&c->near, region, other))
            add_order(c, region, other, share);
    }
}

static bool is_island(const TwChainCosts *c, int32_t region) {
    return c->borders.first[region] == c->borders.first[region + 1];
}

static void add_sides(const TwChainCosts *c, int32_t region, TwShare *share) {
    int32_t cell = c->cell_of[region];
    const TwKind *kind = tw_window_kind(&c->window, cell);
    bool bare = false, coastal = false;
    for (int k = 0; k < kind->touches; k++) {
        int32_t other = c->window.at[tw_step(&c->window, cell, k)];
        coastal |= other < 0;
        bare |= other < 0 && k < kind->sides;
        if (other >= 0 && k < kind->sides && !tw_has_edge(&c->borders, region, other))
            share->strain +=
                (is_island(c, region) != is_island(c, other) ? LANDFALL : FALSE_SIDE) / 2;
    }
    double shore = c->problem->around->shore[region];
    if ((shore == 0 && bare) || (shore > TW_COASTAL && !coastal))
        share->blunders += c->problem->prices.coast;
    if (c->strict && !coastal && is_island(c, region) && shore > TW_COASTAL &&
        !is_old(c, TW_BURIED, region, region))
        share->blunders = INFINITY;
}

static TwShare share_of(const TwChainCosts *c, int32_t region) {
    TwShare share = {0, 0};
    if (c->cell_of[region] < 0)
        return share;
    add_links(c, region, false, &share);
    add_links(c, region, true, &share);
    add_near_regions(c, region, &share);
    add_near_tiles(c, region, &share);
    add_sides(c, region, &share);
    if (c->problem->importance)
        share.strain *= c->problem->importance[region];
    return share;
}

static void recount(TwChainCosts *c, int32_t region, TwShare *change) {
    if (region < 0 || c->counted[region] == c->round || isinf(change->blunders))
        return;
    c->counted[region] = c->round;
    TwShare now = share_of(c, region);
    TwShare more = {now.blunders - c->shares[region].blunders,
                    now.strain - c->shares[region].strain};
    if (c->problem->selfish && region == c->leader)
        more = (TwShare){2 * more.blunders, 2 * more.strain};
    else if (c->problem->selfish)
        more = (TwShare){tw_max(more.blunders, 0), tw_max(more.strain, 0)};
    change->blunders += more.blunders;
    change->strain += more.strain;
}

double tw_chain_change(TwChainCosts *costs, const int32_t *regions, int region_count,
                       const int32_t *cells, int cell_count) {
    const TwGraph *graphs[] = {&costs->borders, &costs->crossings, &costs->near};
    TwShare change = {0, 0};
    costs->round++;
    costs->leader = regions[0];
    for (int i = region_count - 1; i >= 0; i--) /* the last to move is the likeliest to offend */
        recount(costs, regions[i], &change);
    for (int i = 0; i < region_count; i++) {
        for (int k = 0; k < 3; k++) {
            TW_EACH_EDGE(graphs[k], regions[i], edge) {
                recount(costs, graphs[k]->to[edge], &change);
            }
        }
    }
    for (int i = 0; i < cell_count; i++)
        for (int rank = 0; rank < TW_CLOSE_CELLS; rank++)
            recount(costs, costs->window.at[tw_sighted(costs, cells[i], rank)], &change);
    const TwChainPrices *prices = &costs->problem->prices;
    return change.blunders + change.strain * (change.strain < 0 ? prices->relief : prices->harm);
}

/* Whether all that a cell sees lies in the window. */
static bool is_inner(const TwWindow *window, int32_t cell) {
    int32_t col = cell % window->columns, row = cell / window->columns;
    int32_t margin = RANGE + window->tiling->rim;
    return col >= margin && row >= margin && col < window->columns - margin &&
           row < window->rows - margin;
}

static void set_cells(TwChainCosts *c) {
    const TwChainProblem *problem = c->problem;
    TwWindow *window = &c->window;
    for (int32_t cell = 0; cell < window->count; cell++) {
        c->centres[cell] = tw_window_centre(window, cell);
        c->open[cell] = problem->allowed.count == 0 && is_inner(window, cell);
    }
    for (int32_t i = 0; i < problem->allowed.count; i++) {
        int32_t cell = tw_window_cell(window, problem->allowed.at[i]);
        if (cell >= 0)
            c->open[cell] = is_inner(window, cell);
    }
    for (int kind = 0; kind < problem->tiling->columns * problem->tiling->rows; kind++)
        list_sight(window, kind, c->sight[kind]);
}

TwStatus tw_chain_costs(TwJob *job, const TwChainProblem *problem, TwChainCosts *costs) {
    const TwSurroundings *around = problem->around;
    int32_t count = around->count;
    *costs = (TwChainCosts){.problem = problem,
                            .cell_of = TW_NEW(job, int32_t, count),
                            .sight = tw_alloc(job, TW_MAX_KINDS, sizeof *costs->sight),
                            .link_counts = tw_link_counts(job, around),
                            .shares = TW_NEW(job, TwShare, count),
                            .counted = TW_NEW(job, int64_t, count)};
    bool *blamed = TW_NEW(job, bool, count);
    TW_TRY(job->status);
    TW_TRY(tw_blunders(job, problem->tiling, around, problem->tiles, &costs->blunders, blamed));
    TW_TRY(tw_index_pairs(job, costs->blunders.items, costs->blunders.count, sizeof(TwBlunder),
                          count, &costs->parts));
    TW_TRY(tw_graph(job, count, around->borders, &costs->borders));
    TW_TRY(tw_graph(job, count, around->crossings, &costs->crossings));
    TW_TRY(near_graph(job, around, &costs->near));
    TW_TRY(
        tw_window(job, problem->tiling, tw_bounds(problem->tiles), LEEWAY + RANGE, &costs->window));
    costs->centres = TW_NEW(job, TwPoint, costs->window.count);
    costs->open = TW_NEW(job, bool, costs->window.count);
    TW_TRY(job->status);
    set_cells(costs);
    for (int32_t region = 0; region < count; region++) {
        int32_t cell = tw_window_cell(&costs->window, problem->tiles.at[region]);
        if (cell < 0 || !is_inner(&costs->window, cell))
            return tw_fail(job, "the tile of region %d is too far out", region + 1);
        costs->cell_of[region] = cell;
        costs->window.at[cell] = region;
    }
    for (int32_t region = 0; region < count; region++)
        costs->shares[region] = share_of(costs, region);
    costs->strict = problem->strict;
    return TW_OK;
}
