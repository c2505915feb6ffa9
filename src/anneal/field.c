/* The cost of a move is what its cells add to the sums after it, less what they added before. */
#include "anneal/field.h"

enum { UNMARKED, MOVED, BESIDE };

static const float QUARTER_TURN = (float)(TW_PI / 2);

/* atan2 to within a tenth of a degree, in a fifth of the time. */
static inline float bearing_of(float x, float y) {
    float across = fabsf(x), up = fabsf(y),
          ratio = (across < up ? across : up) / ((across < up ? up : across) + 1e-30F);
    float angle = ratio * (QUARTER_TURN / 2 + (1 - ratio) * (0.2447F + 0.0663F * ratio));
    angle = across < up ? QUARTER_TURN - angle : angle;
    return copysignf(x < 0 ? 2 * QUARTER_TURN - angle : angle, y);
}

static void add_neighbours(const TwField *f, int32_t region, double sign, TwSums *sums) {
    const TwGraph *neighbours = &f->problem->ground->neighbours;
    const TwSpot *own = &f->spots[f->cell_of[region]];
    float apart = 0, stretch = 0, turned = 0, sides = 0, touch = (float)f->touch;
    TW_EACH_EDGE(neighbours, region, edge) {
        const TwSpot *other = &f->spots[f->cell_of[neighbours->to[edge]]];
        float dx = other->x - own->x, dy = other->y - own->y, distance2 = dx * dx + dy * dy;
        float share = other->mark == MOVED ? 0.5F : 1; /* met from both ends */
        float turn = fabsf(bearing_of(dx, dy) - f->bearings[edge]);
        apart += share * (float)(distance2 > touch);
        stretch += share * (distance2 - touch + fabsf(distance2 - touch)) / 2;
        sides += share * (float)(distance2 < 1.01F);
        turned += share * (2 * QUARTER_TURN - fabsf(2 * QUARTER_TURN - turn));
    }
    sums->linear +=
        sign * (f->unit.adjacency * apart + f->unit.stretch * stretch + f->unit.angle * turned);
    sums->true_sides += sign * sides;
}

static double wishes_cost(const TwField *f, int32_t region) {
    double cost = 0;
    TW_EACH_EDGE(&f->wishes, region, edge) {
        const TwWish *wish = &f->problem->wishes[f->wishes.to[edge]];
        const TwSpot *a = &f->spots[f->cell_of[wish->regions.a]],
                     *b = &f->spots[f->cell_of[wish->regions.b]];
        TwPoint step = {b->x - a->x, b->y - a->y};
        double miss = tw_same(wish->direction, (TwPoint){0, 0})
                          ? sqrt(tw_dot(step, step)) - sqrt(f->touch)
                          : wish->margin - tw_dot(step, wish->direction);
        cost += miss > 0
                    ? wish->weight * (1 + miss) * (a->mark == MOVED && b->mark == MOVED ? 0.5 : 1)
                    : 0;
    }
    return cost;
}

static double home_cost(const TwField *f, int32_t region) {
    const TwHome *home = &f->problem->homes[region];
    const TwSpot *spot = &f->spots[f->cell_of[region]];
    double distance2 = tw_distance2(home->at, (TwPoint){spot->x, spot->y});
    return home->squared * distance2 +
           (distance2 > 0.01 ? home->flat + (home->linear > 0 ? home->linear * sqrt(distance2) : 0)
                             : 0);
}

static void add_contacts(TwField *f, int32_t cell, int sign, TwSums *sums) {
    const int32_t *group = f->problem->layers[f->problem->layer_count - 1];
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
        sums->linear += k < kind->sides ? sign * f->problem->seams : 0;
        if (found < 0) {
            sums->linear += sign * f->problem->strangers;
        } else if (k < kind->sides) {
            f->shared_sides[found] += sign;
            sums->linear -= f->shared_sides[found] == (sign > 0)
                                ? sign * f->problem->contacts[found].weight
                                : 0;
        }
    }
}

/* What depends on which cells around it are empty. */
static void add_view(const TwField *f, int32_t cell, double sign, TwSums *sums) {
    unsigned empty = f->spots[cell].empty;
    if (!empty && !f->views)
        return;
    const TwKind *kind = tw_window_kind(&f->window, cell);
    int bare = __builtin_popcount(empty & ((1U << kind->sides) - 1));
    sums->sides -= sign * bare / 2;
    sums->linear += sign * f->unit.rough * bare;
    if (!f->views)
        return;
    int kinds = f->window.tiling->columns * f->window.tiling->rows;
    const TwView *view = &f->views[(size_t)f->window.at[cell] * kinds + f->window.kind[cell]];
    float kept = 0, rim = 0, all = view->all_sea;
    for (; empty; empty &= empty - 1) {
        kept += view->sea[__builtin_ctz(empty)];
        rim += view->rim[__builtin_ctz(empty)];
        all += 1;
    }
    sums->coast_kept += sign * kept;
    sums->coast_all += sign * (all - kept);
    sums->linear += sign * rim;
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
        add_neighbours(f, region, sign, sums);
        sums->cover += f->unit.shape > 0 ? sign * cover_of(f, cell) : 0;
    }
    if (problem->contact_count > 0 || problem->strangers + problem->seams > 0)
        add_contacts(f, cell, sign, sums);
    sums->linear +=
        sign * ((problem->homes ? home_cost(f, region) : 0) +
                (problem->wish_count ? wishes_cost(f, region) : 0) + f->spots[cell].toll);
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

double tw_field_cost(const TwField *f, const TwSums *sums) {
    double overlap = sums->cover / f->problem->tiles.count;
    return sums->linear +
           f->unit.false_neighbours * (1 - sums->true_sides / tw_max(sums->sides, 1)) +
           f->unit.coast * (1 - sums->coast_kept / tw_max(sums->coast_all, 1e-9)) +
           f->unit.shape * (1 - overlap / (2 - overlap));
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
        if (carried >= 0)
            f->cell_of[carried] = cell;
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

static double change_order(TwField *f, const TwRotation *move) {
    int more = 0;
    for (int i = 0; i < move->count; i++) {
        int32_t region = f->window.at[move->cells[i]], count = f->problem->tiles.count;
        if (region >= 0)
            more += shift_along(f->x, f->true_x, count, region, f->spots[move->cells[i]].x) +
                    shift_along(f->y, f->true_y, count, region, f->spots[move->cells[i]].y);
    }
    return f->unit.order * more;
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

bool tw_field_try(TwField *f, const TwRotation *move, double allowed) {
    int32_t cells[TW_LONGEST_MOVE + 2 * TW_MAX_TOUCHES];
    bool rim = f->window.at[move->cells[move->count - 1]] < 0;
    int count = mark_affected(f, move, rim, cells);
    TwSums sums = f->sums;
    add_cells(f, cells, count, -1, &sums);
    rotate(f, move, true);
    for (int i = 0; rim && i < count; i++)
        look_around(f, cells[i]);
    add_cells(f, cells, count, 1, &sums);
    double room = allowed + tw_field_cost(f, &f->sums) - tw_field_cost(f, &sums);
    /* The order is slow to count, and a step along a row mends about a column's worth at best. */
    bool ordered = f->unit.order > 0 &&
                   room > -f->unit.order * move->count * sqrt(f->problem->tiles.count) / 2;
    double order = ordered ? change_order(f, move) : 0;
    bool accepted = order < room;
    if (accepted) {
        f->sums = sums;
        f->sums.linear += order;
    } else {
        recount_contacts(f, move, -1);
        rotate(f, move, false);
        recount_contacts(f, move, 1);
    }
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
    f->sums = (TwSums){.sides = count * f->window.tiling->kinds[0].sides / 2.0};
    f->middle = (TwPoint){0, 0};
    for (int32_t cell = 0; cell < f->window.count; cell++)
        f->spots[cell].cover = -1;
    for (int32_t i = 0; i < problem->contact_count; i++) {
        f->shared_sides[i] = 0;
        f->sums.linear += problem->contacts[i].weight;
    }
    for (int32_t region = 0; region < count; region++) {
        TwSpot *spot = &f->spots[f->cell_of[region]];
        look_around(f, f->cell_of[region]);
        spot->mark = MOVED;
        f->x[region] = spot->x;
        f->y[region] = spot->y;
        f->middle = tw_plus(f->middle, (TwPoint){spot->x / (double)count, spot->y / (double)count});
    }
    add_cells(f, f->cell_of, count, 1, &f->sums);
    for (int32_t region = 0; region < count; region++) {
        f->spots[f->cell_of[region]].mark = UNMARKED;
        if (f->unit.order > 0)
            f->sums.linear += f->unit.order / 2 *
                              (reversed(f->x, f->true_x, count, region) +
                               reversed(f->y, f->true_y, count, region));
    }
}
