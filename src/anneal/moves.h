/* Proposes swaps, from tables that all restarts share. */
#ifndef TW_ANNEAL_MOVES_H
#define TW_ANNEAL_MOVES_H

#include "anneal/anneal.h"
#include "base/random.h"

enum { TW_NEAR_TILES = 16, TW_NEAR_SITES = 8, TW_ALIKE_RANKS = 16, TW_ALIKE = 2 * TW_ALIKE_RANKS };

typedef struct {
    int32_t free_count;
    int32_t *free;        /* the tiles that are not frozen, group by group */
    int32_t *group_first; /* where each group starts among them */
    int32_t *near;        /* TW_NEAR_TILES for each tile; the closest are listed more than once */
    int32_t *near_sites;  /* TW_NEAR_SITES regions for each region */
    int32_t *alike;       /* TW_ALIKE regions for each region, with like values or profiles */
    double up_to[TW_MOVE_KINDS]; /* cumulative shares of the kinds */
} TwMoves;

TwStatus tw_moves(TwJob *job, const TwAnnealing *problem, TwMoves *moves);

TwMoveKind tw_choose_move(const TwMoves *moves, TwRandom *random);

/* Two tiles of one group, or the same tile twice when the move comes to nothing. Uses the low 56 of
 * the random bits. Needs free_count > 0. */
__attribute__((always_inline)) static inline TwPair
tw_propose(const TwAnnealing *problem, const TwMoves *moves, TwMoveKind kind, const int32_t *holder,
           const int32_t *tile_of, uint64_t bits) {
    int32_t p = moves->free[tw_scale_bits((uint32_t)bits << 4, moves->free_count)], q = p;
    uint32_t rest = (uint32_t)(bits >> 28) << 4;
    if (kind == TW_MOVE_NEAR)
        return (TwPair){
            p, moves->near[(size_t)p * TW_NEAR_TILES + tw_scale_bits(rest, TW_NEAR_TILES)]};
    if (kind == TW_MOVE_ANY) {
        const int32_t *first = &moves->group_first[problem->group[p]];
        return (TwPair){p, moves->free[first[0] + tw_scale_bits(rest, first[1] - first[0])]};
    }
    int32_t region = holder[p];
    if (region >= 0 && kind == TW_MOVE_ALIKE) {
        q = tile_of[moves->alike[(size_t)region * TW_ALIKE + tw_scale_bits(rest, TW_ALIKE)]];
    } else if (region >= 0) {
        size_t slot = (size_t)region * TW_NEAR_SITES + tw_scale_bits(rest, TW_NEAR_SITES);
        size_t home = (size_t)tile_of[moves->near_sites[slot]];
        q = moves->near[home * TW_NEAR_TILES + tw_scale_bits(rest << 8, TW_NEAR_TILES)];
    }
    return (TwPair){p, problem->group[q] == problem->group[p] ? q : p};
}

#endif
