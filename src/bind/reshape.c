/* The module tilewright.native.reshape. Fields are named as in anneal/reshape.h. */
#include "anneal/reshape.h"
#include "bind/batch.h"

static double weight_field(lua_State *L, int at, const char *name) {
    double weight = tw_number_field(L, at, name, 0);
    if (!(weight >= 0 && weight <= 1e12))
        tw_unexpected(L, lua_pushfstring(L, "%s to be from 0 to 1e12", name));
    return weight;
}

static void read_home(lua_State *L, int at, int32_t limit, void *item) {
    (void)limit;
    *(TwHome *)item = (TwHome){tw_get_point(L, at), weight_field(L, at, "squared"),
                               weight_field(L, at, "linear"), weight_field(L, at, "flat")};
}

static void read_wish(lua_State *L, int at, int32_t regions, void *item) {
    *(TwWish *)item = (TwWish){tw_get_pair(L, at, regions), tw_get_point(L, at),
                               tw_number_field(L, at, "margin", 0), weight_field(L, at, "weight")};
}

static void read_toll(lua_State *L, int at, int32_t limit, void *item) {
    (void)limit;
    *(TwToll *)item = (TwToll){tw_get_point(L, at), weight_field(L, at, "weight")};
}

static void read_contact(lua_State *L, int at, int32_t groups, void *item) {
    *(TwContact *)item =
        (TwContact){tw_get_pair(L, at, groups), weight_field(L, at, "weight"), false};
}

static void read_costs(lua_State *L, int at, TwJob *job, TwReshaping *problem) {
    int32_t count = problem->tiles.count, homes;
    int weights = tw_field(L, at, "weights");
    problem->weights =
        (TwWeights){weight_field(L, weights, "adjacency"), weight_field(L, weights, "false"),
                    weight_field(L, weights, "angle"),     weight_field(L, weights, "order"),
                    weight_field(L, weights, "shape"),     weight_field(L, weights, "coast"),
                    weight_field(L, weights, "rough"),     weight_field(L, weights, "stretch")};
    if (!lua_isnil(L, tw_field(L, at, "rim"))) {
        problem->rim = tw_get_numbers(L, lua_gettop(L), job, (int64_t)count * TW_BEARINGS, false);
        for (int64_t i = 0; i < (int64_t)count * TW_BEARINGS; i++)
            TW_EXPECT(L, fabs(problem->rim[i]) <= 1e12, "costs of the rim within 1e12");
    }
    problem->homes =
        tw_get_items(L, tw_field(L, at, "homes"), job, sizeof(TwHome), read_home, 0, &homes);
    TW_EXPECT(L, homes == 0 || homes == count, "a home for each region, or for none");
    problem->homes = homes ? problem->homes : NULL;
    problem->wishes = tw_get_items(L, tw_field(L, at, "wishes"), job, sizeof(TwWish), read_wish,
                                   count, &problem->wish_count);
    problem->contacts = tw_get_items(L, tw_field(L, at, "contacts"), job, sizeof(TwContact),
                                     read_contact, count, &problem->contact_count);
    problem->seams = weight_field(L, at, "seams");
    problem->strangers = weight_field(L, at, "strangers");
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
    int layers = tw_field(L, at, "layers");
    problem->layer_count = tw_get_length(L, layers);
    TW_EXPECT(L, problem->layer_count >= 1 && problem->layer_count <= TW_MAX_LAYERS,
              "from 1 to 3 layers");
    for (int i = 0; i < problem->layer_count; i++) {
        lua_rawgeti(L, layers, i + 1);
        problem->layers[i] = tw_get_indices(L, lua_gettop(L), job, count, 1, count);
    }
    read_costs(L, at, job, problem);
    problem->steps = tw_get_integer(L, tw_field(L, at, "steps"), 0, INT64_MAX);
    problem->first_heat = weight_field(L, at, "first_heat");
    problem->last_heat = weight_field(L, at, "last_heat");
    problem->seed = (uint64_t)tw_get_integer(L, tw_field(L, at, "seed"), INT64_MIN, INT64_MAX);
}

static TwStatus run_problem(TwJob *job, const void *shared, void *task) {
    (void)shared;
    return tw_reshape(job, task);
}

static void push_problem(lua_State *L, const void *shared, const void *task) {
    (void)shared;
    const TwReshaping *problem = task;
    tw_push_points(L, problem->tiles);
    lua_pushnumber(L, problem->cost);
    lua_setfield(L, -2, "cost");
    lua_createtable(L, problem->contact_count, 0);
    for (int32_t i = 0; i < problem->contact_count; i++) {
        lua_pushboolean(L, problem->contacts[i].kept);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "kept");
}

/* reshape({ problem, ... }, tiling[, ground]) -> lists of tiles, each with its `cost`, and whether
 * it has `kept` each contact */
static int reshape(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwReshaping common = {.tiling = tw_get_tiling(L, 2, job)};
    TwGround ground;
    if (!lua_isnil(L, 3)) {
        ground = tw_get_ground(L, 3, job, common.tiling);
        common.ground = &ground;
    }
    return tw_run_batch(
        L, job, (TwBatch){sizeof(TwReshaping), read_problem, run_problem, push_problem}, &common);
}

int tw_open_reshape(lua_State *L) {
    static const luaL_Reg functions[] = {{"reshape", reshape}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
