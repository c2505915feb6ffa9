/* The cost of a move is what its cells add to the sums after it, less what they added before. */
#include "anneal/field.h"

enum { UNMARKED, MOVED, BESIDE };

typedef struct {
    bool side, touch;
} Meeting;

/* How two cells meet, whose centres have this squared distance. */
static inline Meeting meeting_of(const TwField *f, int32_t cell, int32_t other, float distance2) {
    if (!f->problem->rules.uneven || distance2 > f->touch)
        return (Meeting){distance2 < f->side, distance2 <= f->touch};
    const TwKind *kind = tw_window_kind(&f->window, cell);
    int step = tw_step_to(&f->window, cell, other);
    return (Meeting){step < kind->sides, step < kind->touches};
}

/* Where distance cannot tell how tiles meet, the sums of the links are put right. */
static void add_meetings(const TwField *f, int32_t region, double sign, TwSums *sums) {
    const TwGraph *neighbours = &f->problem->ground->neighbours;
    TW_EACH_EDGE(neighbours, region, edge) {
        int32_t other = neighbours->to[edge];
        float dx = f->where[other].x - f->where[region].x,
              dy = f->where[other].y - f->where[region].y;
        float distance2 = dx * dx + dy * dy;
        Meeting meeting = meeting_of(f, f->cell_of[region], f->cell_of[other], distance2);
        double share = sign * f->where[other].share;
        sums->true_sides += f->edges[edge].is_side * share * (meeting.side - (distance2 < f->side));
        sums->lost[TW_LOST_ADJACENCY] +=
            share * f->edges[edge].importance * (!meeting.touch - (distance2 > f->touch));
    }
}

/* The papers' measures of neighbours. In a mean over regions, a pair counts for each of its two by
 * that one's number of neighbours. */
static void add_neighbours_by_region(const TwField *f, int32_t region, double sign, TwSums *sums) {
    const TwGraph *neighbours = &f->problem->ground->neighbours;
    const int32_t *first = neighbours->first;
    const TwSpot *spot = &f->spots[f->cell_of[region]];
    TW_EACH_EDGE(neighbours, region, edge) {
        int32_t next = neighbours->to[edge];
        const TwSpot *other = &f->spots[f->cell_of[next]];
        float dx = other->x - spot->x, dy = other->y - spot->y;
        double share = sign * (other->mark == MOVED ? 0.5 : 1) * f->edges[edge].importance;
        double parts =
            1.0 / (first[region + 1] - first[region]) + 1.0 / (first[next + 1] - first[next]);
        int reversed = (dx * (f->true_x[next] - f->true_x[region]) < 0) +
                       (dy * (f->true_y[next] - f->true_y[region]) < 0);
        Meeting meeting = meeting_of(f, f->cell_of[region], f->cell_of[next], dx * dx + dy * dy);
        sums->lost[TW_LOST_MISSING] += share * parts * !meeting.touch;
        TwPoint step = {dx, dy}, way = f->edges[edge].direction;
        sums->lost[TW_LOST_ORIENTATION] +=
            share * parts * fabs(atan2(tw_cross(way, step), tw_dot(way, step)));
        sums->lost[TW_LOST_NEIGHBOUR_ORDER] += share * reversed / 2;
    }
}

static void add_links(const TwField *f, const int32_t *regions, int32_t count, double sign,
                      TwSums *sums) {
    if (!f->problem->ground)
        return;
    TwBorderSums borders = tw_sum_borders(&f->borders, f->where, regions, count, f->side, f->touch);
    sums->true_sides += sign * borders.sides;
    sums->lost[TW_LOST_ADJACENCY] += sign * borders.apart;
    sums->lost[TW_LOST_STRETCH] += sign * borders.stretch;
    sums->lost[TW_LOST_ANGLE] += sign * borders.turned;
    sums->lost[TW_LOST_TWIST] += sign * borders.twisted;
    sums->lost[TW_LOST_LOOSE] += sign * borders.loose;
    if (f->straits.first) {
        TwCrossingSums crossings = tw_sum_crossings(&f->straits, f->where, regions, count);
        sums->lost[TW_LOST_BEARINGS] += sign * crossings.turned;
        sums->lost[TW_LOST_STRAITS] += sign * crossings.excess;
    }
}

static void add_wishes(const TwField *f, int32_t region, double sign, TwSums *sums) {
    TW_EACH_EDGE(&f->wishes, region, edge) {
        const TwWish *wish = &f->problem->rules.wishes[f->wishes.to[edge]];
        const TwSpot *a = &f->spots[f->cell_of[wish->regions.a]],
                     *b = &f->spots[f->cell_of[wish->regions.b]];
        double miss = tw_wish_miss(&f->problem->rules, wish, (TwPoint){a->x, a->y},
                                   (TwPoint){b->x - a->x, b->y - a->y});
        if (miss <= 0)
            continue;
        double share = a->mark == MOVED && b->mark == MOVED ? 0.5 : 1;
        double *sum = wish->landmark ? &sums->lost[TW_LOST_LANDMARKS] : &sums->penalty;
        *sum += sign * share * wish->weight * (1 + miss);
    }
}

static double home_cost(const TwField *f, int32_t region) {
    const TwHome *home = &f->problem->homes[region];
    if (home->squared == 0 && home->flat == 0 && home->linear == 0)
        return 0;
    const TwSpot *spot = &f->spots[f->cell_of[region]];
    double distance2 = tw_distance2(home->at, (TwPoint){spot->x, spot->y});
    return home->squared * distance2 +
           (distance2 > 0.01 ? home->flat + (home->linear > 0 ? home->linear * sqrt(distance2) : 0)
                             : 0);
}

static void add_contacts(TwField *f, int32_t cell, int sign, TwSums *sums) {
    const int32_t *group = f->problem->rules.layers[f->problem->rules.layer_count - 1];
    const TwKind *kind = tw_window_kind(&f->window, cell);
    int32_t own = group[f->window.at[cell]];
    for (int k = 0; k < kind->touches; k++) {
        int32_t next = tw_step(&f->window, cell, k), other = f->window.at[next], found = -1;
        if (other < 0 || group[other] == own || (f->spots[next].mark == MOVED && next < cell))
            continue;
        TW_EACH_EDGE(&f->contacts, own, edge) {
            TwPair pair = f->problem->contacts[f->contacts.to[edge]].groups;
            found = (pair.a ^ pair.b ^ own) == group[other] ? f->contacts.to[edge] : found;
        }
        sums->penalty += k < kind->sides ? sign * f->problem->seams : 0;
        if (found < 0) {
            sums->penalty += sign * f->problem->strangers;
        } else if (k < kind->sides) {
            f->shared_sides[found] += sign;
            sums->penalty -= f->shared_sides[found] == (sign > 0)
                                 ? sign * f->problem->contacts[found].weight
                                 : 0;
        }
    }
}

/* What depends on which cells around it are empty. */
static void add_view(const TwField *f, int32_t cell, double sign, TwSums *sums) {
    unsigned empty = f->spots[cell].empty;
    const TwKind *kind = tw_window_kind(&f->window, cell);
    const bool *on_rim = f->problem->rules.on_rim;
    int bare = 0;
    for (unsigned sides = empty & ((1U << kind->sides) - 1); sides; sides &= sides - 1)
        bare++;
    bool afloat = f->afloat && f->afloat[f->window.at[cell]];
    int open = afloat ? kind->sides : bare;
    sums->sides += sign * (kind->sides - open) / 2;
    sums->lost[TW_LOST_ROUGH] += sign * open;
    if (on_rim && on_rim[f->window.at[cell]] && bare == 0)
        sums->penalty += sign * f->problem->urgency;
    if (!f->views)
        return;
    int kinds = f->window.tiling->columns * f->window.tiling->rows;
    const TwView *view = &f->views[(size_t)f->window.at[cell] * kinds + f->window.kind[cell]];
    float kept = 0, rim = 0, all = view->all_sea, closed = view->all_open;
    sign *= view->importance;
    sums->lost[TW_LOST_BEACHED] += sign * view->inland * (bare > 0);
    sums->lost[TW_LOST_BURIED] += sign * view->coastal * (empty == 0);
    for (empty = afloat ? (1U << kind->touches) - 1 : empty; empty; empty &= empty - 1) {
        kept += view->sea[__builtin_ctz(empty)];
        rim += view->rim[__builtin_ctz(empty)];
        closed -= view->open[__builtin_ctz(empty)];
        all += 1;
    }
    sums->lost[TW_LOST_SEAS] += sign * closed;
    sums->coast_kept += sign * kept;
    sums->coast_all += sign * (all - kept);
    sums->lost[TW_LOST_LANDMARKS] += sign * rim;
}

static double cover_of(TwField *f, int32_t cell) {
    TwSpot *spot = &f->spots[cell];
    if (spot->cover < 0)
        spot->cover = (float)tw_cover_of(&f->problem->ground->outline, f->window.tiling,
                                         f->problem->tiles.count, f->middle,
                                         tw_window_centre(&f->window, cell));
    return spot->cover;
}

static void add_cell(TwField *f, int32_t cell, int sign, TwSums *sums) {
    const TwReshaping *problem = f->problem;
    int32_t region = f->window.at[cell];
    if (region < 0)
        return;
    add_view(f, cell, sign, sums);
    if (f->spots[cell].mark != MOVED)
        return;
    if (problem->ground) {
        if (problem->rules.uneven)
            add_meetings(f, region, sign, sums);
        if (f->by_region)
            add_neighbours_by_region(f, region, sign, sums);
        if (f->shaped)
            sums->cover += sign * cover_of(f, cell);
    }
    if (problem->contact_count > 0 || problem->strangers + problem->seams > 0)
        add_contacts(f, cell, sign, sums);
    if (problem->rules.wish_count > 0)
        add_wishes(f, region, sign, sums);
    sums->penalty += sign * ((problem->homes ? home_cost(f, region) : 0) + f->spots[cell].toll);
}

/* How many others lie on the wrong side of a region, along one axis. */
#ifndef __clang__ /* which vectorises this at -O2 unasked, as GCC does not */
__attribute__((optimize("tree-vectorize")))
#endif
static int
reversed(const float *restrict now, const float *restrict was, int32_t count, int32_t region) {
    float own = now[region], own_was = was[region];
    int sum = 0;
    for (int32_t i = 0; i < count; i++)
        sum += (now[i] - own) * (was[i] - own_was) < 0;
    return sum;
}

/* Moves a region along one axis, and returns how many more relations are then reversed. */
static int shift_along(float *now, const float *was, int32_t count, int32_t region, float to) {
    if (now[region] == to)
        return 0;
    int before = reversed(now, was, count, region);
    now[region] = to;
    return reversed(now, was, count, region) - before;
}

static double unfilled(const TwField *f, TwBox frame) {
    double width = frame.high.x - frame.low.x + 1, height = frame.high.y - frame.low.y + 1;
    double aspect = f->problem->aspect;
    double area = aspect > 0 ? pow(tw_max(width, height * aspect), 2) / aspect : width * height;
    return 1 - f->problem->tiles.count * f->window.tiling->area / area;
}

/* Half a tile is free, since the edge of some tilings zigzags. */
static double from_the_edges(const TwField *f, TwBox mainland) {
    double sum = 0;
    for (int32_t i = 0; i < f->problem->extreme_count; i++) {
        const TwExtreme *extreme = &f->problem->extremes[i];
        TwPoint way = extreme->direction,
                at = {f->where[extreme->region].x, f->where[extreme->region].y};
        double edge = tw_max(tw_dot(mainland.low, way), tw_dot(mainland.high, way));
        sum += extreme->weight * tw_max(edge - tw_dot(at, way) - 0.5, 0);
    }
    return sum;
}

/* Works out the losses that are no plain sums. */
static void find_ratios(const TwField *f, TwSums *sums) {
    double overlap = sums->cover / f->problem->tiles.count;
    sums->lost[TW_LOST_FALSE] = (sums->sides - sums->true_sides) / tw_max(sums->sides, 1);
    sums->lost[TW_LOST_COAST] = 1 - sums->coast_kept / tw_max(sums->coast_all, 1e-9);
    sums->lost[TW_LOST_SHAPE] = 1 - overlap / (2 - overlap);
    if (f->framed)
        sums->lost[TW_LOST_FILL] = unfilled(f, sums->frame);
    if (f->on_mainland)
        sums->lost[TW_LOST_EXTREMES] = from_the_edges(f, sums->mainland);
}

/* Of the regions that are marked, or of all. */
static TwBox frame_of(const TwField *f, const bool *marked) {
    TwBox box = TW_EMPTY_BOX;
    for (int32_t region = 0; region < f->problem->tiles.count; region++)
        if (!marked || marked[region])
            box = tw_extend(box, (TwPoint){f->where[region].x, f->where[region].y});
    return box;
}

static bool mixes_masses(const TwField *f, const int32_t *regions, int32_t count) {
    for (int32_t i = 1; i < count; i++)
        if (f->on_mainland[regions[i]] != f->on_mainland[regions[0]])
            return true;
    return false;
}

/* After a move that emptied its first cell and filled its last. */
static TwBox frame_after(const TwField *f, const TwRotation *move, const bool *marked, TwBox box) {
    const TwSpot *left = &f->spots[move->cells[0]], *come = &f->spots[move->cells[move->count - 1]];
    if (marked && !marked[f->window.at[move->cells[move->count - 1]]])
        return box;
    if (left->x == box.low.x || left->x == box.high.x || left->y == box.low.y ||
        left->y == box.high.y)
        return frame_of(f, marked);
    return tw_extend(box, (TwPoint){come->x, come->y});
}

static double weighted(const TwWeights *unit, const TwSums *sums) {
    double chains[2] = {0, 0}; /* two chains of additions take half the time of one */
#pragma GCC unroll 32
    for (int loss = 0; loss < TW_LOSSES; loss++)
        chains[loss % 2] += unit->of[loss] * sums->lost[loss];
    return chains[0] + chains[1];
}

static double penalty_of(const TwField *f, const TwSums *sums) {
    return sums->penalty + f->problem->seams / 2 * sums->lost[TW_LOST_ROUGH];
}

TwCost tw_field_cost(const TwField *f, const TwSums *sums) {
    return (TwCost){weighted(&f->unit, sums) + sums->means.objective + penalty_of(f, sums),
                    weighted(&f->limit_unit, sums) + sums->means.constraint};
}

static double priced_cost(const TwField *f, const TwSums *sums) {
    return weighted(&f->priced_unit, sums) + penalty_of(f, sums) + sums->means.objective +
           f->price * sums->means.constraint;
}

void tw_field_set_price(TwField *f, double price) {
    f->price = price;
    for (int loss = 0; loss < TW_LOSSES; loss++)
        f->priced_unit.of[loss] = f->unit.of[loss] + price * f->limit_unit.of[loss];
    f->priced = priced_cost(f, &f->sums);
}

static void look_around(TwField *f, int32_t cell) {
    unsigned all = (1U << tw_window_kind(&f->window, cell)->touches) - 1;
    f->spots[cell].empty = (uint16_t)(all & ~tw_taken_around(&f->window, cell));
}

static void rotate(TwField *f, const TwRotation *move, bool forwards) {
    int32_t *at = f->window.at, carried = at[move->cells[forwards ? move->count - 1 : 0]];
    for (int i = 0; i < move->count; i++) {
        int32_t cell = move->cells[forwards ? i : move->count - 1 - i], next = at[cell];
        at[cell] = carried;
        if (carried >= 0) {
            f->cell_of[carried] = cell;
            f->where[carried].x = f->spots[cell].x;
            f->where[carried].y = f->spots[cell].y;
        }
        carried = next;
    }
}

/* Returns how many cells the move affects, and marks them. */
static int mark_affected(TwField *f, const TwRotation *move, bool rim, int32_t *cells) {
    int count = 0;
    for (; count < move->count; count++)
        f->spots[cells[count] = move->cells[count]].mark = MOVED;
    for (int end = 0; rim && end < 2; end++) {
        int32_t cell = move->cells[end ? move->count - 1 : 0];
        for (int k = 0; k < tw_window_kind(&f->window, cell)->touches; k++) {
            int32_t next = tw_step(&f->window, cell, k);
            if (f->window.at[next] >= 0 && f->spots[next].mark == UNMARKED)
                f->spots[cells[count++] = next].mark = BESIDE;
        }
    }
    return count;
}

static int change_order(TwField *f, const TwRotation *move) {
    int more = 0;
    for (int i = 0; i < move->count; i++) {
        int32_t region = f->window.at[move->cells[i]], count = f->problem->tiles.count;
        if (region >= 0)
            more += shift_along(f->x, f->true_x, count, region, f->spots[move->cells[i]].x) +
                    shift_along(f->y, f->true_y, count, region, f->spots[move->cells[i]].y);
    }
    return more;
}

static void add_cells(TwField *f, const int32_t *cells, int count, int sign, TwSums *sums) {
    for (int i = 0; i < count; i++)
        add_cell(f, cells[i], sign, sums);
}

/* Keeps the tally of shared sides true while a move is taken back. */
static void recount_contacts(TwField *f, const TwRotation *move, int sign) {
    for (int i = 0; f->problem->contact_count > 0 && i < move->count; i++)
        if (f->window.at[move->cells[i]] >= 0)
            add_contacts(f, move->cells[i], sign, &(TwSums){0});
}

static TwFaultSums faults_on(TwField *f, const int32_t *cells, int count, int tally) {
    TwStanding standing = {&f->window, f->cell_of, f->centres};
    return tw_count_faults(&f->faults, standing, cells, count, tally);
}

static void add_faults(TwFaultSums faults, double sign, TwSums *sums) {
    sums->lost[TW_LOST_STRANGER] += sign * faults.stranger;
    sums->lost[TW_LOST_TORN] += sign * faults.torn;
    sums->lost[TW_LOST_REVERSED] += sign * faults.reversed;
    sums->lost[TW_LOST_LANDFALL] += sign * faults.landfall;
}

/* The most that a move can gain by mending faults, or 0 if its regions have none. Most moves lose
 * more than that, and so their faults need no counting. */
static double most_mended(const TwField *f, const int32_t *regions, int32_t count) {
    const double *weight = f->priced_unit.of;
    double blame = 0;
    for (int32_t i = 0; i < count; i++)
        blame += f->faults.blame[regions[i]];
    double least = tw_min(tw_min(weight[TW_LOST_STRANGER], weight[TW_LOST_TORN]),
                          tw_min(weight[TW_LOST_REVERSED], weight[TW_LOST_LANDFALL]));
    double most = tw_max(tw_max(weight[TW_LOST_STRANGER], weight[TW_LOST_TORN]),
                         tw_max(weight[TW_LOST_REVERSED], weight[TW_LOST_LANDFALL]));
    if (least < 0)
        return INFINITY;
    return blame > 1e-9 ? blame * tw_max(most, 1e-9) : 0;
}

/* For a move that has been made. Returns whether there are any before it or after. */
static bool change_faults(TwField *f, const TwRotation *move, bool blamed, int tally,
                          TwSums *sums) {
    if (blamed) {
        rotate(f, move, false);
        add_faults(faults_on(f, move->cells, move->count, -tally), -1, sums);
        rotate(f, move, true);
    }
    TwFaultSums after = faults_on(f, move->cells, move->count, tally);
    add_faults(after, 1, sums);
    return blamed || after.stranger + after.torn + after.reversed + after.landfall > 0;
}

bool tw_field_try(TwField *f, const TwRotation *move, double allowed) {
    int32_t cells[TW_LONGEST_MOVE + 2 * TW_MAX_TOUCHES];
    bool rim = f->window.at[move->cells[move->count - 1]] < 0;
    int count = mark_affected(f, move, rim, cells);
    TwSums *sums = &f->tried;
    *sums = f->sums;
    int32_t regions[TW_LONGEST_MOVE] = {0}, moved = move->count - rim;
    for (int32_t i = 0; i < moved; i++)
        f->where[regions[i] = f->window.at[move->cells[i]]].share = 0.5F;
    add_links(f, regions, moved, -1, sums);
    add_cells(f, cells, count, -1, sums);
    rotate(f, move, true);
    add_links(f, regions, moved, 1, sums);
    for (int i = 0; rim && i < count; i++)
        look_around(f, cells[i]);
    add_cells(f, cells, count, 1, sums);
    for (int32_t i = 0; i < moved; i++)
        f->where[regions[i]].share = 1;
    if (rim && f->framed)
        sums->frame = frame_after(f, move, NULL, sums->frame);
    if (f->on_mainland && mixes_masses(f, regions, moved))
        sums->mainland = frame_of(f, f->on_mainland);
    else if (rim && f->on_mainland)
        sums->mainland = frame_after(f, move, f->on_mainland, sums->mainland);
    find_ratios(f, sums);
    if (f->problem->term_count > 0)
        sums->means = tw_means_try(&f->means, &f->window, move->cells, move->count);
    double priced = priced_cost(f, sums), per_reversal = f->priced_unit.of[TW_LOST_ORDER];
    /* The order is slow to count, and a step along a row mends about a column's worth at best. */
    double hope = f->priced + allowed + fabs(per_reversal) * move->count * f->half_column;
    double mended = f->faulted ? most_mended(f, regions, moved) : 0;
    bool hopeful = priced - mended < hope, faulty = false;
    if (hopeful && f->faulted) {
        faulty = change_faults(f, move, mended > 0, 0, sums);
        priced = faulty ? priced_cost(f, sums) : priced;
    }
    bool ordered = f->ordered && hopeful && priced < hope;
    if (ordered) {
        int more = change_order(f, move);
        sums->lost[TW_LOST_ORDER] += more;
        priced += per_reversal * more;
    }
    bool accepted = hopeful && priced - f->priced < allowed &&
                    (isinf(f->ceiling) || tw_field_cost(f, sums).constraint <= f->ceiling);
    if (accepted) {
        f->sums = *sums;
        f->priced = priced;
        if (faulty)
            change_faults(f, move, mended > 0, 1, &(TwSums){0});
    } else {
        recount_contacts(f, move, -1);
        rotate(f, move, false);
        recount_contacts(f, move, 1);
    }
    if (f->problem->term_count > 0)
        tw_means_settle(&f->means, &f->window, move->cells, move->count, accepted);
    for (int i = 0; i < count; i++) {
        int32_t region = f->window.at[cells[i]];
        f->spots[cells[i]].mark = UNMARKED;
        if (rim && !accepted)
            look_around(f, cells[i]);
        if (ordered && !accepted && region >= 0) {
            f->x[region] = f->spots[cells[i]].x;
            f->y[region] = f->spots[cells[i]].y;
        }
    }
    return accepted;
}

void tw_field_refresh(TwField *f) {
    const TwReshaping *problem = f->problem;
    int32_t count = problem->tiles.count;
    f->sums = (TwSums){0};
    f->middle = (TwPoint){0, 0};
    for (int32_t cell = 0; cell < f->window.count; cell++)
        f->spots[cell].cover = -1;
    for (int32_t i = 0; i < problem->contact_count; i++) {
        f->shared_sides[i] = 0;
        f->sums.penalty += problem->contacts[i].weight;
    }
    for (int32_t region = 0; region < count; region++) {
        TwSpot *spot = &f->spots[f->cell_of[region]];
        look_around(f, f->cell_of[region]);
        spot->mark = MOVED;
        f->where[region] = (TwWhere){spot->x, spot->y, 0.5F};
        f->x[region] = spot->x;
        f->y[region] = spot->y;
        f->middle = tw_plus(f->middle, (TwPoint){spot->x / (double)count, spot->y / (double)count});
    }
    add_cells(f, f->cell_of, count, 1, &f->sums);
    for (int32_t region = 0; region < count; region++)
        add_links(f, &region, 1, 1, &f->sums);
    for (int32_t region = 0; region < count; region++) {
        f->where[region].share = 1;
        f->spots[f->cell_of[region]].mark = UNMARKED;
        if (f->ordered)
            f->sums.lost[TW_LOST_ORDER] += (reversed(f->x, f->true_x, count, region) +
                                            reversed(f->y, f->true_y, count, region)) /
                                           2.0;
    }
    f->sums.frame = frame_of(f, NULL);
    f->sums.mainland = frame_of(f, f->on_mainland);
    if (f->faulted) {
        memset(f->faults.blame, 0, sizeof *f->faults.blame * (size_t)count);
        add_faults(faults_on(f, NULL, 0, 1), 1, &f->sums);
    }
    find_ratios(f, &f->sums);
    if (problem->term_count > 0)
        f->sums.means = tw_means_refresh(&f->means, &f->window);
    tw_field_set_price(f, f->price);
}

void tw_field_place(TwField *f, TwPoints tiles) {
    for (int32_t region = 0; region < tiles.count; region++)
        f->window.at[f->cell_of[region]] = -1;
    for (int32_t region = 0; region < tiles.count; region++) {
        f->cell_of[region] = tw_window_cell(&f->window, tiles.at[region]);
        f->window.at[f->cell_of[region]] = region;
    }
}

void tw_field_set(TwField *f, TwPoints tiles) {
    tw_field_place(f, tiles);
    tw_field_refresh(f);
}
