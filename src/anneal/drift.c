/* Tries each step of each island, and computes the whole cost afresh. */
#include "anneal/drift.h"

enum { MOST_ISLANDS = 12 };

static bool is_open_water(const TwField *f, int32_t cell, int32_t mass) {
    const int32_t *mass_of = f->problem->rules.layers[0];
    for (int k = -1; k < tw_window_kind(&f->window, cell)->touches; k++) {
        int32_t other = f->window.at[k < 0 ? cell : tw_step(&f->window, cell, k)];
        if (other >= 0 && mass_of[other] != mass)
            return false;
    }
    return true;
}

/* Writes the layout with one mass moved, and returns whether it can be. */
static bool shifted(const TwField *f, int32_t mass, TwPoint step, TwPoints tiles) {
    for (int32_t region = 0; region < tiles.count; region++) {
        int32_t from = f->cell_of[region];
        tiles.at[region] = f->centres[from];
        if (f->problem->rules.layers[0][region] != mass)
            continue;
        TwPoint wanted = tw_plus(f->centres[from], step);
        int32_t to = tw_window_cell(&f->window, wanted);
        if (to < 0 || f->spots[from].frozen || f->spots[to].frozen ||
            tw_distance2(f->centres[to], wanted) > 1e-6 ||
            tw_window_kind(&f->window, to)->shape != tw_window_kind(&f->window, from)->shape ||
            !is_open_water(f, to, mass))
            return false;
        tiles.at[region] = f->centres[to];
    }
    return true;
}

static void drift_mass(TwField *f, int32_t mass, TwPoints before, TwPoints after) {
    const TwKind *kind = &f->window.tiling->kinds[0];
    double least = f->priced - 1e-6;
    int best = -1;
    for (int32_t region = 0; region < before.count; region++)
        before.at[region] = f->centres[f->cell_of[region]];
    for (int k = 0; k < kind->touches; k++) {
        if (!shifted(f, mass, kind->towards[k], after))
            continue;
        tw_field_set(f, after);
        if (f->priced < least) {
            least = f->priced;
            best = k;
        }
        tw_field_place(f, before);
    }
    bool moves = best >= 0 && shifted(f, mass, kind->towards[best], after);
    tw_field_set(f, moves ? after : before);
}

/* Masses are ranked by size, and then by number. Returns the one after `last`, or -1. */
static int32_t next_largest(const int32_t *sizes, int32_t count, int32_t last) {
    int32_t next = -1;
    for (int32_t mass = 0; mass < count; mass++) {
        bool later =
            last < 0 || sizes[mass] < sizes[last] || (sizes[mass] == sizes[last] && mass > last);
        if (later && sizes[mass] > 1 && (next < 0 || sizes[mass] > sizes[next]))
            next = mass;
    }
    return next;
}

TwStatus tw_drift(TwJob *job, TwField *f, const int32_t *sizes) {
    int32_t count = f->problem->tiles.count, mass = next_largest(sizes, count, -1);
    TwMark mark = tw_mark(job);
    TwPoints before = {TW_NEW(job, TwPoint, count), count};
    TwPoints after = {TW_NEW(job, TwPoint, count), count};
    for (int tried = 0; mass >= 0 && tried < MOST_ISLANDS; tried++) {
        TW_TRY(tw_poll(job));
        mass = next_largest(sizes, count, mass);
        if (mass >= 0)
            drift_mass(f, mass, before, after);
    }
    tw_release(job, mark);
    return job->status;
}
