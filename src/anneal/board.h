/* The layout that one restart works on, with what makes a swap's effect quick to compute. */
#ifndef TW_ANNEAL_BOARD_H
#define TW_ANNEAL_BOARD_H

#include "anneal/anneal.h"

/* All that S and D need to know of a tile and its neighbours, in one cache line. */
typedef struct {
    TwPoint site;   /* of its region */
    TwPoint strain; /* the sum, over neighbours, of its displacement less theirs */
    double score, neighbour_scores;
    float x, y;
    float neighbours;
    int32_t special; /* empty, or with a missing value: swapping it changes the number of pairs */
} TwSlot;

typedef struct {
    const TwAnnealing *problem;
    int32_t *holder, *tile_of;
    TwSlot *slots;
    TwTally tallies[TW_MAX_TERMS];
    TwCost cost;
    int distortion, correlation; /* the terms that the slots serve, or -1 */
    bool other_terms;
    /* For D of several columns, `width` numbers for each tile: its region's profile, and the sum of
     * its neighbours'. */
    double *profiles, *neighbour_profiles;
    int32_t width;
    TwCost per_distortion, per_correlation; /* the effect of adding 1 to those terms' sums */
} TwBoard;

/* The effect of swapping two tiles that are not special, on the sums of S and D, and of the
 * squared displacements. */
typedef struct {
    double distortion, correlation, displacement;
} TwQuickChange;

TwStatus tw_board(TwJob *job, const TwAnnealing *problem, TwBoard *board);

/* Takes over a layout, and computes everything afresh. */
void tw_board_set(TwBoard *board, const int32_t *holder);

static inline bool tw_board_is_quick(const TwBoard *board, TwPair swap) {
    return !(board->slots[swap.a].special | board->slots[swap.b].special | board->other_terms);
}

/* Two columns at a time. */
typedef double TwLanes __attribute__((vector_size(16), aligned(8), may_alias));

static inline TwLanes *tw_lanes(double *rows, int32_t width, int32_t tile) {
    return (TwLanes *)(rows + (size_t)tile * width);
}

static inline double tw_profile_change(const TwBoard *board, TwPair swap, double beside) {
    int32_t width = board->width;
    const TwLanes *p = tw_lanes(board->profiles, width, swap.a);
    const TwLanes *q = tw_lanes(board->profiles, width, swap.b);
    const TwLanes *around_p = tw_lanes(board->neighbour_profiles, width, swap.a);
    const TwLanes *around_q = tw_lanes(board->neighbour_profiles, width, swap.b);
    TwLanes sum = {0, 0};
    for (int32_t k = 0; k < width / 2; k++) {
        TwLanes rise = q[k] - p[k];
        sum += rise * (around_p[k] - around_q[k] - beside * rise);
    }
    return sum[0] + sum[1];
}

/* `uneven` is whether the rules name such a tiling, so that a loop can have it as a constant. */
__attribute__((always_inline)) static inline TwQuickChange
tw_quick_change(const TwBoard *board, TwPair swap, bool uneven) {
    const TwSlot *p = &board->slots[swap.a], *q = &board->slots[swap.b];
    TwPoint shift = tw_minus(q->site, p->site);
    double rise = q->score - p->score;
    float dx = p->x - q->x, dy = p->y - q->y;
    /* Each sum counts the other tile as staying, which two tiles side by side must correct. */
    double beside = 0.5F + copysignf(0.5F, 1.5F - dx * dx - dy * dy); /* 1 or 0, with no branch */
    if (uneven)
        beside = tw_has_edge(&board->problem->arena.sides, swap.a, swap.b);
    double correlation = rise * (p->neighbour_scores - q->neighbour_scores - beside * rise);
    if (__builtin_expect(board->width > 0, false))
        correlation = tw_profile_change(board, swap, beside);
    return (TwQuickChange){(p->neighbours + q->neighbours + 2 * beside) * tw_dot(shift, shift) +
                               2 * tw_dot(shift, tw_minus(p->strain, q->strain)),
                           correlation, -2 * (shift.x * dx + shift.y * dy)};
}

static inline TwCost tw_quick_cost(const TwBoard *board, TwQuickChange change) {
    TwCost s = board->per_distortion, d = board->per_correlation;
    return (TwCost){s.objective * change.distortion + d.objective * change.correlation,
                    s.constraint * change.distortion + d.constraint * change.correlation};
}

void tw_board_quick_swap(TwBoard *board, TwPair swap, TwQuickChange change);

/* For any two tiles and any terms. Writes what the tallies would become. */
TwCost tw_board_try(TwBoard *board, TwPair swap, TwTally *after);
void tw_board_swap(TwBoard *board, TwPair swap, const TwTally *after);

#endif
