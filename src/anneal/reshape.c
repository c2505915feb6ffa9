/* Proposes rotations, refuses those that would break something, and cools. */
#include "anneal/reshape.h"

#include "anneal/cohesion.h"
#include "anneal/drift.h"
#include "base/random.h"

#include <float.h>

enum {
    STAGES = 40,
    POLISH = 3, /* under a limit, the last stages start from the best layout, and never break it */
    MOST_CACHED = 1000,
    TURNS = 2,       /* proposals for each region in its turn */
    DRIFT_EVERY = 6, /* stages */
    BURST = 64,      /* steps at one price */
    DRAWS = 256,
    SAMPLES = 512,
    POLL = 4096
};

/* As in tw_anneal, a constraint has a price, which rises while it is broken and falls while it
 * holds. Prices are relative to the one at which a move changes both costs alike. */
static const double PRICE_RANGE = 1e3, PRICE_STEP = 1.02;

typedef struct {
    TwField field;
    TwRandom random;
    int32_t *sizes[TW_MAX_LAYERS]; /* of each mass or group */
    double draws[DRAWS];           /* quantiles of the exponential distribution */
    double limit, fair_price;
    int64_t proposals;
    bool keeps_pairs;   /* since a cost would gain by shedding them */
    const bool *valued; /* NULL if all regions are */
    TwPairCount pairs, least_pairs;
} Run;

static int32_t random_step(const TwWindow *window, int32_t cell, uint64_t *bits) {
    int step = (int)((*bits & 255) * (unsigned)tw_window_kind(window, cell)->touches >> 8);
    *bits >>= 8;
    return tw_step(window, cell, step);
}

/* From a tile on the rim, roughly straight on until the land ends. */
static bool propose_chain(Run *run, TwRotation *move) {
    const TwWindow *window = &run->field.window;
    uint64_t bits = tw_random_bits(&run->random);
    TwPoint heading = {(double)(bits & 255) - 127.5, (double)(bits >> 8 & 255) - 127.5};
    heading = tw_times(heading, 1 / sqrt(tw_dot(heading, heading)));
    int longest = 2 + (int)((bits >> 16 & 255) * (bits >> 24 & 255) * (TW_LONGEST_MOVE - 1) >> 16);
    for (int32_t cell = move->cells[0]; move->count < longest;) {
        const TwKind *kind = tw_window_kind(window, cell);
        int best = 0;
        double most = -INFINITY;
        bits = tw_random_bits(&run->random);
        for (int k = 0; k < kind->touches; k++, bits >>= 5) {
            double worth = tw_dot(kind->towards[k], heading) * (k < kind->sides ? 1 : 0.5) +
                           (double)(bits & 31) / 40;
            best = worth > most ? k : best;
            most = tw_max(most, worth);
        }
        cell = tw_step(window, cell, best);
        for (int i = 0; i < move->count; i++)
            if (move->cells[i] == cell)
                return false;
        move->cells[move->count++] = cell;
        if (window->at[cell] < 0)
            return true;
    }
    return false;
}

static bool is_alone(const Run *run, int32_t region) {
    return run->sizes[0][run->field.problem->rules.layers[0][region]] == 1;
}

/* An island of one tile goes a few steps from its own cell, or from a region across the water. */
static bool propose_jump(Run *run, TwRotation *move, uint64_t bits) {
    const TwField *f = &run->field;
    int32_t cell = move->cells[0], region = f->window.at[cell];
    int32_t links =
        f->crossings.first ? f->crossings.first[region + 1] - f->crossings.first[region] : 0;
    if (links > 0 && bits % 4 == 0)
        cell = f->cell_of[f->crossings
                              .to[f->crossings.first[region] + (int32_t)(bits >> 2 & 255) % links]];
    int steps = 1 + (int)(bits >> 10 & 1) + (int)(bits >> 11 & 1);
    for (bits = tw_random_bits(&run->random); steps > 0; steps--) {
        cell = random_step(&f->window, cell, &bits);
        if (steps > 1 && f->spots[cell].frozen)
            return false;
    }
    move->cells[move->count++] = cell;
    return cell != move->cells[0];
}

/* In a large map a region at random is never in the cache, so there they take turns. */
static int32_t next_region(Run *run, uint32_t bits) {
    int32_t count = run->field.problem->tiles.count;
    if (count <= MOST_CACHED || run->field.problem->steps < (int64_t)STAGES * TURNS * count)
        return tw_scale_bits(bits, count);
    return (int32_t)(run->proposals++ / TURNS % count);
}

/* A swap or a cycle of three, with a cell nearby or beside a true neighbour's; or a chain. */
static bool propose(Run *run, TwRotation *move) {
    const TwField *f = &run->field;
    const TwWindow *window = &f->window;
    uint64_t bits = tw_random_bits(&run->random);
    int32_t region = next_region(run, (uint32_t)(bits >> 32)), cell = f->cell_of[region];
    unsigned choice = bits & 15;
    bits >>= 4;
    move->cells[0] = cell;
    move->count = 1;
    if (is_alone(run, region))
        return propose_jump(run, move, bits);
    if (choice < 9 && f->spots[cell].empty & ((1U << tw_window_kind(window, cell)->sides) - 1))
        return propose_chain(run, move);
    const TwGraph *neighbours = f->problem->ground ? &f->problem->ground->neighbours : NULL;
    int32_t degree = neighbours ? neighbours->first[region + 1] - neighbours->first[region] : 0;
    if (choice % 4 == 0 && degree > 0)
        cell =
            f->cell_of[neighbours
                           ->to[neighbours->first[region] + (int32_t)(bits >> 16 & 4095) % degree]];
    cell = move->cells[move->count++] = random_step(window, cell, &bits);
    if (choice % 4 == 1 && window->at[cell] >= 0)
        cell = move->cells[move->count++] = random_step(window, cell, &bits);
    return cell != move->cells[0];
}

static unsigned around(const TwWindow *window, int32_t cell, const int32_t *label, int32_t wanted) {
    unsigned mask = 0;
    for (int k = 0; k < tw_window_kind(window, cell)->touches; k++) {
        int32_t other = window->at[tw_step(window, cell, k)];
        mask |= (unsigned)(other >= 0 && label[other] == wanted) << k;
    }
    return mask;
}

static bool is_islet(const Run *run, int32_t region) {
    return run->field.problem->islets && run->field.problem->islets[region];
}

/* Whether a region at a cell would touch no other land than it may. */
static bool keeps_apart(const Run *run, int32_t cell, int32_t region) {
    const TwWindow *window = &run->field.window;
    const int32_t *mass = run->field.problem->rules.layers[0];
    for (int k = 0; k < tw_window_kind(window, cell)->touches; k++) {
        int32_t other = window->at[tw_step(window, cell, k)];
        if (other >= 0 && mass[other] != mass[region] && !is_islet(run, region) &&
            !is_islet(run, other))
            return false;
    }
    return true;
}

/* Whether that change opens no hole, and joins no land masses. */
static bool keeps_waters(const Run *run, int32_t cell, int32_t from, int32_t to) {
    const TwWindow *window = &run->field.window;
    const int32_t *mass = run->field.problem->rules.layers[0];
    if (from >= 0 && to >= 0)
        return mass[from] == mass[to] ||
               ((is_islet(run, from) || is_islet(run, to)) && keeps_apart(run, cell, to));
    const TwKind *kind = tw_window_kind(window, cell);
    unsigned empty = ~tw_taken_around(window, cell) & ((1U << kind->touches) - 1);
    if (to < 0)
        return empty & ((1U << kind->sides) - 1);
    return tw_joined_around(kind, empty) && keeps_apart(run, cell, to);
}

/* Whether a cell can pass from what it holds to a region, or to none. */
static bool may_pass(const Run *run, int32_t cell, int32_t to) {
    const TwWindow *window = &run->field.window;
    const TwReshaping *problem = run->field.problem;
    const TwKind *kind = tw_window_kind(window, cell);
    int32_t from = window->at[cell];
    unsigned sides = (1U << kind->sides) - 1;
    if (from >= 0 && to >= 0 && problem->within && problem->within[from] != problem->within[to])
        return false;
    if (!keeps_waters(run, cell, from, to))
        return false;
    for (int layer = 0; layer < problem->rules.layer_count; layer++) {
        const int32_t *label = problem->rules.layers[layer];
        if (from >= 0 && to >= 0 && label[from] == label[to])
            continue;
        if (from >= 0 && run->sizes[layer][label[from]] > 1 &&
            !tw_joined_around(kind, around(window, cell, label, label[from])))
            return false;
        if (to >= 0 && run->sizes[layer][label[to]] > 1 &&
            !(around(window, cell, label, label[to]) & sides))
            return false;
    }
    return true;
}

/* Plays the move cell by cell from its end. If no single change breaks anything, nor does the
 * whole. */
static bool is_safe(Run *run, const TwRotation *move) {
    TwWindow *window = &run->field.window;
    int32_t before[TW_LONGEST_MOVE] = {0};
    int next = move->count - 1;
    for (int i = 0; i < move->count; i++) {
        if (run->field.spots[move->cells[i]].frozen)
            return false;
        before[i] = window->at[move->cells[i]];
    }
    if (move->count == 2 && before[1] < 0 && is_alone(run, before[0])) { /* it leaves first */
        bool safe = may_pass(run, move->cells[0], -1);
        window->at[move->cells[0]] = -1;
        safe = safe && may_pass(run, move->cells[1], before[0]);
        window->at[move->cells[0]] = before[0];
        return safe;
    }
    for (; next >= 0; next--) {
        int32_t to = before[(next ? next : move->count) - 1];
        if (!may_pass(run, move->cells[next], to))
            break;
        window->at[move->cells[next]] = to;
    }
    for (int i = 0; i < move->count; i++)
        window->at[move->cells[i]] = before[i];
    return next < 0;
}

static TwPairCount pairs_at(const Run *run, int32_t cell) {
    const TwWindow *window = &run->field.window;
    int32_t region = window->at[cell];
    TwPairCount count = {0, 0};
    for (int k = 0; region >= 0 && k < tw_window_kind(window, cell)->sides; k++) {
        int32_t other = window->at[tw_step(window, cell, k)];
        count.all += other >= 0;
        count.valued += other >= 0 && (!run->valued || (run->valued[region] && run->valued[other]));
    }
    return count;
}

static void count_pairs(Run *run) {
    TwPairCount twice = {0, 0};
    for (int32_t i = 0; run->keeps_pairs && i < run->field.problem->tiles.count; i++)
        twice = tw_add_pairs(twice, 1, pairs_at(run, run->field.cell_of[i]));
    run->pairs = (TwPairCount){twice.all / 2, twice.valued / 2};
}

static TwPairCount pairs_after(Run *run, const TwRotation *move) {
    int32_t *at = run->field.window.at, before[TW_LONGEST_MOVE] = {0};
    TwPairCount pairs = run->pairs;
    for (int i = 0; i < move->count; i++)
        before[i] = at[move->cells[i]];
    for (int i = 0; i < move->count; i++) {
        pairs = tw_add_pairs(pairs, -1, pairs_at(run, move->cells[i]));
        at[move->cells[i]] = before[(i ? i : move->count) - 1];
        pairs = tw_add_pairs(pairs, 1, pairs_at(run, move->cells[i]));
    }
    for (int i = 0; i < move->count; i++)
        at[move->cells[i]] = before[i];
    return pairs;
}

static void try_move(Run *run, const TwRotation *move, double allowed) {
    TwPairCount pairs = run->keeps_pairs ? pairs_after(run, move) : run->pairs;
    /* An island that drifts away can leave too few, and then no move may leave fewer. */
    bool enough = tw_enough_pairs(pairs, run->least_pairs) || tw_enough_pairs(pairs, run->pairs);
    if (enough && tw_field_try(&run->field, move, allowed))
        run->pairs = pairs;
}

/* `false` is a mean over pairs too, but `rough` puts a price on each pair that it sheds. */
static bool gains_by_shedding(const TwReshaping *problem) {
    const double *weight = problem->weights.of, *limit_weight = problem->limit_weights.of;
    return tw_any_over_pairs(problem->terms, problem->term_count) ||
           (weight[TW_LOST_FALSE] != 0 && weight[TW_LOST_ROUGH] <= 0) ||
           (limit_weight[TW_LOST_FALSE] != 0 && limit_weight[TW_LOST_ROUGH] <= 0);
}

static void keep_if_best(const Run *run, TwReshaping *problem) {
    const TwField *f = &run->field;
    TwCost now = tw_field_cost(f, &f->sums);
    double cost = now.objective / problem->tiles.count;
    if (!(cost < problem->cost) || now.constraint > run->limit ||
        !tw_enough_pairs(run->pairs, run->least_pairs))
        return;
    problem->cost = cost;
    for (int32_t i = 0; i < problem->tiles.count; i++)
        problem->tiles.at[i] = tw_window_centre(&f->window, f->cell_of[i]);
    for (int32_t i = 0; i < problem->contact_count; i++)
        problem->contacts[i].kept = f->shared_sides[i] > 0;
}

/* How much a move changes the two costs, on average. */
static TwCost sample_moves(Run *run) {
    TwField *f = &run->field;
    TwCost now = tw_field_cost(f, &f->sums), sum = {0, 0};
    int count = 0;
    for (int i = 0; i < 16 * SAMPLES && count < SAMPLES; i++) {
        TwRotation move;
        if (!propose(run, &move) || !is_safe(run, &move))
            continue;
        f->ceiling = -DBL_MAX; /* so that the move is costed in full, and then refused */
        tw_field_try(f, &move, INFINITY);
        TwCost then = tw_field_cost(f, &f->tried);
        sum.objective += fabs(then.objective - now.objective);
        sum.constraint += fabs(then.constraint - now.constraint);
        count++;
    }
    f->ceiling = INFINITY;
    return count ? (TwCost){sum.objective / count, sum.constraint / count} : sum;
}

static void adjust_price(Run *run) {
    TwField *f = &run->field;
    bool broken = tw_field_cost(f, &f->sums).constraint > run->limit;
    double price = broken ? f->price * PRICE_STEP : f->price / PRICE_STEP;
    tw_field_set_price(
        f, tw_min(tw_max(price, run->fair_price / PRICE_RANGE), run->fair_price * PRICE_RANGE));
}

static TwStatus cool(TwJob *job, Run *run, TwReshaping *problem) {
    TwField *f = &run->field;
    bool limited = isfinite(run->limit);
    /* Only links across water can tell an island where to go. */
    bool drifts =
        f->straits.first && !limited && problem->steps >= 100 * (int64_t)problem->tiles.count;
    for (int stage = 0; stage < STAGES; stage++) {
        double cooled =
            pow(problem->last_heat / tw_max(problem->first_heat, 1e-300), stage / (STAGES - 2.0));
        double heat = stage == STAGES - 1 ? 0 : problem->first_heat * tw_min(cooled, 1);
        if (limited && stage >= STAGES - POLISH) {
            tw_field_set(f, problem->tiles);
            count_pairs(run);
            f->ceiling = run->limit;
        }
        if (limited && heat == 0) /* what is left of the slack is free */
            tw_field_set_price(f, run->fair_price / PRICE_RANGE);
        for (int64_t step = problem->steps / STAGES; step > 0; step--) {
            TwRotation move;
            if (propose(run, &move) && is_safe(run, &move))
                try_move(run, &move,
                         heat * run->draws[tw_random_bits(&run->random) % DRAWS] - 1e-9);
            if (limited && step % BURST == 0)
                adjust_price(run);
            if (step % POLL != 0)
                continue;
            TW_TRY(tw_poll(job));
            if (limited &&
                f->priced - f->price * run->limit < problem->cost * problem->tiles.count) {
                tw_field_refresh(f);
                keep_if_best(run, problem);
            }
        }
        tw_field_refresh(f);
        if (drifts && stage % DRIFT_EVERY == 0)
            TW_TRY(tw_drift(job, f, run->sizes[0]));
        count_pairs(run);
        keep_if_best(run, problem);
        TW_TRY(tw_report(job, (stage + 1.0) / STAGES));
    }
    return TW_OK;
}

TwStatus tw_reshape(TwJob *job, TwReshaping *problem) {
    Run run = {.random = tw_random(problem->seed, 0)};
    TwField *f = &run.field;
    int32_t count = problem->tiles.count;
    for (int layer = 0; layer < problem->rules.layer_count; layer++) {
        run.sizes[layer] = TW_NEW(job, int32_t, count);
        for (int32_t i = 0; run.sizes[layer] && i < count; i++)
            run.sizes[layer][problem->rules.layers[layer][i]]++;
    }
    TW_TRY(tw_field_create(job, problem, f));
    run.keeps_pairs = gains_by_shedding(problem);
    if (problem->term_count > 0)
        run.valued = tw_valued_regions(job, &problem->arena, problem->terms, problem->term_count);
    TW_TRY(job->status);
    count_pairs(&run);
    run.least_pairs = run.pairs;
    for (int i = 0; i < DRAWS; i++)
        run.draws[i] = -log((i + 0.5) / DRAWS);
    problem->cost = INFINITY;
    run.limit = tw_field_cost(f, &f->sums).constraint + problem->slack * count;
    keep_if_best(&run, problem);
    if (problem->sampling) {
        problem->change = sample_moves(&run).objective;
        return TW_OK;
    }
    if (problem->steps == 0)
        return TW_OK;
    if (isfinite(run.limit)) {
        TwCost sizes = sample_moves(&run);
        run.fair_price = sizes.constraint > 0 ? sizes.objective / sizes.constraint : 1;
        tw_field_set_price(f, run.fair_price);
    }
    return cool(job, &run, problem);
}
