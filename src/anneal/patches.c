/* Sets up the patches, tells which flips keep the rules, and makes them. */
#include "anneal/patches.h"

#include "anneal/cohesion.h"

enum { LONGEST_DETOUR = 400 };

/* Near an overlap of two thirds, intersection over union rises this fast with the intersection. */
static const double OVERLAP_SLOPE = 1.4;

/* A contact or a coast is broad enough at this share of the width of its smaller region. */
static const double BROAD = 0.45;

static TwMeeting *meet(TwPatches *p, int32_t a, int32_t b) {
    TwMeeting *meeting = tw_meeting(p, a, b);
    if (meeting->ends.a == meeting->ends.b) {
        meeting->ends = a < b ? (TwPair){a, b} : (TwPair){b, a};
        p->meeting_count++;
    }
    return meeting;
}

/* Makes room for so many more meetings, and forgets those that no longer matter. */
static TwStatus make_room(TwJob *job, TwPatches *p, int32_t more) {
    if (3 * ((int64_t)p->meeting_count + more) < p->meeting_slots)
        return TW_OK;
    const TwMeeting *before = p->meetings;
    int32_t slots = p->meeting_slots;
    p->meeting_slots = slots ? slots : 256;
    while (p->meeting_slots < 1 << 28 && p->meeting_slots < 4 * ((int64_t)p->meeting_count + more))
        p->meeting_slots *= 2;
    p->meetings = TW_NEW(job, TwMeeting, p->meeting_slots);
    p->meeting_count = 0;
    TW_TRY(job->status);
    for (int32_t i = 0; i < slots; i++)
        if (before[i].sides > 0 || before[i].neighbours || before[i].reward > 0)
            *meet(p, before[i].ends.a, before[i].ends.b) = before[i];
    return TW_OK;
}

static void list_cell(TwPatches *p, int32_t cell) {
    if (!p->cells[cell].listed && !p->cells[cell].frozen) {
        p->cells[cell].listed = true;
        p->border[p->border_count++] = cell;
    }
}

/* Corners count as well as sides, so that a slanting border costs little more than a level one. */
static void set_up_steps(TwPatches *p) {
    const TwTiling *tiling = p->window.tiling;
    for (int i = 0; i < tiling->columns * tiling->rows; i++) {
        const TwKind *kind = &tiling->kinds[i];
        double perimeter = 0, shares = 0;
        for (int k = 0; k < kind->touches; k++) {
            if (k < kind->sides)
                perimeter += tw_distance(kind->corners[k], kind->corners[(k + 1) % kind->sides]);
            shares += k < kind->sides ? 1 : 0.6;
        }
        for (int k = 0; k < kind->touches; k++) {
            p->bearing[i][k] = (uint8_t)tw_bearing(kind->towards[k]);
            p->opposite[i][k] = (uint8_t)tw_bearing(tw_times(kind->towards[k], -1));
            p->length[i][k] = (float)((k < kind->sides ? 1 : 0.6) * perimeter / shares);
        }
        for (int bearing = 0; bearing < TW_BEARINGS; bearing++) {
            double angle = 2 * TW_PI * bearing / TW_BEARINGS;
            TwPoint way = {cos(angle), sin(angle)};
            uint8_t *best = &p->onward[i][bearing];
            for (int k = 1; k < kind->sides; k++)
                if (tw_dot(kind->towards[k], way) > tw_dot(kind->towards[*best], way) + 1e-6)
                    *best = (uint8_t)k;
        }
    }
}

static TwStatus set_up_cells(TwJob *job, TwPatches *p) {
    const TwPotts *problem = p->problem;
    TwWindow *window = &p->window;
    int32_t margin = 4 + (int32_t)(sqrt(p->tiles) / 6);
    TwBox box = tw_bounds(problem->start.tiles);
    for (int32_t i = 0; i < problem->pin_count; i++) {
        double beyond = sqrt(tw_box_distance2(box, problem->pins[i].at));
        if (problem->pins[i].region >= 0)
            margin = (int32_t)tw_max(margin, tw_min(2 * beyond + 4, 500));
    }
    TW_TRY(tw_holdings_window(job, problem->ground->map.tiling, problem->start, margin, window));
    p->cells = TW_NEW(job, TwCell, window->count);
    p->border = TW_NEW(job, int32_t, window->count);
    p->seen = TW_NEW(job, int32_t, window->count);
    p->queue = TW_NEW(job, int32_t, LONGEST_DETOUR + TW_MAX_TOUCHES);
    TW_TRY(job->status);
    for (int32_t cell = 0; cell < window->count; cell++) {
        TwPoint centre = tw_window_centre(window, cell);
        bool frozen = problem->arena.tiles.count > 0 || !tw_window_usable(window, cell);
        p->cells[cell] = (TwCell){(float)centre.x, (float)centre.y, window->at[cell], TW_ANYONE,
                                  .frozen = frozen};
    }
    for (int32_t i = 0; i < problem->arena.tiles.count; i++) {
        int32_t cell = tw_window_cell(window, problem->arena.tiles.at[i]);
        if (cell >= 0) {
            p->cells[cell].frozen = false;
            p->cells[cell].tile = i;
        }
    }
    for (int32_t i = 0; i < problem->frozen.count; i++) {
        int32_t cell = tw_window_cell(window, problem->frozen.at[i]);
        if (cell >= 0)
            p->cells[cell].frozen = true;
    }
    for (int32_t i = 0; i < problem->pin_count; i++) {
        int32_t cell = tw_window_cell(window, problem->pins[i].at);
        if (cell < 0)
            continue;
        p->cells[cell].wanted = problem->pins[i].region;
        p->cells[cell].frozen |= window->at[cell] == problem->pins[i].region;
    }
    return TW_OK;
}

static TwStatus set_up_patches(TwJob *job, TwPatches *p) {
    const TwPotts *problem = p->problem;
    const TwMosaicGround *ground = problem->ground;
    double area = p->window.tiling->area, mainland = 0, importance = 0, important_tiles = 0;
    TwPoint steps[TW_BEARINGS];
    tw_steps_by_bearing(p->window.tiling, steps);
    for (int32_t i = 0; i < p->count; i++) {
        TwPatch *patch = &p->patches[i];
        patch->count = problem->counts[i];
        patch->importance = tw_importance(ground, i);
        patch->give = 1 / tw_max(1, sqrt(patch->count) / 4);
        patch->least_width = (int32_t)tw_min(problem->least_width, sqrt(patch->count) / 2.5);
        patch->per_width = 1 / sqrt(patch->count * area);
        patch->coast_wanted = tw_max(1, BROAD * sqrt(patch->count));
        for (int bearing = 0; bearing < TW_BEARINGS; bearing++) {
            if (!tw_same(steps[bearing], (TwPoint){0, 0}))
                patch->sea[bearing] = (float)tw_openness(ground->map.sea, i, steps[bearing]);
            p->ratios.coast_all += patch->importance * patch->sea[bearing];
        }
        double step = tw_max(0.25, tw_min(sqrt(patch->count) / 24, 0.7));
        TW_TRY(tw_stencil(job, &ground->shapes[i], patch->count * area, step, &patch->shape));
        mainland += ground->mainland[i] ? patch->count : 0;
        importance += patch->importance;
        important_tiles += patch->importance * patch->count;
    }
    const double *weights = problem->weights;
    mainland = tw_max(mainland, 1);
    p->shape_unit =
        OVERLAP_SLOPE * weights[TW_MOSAIC_SHAPES] * p->tiles / tw_max(important_tiles, 1e-9);
    p->outline_unit = OVERLAP_SLOPE * weights[TW_MOSAIC_OUTLINE] * p->tiles / mainland;
    p->rough_unit = weights[TW_MOSAIC_ROUGH] * p->tiles / (2 * sqrt(TW_PI * p->tiles * area));
    p->place_unit = p->tiles / tw_max(importance, 1e-9);
    return tw_stencil(job, &ground->map.outline.scan, mainland * area, 0.5, &p->outline);
}

static TwEdge edge_between(const TwMosaicGround *ground, int32_t a, int32_t b) {
    TwPoint step = tw_minus(ground->map.centroids.at[b], ground->map.centroids.at[a]);
    TwPoint axis = {copysign(1, step.x), 0};
    if (fabs(step.y) > fabs(step.x))
        axis = (TwPoint){0, copysign(1, step.y)};
    const TwScan *shape = &ground->shapes[a];
    double reach = tw_max(tw_dot(tw_minus(shape->box.low, shape->centroid), axis),
                          tw_dot(tw_minus(shape->box.high, shape->centroid), axis));
    double gap = (tw_dot(step, axis) - reach) / sqrt(ground->shapes[b].area);
    return (TwEdge){tw_times(step, 1 / tw_max(sqrt(tw_dot(step, step)), 1e-200)), axis,
                    tw_max(0, tw_min(4 * gap, 1))};
}

static TwStatus set_up_meetings(TwJob *job, TwPatches *p) {
    const TwPotts *problem = p->problem;
    const TwGround *map = &problem->ground->map;
    const TwRules *rules = &problem->rules;
    int32_t edges = map->neighbours.first[p->count];
    double weights = 1e-9;
    p->edges = TW_NEW(job, TwEdge, edges);
    TW_TRY(make_room(job, p, edges / 2 + rules->wish_count + 2 * p->count));
    for (int32_t a = 0; a < p->count; a++) {
        TW_EACH_EDGE(&map->neighbours, a, edge) {
            int32_t b = map->neighbours.to[edge];
            p->edges[edge] = edge_between(problem->ground, a, b);
            TwMeeting *meeting = meet(p, a, b);
            double wanted =
                BROAD *
                sqrt(tw_min(problem->counts[a], problem->counts[b]) * p->window.tiling->area) *
                p->window.tiling->kinds[0].sides / 3;
            meeting->neighbours = true;
            meeting->per_side = (float)(1 / tw_max(wanted, 1));
            meeting->weight = (float)(p->patches[a].importance + p->patches[b].importance) / 2;
            weights += meeting->weight / 2;
            const int32_t *first = map->neighbours.first;
            double degree = tw_min(first[a + 1] - first[a], first[b + 1] - first[b]);
            meeting->weight *= (float)tw_max(1, problem->least_degree / degree);
        }
        if (rules->on_rim && rules->on_rim[a])
            meet(p, a, TW_SEA)->reward = (float)problem->urgency;
    }
    for (const TwWish *wish = rules->wishes; wish < rules->wishes + rules->wish_count; wish++)
        if (tw_same(wish->direction, (TwPoint){0, 0}))
            meet(p, wish->regions.a, wish->regions.b)->reward += (float)wish->weight;
    p->contact_unit = problem->weights[TW_MOSAIC_CONTACTS] * p->tiles / weights;
    p->angle_unit = problem->weights[TW_MOSAIC_ANGLE] * p->tiles / weights;
    return tw_index_pairs(job, rules->wishes, rules->wish_count, sizeof(TwWish), p->count,
                          &p->wishes);
}

/* `false` is a mean over contacts too, but true contacts or shapes hold the regions together. */
static bool gains_by_shedding(const TwPotts *problem) {
    const double *weight = problem->weights;
    return tw_any_over_pairs(problem->terms, problem->term_count) ||
           (weight[TW_MOSAIC_FALSE] != 0 && weight[TW_MOSAIC_CONTACTS] <= 0 &&
            weight[TW_MOSAIC_SHAPES] <= 0);
}

TwStatus tw_patches(TwJob *job, const TwPotts *problem, TwPatches *p) {
    *p = (TwPatches){problem, .count = problem->ground->map.centroids.count,
                     .tiles = problem->result.tiles.count};
    p->patches = TW_NEW(job, TwPatch, p->count);
    TW_TRY(job->status);
    TW_TRY(set_up_cells(job, p));
    set_up_steps(p);
    TW_TRY(set_up_patches(job, p));
    TW_TRY(set_up_meetings(job, p));
    /* The start is flipped in from an empty sea, which gets every sum right. */
    for (int32_t cell = 0; cell < p->window.count; cell++)
        p->window.at[cell] = TW_SEA;
    for (int32_t cell = 0; cell < p->window.count; cell++) {
        if (p->cells[cell].first_holder == TW_SEA)
            continue;
        TwFlip flip = tw_flip_at(p, cell);
        flip.to = p->cells[cell].first_holder;
        p->patches[flip.to].usual_tile = p->cells[cell].tile;
        TW_TRY(make_room(job, p, 2 * TW_MAX_CORNERS));
        tw_flip(p, &flip);
    }
    for (int32_t i = 0; i < p->count; i++)
        if (p->patches[i].size == 0)
            return tw_fail(job, "region %d has no tile", i + 1);
    TW_TRY(tw_patches_refresh(job, p));
    if (gains_by_shedding(problem))
        p->least = p->ratios;
    return TW_OK;
}

/* A bit for each touching cell that has this label. With no labels, each region is its own. */
static unsigned around(const TwFlip *flip, const int32_t *label, int32_t wanted) {
    unsigned mask = 0;
    for (int k = 0; k < flip->kind->touches; k++) {
        int32_t other = flip->around[k];
        mask |= (unsigned)((label && other >= 0 ? label[other] : other) == wanted) << k;
    }
    return mask;
}

/* Whether the cells across the sides in `mask` reach each other by a short way round the cell. */
static bool joined_further(TwPatches *p, const TwFlip *flip, const int32_t *label, unsigned mask) {
    const TwWindow *window = &p->window;
    int32_t wanted = label ? label[flip->from] : flip->from, tail = 0;
    if (p->search == INT32_MAX)
        return false;
    p->seen[flip->cell] = ++p->search;
    p->seen[p->queue[tail++] = tw_step(window, flip->cell, __builtin_ctz(mask))] = p->search;
    for (int32_t head = 0; head < tail && tail < LONGEST_DETOUR; head++) {
        for (int k = 0; k < tw_window_kind(window, p->queue[head])->sides; k++) {
            int32_t next = tw_step(window, p->queue[head], k), other = window->at[next];
            if (other >= 0 && (label ? label[other] : other) == wanted &&
                p->seen[next] != p->search)
                p->seen[p->queue[tail++] = next] = p->search;
        }
    }
    for (; mask; mask &= mask - 1)
        if (p->seen[tw_step(window, flip->cell, __builtin_ctz(mask))] != p->search)
            return false;
    return true;
}

/* Whether the cell parts a closed sea from other water, so that the land goes round the other way.
 */
static bool closes_strait(TwPatches *p, const TwFlip *flip) {
    const TwWindow *window = &p->window;
    unsigned sea = around(flip, NULL, TW_SEA), all = (1U << flip->kind->touches) - 1;
    for (unsigned left = sea; left && p->search < INT32_MAX; left &= left - 1) {
        int32_t tail = 0, head = 0;
        p->seen[flip->cell] = ++p->search;
        p->seen[p->queue[tail++] = tw_step(window, flip->cell, __builtin_ctz(left))] = p->search;
        for (; head < tail && tail < LONGEST_DETOUR && tw_window_usable(window, p->queue[head]);
             head++) {
            for (int k = 0; k < tw_window_kind(window, p->queue[head])->touches; k++) {
                int32_t next = tw_step(window, p->queue[head], k);
                if (window->at[next] == TW_SEA && p->seen[next] != p->search)
                    p->seen[p->queue[tail++] = next] = p->search;
            }
        }
        unsigned shore = all & ~sea;
        for (int k = 0; head == tail && k < flip->kind->touches; k++)
            shore |= (unsigned)(p->seen[tw_step(window, flip->cell, k)] == p->search) << k;
        if (head == tail && tw_joined_around(flip->kind, shore))
            return true;
    }
    return false;
}

static bool stays_whole(TwPatches *p, const TwFlip *flip, const int32_t *label, bool thorough) {
    unsigned mask = around(flip, label, label ? label[flip->from] : flip->from);
    unsigned sides = mask & ((1U << flip->kind->sides) - 1);
    return tw_joined_around(flip->kind, mask) ||
           (thorough && joined_further(p, flip, label, sides));
}

/* Whether the flip would let the taker touch a region that it is wished to. */
static bool grants_contact(const TwPatches *p, const TwFlip *flip) {
    for (int k = 0; p->problem->rules.wish_count > 0 && k < flip->kind->sides; k++) {
        if (flip->around[k] >= 0 && flip->around[k] != flip->to) {
            const TwMeeting *meeting = tw_meeting(p, flip->to, flip->around[k]);
            if (meeting->reward > 0 && meeting->sides == 0)
                return true;
        }
    }
    return false;
}

bool tw_may_flip(TwPatches *p, const TwFlip *flip, bool thorough) {
    const TwRules *rules = &p->problem->rules;
    const int32_t *mass = rules->layers[0], *within = p->problem->within;
    int32_t from = flip->from, to = flip->to;
    if (p->cells[flip->cell].frozen || 4 * p->meeting_count > 3 * p->meeting_slots)
        return false;
    if (from == TW_SEA) {
        unsigned sea = around(flip, NULL, TW_SEA), all = (1U << flip->kind->touches) - 1;
        return (sea | around(flip, mass, mass[to])) == all &&
               (tw_joined_around(flip->kind, sea) || grants_contact(p, flip));
    }
    if (p->patches[from].size == 1 || !stays_whole(p, flip, NULL, thorough))
        return false;
    if (to >= 0 && (mass[from] != mass[to] || (within && within[from] != within[to])))
        return false;
    if (to == TW_SEA && around(flip, mass, mass[from]) == 0) /* an islet of a broken region */
        return false;
    for (int layer = 0; layer < rules->layer_count; layer++) {
        const int32_t *label = rules->layers[layer];
        if ((to != TW_SEA && label[from] == label[to]) || stays_whole(p, flip, label, thorough))
            continue;
        if (!(layer == 0 && thorough && closes_strait(p, flip)))
            return false;
    }
    return true;
}

static void add_side(TwPatches *p, int32_t a, int32_t b, int sense) {
    TwMeeting *meeting = meet(p, a, b);
    if (meeting->ends.a >= 0 && meeting->sides == (sense < 0))
        tw_count_contact(p, meeting->ends, meeting->neighbours, sense, &p->ratios);
    meeting->sides += sense;
}

static void add_cell(TwPatches *p, int32_t region, int32_t cell, int sense) {
    if (region == TW_SEA)
        return;
    TwPatch *patch = &p->patches[region];
    patch->size += sense;
    patch->sum = tw_plus(patch->sum, tw_times(tw_cell_centre(p, cell), sense));
    patch->middle = tw_times(patch->sum, 1.0 / patch->size);
}

void tw_flip(TwPatches *p, const TwFlip *flip) {
    tw_count_coast(p, flip, 1, &p->ratios);
    for (int k = 0; k < flip->kind->sides; k++) {
        if (flip->around[k] != flip->to) {
            add_side(p, flip->to, flip->around[k], 1);
            list_cell(p, tw_step(&p->window, flip->cell, k));
        }
        if (flip->around[k] != flip->from)
            add_side(p, flip->from, flip->around[k], -1);
    }
    add_cell(p, flip->from, flip->cell, -1);
    add_cell(p, flip->to, flip->cell, 1);
    p->window.at[flip->cell] = flip->to;
    list_cell(p, flip->cell);
}

/* Distortion depends on where regions are, and not only on which of them meet: so it pulls. */
static void pull_against_distortion(TwPatches *p, const TwMeeting *meeting, double unit) {
    TwPatch *a = &p->patches[meeting->ends.a], *b = &p->patches[meeting->ends.b];
    const TwPoint *sites = p->problem->arena.sites.at;
    TwPoint miss = tw_minus(tw_minus(sites[meeting->ends.b], sites[meeting->ends.a]),
                            tw_minus(b->anchor, a->anchor));
    miss = tw_times(miss, unit * (a->importance + b->importance));
    a->pull = tw_minus(a->pull, miss);
    b->pull = tw_plus(b->pull, miss);
}

static void refresh_terms(TwPatches *p) {
    const TwPotts *problem = p->problem;
    double distortion = 0;
    for (int i = 0; i < problem->term_count; i++)
        distortion += problem->terms[i].kind == TW_DISTORTION ? problem->terms[i].weight : 0;
    distortion *= p->tiles / tw_max(p->ratios.contacts, 1e-9);
    p->ratios.contacts = p->ratios.false_contacts = 0;
    memset(p->ratios.terms, 0, sizeof p->ratios.terms);
    for (const TwMeeting *meeting = p->meetings; meeting < p->meetings + p->meeting_slots;
         meeting++) {
        if (meeting->sides > 0 && meeting->ends.a >= 0) {
            tw_count_contact(p, meeting->ends, meeting->neighbours, 1, &p->ratios);
            pull_against_distortion(p, meeting, distortion);
        }
    }
}

TwStatus tw_patches_refresh(TwJob *job, TwPatches *p) {
    TwPoint sum = {0, 0};
    double size = 0;
    for (int32_t i = 0; i < p->count; i++) {
        TwPatch *patch = &p->patches[i];
        patch->anchor = patch->middle;
        patch->pull = patch->shove;
        if (p->problem->ground->mainland[i]) {
            sum = tw_plus(sum, patch->sum);
            size += patch->size;
        }
    }
    p->outline_anchor = tw_times(sum, 1 / tw_max(size, 1));
    if (p->problem->term_count > 0)
        refresh_terms(p);
    TW_TRY(make_room(job, p, 2 * TW_MAX_CORNERS));
    return tw_poll(job);
}
