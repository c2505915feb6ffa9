/* Makes the counts exact. The cheapest flip across each border is an edge between two holders, and
 * cells are passed along the cheapest paths from those with too many to those with too few. The sea
 * gives and takes any number. */
#include "anneal/patches.h"

/* So many rounds in a row may bring the counts no nearer. */
enum { PATIENCE = 12 };

typedef struct {
    int32_t from, to, cell; /* nodes: a holder plus 1 */
    double energy;
} Gift;

typedef struct {
    TwPatches *p;
    Gift *gifts;
    int32_t gift_count;
    int32_t *gift_at; /* for each meeting's slot and each way, a gift plus 1 */
    double *distance;
    int32_t *next; /* for each node, the gift that leads towards the nearest end, or -1 */
} Market;

static int32_t surplus(const TwPatches *p, int32_t node) {
    return node == 0 ? 0 : p->patches[node - 1].size - p->patches[node - 1].count;
}

/* With the pressures, at which every border is about at rest. */
static double priced_energy(TwPatches *p, const TwFlip *flip) {
    double gain = flip->to == TW_SEA ? 0 : p->patches[flip->to].pressure;
    double loss = flip->from == TW_SEA ? 0 : p->patches[flip->from].pressure;
    return tw_flip_energy(p, flip, INFINITY) + gain - loss;
}

/* A region of one cell passes a cell on only after it has taken one. So its gift is priced as if it
 * could be made, and chosen when its turn comes. */
static void offer(Market *m, const TwFlip *flip) {
    TwPatches *p = m->p;
    double energy = 4 * p->stiffness;
    if (flip->from == TW_SEA || p->patches[flip->from].size > 1) {
        if (!tw_may_flip(p, flip, false))
            return;
        energy = priced_energy(p, flip);
    } else if (surplus(p, flip->from + 1) < 0) {
        return;
    }
    size_t slot = 2 * (size_t)(tw_meeting(p, flip->from, flip->to) - p->meetings);
    int32_t *index = &m->gift_at[slot + (flip->from < flip->to)];
    if (*index == 0)
        *index = ++m->gift_count;
    else if (m->gifts[*index - 1].energy <= energy)
        return;
    m->gifts[*index - 1] = (Gift){flip->from + 1, flip->to + 1, flip->cell, energy};
}

static void gather_gifts(Market *m) {
    const TwPatches *p = m->p;
    for (int32_t i = 0; i < p->border_count; i++) {
        TwFlip flip = tw_flip_at(p, p->border[i]);
        for (int k = 0; k < flip.kind->sides && !p->cells[flip.cell].frozen; k++) {
            if (flip.around[k] != flip.from && flip.around[k] != flip.to) {
                flip.to = flip.around[k];
                offer(m, &flip);
            }
        }
    }
}

/* By Bellman and Ford. With a `sense` of 1 the paths follow gifts to a holder that can take a cell,
 * and with -1 they run back to one that can give. `jitter` varies paths that have failed. */
static void find_paths(Market *m, int sense, TwRandom *random, double jitter) {
    for (int32_t node = 0; node <= m->p->count; node++) {
        m->distance[node] = node == 0 || sense * surplus(m->p, node) < 0 ? 0 : INFINITY;
        m->next[node] = -1;
    }
    for (Gift *gift = m->gifts; gift < m->gifts + m->gift_count; gift++)
        gift->energy = tw_max(gift->energy, 0) + 0.02 + jitter * tw_random_unit(random);
    for (bool changed = true; changed;) {
        changed = false;
        for (int32_t i = 0; i < m->gift_count; i++) {
            const Gift *gift = &m->gifts[i];
            int32_t near = sense > 0 ? gift->to : gift->from, far = gift->from + gift->to - near;
            if (m->distance[near] + gift->energy < m->distance[far]) {
                m->distance[far] = m->distance[near] + gift->energy;
                m->next[far] = i;
                changed = true;
            }
        }
    }
}

/* Makes the best flip between the two at the gift's cell or near it, unless earlier flips have made
 * them all much dearer than it was offered at. */
static bool give(TwPatches *p, Gift *gift) {
    TwFlip best = {.cell = -1};
    double least = gift->energy + p->stiffness;
    if (gift->cell < 0)
        return false;
    for (int step = -1; step < tw_window_kind(&p->window, gift->cell)->touches; step++) {
        int32_t cell = step < 0 ? gift->cell : tw_step(&p->window, gift->cell, step);
        if (p->window.at[cell] != gift->from - 1 || p->cells[cell].frozen)
            continue;
        TwFlip flip = tw_flip_at(p, cell);
        for (int k = 0; k < flip.kind->sides; k++)
            flip.to = flip.around[k] == gift->to - 1 ? flip.around[k] : flip.to;
        if (flip.to == flip.from || !tw_may_flip(p, &flip, false))
            continue;
        double energy = priced_energy(p, &flip);
        if (energy <= least) {
            least = energy;
            best = flip;
        }
    }
    gift->cell = best.cell;
    if (best.cell >= 0)
        tw_flip(p, &best);
    return best.cell >= 0;
}

/* Each path is played from its giving end, so that no region runs out of cells on the way. */
static void pass_along(Market *m, int32_t start, int sense, int32_t *path) {
    int32_t length = 0, node = start;
    for (; m->next[node] >= 0; length++) {
        const Gift *gift = &m->gifts[path[length] = m->next[node]];
        if (gift->cell < 0)
            return;
        node = sense > 0 ? gift->to : gift->from;
    }
    if (node != 0 && sense * surplus(m->p, node) >= 0)
        return;
    for (int32_t i = 0; i < length; i++)
        if (!give(m->p, &m->gifts[path[sense > 0 ? i : length - 1 - i]]))
            return;
}

static int64_t cells_astray(const TwPatches *p) {
    int64_t astray = 0;
    for (int32_t node = 1; node <= p->count; node++)
        astray += surplus(p, node) < 0 ? -surplus(p, node) : surplus(p, node);
    return astray;
}

TwStatus tw_settle_counts(TwJob *job, TwPatches *p, TwRandom *random, bool *exact) {
    int64_t astray = cells_astray(p), fewest = astray;
    for (int idle = 0; astray > 0 && idle < PATIENCE;) {
        TW_TRY(tw_patches_refresh(job, p));
        TwMark mark = tw_mark(job);
        Market m = {p, TW_NEW(job, Gift, 2 * (size_t)p->meeting_count),
                    .gift_at = TW_NEW(job, int32_t, 2 * (size_t)p->meeting_slots),
                    .distance = TW_NEW(job, double, p->count + 1),
                    .next = TW_NEW(job, int32_t, p->count + 1)};
        int32_t *path = TW_NEW(job, int32_t, p->count + 1);
        TW_TRY(job->status);
        gather_gifts(&m);
        for (int sense = 1; sense >= -1; sense -= 2) {
            find_paths(&m, sense, random, idle * p->stiffness);
            for (int32_t node = 1; node <= p->count; node++)
                if (sense * surplus(p, node) > 0)
                    pass_along(&m, node, sense, path);
        }
        tw_release(job, mark);
        astray = cells_astray(p);
        idle = astray < fewest ? 0 : idle + 1;
        fewest = astray < fewest ? astray : fewest;
    }
    *exact = astray == 0;
    return TW_OK;
}
