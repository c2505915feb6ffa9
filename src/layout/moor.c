/* Gives each mass in turn its cheapest spot, and then again with all the others in place. A spot
 * costs its squared distance from where the moorings pull the mass, and a price for each blunder.
 */
#include "layout/moor.h"

#include "layout/blunders.h"

/* Prices, in squared tiles. A kind of fault costs by the root of its number, as a reader who has
 * seen one minds the next less. */
static const double REVERSED = 3, TORN = 2, STRANGER = 6, BURIED = 4;

/* Of lying on the wrong side along one axis, by the root of how far. A crossing counts more. */
static const double WRONG_SIDE = 3.5, CROSSING_SIDE = 5;

/* Of an islet that touches larger land, and of each pair of tiles that touch across masses. */
static const double LANDFALL = 5, CONTACT = 0.2;

/* How firmly a mass of one region holds to its target, beside the weights of its moorings. */
static const double TARGET = 0.25;

/* In tiles: a border that is longer is torn. */
static const double LONGEST_BORDER = 2.3;

enum {
    ROUNDS = 3,
    MARGIN = 8,  /* cells round the targets, at first */
    DETOUR = 96, /* cells of water, within which the way round an islet must be found */
};

/* A mooring to a mass that is in place. */
typedef struct {
    TwPair regions;
    TwPoint step; /* from the other's tile to its own, before the move */
    TwPoint way;  /* in which it clearly lies on the map */
    double longest;
} Line;

typedef struct {
    const TwArchipelago *map;
    TwWindow window;  /* of regions */
    TwPoint *centres; /* of its cells */
    TwPoint *tiles;   /* of each region, before its move */
    TwPoint *moves;   /* of each mass */
    int32_t *cells;   /* of each region that is in place */
    int32_t placed;   /* masses */
    TwPoint drift;    /* from the targets to the tiles of the first mass */
    bool *unsettled;  /* for each mass: whether one that it is moored to has moved since its turn */
    int32_t *torn;    /* for each region: its torn borders, less those that hold */
    Line *lines;      /* of the mass whose turn it is */
    int32_t line_count;
    uint32_t *seen, visit; /* for each cell, the last search of the water that met it */
} Sea;

/* The move that takes a mass's targets to its tiles, on average. */
static TwPoint offset_of(const Sea *sea, const TwMass *mass) {
    TwPoint sum = {0, 0};
    for (int32_t k = 0; k < mass->count; k++) {
        int32_t region = mass->regions[k];
        sum = tw_plus(sum, tw_minus(sea->tiles[region], sea->map->targets[region]));
    }
    return tw_times(sum, 1.0 / mass->count);
}

/* A region that its method tore from most of its neighbours says nothing of where an island lies.
 */
static void find_strays(Sea *sea) {
    TwPairs borders = sea->map->around.borders;
    for (int32_t i = 0; i < borders.count; i++) {
        TwPair pair = borders.at[i];
        int torn = tw_distance(sea->tiles[pair.a], sea->tiles[pair.b]) > LONGEST_BORDER ? 1 : -1;
        sea->torn[pair.a] += torn;
        sea->torn[pair.b] += torn;
    }
}

/* Lists the mass's lines, and returns the move that they want. */
static TwPoint cast_lines(Sea *sea, const TwMass *mass) {
    double total = TARGET * sqrt(mass->count);
    TwPoint sum = tw_times(tw_minus(sea->drift, offset_of(sea, mass)), total);
    sea->line_count = 0;
    for (int32_t i = 0; i < mass->mooring_count; i++) {
        const TwMooring *mooring = &mass->moorings[i];
        TwPair pair = mooring->regions;
        int32_t other = sea->map->mass_of[pair.b];
        if (other >= sea->placed || sea->torn[pair.a] > 0 || sea->torn[pair.b] > 0)
            continue;
        TwPoint step = tw_minus(sea->tiles[pair.a], tw_plus(sea->tiles[pair.b], sea->moves[other]));
        sea->lines[sea->line_count++] =
            (Line){pair, step, tw_clear_way(&sea->map->around, pair.b, pair.a), mooring->longest};
        sum = tw_plus(sum, tw_times(tw_minus(mooring->step, step), mooring->weight));
        total += mooring->weight;
    }
    return tw_times(sum, 1 / total);
}

static double cost_of_lines(const Sea *sea, TwPoint move) {
    int32_t torn = 0, reversed = 0;
    double wrong_side = 0;
    for (int32_t i = 0; i < sea->line_count; i++) {
        const Line *line = &sea->lines[i];
        TwPoint step = tw_plus(line->step, move);
        torn += tw_dot(step, step) > line->longest * line->longest;
        double against = tw_max(-line->way.x * step.x, 0) + tw_max(-line->way.y * step.y, 0);
        if (against > 0.3) {
            wrong_side += against * (line->longest < INFINITY ? CROSSING_SIDE : 1);
            reversed += tw_is_reversed(&sea->map->around, line->regions.b, line->regions.a, step);
        }
    }
    return WRONG_SIDE * sqrt(wrong_side) + TORN * sqrt(torn) + REVERSED * sqrt(reversed);
}

/* Whether all the mass's cells are free. They are noted in `cells`. */
static bool fits(Sea *sea, const TwMass *mass, TwPoint move) {
    for (int32_t k = 0; k < mass->count; k++) {
        int32_t region = mass->regions[k];
        int32_t cell = tw_window_cell(&sea->window, tw_plus(sea->tiles[region], move));
        if (cell < 0 || sea->window.at[cell] >= 0)
            return false;
        sea->cells[region] = cell;
    }
    return true;
}

static void mark(Sea *sea, const TwMass *mass, bool taken) {
    for (int32_t k = 0; k < mass->count; k++)
        sea->window.at[sea->cells[mass->regions[k]]] = taken ? mass->regions[k] : -1;
}

static bool is_buried(const Sea *sea, int32_t region) {
    int32_t cell = sea->cells[region];
    if (sea->map->around.shore[region] <= TW_COASTAL)
        return false;
    for (int step = 0; step < tw_window_kind(&sea->window, cell)->touches; step++)
        if (sea->window.at[tw_step(&sea->window, cell, step)] < 0)
            return false;
    return true;
}

/* Of the other land that a marked mass touches. */
static double cost_of_contacts(const Sea *sea, int32_t index) {
    const TwArchipelago *map = sea->map;
    const TwMass *mass = &map->masses[index];
    double cost = 0;
    bool landfall = false;
    for (int32_t k = 0; k < mass->count; k++) {
        int32_t region = mass->regions[k], cell = sea->cells[region];
        const TwKind *kind = tw_window_kind(&sea->window, cell);
        for (int step = 0; step < kind->touches; step++) {
            int32_t other = sea->window.at[tw_step(&sea->window, cell, step)];
            if (other < 0 || map->mass_of[other] == index)
                continue;
            bool islet = map->masses[map->mass_of[other]].islet;
            if (!islet && !mass->islet)
                return INFINITY;
            landfall |= islet != mass->islet;
            cost += CONTACT + BURIED * is_buried(sea, other);
        }
    }
    return cost + LANDFALL * landfall;
}

/* Of what a reader sees round an islet that fits: pairs the wrong way round, and whether the
 * nearest tile is a stranger's. To have none in sight is as bad. */
static double cost_of_sight(const Sea *sea, const TwMass *mass) {
    const TwWindow *window = &sea->window;
    int32_t reversed = 0;
    double nearest = INFINITY;
    bool strange = true;
    for (int32_t k = 0; k < mass->count; k++) {
        int32_t region = mass->regions[k], cell = sea->cells[region];
        for (int32_t down = -2; down <= 2; down++) {
            for (int32_t across = -2; across <= 2; across++) {
                int32_t seen = cell + down * window->columns + across, other = window->at[seen];
                if (other < 0)
                    continue;
                TwPoint step = tw_minus(sea->centres[seen], sea->centres[cell]);
                double length2 = tw_dot(step, step);
                reversed += tw_is_reversed(&sea->map->around, region, other, step);
                if (length2 > nearest + 0.01)
                    continue;
                strange = (strange && length2 > nearest - 0.01) ||
                          tw_are_strangers(&sea->map->around, region, other);
                nearest = length2;
            }
        }
    }
    return REVERSED * sqrt(reversed) + STRANGER * strange;
}

/* Marks the water along the sides of a mass as seen. Returns how many cells that is, and one. */
static int32_t see_shore(Sea *sea, const TwMass *mass, int32_t *one) {
    int32_t count = 0;
    sea->visit++;
    for (int32_t k = 0; k < mass->count; k++) {
        int32_t cell = sea->cells[mass->regions[k]];
        for (int side = 0; side < tw_window_kind(&sea->window, cell)->sides; side++) {
            int32_t next = tw_step(&sea->window, cell, side);
            if (sea->window.at[next] < 0 && sea->seen[next] != sea->visit) {
                sea->seen[next] = sea->visit;
                *one = next;
                count++;
            }
        }
    }
    return count;
}

/* Whether all the water along a marked mass is still joined by a short way. If so, the mass shuts
 * in no water, and blocks no strait. */
static bool leaves_way_round(Sea *sea, const TwMass *mass) {
    int32_t queue[DETOUR + TW_MAX_CORNERS] = {0}, tail = 1;
    int32_t left = see_shore(sea, mass, &queue[0]) - 1;
    uint32_t shore = sea->visit++;
    sea->seen[queue[0]] = sea->visit;
    for (int32_t head = 0; left > 0 && head < tail && tail < DETOUR; head++) {
        int32_t cell = queue[head];
        if (!tw_window_usable(&sea->window, cell))
            continue;
        for (int side = 0; side < tw_window_kind(&sea->window, cell)->sides; side++) {
            int32_t next = tw_step(&sea->window, cell, side);
            if (sea->window.at[next] < 0 && sea->seen[next] != sea->visit) {
                left -= sea->seen[next] == shore;
                sea->seen[next] = sea->visit;
                queue[tail++] = next;
            }
        }
    }
    return left <= 0;
}

typedef struct {
    int32_t mass;
    TwPoint wish, best; /* moves */
    double least;       /* cost, of the best */
} Turn;

/* The cheap terms come first, as most spots fail on them. `held` says that the mass lay there. */
static void try_move(Sea *sea, Turn *turn, TwPoint move, bool held) {
    const TwMass *mass = &sea->map->masses[turn->mass];
    double cost = tw_distance2(move, turn->wish);
    if (cost < turn->least)
        cost += cost_of_lines(sea, move);
    if (cost >= turn->least || !fits(sea, mass, move))
        return;
    if (mass->islet)
        cost += cost_of_sight(sea, mass);
    if (cost >= turn->least)
        return;
    mark(sea, mass, true);
    double contacts = cost_of_contacts(sea, turn->mass);
    if (cost + contacts < turn->least && (held || contacts == 0 || leaves_way_round(sea, mass))) {
        turn->least = cost + contacts;
        turn->best = move;
    }
    mark(sea, mass, false);
}

/* Tries the mass's first tile on rings of cells round its wish, until a ring is too far to win. */
static void search(Sea *sea, Turn *turn) {
    const TwWindow *window = &sea->window;
    TwPoint handle = sea->tiles[sea->map->masses[turn->mass].regions[0]];
    int shape = tw_kind(window->tiling, tw_place_at(window->tiling, handle))->shape;
    TwPlace middle = tw_place_at(window->tiling, tw_plus(handle, turn->wish));
    middle.col = (int32_t)tw_max(0, tw_min(middle.col - window->low.col, window->columns - 1));
    middle.row = (int32_t)tw_max(0, tw_min(middle.row - window->low.row, window->rows - 1));
    double nearest = 0;
    for (int32_t ring = 0; nearest < turn->least; ring++) {
        nearest = INFINITY;
        for (int32_t down = -ring; down <= ring; down++) {
            int32_t stride = down == -ring || down == ring ? 1 : 2 * ring;
            for (int32_t across = -ring; across <= ring; across += stride) {
                int32_t col = middle.col + across, row = middle.row + down;
                if (col < 0 || row < 0 || col >= window->columns || row >= window->rows)
                    continue;
                int32_t cell = row * window->columns + col;
                TwPoint move = tw_minus(sea->centres[cell], handle);
                nearest = tw_min(nearest, tw_distance2(move, turn->wish));
                if (window->at[cell] < 0 && tw_window_kind(window, cell)->shape == shape)
                    try_move(sea, turn, move, false);
            }
        }
    }
}

/* Returns false if the window has no room for the mass. */
static bool take_turn(Sea *sea, int32_t index) {
    const TwMass *mass = &sea->map->masses[index];
    Turn turn = {index, cast_lines(sea, mass), .least = INFINITY};
    bool held = index < sea->placed;
    sea->unsettled[index] = false;
    if (held) {
        int32_t water;
        if (see_shore(sea, mass, &water) == 0)
            return true; /* it would leave a hole */
        mark(sea, mass, false);
        try_move(sea, &turn, sea->moves[index], true);
    }
    search(sea, &turn);
    if (turn.least == INFINITY)
        return false;
    if (!held || tw_distance2(turn.best, sea->moves[index]) > 1e-9)
        for (int32_t i = 0; i < mass->mooring_count; i++)
            sea->unsettled[sea->map->mass_of[mass->moorings[i].regions.b]] = true;
    sea->moves[index] = turn.best;
    fits(sea, mass, turn.best);
    mark(sea, mass, true);
    return true;
}

/* A window with the first mass in it, and room for each other at its target. */
static TwStatus open_sea(TwJob *job, Sea *sea, int32_t margin) {
    const TwArchipelago *map = sea->map;
    TwBox box = TW_EMPTY_BOX;
    for (int32_t i = 0; i < map->count; i++) {
        const TwMass *mass = &map->masses[i];
        TwPoint move = tw_minus(sea->drift, offset_of(sea, mass));
        for (int32_t k = 0; k < mass->count; k++)
            box = tw_extend(box, tw_plus(sea->tiles[mass->regions[k]], move));
    }
    TW_TRY(tw_window(job, map->tiling, box, margin, &sea->window));
    sea->seen = TW_NEW(job, uint32_t, sea->window.count);
    sea->centres = TW_NEW(job, TwPoint, sea->window.count);
    TW_TRY(job->status);
    for (int32_t cell = 0; cell < sea->window.count; cell++)
        sea->centres[cell] = tw_window_centre(&sea->window, cell);
    if (!fits(sea, &map->masses[0], (TwPoint){0, 0}))
        return tw_fail(job, "the tiles lie too far from the origin");
    mark(sea, &map->masses[0], true);
    sea->placed = 1;
    return TW_OK;
}

TwStatus tw_moor(TwJob *job, const TwArchipelago *map, const TwPoint *mainland, TwPoint *moves) {
    TwMark start = tw_mark(job);
    int32_t most_lines = 0;
    for (int32_t i = 0; i < map->count; i++)
        most_lines = (int32_t)tw_max(most_lines, map->masses[i].mooring_count);
    Sea sea = {.map = map,
               .tiles = TW_NEW(job, TwPoint, map->around.count),
               .moves = moves,
               .cells = TW_NEW(job, int32_t, map->around.count),
               .unsettled = TW_NEW(job, bool, map->count),
               .torn = TW_NEW(job, int32_t, map->around.count),
               .lines = TW_NEW(job, Line, most_lines)};
    TW_TRY(job->status);
    for (int32_t i = 0; i < map->count; i++)
        for (int32_t k = 0; k < map->masses[i].count; k++)
            sea.tiles[map->masses[i].regions[k]] = i == 0 ? mainland[k] : map->masses[i].tiles[k];
    find_strays(&sea);
    sea.drift = offset_of(&sea, &map->masses[0]);
    moves[0] = (TwPoint){0, 0};
    for (int32_t margin = MARGIN; sea.placed < map->count; margin *= 2) {
        TW_TRY(open_sea(job, &sea, margin));
        for (; sea.placed < map->count && take_turn(&sea, sea.placed); sea.placed++)
            TW_TRY(tw_poll(job));
    }
    for (int round = 0; round < ROUNDS; round++) {
        for (int32_t i = 1; i < map->count; i++) {
            if (sea.unsettled[i])
                take_turn(&sea, i);
            TW_TRY(tw_poll(job));
        }
    }
    tw_release(job, start);
    return TW_OK;
}
