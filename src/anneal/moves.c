/* Builds the tables from which swaps are proposed. */
#include "anneal/moves.h"

#include "geometry/tree.h"

#include <stdlib.h>

static TwStatus list_free_tiles(TwJob *job, const TwAnnealing *problem, TwMoves *moves) {
    int32_t tiles = problem->arena.tiles.count;
    int32_t *first = moves->group_first = TW_NEW(job, int32_t, (size_t)tiles + 2);
    moves->free = TW_NEW(job, int32_t, tiles);
    TW_TRY(job->status);
    for (int32_t tile = 0; tile < tiles; tile++)
        first[problem->group[tile] + 2] += problem->group[tile] >= 0;
    for (int32_t group = 0; group < tiles; group++)
        first[group + 2] += first[group + 1];
    moves->free_count = first[tiles + 1];
    for (int32_t tile = 0; tile < tiles; tile++)
        if (problem->group[tile] >= 0)
            moves->free[first[problem->group[tile] + 1]++] = tile;
    return TW_OK;
}

/* Fills `width` slots for each point with the `distinct` nearest others of its group, and then
 * again from the nearest. A point with no such other lists itself. */
static TwStatus list_nearest(TwJob *job, TwPoints points, const int32_t *group, int distinct,
                             int width, int32_t **table) {
    TwTree tree;
    *table = TW_NEW(job, int32_t, (size_t)points.count * width);
    TW_TRY(tw_tree(job, points, &tree));
    for (int32_t i = 0; i < points.count; i++) {
        int32_t found[TW_MAX_NEAREST];
        int count = tw_nearest(&tree, points.at[i], distinct + 1, found), kept = 0;
        for (int k = 0; k < count; k++)
            if (found[k] != i && (!group || group[found[k]] == group[i]))
                found[kept++] = found[k];
        for (int k = 0; k < width; k++)
            (*table)[(size_t)i * width + k] = kept ? found[k % kept] : i;
        TW_TRY(tw_poll(job));
    }
    return TW_OK;
}

typedef struct {
    double value;
    int32_t region;
} Ranked;

static int by_value(const void *left, const void *right) {
    const Ranked *a = left, *b = right;
    return a->value != b->value ? (a->value > b->value) - (a->value < b->value)
                                : a->region - b->region;
}

/* Profiles are ranked along the longest of them, so that like ones have near ranks. */
static void rank_regions(const TwTerm *term, int32_t count, Ranked *ranked) {
    int32_t longest = 0;
    for (int32_t i = 0; i < count; i++)
        if (tw_profile_product(term, i, i) > tw_profile_product(term, longest, longest))
            longest = i;
    for (int32_t i = 0; i < count; i++) {
        double score = term->scores && !isnan(term->scores[i]) ? term->scores[i] : 0;
        ranked[i] = (Ranked){score + tw_profile_product(term, i, longest), i};
    }
    qsort(ranked, (size_t)count, sizeof *ranked, by_value);
}

static void list_next_ranks(const Ranked *ranked, int32_t count, int32_t rank, int32_t *alike) {
    for (int32_t k = 0; k < TW_ALIKE; k++) {
        int32_t i = rank - TW_ALIKE_RANKS + k + (k >= TW_ALIKE_RANKS);
        int32_t mirrored = i < 0 ? -i : i < count ? i : abs(2 * (count - 1) - i);
        alike[k] = ranked[mirrored % count].region;
    }
}

/* Searches only the nearest ranks, outwards, so that the time stays linear. */
static void list_like_profiles(const TwTerm *term, const Ranked *ranked, int32_t count,
                               int32_t rank, int32_t *alike) {
    enum { SEARCHED = 512, KEPT = 16 };
    const double *profile = tw_profile(term, ranked[rank].region);
    Ranked nearest[KEPT + 1];
    int kept = 0;
    for (int32_t step = 2; step < SEARCHED + 2; step++) {
        int32_t i = step % 2 ? rank + step / 2 : rank - step / 2;
        if (i < 0 || i >= count)
            continue;
        const double *other = tw_profile(term, ranked[i].region);
        double distance = 0;
        for (int32_t k = 0; k < term->width; k++)
            distance += (profile[k] - other[k]) * (profile[k] - other[k]);
        int place = kept;
        for (; place > 0 && nearest[place - 1].value > distance; place--)
            nearest[place] = nearest[place - 1];
        nearest[place] = (Ranked){distance, ranked[i].region};
        kept += kept < KEPT;
    }
    for (int k = 0; kept > 0 && k < TW_ALIKE; k++)
        alike[k] = nearest[k % kept].region;
}

static TwStatus list_alike(TwJob *job, const TwTerm *term, int32_t count, TwMoves *moves) {
    Ranked *ranked = TW_NEW(job, Ranked, count);
    moves->alike = TW_NEW(job, int32_t, (size_t)count * TW_ALIKE);
    TW_TRY(job->status);
    rank_regions(term, count, ranked);
    for (int32_t rank = 0; rank < count; rank++) {
        int32_t *alike = moves->alike + (size_t)ranked[rank].region * TW_ALIKE;
        if (term->width > 0)
            list_like_profiles(term, ranked, count, rank, alike);
        else
            list_next_ranks(ranked, count, rank, alike);
        TW_TRY(tw_poll(job));
    }
    return TW_OK;
}

TwStatus tw_moves(TwJob *job, const TwAnnealing *problem, TwMoves *moves) {
    const TwArena *arena = &problem->arena;
    *moves = (TwMoves){0};
    double total = 0;
    for (int kind = 0; kind < TW_MOVE_KINDS; kind++)
        moves->up_to[kind] = total += problem->moves[kind];
    if (!(total > 0))
        return tw_fail(job, "no move has a weight above 0");
    TW_TRY(list_free_tiles(job, problem, moves));
    TW_TRY(list_nearest(job, arena->tiles, problem->group, 12, TW_NEAR_TILES, &moves->near));
    TW_TRY(list_nearest(job, arena->sites, NULL, TW_NEAR_SITES, TW_NEAR_SITES, &moves->near_sites));
    TwTerm correlation = {0};
    for (int i = problem->term_count; i-- > 0;)
        if (problem->terms[i].kind == TW_CORRELATION)
            correlation = problem->terms[i];
    return list_alike(job, &correlation, arena->sites.count, moves);
}

TwMoveKind tw_choose_move(const TwMoves *moves, TwRandom *random) {
    double draw = tw_random_unit(random) * moves->up_to[TW_MOVE_KINDS - 1];
    int kind = 0;
    while (kind < TW_MOVE_KINDS - 1 && draw >= moves->up_to[kind])
        kind++;
    return (TwMoveKind)kind;
}
