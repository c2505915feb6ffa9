/* Sweeps over the borders, cools, and keeps each region's pressure where its count holds. */
#include "anneal/potts.h"

#include "anneal/patches.h"

enum { DRAWS = 256, ATTEMPTS = 8, LOOSENING_SWEEPS = 30, SHOVE_SWEEPS = 8 };

/* A count's stiffness rises as the heat falls. Pressure follows a count's error at this share of
 * the stiffness in each sweep: the two are an augmented Lagrangian. */
static const double FIRST_STIFFNESS = 0.6, LAST_STIFFNESS = 2.5, PRESSURE_RATE = 0.05;

/* Beyond this error, in units of a region's give, the push back grows no more: else a start that is
 * far off would tear its contacts. */
static const double STIFF_RANGE = 3;

typedef struct {
    TwPatches patches;
    TwRandom random;
    double draws[DRAWS]; /* quantiles of the exponential distribution */
} Run;

static double error_of(const TwPatch *patch, double more) {
    double error = (patch->size + more - patch->count) * patch->give;
    return tw_max(-STIFF_RANGE, tw_min(error, STIFF_RANGE));
}

/* What it costs a holder to gain a cell (1), or to lose one (-1). */
static double count_energy(const TwPatches *p, int32_t holder, int sense) {
    if (holder == TW_SEA)
        return 0;
    const TwPatch *patch = &p->patches[holder];
    return sense * (patch->pressure + 2 * p->stiffness * error_of(patch, sense * 0.5));
}

/* Gives the flip a taker from across one of its sides, if there is any other holder. */
static bool choose_taker(TwFlip *flip, uint32_t bits) {
    int32_t others[TW_MAX_CORNERS + 1], count = 0;
    for (int k = 0; k < flip->kind->sides; k++) {
        others[count] = flip->around[k];
        count += flip->around[k] != flip->from;
    }
    if (count > 0)
        flip->to = others[tw_scale_bits(bits, count)];
    return count > 0;
}

static void sweep(Run *run, double heat) {
    TwPatches *p = &run->patches;
    for (int32_t turns = p->border_count; turns > 0 && p->border_count > 0; turns--) {
        uint64_t bits = tw_random_bits(&run->random);
        int32_t index = tw_scale_bits((uint32_t)(bits >> 32), p->border_count);
        TwFlip flip = tw_flip_at(p, p->border[index]);
        if (!choose_taker(&flip, (uint32_t)bits)) {
            p->cells[flip.cell].listed = false;
            p->border[index] = p->border[--p->border_count];
            continue;
        }
        if (!tw_may_flip(p, &flip, (bits >> 8 & 63) == 0))
            continue;
        double allowed = heat * run->draws[bits % DRAWS] - count_energy(p, flip.from, -1) -
                         count_energy(p, flip.to, 1);
        if (tw_flip_energy(p, &flip, allowed) < allowed)
            tw_flip(p, &flip);
    }
}

static TwStatus step(TwJob *job, Run *run, double heat) {
    TwPatches *p = &run->patches;
    tw_pull_for_wishes(p);
    sweep(run, heat);
    double rate = PRESSURE_RATE * p->stiffness;
    for (TwPatch *patch = p->patches; patch < p->patches + p->count; patch++)
        patch->pressure += rate * error_of(patch, 0);
    return tw_patches_refresh(job, p);
}

static double sample_flips(Run *run) {
    TwPatches *p = &run->patches;
    TwTally change = {0, 0};
    for (int32_t i = 0; i < p->border_count; i++) {
        TwFlip flip = tw_flip_at(p, p->border[i]);
        if (choose_taker(&flip, (uint32_t)tw_random_bits(&run->random)) &&
            tw_may_flip(p, &flip, false)) {
            change.sum += fabs(tw_flip_energy(p, &flip, INFINITY));
            change.count++;
        }
    }
    return tw_mean(change);
}

/* Region by region. */
static TwStatus hand_over(TwJob *job, const TwPatches *p, TwHoldings result) {
    int32_t *next = TW_NEW(job, int32_t, p->count);
    TW_TRY(job->status);
    for (int32_t i = 1; i < p->count; i++)
        next[i] = next[i - 1] + p->patches[i - 1].count;
    for (int32_t cell = 0; cell < p->window.count; cell++) {
        int32_t region = p->window.at[cell];
        if (region != TW_SEA) {
            result.tiles.at[next[region]] = tw_window_centre(&p->window, cell);
            result.holder[next[region]++] = region;
        }
    }
    return TW_OK;
}

TwStatus tw_potts(TwJob *job, TwPotts *problem) {
    Run run = {.random = tw_random(problem->seed, 0)};
    TwPatches *p = &run.patches;
    TW_TRY(tw_patches(job, problem, p));
    if (problem->sampling) {
        problem->change = sample_flips(&run);
        return TW_OK;
    }
    for (int i = 0; i < DRAWS; i++)
        run.draws[i] = -log((i + 0.5) / DRAWS);
    double cooling = tw_min(problem->last_heat / tw_max(problem->first_heat, 1e-300), 1);
    for (int32_t i = 0; i < problem->sweeps; i++) {
        double done = (double)i / problem->sweeps;
        p->stiffness = FIRST_STIFFNESS * pow(LAST_STIFFNESS / FIRST_STIFFNESS, done * done);
        if (i % SHOVE_SWEEPS == 0)
            tw_find_shoves(p);
        TW_TRY(step(job, &run, problem->first_heat * pow(cooling, done)));
        TW_TRY(tw_report(job, done));
    }
    p->stiffness = LAST_STIFFNESS;
    TW_TRY(tw_settle_counts(job, p, &run.random, &problem->exact));
    for (int attempt = 1; attempt < ATTEMPTS && !problem->exact; attempt++) {
        p->stiffness *= 1.5;
        for (int i = LOOSENING_SWEEPS; i > 0; i--)
            TW_TRY(step(job, &run, 0.3 * attempt * i / LOOSENING_SWEEPS));
        TW_TRY(tw_settle_counts(job, p, &run.random, &problem->exact));
    }
    return problem->exact ? hand_over(job, p, problem->result) : TW_OK;
}
