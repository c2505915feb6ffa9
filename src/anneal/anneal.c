/* The annealer: its temperatures, the price of its constraint, and its restarts.
 *
 * Refusing every swap past the limit freezes the search against it. So the constraint is added to
 * the objective at a price, which rises while the limit is broken and falls while it holds, and
 * only layouts within the limit are remembered. */
#include "anneal/anneal.h"

#include "anneal/board.h"
#include "anneal/cohesion.h"
#include "anneal/moves.h"
#include "base/parallel.h"

#include <stdlib.h>
#include <string.h>

enum {
    BURST = 128,  /* swaps of one kind, at one price */
    STAGES = 100, /* temperatures */
    SAMPLES = 256,
    DRAWS = 256,
    POLISH = 3 /* the last stages, which start from the best layout and never break the limit */
};

/* The first temperature is a share of the mean change that a swap makes at the start. The last is a
 * share of a small change, sampled anew at each stage since changes shrink as the layout settles.
 */
static const double FIRST_HEAT = 0.6, LAST_HEAT = 0.06, SMALL_QUANTILE = 0.25;

/* Prices are relative to the one at which a swap changes both costs alike. Without bounds, a price
 * winds up where the slack is tiny, and takes too long to come back. */
static const double FIRST_PRICE = 10, PRICE_RANGE = 1e4, PRICE_STEP = 1.04;

typedef struct {
    const TwAnnealing *problem;
    const int32_t *start;
    TwMoves moves;
    double draws[DRAWS]; /* quantiles of the exponential distribution, to save a logarithm a swap */
    int32_t *results;    /* a layout for each restart */
    double *objectives;
} Shared;

typedef struct {
    const Shared *shared;
    TwBoard board;
    TwGuard *guard; /* NULL without rules */
    TwCohesion cohesion;
    TwRandom random;
    double temperature, limit, pull;
    double price, lowest_price, highest_price;
    double ceiling; /* a swap that takes the constraint above this is refused */
    int32_t *best;
    double best_objective;
    /* The tiles that have changed since `best`, so that remembering a layout is cheap. */
    int32_t *changed, changed_count;
    bool *has_changed;
} Run;

static inline void note_change(Run *run, int32_t tile) {
    run->changed[run->changed_count] = tile;
    run->changed_count += !run->has_changed[tile];
    run->has_changed[tile] = true;
}

static inline void note_swap(Run *run, TwPair swap) {
    note_change(run, swap.a);
    note_change(run, swap.b);
    if (run->board.cost.objective >= run->best_objective || run->board.cost.constraint > run->limit)
        return;
    run->best_objective = run->board.cost.objective;
    while (run->changed_count > 0) {
        int32_t tile = run->changed[--run->changed_count];
        run->best[tile] = run->board.holder[tile];
        run->has_changed[tile] = false;
    }
}

static double priced(const Run *run, TwCost cost) {
    return cost.objective + run->price * cost.constraint;
}

static inline bool breaks_rules(Run *run, TwPair swap) {
    return run->guard && !tw_guard_allows(run->guard, run->board.holder, run->board.tile_of, swap);
}

/* `allowed` is how much worse the swap may be, in temperatures. */
static bool try_slowly(Run *run, TwPair swap, double allowed) {
    TwBoard *board = &run->board;
    const TwArena *arena = &board->problem->arena;
    TwTally after[TW_MAX_TERMS];
    int32_t a = board->holder[swap.a], b = board->holder[swap.b];
    if (a == b)
        return false;
    TwPoint p = arena->tiles.at[swap.a], q = arena->tiles.at[swap.b];
    if (a >= 0)
        allowed -=
            run->pull * (tw_distance2(arena->sites.at[a], q) - tw_distance2(arena->sites.at[a], p));
    if (b >= 0)
        allowed -=
            run->pull * (tw_distance2(arena->sites.at[b], p) - tw_distance2(arena->sites.at[b], q));
    TwCost change = tw_board_try(board, swap, after);
    if (!(priced(run, change) < run->temperature * allowed) ||
        board->cost.constraint + change.constraint > run->ceiling || breaks_rules(run, swap) ||
        !tw_cohesion_admits(&run->cohesion, board->holder, board->tile_of, swap))
        return false;
    tw_board_swap(board, swap, after);
    return true;
}

/* Inlined so that each kind of move gets a loop of its own. */
__attribute__((always_inline)) static inline void try_swaps(Run *run, TwMoveKind kind, bool uneven,
                                                            int count) {
    const Shared *shared = run->shared;
    TwBoard *board = &run->board;
    TwRandom random = run->random;
    const double temperature = run->temperature, pull = temperature * run->pull;
    double space = priced(run, board->per_distortion), data = priced(run, board->per_correlation);
    while (count-- > 0) {
        uint64_t bits = tw_random_bits(&random);
        TwPair swap =
            tw_propose(shared->problem, &shared->moves, kind, board->holder, board->tile_of, bits);
        double allowed = shared->draws[bits >> 56];
        if (tw_board_is_quick(board, swap)) {
            TwQuickChange change = tw_quick_change(board, swap, uneven);
            double worse =
                space * change.distortion + data * change.correlation + pull * change.displacement;
            if (!(worse < temperature * allowed) || swap.a == swap.b ||
                board->cost.constraint + tw_quick_cost(board, change).constraint > run->ceiling ||
                breaks_rules(run, swap))
                continue;
            tw_board_quick_swap(board, swap, change);
        } else if (try_slowly(run, swap, allowed)) {
            space = priced(run, board->per_distortion);
            data = priced(run, board->per_correlation);
        } else {
            continue;
        }
        note_swap(run, swap);
    }
    run->random = random;
}

static void burst(Run *run, int count) {
    TwMoveKind kind = tw_choose_move(&run->shared->moves, &run->random);
    if (run->shared->problem->rules.uneven)
        try_swaps(run, kind, true, count);
    else if (kind == TW_MOVE_NEAR)
        try_swaps(run, TW_MOVE_NEAR, false, count);
    else if (kind == TW_MOVE_ANY)
        try_swaps(run, TW_MOVE_ANY, false, count);
    else if (kind == TW_MOVE_ALIKE)
        try_swaps(run, TW_MOVE_ALIKE, false, count);
    else
        try_swaps(run, TW_MOVE_HOME, false, count);
    double price =
        run->board.cost.constraint > run->limit ? run->price * PRICE_STEP : run->price / PRICE_STEP;
    run->price = tw_min(tw_max(price, run->lowest_price), run->highest_price);
}

static int ascending(const void *left, const void *right) {
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* How much swaps change the two costs here and now. */
typedef struct {
    TwCost mean;
    double small; /* a low quantile of the objective's changes */
} Sizes;

static Sizes sample_swaps(Run *run) {
    const Shared *shared = run->shared;
    Sizes sizes = {{0, 0}, 0};
    double changes[SAMPLES];
    int count = 0;
    for (int i = 0; i < SAMPLES; i++) {
        TwTally after[TW_MAX_TERMS];
        TwPair swap = tw_propose(shared->problem, &shared->moves, TW_MOVE_NEAR, run->board.holder,
                                 run->board.tile_of, tw_random_bits(&run->random));
        if (swap.a == swap.b)
            continue;
        TwCost change = tw_board_try(&run->board, swap, after);
        sizes.mean.objective += fabs(change.objective) / SAMPLES;
        sizes.mean.constraint += fabs(change.constraint) / SAMPLES;
        if (fabs(change.objective) > 1e-13 * fabs(run->board.cost.objective))
            changes[count++] = fabs(change.objective);
    }
    qsort(changes, (size_t)count, sizeof *changes, ascending);
    sizes.small = count ? changes[(int)(count * SMALL_QUANTILE)] : 0;
    return sizes;
}

static TwStatus cool(TwJob *job, Run *run) {
    const TwAnnealing *problem = run->shared->problem;
    Sizes sizes = sample_swaps(run);
    run->temperature = problem->heat * FIRST_HEAT * sizes.mean.objective;
    double price = 0;
    if (isfinite(problem->slack) && sizes.mean.constraint > 0)
        price = sizes.mean.objective / sizes.mean.constraint;
    run->price = price * FIRST_PRICE;
    run->lowest_price = price / PRICE_RANGE;
    run->highest_price = price * PRICE_RANGE;
    run->ceiling = INFINITY;
    run->pull = problem->pull / problem->arena.tiles.count;
    for (int stage = 0; stage < STAGES; stage++) {
        if (stage == STAGES - POLISH) {
            tw_board_set(&run->board, run->best);
            tw_cohesion_set(&run->cohesion, run->best);
            run->ceiling = run->limit;
        }
        if (stage == STAGES - 1)
            run->temperature = 0;
        int64_t left = problem->swaps / STAGES + (stage < problem->swaps % STAGES);
        for (; left > 0; left -= BURST) {
            burst(run, left < BURST ? (int)left : BURST);
            TW_TRY(tw_poll(job));
        }
        TW_TRY(tw_report(job, (stage + 1.0) / STAGES));
        tw_board_set(&run->board, run->board.holder);
        double last = LAST_HEAT * sample_swaps(run).small;
        if (last > 0 && last < run->temperature)
            run->temperature *= pow(last / run->temperature, 1.0 / (STAGES - stage));
    }
    return TW_OK;
}

static TwStatus restart(TwJob *job, int32_t index, void *data) {
    Shared *shared = data;
    const TwAnnealing *problem = shared->problem;
    size_t tiles = (size_t)problem->arena.tiles.count;
    Run run = {.shared = shared,
               .random = tw_random(problem->seed, (uint64_t)index),
               .best = shared->results + tiles * index,
               .changed = TW_NEW(job, int32_t, tiles + 1),
               .has_changed = TW_NEW(job, bool, tiles)};
    TW_TRY(tw_board(job, problem, &run.board));
    TwGuard guard;
    const TwRules *rules = &problem->rules;
    TW_TRY(tw_guard(job, rules, &problem->arena, problem->side_counts, &guard));
    if (rules->layer_count > 0 || rules->wish_count > 0 || rules->on_rim)
        run.guard = &guard;
    TW_TRY(tw_cohesion(job, &guard, problem->terms, problem->term_count, shared->start,
                       &run.cohesion));
    tw_board_set(&run.board, shared->start);
    memcpy(run.best, shared->start, tiles * sizeof *run.best);
    TwCost start = run.board.cost;
    double limit = start.constraint + problem->slack;
    run.best_objective = start.objective;
    /* The running sums are rounded: stay clear of the limit by more than they can be off. */
    run.limit = isfinite(limit) ? limit - 1e-10 * (fabs(limit) + fabs(start.constraint)) : limit;
    TW_TRY(cool(job, &run));
    tw_board_set(&run.board, run.best);
    TwCost end = run.board.cost;
    bool better = end.constraint <= limit && end.objective < start.objective;
    shared->objectives[index] = better ? end.objective : INFINITY;
    return TW_OK;
}

TwStatus tw_anneal(TwJob *job, const TwAnnealing *problem, int32_t *holder) {
    size_t tiles = (size_t)problem->arena.tiles.count;
    Shared shared = {.problem = problem,
                     .start = holder,
                     .results = tw_alloc(job, (size_t)problem->restarts, tiles * sizeof *holder),
                     .objectives = TW_NEW(job, double, problem->restarts)};
    TW_TRY(tw_moves(job, problem, &shared.moves));
    if (shared.moves.free_count < 2 || problem->restarts < 1 || problem->swaps < 1)
        return TW_OK;
    for (int i = 0; i < DRAWS; i++)
        shared.draws[i] = -log((i + 0.5) / DRAWS);
    TW_TRY(tw_parallel(job, problem->restarts, restart, &shared));
    int32_t best = 0;
    for (int32_t i = 1; i < problem->restarts; i++)
        best = shared.objectives[i] < shared.objectives[best] ? i : best;
    if (isfinite(shared.objectives[best]))
        memcpy(holder, shared.results + tiles * best, tiles * sizeof *holder);
    return TW_OK;
}
