/* The module tilewright.native.potts: measures and anneals mosaics. Fields are named as in
 * anneal/potts.h. Holdings are { tiles, holder }, and a ground is as for candidates.measure, with
 * `shapes`, `mainland` (a list of regions) and perhaps `importance`. */
#include "anneal/potts.h"
#include "bind/batch.h"
#include "bind/costs.h"
#include "bind/packed.h"
#include "layout/mosaic_start.h"

static const char *const MEASURES[TW_MOSAIC_MEASURES] = {
    "contacts", "false", "angle", "shapes", "outline", "coast", "rough", "seams", "broken"};

static TwMosaicGround get_ground(lua_State *L, TwJob *job, bool with_shapes) {
    TwMosaicGround ground = {.map = tw_get_ground(L, 3, job, tw_get_tiling(L, 2, job))};
    int32_t count = ground.map.centroids.count;
    TwShapes shapes = tw_get_shapes(L, tw_field(L, 3, "shapes"));
    TW_EXPECT(L, shapes.count == count, "a shape for each region");
    if (with_shapes)
        tw_scan_regions(job, &shapes, &ground.shapes);
    tw_check(L, job);
    int list = tw_field(L, 3, "mainland");
    int32_t listed = tw_get_length(L, list);
    const int32_t *regions = tw_get_indices(L, list, job, listed, 1, count);
    bool *mainland = TW_ROOM(L, job, bool, count);
    for (int32_t i = 0; i < listed; i++)
        mainland[regions[i]] = true;
    ground.mainland = mainland;
    ground.importance = tw_get_importance(L, 3, job, count);
    return ground;
}

static TwHoldings get_holdings(lua_State *L, int at, TwJob *job, int32_t regions) {
    TwHoldings holdings = {tw_get_points(L, tw_field(L, at, "tiles"), job), NULL};
    TW_EXPECT(L, holdings.tiles.count > 0, "at least one tile");
    holdings.holder =
        tw_get_indices(L, tw_field(L, at, "holder"), job, holdings.tiles.count, 1, regions);
    return holdings;
}

static const int32_t *get_counts(lua_State *L, int at, TwJob *job, int32_t regions,
                                 int32_t *total) {
    int32_t *counts = tw_get_indices(L, at, job, regions, 1, 1 << 20);
    *total = 0;
    for (int32_t i = 0; i < regions; i++) {
        *total += ++counts[i];
        TW_EXPECT(L, *total <= 1 << 20, "at most a million tiles");
    }
    return counts;
}

static void push_holdings(lua_State *L, TwHoldings holdings) {
    lua_newtable(L);
    tw_push_packed_points(L, holdings.tiles);
    lua_setfield(L, -2, "tiles");
    tw_push_indices(L, holdings.holder, holdings.tiles.count);
    lua_setfield(L, -2, "holder");
}

/* measure(holdings, tiling, ground[, without shapes and outline]) -> the measures, with `each`,
 * `middles` and the `pairs` of regions that share a side */
static int measure(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwMosaicGround ground = get_ground(L, job, !lua_toboolean(L, 4));
    int32_t count = ground.map.centroids.count;
    TwMosaicMeasures found;
    tw_measure_mosaic(job, &ground, get_holdings(L, 1, job, count), &found);
    tw_check(L, job);
    lua_newtable(L);
    lua_newtable(L);
    for (int i = 0; i < TW_MOSAIC_MEASURES; i++) {
        tw_push_numbers(L, found.each + (size_t)i * count, count);
        lua_setfield(L, -2, MEASURES[i]);
        if (i == TW_MOSAIC_BROKEN)
            lua_pushinteger(L, (lua_Integer)found.total[i]);
        else
            lua_pushnumber(L, found.total[i]);
        lua_setfield(L, -3, MEASURES[i]);
    }
    lua_setfield(L, -2, "each");
    lua_pushinteger(L, found.holes);
    lua_setfield(L, -2, "holes");
    tw_push_points(L, found.middles);
    lua_setfield(L, -2, "middles");
    tw_push_pairs(L, found.contacts);
    lua_setfield(L, -2, "pairs");
    return 1;
}

static void read_pin(lua_State *L, int at, int32_t regions, void *item) {
    TwPin *pin = item;
    pin->at = tw_get_point(L, at);
    pin->region = (int32_t)tw_get_integer(L, tw_field(L, at, "region"), 0, regions) - 1;
}

static void read_mooring(lua_State *L, int at, int32_t limit, void *item) {
    (void)limit;
    *(TwMooring *)item = (TwMooring){tw_get_point(L, at), tw_weight_field(L, at, "weight")};
}

static void read_costs(lua_State *L, int at, TwJob *job, TwPotts *problem, int32_t regions) {
    int weights = tw_field(L, at, "weights"), prices = tw_field(L, at, "prices");
    for (int i = 0; i < TW_MOSAIC_SEAMS; i++) {
        problem->weights[i] = tw_number_field(L, weights, MEASURES[i], 0);
        TW_EXPECT(L, fabs(problem->weights[i]) <= 1e100, "weights within 1e100");
    }
    problem->prices = (TwPottsPrices){
        tw_weight_field(L, prices, "seam"),     tw_weight_field(L, prices, "rim"),
        tw_weight_field(L, prices, "stranger"), tw_weight_field(L, prices, "beach"),
        tw_weight_field(L, prices, "stray"),    tw_weight_field(L, prices, "overreach"),
        tw_weight_field(L, prices, "thin"),     tw_weight_field(L, prices, "inertia")};
    problem->least_width = (int32_t)tw_get_integer(L, tw_field(L, at, "least_width"), 0, 64);
    problem->least_degree = tw_weight_field(L, at, "least_degree");
    problem->breadth = tw_weight_field(L, at, "breadth");
    int32_t moorings;
    problem->moorings = tw_get_items(L, tw_field(L, at, "moorings"), job, sizeof(TwMooring),
                                     read_mooring, 0, &moorings);
    TW_EXPECT(L, moorings == 0 || moorings == regions, "a mooring for each region, or for none");
    problem->moorings = moorings ? problem->moorings : NULL;
    int arena = tw_field(L, at, "arena");
    if (!lua_isnil(L, arena)) {
        problem->arena = tw_get_arena(L, arena, job);
        TW_EXPECT(L, problem->arena.sites.count == regions, "a site for each region");
        TW_EXPECT(L, problem->arena.tiles.count > 0, "an arena with tiles");
        problem->term_count = tw_get_terms(L, arena, job, &problem->arena, problem->terms);
    }
    lua_settop(L, weights - 1);
}

static void read_rules(lua_State *L, int at, TwJob *job, TwPotts *problem, int32_t regions) {
    int top = lua_gettop(L);
    problem->rules = tw_get_rules(L, at, job, regions);
    TW_EXPECT(L, problem->rules.layer_count >= 1, "a layer of land masses");
    problem->pins = tw_get_items(L, tw_field(L, at, "pins"), job, sizeof(TwPin), read_pin, regions,
                                 &problem->pin_count);
    problem->urgency = tw_weight_field(L, at, "urgency");
    if (!lua_isnil(L, tw_field(L, at, "within")))
        problem->within = tw_get_indices(L, lua_gettop(L), job, regions, 1, regions);
    if (!lua_isnil(L, tw_field(L, at, "frozen")))
        problem->frozen = tw_get_points(L, lua_gettop(L), job);
    lua_settop(L, top);
}

static void read_problem(lua_State *L, int at, TwJob *job, const void *ground, void *task) {
    TwPotts *problem = task;
    problem->ground = ground;
    int32_t regions = problem->ground->map.centroids.count, tiles = 0;
    problem->start = get_holdings(L, at, job, regions);
    problem->counts = get_counts(L, tw_field(L, at, "counts"), job, regions, &tiles);
    problem->result =
        (TwHoldings){{TW_ROOM(L, job, TwPoint, tiles), tiles}, TW_ROOM(L, job, int32_t, tiles)};
    read_rules(L, at, job, problem, regions);
    read_costs(L, at, job, problem, regions);
    problem->sweeps = (int32_t)tw_get_integer(L, tw_field(L, at, "sweeps"), 0, INT32_MAX);
    problem->sampling = lua_toboolean(L, tw_field(L, at, "sampling"));
    problem->first_heat = tw_weight_field(L, at, "first_heat");
    problem->last_heat = tw_weight_field(L, at, "last_heat");
    problem->seed = (uint64_t)tw_get_integer(L, tw_field(L, at, "seed"), INT64_MIN, INT64_MAX);
}

static TwStatus run_problem(TwJob *job, const void *ground, void *task) {
    (void)ground;
    return tw_potts(job, task);
}

static void push_problem(lua_State *L, const void *ground, const void *task) {
    (void)ground;
    const TwPotts *problem = task;
    if (problem->sampling)
        lua_pushnumber(L, problem->change);
    else if (problem->exact)
        push_holdings(L, problem->result);
    else
        lua_pushboolean(L, false);
}

/* anneal({ problem, ... }, tiling, ground) -> for each, its holdings, or false if the counts could
 * not be reached; or with `sampling`, the mean change. A problem holds its start's holdings, and a
 * pin is { x, y, region }, with a region of 0 for an empty cell. */
static int anneal(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwMosaicGround ground = get_ground(L, job, true);
    return tw_run_batch(L, job, (TwBatch){sizeof(TwPotts), read_problem, run_problem, push_problem},
                        &ground);
}

/* spread(shapes, counts) -> for each shape, so many points that lie evenly in it */
static int spread(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes shapes = tw_get_shapes(L, 1);
    int32_t total;
    const int32_t *counts = get_counts(L, 2, job, shapes.count, &total);
    TwPoint *points = TW_ROOM(L, job, TwPoint, total);
    tw_spread_over(job, &shapes, counts, points);
    tw_check(L, job);
    lua_createtable(L, shapes.count, 0);
    for (int32_t i = 0; i < shapes.count; points += counts[i++]) {
        tw_push_points(L, (TwPoints){points, counts[i]});
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

typedef struct {
    TwHoldings guides, painted;
} Painting;

static void read_painting(lua_State *L, int at, TwJob *job, const void *map, void *task) {
    Painting *painting = task;
    painting->guides = get_holdings(L, at, job, ((const TwGround *)map)->centroids.count);
    size_t room = 2 * (size_t)painting->guides.tiles.count;
    painting->painted.tiles.at = TW_ROOM(L, job, TwPoint, room);
    painting->painted.holder = TW_ROOM(L, job, int32_t, room);
}

static TwStatus run_painting(TwJob *job, const void *map, void *task) {
    return tw_paint_regions(job, map, ((Painting *)task)->guides, &((Painting *)task)->painted);
}

static void push_painting(lua_State *L, const void *map, const void *task) {
    (void)map;
    push_holdings(L, ((const Painting *)task)->painted);
}

/* paint({ holdings whose tiles are any points, ... }, tiling, ground) -> holdings for each */
static int paint(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwGround map = tw_get_ground(L, 3, job, tw_get_tiling(L, 2, job));
    return tw_run_batch(
        L, job, (TwBatch){sizeof(Painting), read_painting, run_painting, push_painting}, &map);
}

/* enlarge(holdings, tiling, scale) -> holdings */
static int enlarge(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    const TwTiling *tiling = tw_get_tiling(L, 2, job);
    double scale = tw_get_number(L, 3);
    TW_EXPECT(L, scale >= 1 && scale <= 16, "a scale from 1 to 16");
    TwHoldings fine;
    tw_enlarge(job, tiling, get_holdings(L, 1, job, INT32_MAX), scale, &fine);
    tw_check(L, job);
    push_holdings(L, fine);
    return 1;
}

int tw_open_potts(lua_State *L) {
    static const luaL_Reg functions[] = {{"measure", measure}, {"anneal", anneal},
                                         {"spread", spread},   {"paint", paint},
                                         {"enlarge", enlarge}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
