/* For each land mass: an exact assignment to the free cells, a channel to each sea that this closed
 * by accident, and then the repairs of tw_make_whole. */
#include "layout/settle.h"

#include "layout/assign.h"
#include "layout/whole.h"

#include <stdlib.h>

enum { MOST_CHANNELS = 64, MARGIN = 3, WIDER_MARGINS = 2 };

/* What the cells of the whole map hold, beside -1 for nothing. */
enum { BY_ISLET, BY_LAND, TAKEN };

/* How far a site's weight spreads, in tiles; and the density below which a cell is water. One cell
 * that is missing from a full grid has about 0.37. */
static const double SPREAD = 0.5, WATER = 0.42;

typedef struct {
    TwSettling *problem;
    TwWindow all;
    int32_t *position; /* of each site in its mass */
} Work;

typedef struct {
    const int32_t *regions;
    TwPoints sites;
    bool islet;
    TwWindow window;
    double *density; /* of its sites; below 0 in a cell that it may not have */
    int32_t *cells, *tile_of, *piece, *queue, *from;
    TwPoint *centres;
} Mass;

static void add_density(Mass *m, TwPoint site) {
    const TwWindow *window = &m->window;
    TwPoint reach = {3 * SPREAD, 3 * SPREAD};
    TwPlace low = tw_place_at(window->tiling, tw_minus(site, reach));
    TwPlace high = tw_place_at(window->tiling, tw_plus(site, reach));
    double peak = window->tiling->area / (2 * TW_PI * SPREAD * SPREAD);
    for (int32_t row = low.row - 1; row <= high.row + 1; row++) {
        for (int32_t col = low.col - 1; col <= high.col + 1; col++) {
            TwPoint centre = tw_centre(window->tiling, (TwPlace){col, row});
            int32_t cell = tw_window_cell(window, centre);
            if (cell >= 0)
                m->density[cell] += peak * exp(-tw_distance2(centre, site) / (2 * SPREAD * SPREAD));
        }
    }
}

static TwStatus survey(TwJob *job, const Work *w, int32_t margin, Mass *m) {
    TwWindow *window = &m->window;
    TW_TRY(tw_window(job, w->all.tiling, tw_bounds(m->sites), margin, window));
    m->density = TW_NEW(job, double, window->count);
    m->cells = TW_NEW(job, int32_t, window->count);
    m->piece = TW_NEW(job, int32_t, window->count);
    m->queue = TW_NEW(job, int32_t, window->count);
    m->from = TW_NEW(job, int32_t, window->count);
    m->centres = TW_NEW(job, TwPoint, window->count);
    m->tile_of = TW_NEW(job, int32_t, m->sites.count);
    TW_TRY(job->status);
    for (int32_t i = 0; i < m->sites.count; i++)
        add_density(m, m->sites.at[i]);
    for (int32_t cell = 0; cell < window->count; cell++) {
        int32_t there = tw_window_cell(&w->all, tw_window_centre(window, cell));
        if (there < 0 || w->all.at[there] > (m->islet || !w->problem->moats ? BY_ISLET : -1))
            m->density[cell] = -1;
    }
    return TW_OK;
}

/* Assigns the sites to the cells that are free, or to those that are taken already. */
static TwStatus assign(TwJob *job, Mass *m, bool to_taken, double least_density) {
    TwWindow *window = &m->window;
    int32_t count = 0;
    for (int32_t cell = 0; cell < window->count; cell++) {
        if (to_taken ? window->at[cell] >= 0
                     : m->density[cell] >= least_density && tw_window_usable(window, cell)) {
            m->cells[count] = cell;
            m->centres[count++] = tw_window_centre(window, cell);
        }
        window->at[cell] = -1;
    }
    if (count < m->sites.count)
        return TW_FAILED;
    TW_TRY(tw_assign(job, m->sites, (TwPoints){m->centres, count}, m->tile_of));
    for (int32_t i = 0; i < m->sites.count; i++)
        window->at[m->tile_of[i] = m->cells[m->tile_of[i]]] = i;
    return TW_OK;
}

/* Cells far from every site only slow the assignment, unless they are needed. */
static TwStatus assign_freely(TwJob *job, Mass *m) {
    if (m->sites.count > 50 && assign(job, m, false, 1e-3) == TW_OK)
        return TW_OK;
    return job->status == TW_OK ? assign(job, m, false, 0) : job->status;
}

/* Whether a ring of neighbours goes round a point: then some cycle crosses a ray from it an odd
 * number of times. */
static bool is_enclosed(const Work *w, const Mass *m, TwPoint p) {
    const TwGraph *neighbours = &w->problem->neighbours;
    int32_t *side = m->from, *queue = m->queue, tail = 1;
    for (int32_t i = 0; i < m->sites.count; i++)
        side[i] = i > 0 ? -1 : 0;
    queue[0] = 0;
    for (int32_t head = 0; head < tail; head++) {
        int32_t site = queue[head];
        TW_EACH_EDGE(neighbours, m->regions[site], edge) {
            int32_t other = w->position[neighbours->to[edge]];
            int32_t across =
                side[site] ^ tw_passes_east_of(m->sites.at[site], m->sites.at[other], p);
            if (side[other] < 0)
                side[queue[tail++] = other] = across;
            else if (side[other] != across)
                return true;
        }
    }
    return false;
}

static bool crosses(TwPoint a, TwPoint b, TwPoint p, TwPoint q) {
    TwPoint link = tw_minus(b, a), step = tw_minus(q, p);
    return (tw_cross(link, tw_minus(p, a)) > 0) != (tw_cross(link, tw_minus(q, a)) > 0) &&
           (tw_cross(step, tw_minus(a, p)) > 0) != (tw_cross(step, tw_minus(b, p)) > 0);
}

/* Whether a step between two cells passes between neighbours that lie near. */
static bool is_barred(const Work *w, const Mass *m, int32_t from, int32_t to) {
    const TwGraph *neighbours = &w->problem->neighbours;
    TwPoint p = tw_window_centre(&m->window, from), q = tw_window_centre(&m->window, to);
    for (int k = -1; k < tw_window_kind(&m->window, to)->touches; k++) {
        int32_t site = m->window.at[k < 0 ? to : tw_step(&m->window, to, k)];
        if (site < 0)
            continue;
        TW_EACH_EDGE(neighbours, m->regions[site], edge) {
            if (crosses(m->sites.at[site], m->sites.at[w->position[neighbours->to[edge]]], p, q))
                return true;
        }
    }
    return false;
}

/* Keeps free the shortest way from a cell to the open sea that parts no neighbours, if there is
 * one. */
static bool dig_channel(const Work *w, Mass *m, int32_t start) {
    const TwWindow *window = &m->window;
    memset(m->from, -1, sizeof *m->from * (size_t)window->count);
    m->from[m->queue[0] = start] = start;
    for (int32_t head = 0, tail = 1; head < tail; head++) {
        int32_t cell = m->queue[head];
        if (m->piece[cell] == 0) {
            for (; cell != start; cell = m->from[cell])
                m->density[cell] = -1;
            m->density[start] = -1;
            return true;
        }
        for (int k = 0; k < tw_window_kind(window, cell)->sides; k++) {
            int32_t next = tw_step(window, cell, k);
            if (m->from[next] < 0 && tw_window_usable(window, next) && !is_barred(w, m, cell, next))
                m->from[m->queue[tail++] = next] = cell;
        }
    }
    return false;
}

static bool has_lake_shores(const Work *w, const Mass *m, int32_t hole) {
    int32_t shores = 0, others = 0;
    for (int32_t cell = 0; cell < m->window.count; cell++) {
        for (int k = 0; m->piece[cell] == hole && k < tw_window_kind(&m->window, cell)->sides;
             k++) {
            int32_t site = m->window.at[tw_step(&m->window, cell, k)];
            if (site >= 0)
                ++*(w->problem->lakeside[m->regions[site]] ? &shores : &others);
        }
    }
    return shores > others;
}

/* Marks the holes that are to stay, and digs channels to those that are bays. Returns whether it
 * dug any. */
static bool tend_waters(const Work *w, Mass *m) {
    int32_t waters = tw_window_pieces(&m->window, false, m->piece, m->queue), *deepest = m->cells;
    memset(deepest, -1, sizeof *deepest * (size_t)waters);
    for (int32_t cell = 0; cell < m->window.count; cell++) {
        int32_t hole = m->piece[cell];
        if (hole > 0 && (deepest[hole] < 0 || m->density[cell] < m->density[deepest[hole]]))
            deepest[hole] = cell;
    }
    bool dug = false;
    for (int32_t hole = 1, tended = 0; hole < waters && tended < MOST_CHANNELS; hole++) {
        int32_t cell = deepest[hole];
        if (m->density[cell] > WATER)
            continue;
        tended++;
        if (!is_enclosed(w, m, tw_window_centre(&m->window, cell)))
            dug |= dig_channel(w, m, cell);
        else if (has_lake_shores(w, m, hole))
            m->density[cell] = -1;
    }
    return dug;
}

static TwStatus fit_mass(TwJob *job, const Work *w, int32_t margin, Mass *m) {
    TW_TRY(survey(job, w, margin, m));
    TW_TRY(assign_freely(job, m));
    if (m->sites.count == 1)
        return TW_OK;
    for (int round = 0; round < 3 && tend_waters(w, m); round++)
        TW_TRY(assign_freely(job, m));
    double *merit = m->density;
    for (int32_t cell = 0; cell < m->window.count; cell++)
        if (merit[cell] >= 0)
            merit[cell] = 0.7 * tw_min(merit[cell], 1) + 0.3 * (m->window.at[cell] >= 0);
    TW_TRY(tw_make_whole(job, &m->window, merit, m->sites.count));
    return assign(job, m, true, 0);
}

static void occupy(Work *w, const Mass *m) {
    for (int32_t i = 0; i < m->sites.count; i++) {
        TwPoint tile = tw_window_centre(&m->window, m->tile_of[i]);
        int32_t cell = tw_window_cell(&w->all, tile), near = m->islet ? BY_ISLET : BY_LAND;
        w->problem->sites.at[m->regions[i]] = tile;
        w->all.at[cell] = TAKEN;
        for (int k = 0; k < tw_window_kind(&w->all, cell)->touches; k++) {
            int32_t *beside = &w->all.at[tw_step(&w->all, cell, k)];
            *beside = *beside > near ? *beside : near;
        }
    }
}

/* Islands can hem a mass in. It then gets a wider choice of cells. */
static TwStatus settle_mass(TwJob *job, Work *w, const int32_t *regions, int32_t count) {
    TwStatus status = TW_FAILED;
    for (int attempt = 0; status == TW_FAILED && attempt <= WIDER_MARGINS; attempt++) {
        TwJob trial = tw_job(job->control, job->threads);
        trial.share = 0;
        Mass m = {regions,
                  {TW_NEW(&trial, TwPoint, count), count},
                  w->problem->islets[regions[0]],
                  .density = NULL};
        for (int32_t i = 0; m.sites.at && i < count; i++) {
            m.sites.at[i] = w->problem->sites.at[regions[i]];
            w->position[regions[i]] = i;
        }
        status = m.sites.at ? fit_mass(&trial, w, MARGIN << attempt, &m) : TW_NO_MEMORY;
        if (status == TW_OK)
            occupy(w, &m);
        tw_job_free(&trial);
    }
    w->problem->settled = status == TW_OK;
    return status == TW_NO_MEMORY ? tw_out_of_memory(job) : tw_poll(job);
}

typedef struct {
    int32_t size, mass, region;
} Member;

static int by_size(const void *left, const void *right) {
    const Member *a = left, *b = right;
    if (a->size != b->size)
        return a->size - b->size;
    return a->mass != b->mass ? a->mass - b->mass : a->region - b->region;
}

TwStatus tw_settle(TwJob *job, const TwTiling *tiling, TwSettling *problem) {
    int32_t count = problem->sites.count;
    Work w = {problem, .position = TW_NEW(job, int32_t, count)};
    int32_t *mass = TW_NEW(job, int32_t, count), *sizes = TW_NEW(job, int32_t, count);
    int32_t *regions = TW_NEW(job, int32_t, count);
    Member *members = TW_NEW(job, Member, count);
    TW_TRY(tw_window(job, tiling, tw_bounds(problem->sites), 8 + (int32_t)sqrt(count), &w.all));
    tw_pieces(&problem->neighbours, NULL, mass, regions);
    for (int32_t i = 0; i < count; i++)
        sizes[mass[i]]++;
    for (int32_t i = 0; i < count; i++)
        members[i] = (Member){sizes[mass[i]], mass[i], i};
    qsort(members, (size_t)count, sizeof *members, by_size);
    for (int32_t i = 0; i < count; i++)
        regions[i] = members[i].region;
    problem->settled = true;
    for (int32_t first = 0; problem->settled && first < count; first += members[first].size)
        TW_TRY(settle_mass(job, &w, regions + first, members[first].size));
    return TW_OK;
}
