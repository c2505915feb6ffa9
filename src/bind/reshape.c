/* The module tilewright.native.reshape. Fields are named as in anneal/reshape.h. */
#include "anneal/reshape.h"
#include "bind/batch.h"
#include "bind/costs.h"

static void read_home(lua_State *L, int at, int32_t limit, void *item) {
    (void)limit;
    *(TwHome *)item = (TwHome){tw_get_point(L, at), tw_weight_field(L, at, "squared"),
                               tw_weight_field(L, at, "linear"), tw_weight_field(L, at, "flat")};
}

static void read_toll(lua_State *L, int at, int32_t limit, void *item) {
    (void)limit;
    *(TwToll *)item = (TwToll){tw_get_point(L, at), tw_weight_field(L, at, "weight")};
}

static void read_extreme(lua_State *L, int at, int32_t regions, void *item) {
    int32_t region = (int32_t)tw_get_integer(L, tw_field(L, at, "region"), 1, regions) - 1;
    *(TwExtreme *)item = (TwExtreme){region, tw_get_point(L, at), tw_weight_field(L, at, "weight")};
}

static void read_contact(lua_State *L, int at, int32_t groups, void *item) {
    *(TwContact *)item =
        (TwContact){tw_get_pair(L, at, groups), tw_weight_field(L, at, "weight"), false};
}

static TwWeights read_weights(lua_State *L, int at, const char *field) {
    static const char *const names[TW_LOSSES] = {
        "adjacency", "false",     "angle",    "order",       "shape", "coast",    "rough",
        "stretch",   "landmarks", "missing",  "orientation", "DIRN",  "fill",     "twist",
        "loose",     "seas",      "extremes", "stranger",    "torn",  "reversed", "landfall",
        "beached",   "buried",    "bearings", "straits"};
    TwWeights weights = {{0}};
    int table = tw_field(L, at, field);
    for (int loss = 0; loss < TW_LOSSES && !lua_isnil(L, table); loss++) {
        weights.of[loss] = tw_number_field(L, table, names[loss], 0);
        TW_EXPECT(L, fabs(weights.of[loss]) <= 1e100, "weights within 1e100");
    }
    lua_pop(L, 1);
    return weights;
}

/* The field `arena` holds the tiles that may be used, and the terms on them. */
static void read_arena(lua_State *L, int at, TwJob *job, TwReshaping *problem) {
    int arena = tw_field(L, at, "arena");
    if (!lua_isnil(L, arena)) {
        problem->arena = tw_get_arena(L, arena, job);
        TW_EXPECT(L, problem->arena.sites.count == problem->tiles.count, "a site for each region");
        TW_EXPECT(L, problem->arena.tiles.count > 0, "an arena with tiles");
        problem->term_count = tw_get_terms(L, arena, job, &problem->arena, problem->terms);
    }
    lua_pop(L, 1);
    problem->arena.importance = tw_get_importance(L, at, job, problem->tiles.count);
}

/* The field `guides` is short for homes that each have a squared weight of 1. */
static const TwHome *get_homes(lua_State *L, int at, TwJob *job, int32_t *count) {
    if (lua_isnil(L, tw_field(L, at, "guides")))
        return tw_get_items(L, tw_field(L, at, "homes"), job, sizeof(TwHome), read_home, 0, count);
    TwPoints guides = tw_get_points(L, lua_gettop(L), job);
    TwHome *homes = TW_ROOM(L, job, TwHome, guides.count);
    for (int32_t i = 0; i < guides.count; i++)
        homes[i] = (TwHome){guides.at[i], 1, 0, 0};
    *count = guides.count;
    return homes;
}

static void read_costs(lua_State *L, int at, TwJob *job, TwReshaping *problem) {
    int32_t count = problem->tiles.count, homes;
    problem->weights = read_weights(L, at, "weights");
    problem->limit_weights = read_weights(L, at, "limit_weights");
    problem->slack = tw_number_field(L, at, "slack", INFINITY);
    TW_EXPECT(L, problem->slack >= 0, "slack to be at least 0");
    problem->urgency = tw_weight_field(L, at, "urgency");
    if (!lua_isnil(L, tw_field(L, at, "rim"))) {
        problem->rim = tw_get_numbers(L, lua_gettop(L), job, (int64_t)count * TW_BEARINGS, false);
        for (int64_t i = 0; i < (int64_t)count * TW_BEARINGS; i++)
            TW_EXPECT(L, fabs(problem->rim[i]) <= 1e12, "costs of the rim within 1e12");
    }
    problem->homes = get_homes(L, at, job, &homes);
    TW_EXPECT(L, homes == 0 || homes == count, "a home for each region, or for none");
    problem->homes = homes ? problem->homes : NULL;
    problem->contacts = tw_get_items(L, tw_field(L, at, "contacts"), job, sizeof(TwContact),
                                     read_contact, count, &problem->contact_count);
    problem->seams = tw_weight_field(L, at, "seams");
    problem->strangers = tw_weight_field(L, at, "strangers");
    problem->tolls = tw_get_items(L, tw_field(L, at, "tolls"), job, sizeof(TwToll), read_toll, 0,
                                  &problem->toll_count);
}

static void read_problem(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    TwReshaping *problem = task;
    *problem = *(const TwReshaping *)shared;
    problem->tiles = tw_get_points(L, tw_field(L, at, "tiles"), job);
    int32_t count = problem->tiles.count;
    TW_EXPECT(L, count > 0 && (!problem->ground || problem->ground->centroids.count == count),
              "a tile for each region");
    problem->rules = tw_get_rules(L, at, job, count);
    problem->rules.uneven = problem->tiling->uneven ? problem->tiling : NULL;
    TW_EXPECT(L, problem->rules.layer_count >= 1, "a layer of land masses");
    if (!lua_isnil(L, tw_field(L, at, "within")))
        problem->within = tw_get_indices(L, lua_gettop(L), job, count, 1, count);
    if (!lua_isnil(L, tw_field(L, at, "frozen")))
        problem->frozen = tw_get_points(L, lua_gettop(L), job);
    if (!lua_isnil(L, tw_field(L, at, "islets")))
        problem->islets = tw_get_flags(L, lua_gettop(L), job, count);
    problem->aspect = tw_weight_field(L, at, "aspect");
    read_arena(L, at, job, problem);
    read_costs(L, at, job, problem);
    problem->steps = tw_get_integer(L, tw_field(L, at, "steps"), 0, INT64_MAX);
    problem->sampling = lua_toboolean(L, tw_field(L, at, "sampling"));
    problem->first_heat = tw_weight_field(L, at, "first_heat");
    problem->last_heat = tw_weight_field(L, at, "last_heat");
    problem->seed = (uint64_t)tw_get_integer(L, tw_field(L, at, "seed"), INT64_MIN, INT64_MAX);
}

static TwStatus run_problem(TwJob *job, const void *shared, void *task) {
    (void)shared;
    return tw_reshape(job, task);
}

static void push_problem(lua_State *L, const void *shared, const void *task) {
    (void)shared;
    const TwReshaping *problem = task;
    tw_push_packed_points(L, problem->tiles);
    lua_pushnumber(L, problem->cost);
    lua_setfield(L, -2, "cost");
    lua_pushnumber(L, problem->change);
    lua_setfield(L, -2, "change");
    lua_createtable(L, problem->contact_count, 0);
    for (int32_t i = 0; i < problem->contact_count; i++) {
        lua_pushboolean(L, problem->contacts[i].kept);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "kept");
}

/* reshape({ problem, ... }, tiling[, ground[, surroundings]]) -> lists of tiles, each with its
 * `cost` and `change`, and whether it has `kept` each contact */
static int reshape(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwReshaping common = {.tiling = tw_get_tiling(L, 2, job)};
    TwGround ground;
    if (!lua_isnil(L, 3)) {
        ground = tw_get_ground(L, 3, job, common.tiling);
        common.ground = &ground;
        common.extremes = tw_get_items(L, tw_field(L, 3, "extremes"), job, sizeof(TwExtreme),
                                       read_extreme, ground.centroids.count, &common.extreme_count);
    }
    TwSurroundings around;
    if (common.ground && !lua_isnil(L, 4)) {
        around = tw_get_surroundings(L, 4, job, ground.centroids.count);
        common.around = &around;
    }
    return tw_run_batch(
        L, job, (TwBatch){sizeof(TwReshaping), read_problem, run_problem, push_problem}, &common);
}

int tw_open_reshape(lua_State *L) {
    static const luaL_Reg functions[] = {{"reshape", reshape}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
