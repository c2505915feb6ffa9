/* Keeps a layout's slots and tallies up to date as tiles are swapped. */
#include "anneal/board.h"

#include <string.h>

TwStatus tw_board(TwJob *job, const TwAnnealing *problem, TwBoard *board) {
    *board = (TwBoard){
        .problem = problem,
        .holder = TW_NEW(job, int32_t, problem->arena.tiles.count),
        .tile_of = TW_NEW(job, int32_t, problem->arena.sites.count),
        .slots = tw_alloc_aligned(job, (size_t)problem->arena.tiles.count, sizeof(TwSlot)),
        .distortion = -1,
        .correlation = -1,
        .other_terms = problem->arena.importance != NULL};
    TW_TRY(job->status);
    for (int i = 0; i < problem->term_count; i++) {
        if (problem->terms[i].kind == TW_DISTORTION && board->distortion < 0)
            board->distortion = i;
        else if (problem->terms[i].kind == TW_CORRELATION && board->correlation < 0)
            board->correlation = i;
        else
            board->other_terms = true;
    }
    if (board->correlation >= 0 && problem->terms[board->correlation].width > 0) {
        board->width = problem->terms[board->correlation].width;
        size_t size = (size_t)problem->arena.tiles.count * board->width;
        board->profiles = TW_NEW(job, double, size);
        board->neighbour_profiles = TW_NEW(job, double, size);
    }
    return job->status;
}

static double score_of(const TwBoard *board, int32_t region) {
    return board->correlation < 0 ? 0 : board->problem->terms[board->correlation].scores[region];
}

static void fill_profile(TwBoard *board, int32_t tile) {
    const TwTerm *term = &board->problem->terms[board->correlation];
    const TwGraph *sides = &board->problem->arena.sides;
    size_t row = (size_t)tile * board->width, bytes = sizeof(double) * (size_t)board->width;
    memcpy(board->profiles + row, tw_profile(term, board->holder[tile]), bytes);
    memset(board->neighbour_profiles + row, 0, bytes);
    TW_EACH_EDGE(sides, tile, edge) {
        int32_t other = board->holder[sides->to[edge]];
        if (other < 0)
            continue;
        for (int32_t k = 0; k < board->width; k++)
            board->neighbour_profiles[row + k] += tw_profile(term, other)[k];
    }
}

static void fill_slot(TwBoard *board, int32_t tile) {
    const TwArena *arena = &board->problem->arena;
    int32_t region = board->holder[tile];
    TwPoint centre = arena->tiles.at[tile], local = tw_minus(centre, arena->tiles.at[0]);
    TwSlot *slot = &board->slots[tile];
    *slot = (TwSlot){.x = (float)local.x, .y = (float)local.y, .special = true};
    if (region < 0 || isnan(score_of(board, region)))
        return;
    slot->special = false;
    slot->site = arena->sites.at[region];
    slot->score = score_of(board, region);
    if (board->width > 0)
        fill_profile(board, tile);
    TW_EACH_EDGE(&arena->sides, tile, edge) {
        int32_t beside = arena->sides.to[edge], other = board->holder[beside];
        if (other < 0)
            continue;
        TwPoint apart = tw_minus(slot->site, arena->sites.at[other]);
        slot->strain =
            tw_plus(slot->strain, tw_minus(apart, tw_minus(centre, arena->tiles.at[beside])));
        slot->neighbour_scores += isnan(score_of(board, other)) ? 0 : score_of(board, other);
        slot->neighbours++;
    }
}

static TwCost per_unit(const TwBoard *board, int index) {
    if (index < 0 || board->tallies[index].count <= 0)
        return (TwCost){0, 0};
    const TwTerm *term = &board->problem->terms[index];
    double count = board->tallies[index].count;
    return (TwCost){term->weight / count, term->limit_weight / count};
}

static void reweigh(TwBoard *board) {
    board->cost = tw_weigh(board->problem->terms, board->problem->term_count, board->tallies);
    board->per_distortion = per_unit(board, board->distortion);
    board->per_correlation = per_unit(board, board->correlation);
}

void tw_board_set(TwBoard *board, const int32_t *holder) {
    const TwAnnealing *problem = board->problem;
    memmove(board->holder, holder, sizeof *holder * (size_t)problem->arena.tiles.count);
    for (int32_t tile = 0; tile < problem->arena.tiles.count; tile++) {
        if (holder[tile] >= 0)
            board->tile_of[holder[tile]] = tile;
        fill_slot(board, tile);
    }
    for (int i = 0; i < problem->term_count; i++)
        board->tallies[i] = tw_tally(&problem->arena, &problem->terms[i], holder);
    reweigh(board);
}

static inline void shift_slot(TwBoard *board, int32_t tile, TwPoint site, double score) {
    const TwGraph *sides = &board->problem->arena.sides;
    TwSlot *slot = &board->slots[tile];
    TwPoint shift = tw_minus(site, slot->site);
    double rise = score - slot->score;
    slot->site = site;
    slot->score = score;
    slot->strain = tw_plus(slot->strain, tw_times(shift, slot->neighbours));
    TW_EACH_EDGE(sides, tile, edge) {
        TwSlot *beside = &board->slots[sides->to[edge]];
        beside->strain = tw_minus(beside->strain, shift);
        beside->neighbour_scores += rise;
    }
}

/* The tile takes the profile of the tile `from`, as far as its neighbours know. */
static inline void tell_neighbours(TwBoard *board, int32_t tile, int32_t from) {
    const TwGraph *sides = &board->problem->arena.sides;
    int32_t width = board->width;
    const TwLanes *before = tw_lanes(board->profiles, width, tile);
    const TwLanes *after = tw_lanes(board->profiles, width, from);
    TW_EACH_EDGE(sides, tile, edge) {
        TwLanes *sum = tw_lanes(board->neighbour_profiles, width, sides->to[edge]);
        for (int32_t k = 0; k < width / 2; k++)
            sum[k] += after[k] - before[k];
    }
}

__attribute__((noinline)) static void swap_profiles(TwBoard *board, TwPair swap) {
    tell_neighbours(board, swap.a, swap.b);
    tell_neighbours(board, swap.b, swap.a);
    TwLanes *p = tw_lanes(board->profiles, board->width, swap.a);
    TwLanes *q = tw_lanes(board->profiles, board->width, swap.b);
    for (int32_t k = 0; k < board->width / 2; k++) {
        TwLanes kept = p[k];
        p[k] = q[k];
        q[k] = kept;
    }
}

void tw_board_quick_swap(TwBoard *board, TwPair swap, TwQuickChange change) {
    TwPoint site = board->slots[swap.a].site;
    double score = board->slots[swap.a].score;
    shift_slot(board, swap.a, board->slots[swap.b].site, board->slots[swap.b].score);
    shift_slot(board, swap.b, site, score);
    tw_exchange(board->holder, board->tile_of, swap);
    if (board->distortion >= 0)
        board->tallies[board->distortion].sum += change.distortion;
    if (board->correlation >= 0)
        board->tallies[board->correlation].sum += change.correlation;
    TwCost gain = tw_quick_cost(board, change);
    board->cost.objective += gain.objective;
    board->cost.constraint += gain.constraint;
    if (board->width > 0)
        swap_profiles(board, swap);
}

static void add_tallies(const TwBoard *board, TwPair swap, double sign, TwTally *tallies) {
    const TwAnnealing *problem = board->problem;
    for (int i = 0; i < problem->term_count; i++) {
        TwTally a = tw_tally_at(&problem->arena, &problem->terms[i], board->holder, swap.a, -1);
        TwTally b = tw_tally_at(&problem->arena, &problem->terms[i], board->holder, swap.b, swap.a);
        tallies[i].sum += sign * (a.sum + b.sum);
        tallies[i].count += sign * (a.count + b.count);
    }
}

TwCost tw_board_try(TwBoard *board, TwPair swap, TwTally *after) {
    for (int i = 0; i < board->problem->term_count; i++)
        after[i] = board->tallies[i];
    add_tallies(board, swap, -1, after);
    tw_exchange(board->holder, board->tile_of, swap);
    add_tallies(board, swap, 1, after);
    tw_exchange(board->holder, board->tile_of, swap);
    TwCost cost = tw_weigh(board->problem->terms, board->problem->term_count, after);
    return (TwCost){cost.objective - board->cost.objective,
                    cost.constraint - board->cost.constraint};
}

static void fill_around(TwBoard *board, int32_t tile) {
    const TwGraph *sides = &board->problem->arena.sides;
    fill_slot(board, tile);
    TW_EACH_EDGE(sides, tile, edge) {
        fill_slot(board, sides->to[edge]);
    }
}

void tw_board_swap(TwBoard *board, TwPair swap, const TwTally *after) {
    tw_exchange(board->holder, board->tile_of, swap);
    if (!board->other_terms) { /* otherwise no swap is quick, and the slots are never read */
        fill_around(board, swap.a);
        fill_around(board, swap.b);
    }
    for (int i = 0; i < board->problem->term_count; i++)
        board->tallies[i] = after[i];
    reweigh(board);
}
