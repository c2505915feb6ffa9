/* A wish has a price, but that does not tell which way it lies. These pulls do. */
#include "anneal/patches.h"

/* What each sweep of waiting adds to a pull, and the most, for each tile and tile width. */
static const double STRAIN_STEP = 0.02, MOST_STRAIN = 100;

/* Beyond this, a region has shown that it will not reach its pin by itself. */
static const double TOWING_STRAIN = 3;

/* No two tiles touch from further apart, on the usual tilings. */
static const double CLEARANCE = 2.01;

static void pull(TwPatches *p, int32_t region, TwPoint way) {
    TwPatch *patch = &p->patches[region];
    patch->waiting = true;
    double force = (patch->strain + STRAIN_STEP) * sqrt(patch->count);
    patch->pull = tw_plus(patch->pull, tw_times(way, force / tw_max(sqrt(tw_dot(way, way)), 1e-9)));
}

/* The step to a point from the nearest cell on a border that this holder has. */
static TwPoint step_to(const TwPatches *p, int32_t holder, TwPoint point) {
    TwPoint best = {0, 0};
    double least = INFINITY;
    for (int32_t i = 0; i < p->border_count; i++) {
        TwPoint step = tw_minus(point, tw_cell_centre(p, p->border[i]));
        if (p->window.at[p->border[i]] == holder && tw_dot(step, step) < least) {
            least = tw_dot(step, step);
            best = step;
        }
    }
    return best;
}

/* Pushes aside the other lands that lie between a region and a point, or too near that to leave it
 * free. */
static void clear_way(TwPatches *p, int32_t region, TwPoint point) {
    const int32_t *mass = p->problem->rules.layers[0];
    TwPoint from = tw_minus(point, step_to(p, region, point));
    for (int32_t i = 0; i < p->border_count; i++) {
        int32_t other = p->window.at[p->border[i]];
        if (other == TW_SEA || mass[other] == mass[region] || p->patches[other].waiting)
            continue;
        TwPoint at = tw_cell_centre(p, p->border[i]), near = tw_nearest_on_segment(from, point, at);
        if (tw_distance2(at, near) <= CLEARANCE * CLEARANCE)
            pull(p, other, tw_minus(p->patches[other].middle, near));
    }
}

/* A small region cannot go out to sea alone: its land must follow. */
static void tow_neighbours(TwPatches *p, int32_t region, TwPoint point) {
    const TwGraph *neighbours = &p->problem->ground->map.neighbours;
    TW_EACH_EDGE(neighbours, region, edge) {
        int32_t other = neighbours->to[edge];
        if (tw_meeting(p, region, other)->sides > 0)
            pull(p, other, tw_minus(point, p->patches[other].middle));
    }
}

/* A cell that must be empty is the one place where a hole may open. */
static void press_pin(TwPatches *p, const TwPin *pin) {
    int32_t cell = tw_window_cell(&p->window, pin->at);
    if (cell < 0 || p->cells[cell].frozen)
        return;
    TwFlip flip = tw_flip_at(p, cell);
    flip.to = pin->region;
    if (flip.from == flip.to) {
        p->cells[cell].frozen = true;
        return;
    }
    if (flip.to == TW_SEA && tw_may_flip(p, &flip, true)) {
        tw_flip(p, &flip);
        p->cells[cell].frozen = true;
        return;
    }
    TwPoint way = {1, 0.3};
    if (flip.to != TW_SEA) {
        way = tw_minus(pin->at, p->patches[flip.to].middle);
        pull(p, flip.to, way);
        clear_way(p, flip.to, pin->at);
        if (flip.from == TW_SEA && p->patches[flip.to].strain > TOWING_STRAIN)
            tow_neighbours(p, flip.to, pin->at);
    }
    if (flip.from != TW_SEA)
        pull(p, flip.from,
             tw_plus(tw_minus(p->patches[flip.from].middle, pin->at),
                     tw_times(way, 0.1 / tw_max(sqrt(tw_dot(way, way)), 1e-9))));
}

static void press_wish(TwPatches *p, const TwWish *wish) {
    TwPair ends = wish->regions;
    TwPoint step = tw_minus(p->patches[ends.b].middle, p->patches[ends.a].middle);
    TwPoint way = wish->direction;
    if (tw_same(way, (TwPoint){0, 0})) {
        if (tw_meeting(p, ends.a, ends.b)->sides > 0)
            return;
        way = tw_times(step, -1);
    } else if (tw_direction_miss(wish, step) <= 0) {
        return;
    }
    pull(p, ends.b, way);
    pull(p, ends.a, tw_times(way, -1));
}

void tw_pull_for_wishes(TwPatches *p) {
    const TwPotts *problem = p->problem;
    const TwRules *rules = &problem->rules;
    if (problem->pin_count == 0 && rules->wish_count == 0 && !rules->on_rim)
        return;
    for (int32_t i = 0; i < p->count; i++)
        p->patches[i].waiting = false;
    for (int32_t i = 0; i < problem->pin_count; i++)
        press_pin(p, &problem->pins[i]);
    for (int32_t i = 0; i < rules->wish_count; i++)
        press_wish(p, &rules->wishes[i]);
    for (int32_t i = 0; i < p->count; i++) {
        TwPatch *patch = &p->patches[i];
        if (rules->on_rim && rules->on_rim[i] && tw_meeting(p, i, TW_SEA)->sides == 0)
            pull(p, i, tw_times(step_to(p, TW_SEA, patch->middle), -1));
        patch->strain =
            patch->waiting ? tw_min(patch->strain * 1.02 + STRAIN_STEP, MOST_STRAIN) : 0;
    }
}
