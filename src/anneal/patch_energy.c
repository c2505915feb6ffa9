/* What a flip changes in the energy of a mosaic. */
#include "anneal/patches.h"

/* The share of a lost contact's worth that is gained by coming a width nearer. */
static const double MENDING = 0.3;

/* The worth of a contact or a coast that has this share of its wanted length. */
static double worth(const TwPatches *p, double share) {
    return share > 0 ? 1 - p->problem->breadth * (1 - tw_min(share, 1)) : 0;
}

static void count_bare(TwPatches *p, int32_t region, int bearing, int sense, TwRatios *ratios) {
    TwPatch *patch = &p->patches[region];
    int32_t before = patch->bare[bearing], after = patch->bare[bearing] += sense;
    if (tw_min(before, after) >= patch->coast_wanted)
        return;
    double sea = patch->sea[bearing];
    double gain = worth(p, after / patch->coast_wanted) - worth(p, before / patch->coast_wanted);
    ratios->coast_kept += patch->importance * sea * gain;
    ratios->coast_all += patch->importance * (1 - sea) * ((after != 0) - (before != 0));
}

void tw_count_coast(TwPatches *p, const TwFlip *flip, int sense, TwRatios *ratios) {
    int kind = p->window.kind[flip->cell];
    int32_t from = sense > 0 ? flip->from : flip->to, to = sense > 0 ? flip->to : flip->from;
    for (int k = 0; k < flip->kind->touches; k++) {
        if (flip->around[k] == TW_SEA) {
            if (from != TW_SEA)
                count_bare(p, from, p->bearing[kind][k], -1, ratios);
            if (to != TW_SEA)
                count_bare(p, to, p->bearing[kind][k], 1, ratios);
        } else if (from == TW_SEA || to == TW_SEA) {
            count_bare(p, flip->around[k], p->opposite[kind][k], to == TW_SEA ? 1 : -1, ratios);
        }
    }
}

void tw_count_contact(const TwPatches *p, TwPair ends, bool neighbours, int sense,
                      TwRatios *ratios) {
    const TwPotts *problem = p->problem;
    const TwPatch *a = &p->patches[ends.a], *b = &p->patches[ends.b];
    double weight = sense * (a->importance + b->importance) / 2;
    ratios->contacts += weight;
    ratios->false_contacts += neighbours ? 0 : weight;
    for (int i = 0; i < problem->term_count; i++) {
        if (!tw_over_pairs(&problem->terms[i]))
            continue;
        double cost = tw_pair_cost(&problem->arena, &problem->terms[i], ends.a, ends.b,
                                   tw_minus(b->anchor, a->anchor));
        if (!isnan(cost)) {
            ratios->terms[i].sum += weight * cost;
            ratios->terms[i].count += weight;
        }
    }
}

/* The price of each contact that a mosaic has fewer than it must. No mean repays that. */
static const double SHEDDING = 200;

static double ratio_energy(const TwPatches *p, const TwRatios *ratios) {
    const TwPotts *problem = p->problem;
    double cost = problem->weights[TW_MOSAIC_FALSE] *
                      tw_mean((TwTally){ratios->false_contacts, ratios->contacts}) -
                  problem->weights[TW_MOSAIC_COAST] *
                      tw_mean((TwTally){ratios->coast_kept, ratios->coast_all});
    double shed = p->least.contacts - ratios->contacts;
    for (int i = 0; i < problem->term_count; i++) {
        cost += problem->terms[i].weight * tw_mean(ratios->terms[i]);
        shed = tw_max(shed, p->least.terms[i].count - ratios->terms[i].count);
    }
    return cost * p->tiles + (problem->sampling ? 0 : SHEDDING * tw_max(shed, 0));
}

/* The change when two holders come to share so many more sides. */
static double meeting_energy(const TwPatches *p, int32_t a, int32_t b, int more, TwRatios *ratios) {
    if (more == 0 || ((a == TW_SEA || b == TW_SEA) && !p->problem->rules.on_rim))
        return 0;
    const TwMeeting *meeting = tw_meeting(p, a, b);
    int32_t before = meeting->sides, after = before + more;
    int sense = (after > 0) - (before > 0);
    double energy = -sense * (double)meeting->reward;
    if (a == TW_SEA || b == TW_SEA)
        return energy;
    if (sense != 0)
        tw_count_contact(p, a < b ? (TwPair){a, b} : (TwPair){b, a}, meeting->neighbours, sense,
                         ratios);
    if (!meeting->neighbours)
        return energy + more * p->problem->prices.stranger;
    double gain =
        worth(p, after * (double)meeting->per_side) - worth(p, before * (double)meeting->per_side);
    return energy - p->contact_unit * meeting->weight * gain;
}

static double contact_energy(const TwPatches *p, const TwFlip *flip, TwRatios *ratios) {
    int between = 0;
    unsigned done = 0;
    double energy = 0;
    for (int k = 0; k < flip->kind->sides; k++) {
        int32_t other = flip->around[k];
        between += (other == flip->from) - (other == flip->to);
        if (other == flip->from || other == flip->to || done >> k & 1)
            continue;
        int sides = 0;
        for (int j = k; j < flip->kind->sides; j++) {
            sides += flip->around[j] == other;
            done |= (unsigned)(flip->around[j] == other) << j;
        }
        energy += meeting_energy(p, flip->from, other, -sides, ratios) +
                  meeting_energy(p, flip->to, other, sides, ratios);
    }
    return energy + meeting_energy(p, flip->from, flip->to, between, ratios);
}

/* The cost of the borders that the cell has if this holder has it. */
static double border_energy(const TwPatches *p, const TwFlip *flip, int32_t holder) {
    const TwPottsPrices *prices = &p->problem->prices;
    int kind = p->window.kind[flip->cell];
    double energy = 0;
    for (int k = 0; k < flip->kind->touches; k++) {
        int32_t other = flip->around[k];
        if (other == holder)
            continue;
        double price = prices->seam;
        if (other == TW_SEA || holder == TW_SEA) {
            double sea = other == TW_SEA ? p->patches[holder].sea[p->bearing[kind][k]]
                                         : p->patches[other].sea[p->opposite[kind][k]];
            price = prices->rim + p->rough_unit + prices->beach * (1 - sea);
        }
        energy += price * p->length[kind][k];
    }
    return energy;
}

/* The share of a tile that a shape covers, from how far outside it the centre lies. */
static double covered(double distance) {
    return tw_max(0, tw_min(0.5 - distance, 1));
}

/* How far a cell lies past the middle of the neighbour at an edge's end, in that one's widths. The
 * price rises from a quarter of a width before. */
static double past_middle(const TwPatches *p, int32_t cell, int32_t edge) {
    const TwPatch *other = &p->patches[p->problem->ground->map.neighbours.to[edge]];
    TwPoint step = tw_minus(tw_cell_centre(p, cell), other->anchor);
    return tw_dot(step, p->edges[edge].axis) * other->per_width + 0.25;
}

/* Without this a region that has swollen wraps round neighbours that have shrunk. */
static double overreach(const TwPatches *p, int32_t cell, int32_t region) {
    double sum = 0;
    TW_EACH_EDGE(&p->problem->ground->map.neighbours, region, edge) {
        sum += p->edges[edge].short_of * tw_min(tw_max(past_middle(p, cell, edge), 0), 1);
    }
    return sum;
}

/* The price of a lost contact does not tell which way it lies. */
static TwPoint towards_lost_neighbours(const TwPatches *p, int32_t region) {
    const TwGraph *neighbours = &p->problem->ground->map.neighbours;
    const TwPatch *patch = &p->patches[region];
    TwPoint sum = {0, 0};
    TW_EACH_EDGE(neighbours, region, edge) {
        const TwMeeting *meeting = tw_meeting(p, region, neighbours->to[edge]);
        const TwPatch *other = &p->patches[neighbours->to[edge]];
        TwPoint step = tw_minus(other->middle, patch->middle);
        double width = (1 / patch->per_width + 1 / other->per_width) / 2;
        if (meeting->sides == 0)
            sum = tw_plus(
                sum, tw_times(step, meeting->weight / (width * sqrt(tw_dot(step, step)) + 1e-9)));
    }
    return tw_times(sum, MENDING * p->contact_unit);
}

void tw_find_shoves(TwPatches *p) {
    const TwGraph *neighbours = &p->problem->ground->map.neighbours;
    for (int32_t i = 0; i < p->count; i++)
        p->patches[i].shove = towards_lost_neighbours(p, i);
    for (int32_t i = 0; i < p->border_count; i++) {
        int32_t cell = p->border[i], region = p->window.at[cell];
        if (region == TW_SEA)
            continue;
        TW_EACH_EDGE(neighbours, region, edge) {
            double past = past_middle(p, cell, edge);
            TwPatch *other = &p->patches[neighbours->to[edge]];
            double force =
                p->problem->prices.overreach * p->edges[edge].short_of * other->per_width;
            if (past > 0 && past < 1)
                other->shove = tw_plus(other->shove, tw_times(p->edges[edge].axis, force));
        }
    }
}

/* What it costs that this holder has the cell, whatever is around it. */
static double place_energy(const TwPatches *p, int32_t cell, int32_t holder) {
    const TwPotts *problem = p->problem;
    const TwCell *at = &p->cells[cell];
    double energy = holder != at->first_holder ? problem->prices.inertia : 0;
    if (holder == at->wanted)
        energy -= problem->urgency;
    if (holder == TW_SEA)
        return energy;
    const TwPatch *patch = &p->patches[holder];
    double distance =
        tw_stencil_distance(&patch->shape, tw_minus(tw_cell_centre(p, cell), patch->anchor));
    /* Counted from a half, so that a cell on the shape's edge neither swells nor shrinks it. */
    energy += patch->importance * (p->shape_unit * (0.5 - covered(distance)) +
                                   problem->prices.stray * tw_max(distance, 0));
    energy += problem->prices.overreach * overreach(p, cell, holder);
    for (const TwTerm *term = problem->terms; term < problem->terms + problem->term_count; term++) {
        if (term->kind != TW_PLACE_TABLE)
            continue;
        const double *prices =
            term->table + (size_t)term->class_of[holder] * problem->arena.tiles.count;
        energy += term->weight * p->place_unit * patch->importance / patch->count *
                  (prices[at->tile] - prices[patch->usual_tile]);
    }
    return energy;
}

/* How many cells in a row a holder has beyond this one, up to `most`. */
static int run_length(const TwPatches *p, int32_t cell, int bearing, int32_t holder, int most) {
    int length = 0;
    for (; length < most; length++) {
        cell = tw_step(&p->window, cell, p->onward[p->window.kind[cell]][bearing]);
        if (p->window.at[cell] != holder)
            break;
        if (holder == TW_SEA && p->cells[cell].frozen) /* it may be the window's rim */
            return most;
    }
    return length;
}

static double run_energy(int length, int width) {
    return length == 0 || length >= width ? 0 : (double)(width - length) / (width - 1);
}

/* Each row of a holder's cells that is shorter than the least width has a price, which is how thin
 * strips and channels show. Returns what the holder's having the cell adds to that. */
static double thin_energy(const TwPatches *p, const TwFlip *flip, int32_t holder) {
    int width = holder == TW_SEA ? p->problem->least_width : p->patches[holder].least_width;
    int kind = p->window.kind[flip->cell], sides = flip->kind->sides;
    int axes = sides % 2 ? sides : sides / 2;
    double energy = 0;
    for (int k = 0; width > 1 && k < axes; k++) {
        int ahead = run_length(p, flip->cell, p->bearing[kind][k], holder, width);
        int behind = run_length(p, flip->cell, p->opposite[kind][k], holder, width);
        energy += run_energy(ahead + behind + 1, width) - run_energy(ahead, width) -
                  run_energy(behind, width);
    }
    return energy * p->problem->prices.thin;
}

static double outline_energy(const TwPatches *p, const TwFlip *flip) {
    const bool *mainland = p->problem->ground->mainland;
    int gain = (flip->to >= 0 && mainland[flip->to]) - (flip->from >= 0 && mainland[flip->from]);
    if (gain == 0)
        return 0;
    TwPoint offset = tw_minus(tw_cell_centre(p, flip->cell), p->outline_anchor);
    return gain * p->outline_unit * (0.5 - covered(tw_stencil_distance(&p->outline, offset)));
}

/* In right angles, to within a fifth of a degree, without an arctangent. */
static double turn(TwPoint bearing, TwPoint step) {
    double along = tw_dot(bearing, step), across = fabs(tw_cross(bearing, step));
    double ratio = across / (across + fabs(along) + 1e-30), offset = ratio - 0.5;
    double angle = ratio + offset * (0.25 - offset * offset) * (1.09 - 1.55 * offset * offset);
    return along >= 0 ? angle : 2 - angle;
}

/* Moves a region's middle as a cell joins it (1) or leaves it (-1), and returns the change. */
static double move_middle(TwPatches *p, int32_t region, int32_t cell, int sense) {
    const TwPotts *problem = p->problem;
    const TwGraph *neighbours = &problem->ground->map.neighbours;
    TwPatch *patch = &p->patches[region];
    TwPoint was = patch->middle;
    TwPoint is = tw_times(tw_plus(patch->sum, tw_times(tw_cell_centre(p, cell), sense)),
                          1.0 / (patch->size + sense));
    double energy = -tw_dot(patch->pull, tw_minus(is, was)), turns = 0;
    TW_EACH_EDGE(neighbours, region, edge) {
        const TwPatch *other = &p->patches[neighbours->to[edge]];
        turns += (patch->importance + other->importance) *
                 (turn(p->edges[edge].bearing, tw_minus(other->middle, is)) -
                  turn(p->edges[edge].bearing, tw_minus(other->middle, was)));
    }
    energy += p->angle_unit * turns / 2;
    if (problem->moorings && !patch->waiting) {
        TwMooring mooring = problem->moorings[region];
        energy += mooring.weight * (tw_distance2(is, mooring.at) - tw_distance2(was, mooring.at));
    }
    for (const TwTerm *term = problem->terms; term < problem->terms + problem->term_count; term++) {
        TwPoint site = problem->arena.sites.at[region];
        if (term->kind == TW_DISPLACEMENT)
            energy += term->weight * p->place_unit * patch->importance *
                      (tw_distance2(is, site) - tw_distance2(was, site));
    }
    TW_EACH_EDGE(&p->wishes, region, edge) {
        const TwWish *wish = &problem->rules.wishes[p->wishes.to[edge]];
        if (tw_same(wish->direction, (TwPoint){0, 0}))
            continue;
        double side = wish->regions.b == region ? 1 : -1;
        TwPoint other = p->patches[wish->regions.a + wish->regions.b - region].middle;
        double before = tw_direction_miss(wish, tw_times(tw_minus(was, other), side));
        double after = tw_direction_miss(wish, tw_times(tw_minus(is, other), side));
        energy += wish->weight * ((after > 0) - (before > 0));
    }
    patch->middle = is;
    return energy;
}

static double middle_energy(TwPatches *p, const TwFlip *flip) {
    int32_t regions[] = {flip->from, flip->to};
    TwPoint middles[2] = {{0, 0}, {0, 0}};
    double energy = 0;
    for (int i = 0; i < 2; i++) {
        if (regions[i] != TW_SEA) {
            middles[i] = p->patches[regions[i]].middle;
            energy += move_middle(p, regions[i], flip->cell, 2 * i - 1);
        }
    }
    for (int i = 0; i < 2; i++)
        if (regions[i] != TW_SEA)
            p->patches[regions[i]].middle = middles[i];
    return energy;
}

/* About the most that a region gains in angles when a cell moves its middle. */
static double leverage(const TwPatches *p, int32_t region) {
    if (region == TW_SEA)
        return 0;
    const TwPatch *patch = &p->patches[region];
    if (patch->strain > 0)
        return INFINITY;
    return fabs(p->angle_unit) * patch->importance / patch->size;
}

double tw_flip_energy(TwPatches *p, const TwFlip *flip, double enough) {
    const TwPotts *problem = p->problem;
    TwRatios ratios;
    memcpy(&ratios, &p->ratios,
           offsetof(TwRatios, terms) + sizeof(TwTally) * (size_t)problem->term_count);
    double energy = border_energy(p, flip, flip->to) - border_energy(p, flip, flip->from) +
                    place_energy(p, flip->cell, flip->to) -
                    place_energy(p, flip->cell, flip->from) + outline_energy(p, flip) +
                    contact_energy(p, flip, &ratios);
    if (problem->least_width > 1)
        energy += thin_energy(p, flip, flip->to) - thin_energy(p, flip, flip->from);
    bool coastal = flip->from == TW_SEA;
    for (int k = 0; k < flip->kind->touches; k++)
        coastal |= flip->around[k] == TW_SEA;
    if (coastal) {
        TwRatios undone = {0};
        tw_count_coast(p, flip, 1, &ratios);
        tw_count_coast(p, flip, -1, &undone);
    }
    if (coastal || problem->term_count > 0 || ratios.contacts != p->ratios.contacts ||
        ratios.false_contacts != p->ratios.false_contacts)
        energy += ratio_energy(p, &ratios) - ratio_energy(p, &p->ratios);
    if (problem->term_count == 0 &&
        energy - leverage(p, flip->from) - leverage(p, flip->to) > enough)
        return INFINITY;
    return energy + middle_energy(p, flip);
}
