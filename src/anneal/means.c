/* A move's tiles are taken away one by one and put back, so that each pair is counted once. */
#include "anneal/means.h"

#include <string.h>

TwStatus tw_means(TwJob *job, const TwReshaping *problem, const TwWindow *window, TwMeans *means) {
    const TwArena *arena = &problem->arena;
    *means = (TwMeans){.problem = problem,
                       .tile_at = TW_NEW(job, int32_t, window->count),
                       .holder = TW_NEW(job, int32_t, arena->tiles.count)};
    TW_TRY(job->status);
    memset(means->tile_at, -1, sizeof *means->tile_at * (size_t)window->count);
    for (int32_t tile = 0; tile < arena->tiles.count; tile++) {
        int32_t cell = tw_window_cell(window, arena->tiles.at[tile]);
        if (cell < 0 || means->tile_at[cell] >= 0)
            return tw_fail(job, "tile %d has no cell of its own", tile + 1);
        means->tile_at[cell] = tile;
    }
    for (int32_t cell = 0; cell < window->count; cell++)
        if (window->at[cell] >= 0 && means->tile_at[cell] < 0)
            return tw_fail(job, "region %d is not on one of the tiles", window->at[cell] + 1);
    return TW_OK;
}

static TwCost weigh(const TwMeans *means, const TwTally *tallies) {
    const TwReshaping *problem = means->problem;
    TwCost cost = tw_weigh(problem->terms, problem->term_count, tallies);
    return (TwCost){cost.objective * problem->tiles.count, cost.constraint * problem->tiles.count};
}

TwCost tw_means_refresh(TwMeans *means, const TwWindow *window) {
    const TwReshaping *problem = means->problem;
    for (int32_t cell = 0; cell < window->count; cell++)
        if (means->tile_at[cell] >= 0)
            means->holder[means->tile_at[cell]] = window->at[cell];
    for (int i = 0; i < problem->term_count; i++)
        means->tallies[i] = tw_tally(&problem->arena, &problem->terms[i], means->holder);
    return weigh(means, means->tallies);
}

static void add_tile(TwMeans *means, int32_t tile, double sign) {
    const TwReshaping *problem = means->problem;
    for (int i = 0; i < problem->term_count; i++) {
        TwTally part = tw_tally_at(&problem->arena, &problem->terms[i], means->holder, tile, -1);
        means->tried[i].sum += sign * part.sum;
        means->tried[i].count += sign * part.count;
    }
}

TwCost tw_means_try(TwMeans *means, const TwWindow *window, const int32_t *cells, int count) {
    memcpy(means->tried, means->tallies, sizeof(TwTally) * (size_t)means->problem->term_count);
    for (int i = 0; i < count; i++) {
        add_tile(means, means->tile_at[cells[i]], -1);
        means->holder[means->tile_at[cells[i]]] = -1;
    }
    for (int i = 0; i < count; i++) {
        means->holder[means->tile_at[cells[i]]] = window->at[cells[i]];
        add_tile(means, means->tile_at[cells[i]], 1);
    }
    return weigh(means, means->tried);
}

void tw_means_settle(TwMeans *means, const TwWindow *window, const int32_t *cells, int count,
                     bool kept) {
    if (kept)
        memcpy(means->tallies, means->tried, sizeof(TwTally) * (size_t)means->problem->term_count);
    for (int i = 0; i < count; i++)
        means->holder[means->tile_at[cells[i]]] = window->at[cells[i]];
}
