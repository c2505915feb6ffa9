/* The module tilewright.native.blunders. Fields are named as in geometry/surroundings.h. */
#include "layout/blunders.h"
#include "bind/bind.h"
#include "geometry/land.h"

static void set_points(lua_State *L, const char *name, TwPoint *points, int32_t count) {
    tw_push_packed_points(L, (TwPoints){points, count});
    lua_setfield(L, -2, name);
}

/* surroundings(regions, neighbours, each region's land mass, land, reach) -> { nearest, borders,
 * crossings, middles, lows, highs, shore } */
static int surroundings(lua_State *L) {
    TwJob *job = tw_begin(L, 5);
    TwShapes regions = tw_get_shapes(L, 1), land = tw_get_shapes(L, 4);
    int32_t count = regions.count;
    TW_EXPECT(L, land.count == 1 && count > 0 && count < INT32_MAX / TW_KNOWN,
              "some regions, and one shape of land");
    TwPairs neighbours = tw_get_pairs(L, 2, job, count);
    const int32_t *mass = tw_get_indices(L, 3, job, count, 1, count);
    double *shore = TW_ROOM(L, job, double, count);
    TwSurroundings found = {0};
    if (tw_shore(job, &regions, &land, tw_get_distance(L, 5), shore) == TW_OK)
        tw_surroundings(job, &regions, neighbours, mass, shore, &found);
    tw_check(L, job);
    lua_createtable(L, 0, 7);
    tw_push_packed_indices(L, found.nearest, count * found.known);
    lua_setfield(L, -2, "nearest");
    tw_push_pairs(L, found.borders);
    lua_setfield(L, -2, "borders");
    tw_push_pairs(L, found.crossings);
    lua_setfield(L, -2, "crossings");
    set_points(L, "middles", found.middles, count);
    set_points(L, "lows", found.lows, count);
    set_points(L, "highs", found.highs, count);
    tw_push_numbers(L, shore, count);
    lua_setfield(L, -2, "shore");
    return 1;
}

static TwPoint *point_field(lua_State *L, int at, TwJob *job, const char *name, int32_t count) {
    TwPoints points = tw_get_points(L, tw_field(L, at, name), job);
    TW_EXPECT(L, points.count == count, "surroundings of as many regions as there are");
    lua_pop(L, 1);
    return points.at;
}

TwSurroundings tw_get_surroundings(lua_State *L, int at, TwJob *job, int32_t count) {
    TW_EXPECT(L, count > 0, "at least one region");
    TwSurroundings around = {count, (int32_t)tw_min(TW_KNOWN, count - 1), .nearest = NULL};
    around.middles = point_field(L, at, job, "middles", count);
    around.lows = point_field(L, at, job, "lows", count);
    around.highs = point_field(L, at, job, "highs", count);
    around.nearest =
        tw_get_indices(L, tw_field(L, at, "nearest"), job, (int64_t)count * around.known, 1, count);
    around.borders = tw_get_pairs(L, tw_field(L, at, "borders"), job, count);
    around.crossings = tw_get_pairs(L, tw_field(L, at, "crossings"), job, count);
    around.shore = tw_get_numbers(L, tw_field(L, at, "shore"), job, count, false);
    lua_pop(L, 4);
    return around;
}

static void push_blunder(lua_State *L, TwBlunder blunder) {
    static const char *const names[TW_FAULTS] = {"stranger", "torn", "reversed", "beached",
                                                 "buried"};
    tw_push_indices(L, (int32_t[]){blunder.regions.a, blunder.regions.b},
                    blunder.regions.a == blunder.regions.b ? 1 : 2);
    lua_pushstring(L, names[blunder.fault]);
    lua_setfield(L, -2, "kind");
    if (blunder.fault == TW_TORN) {
        lua_pushnumber(L, blunder.longest);
        lua_setfield(L, -2, "longest");
    }
}

/* find(tiles, tiling, surroundings) -> { { region[, other], kind[, longest] }, ... }, the regions
 * to blame */
static int find(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwPoints tiles = tw_get_points(L, 1, job);
    const TwTiling *tiling = tw_get_tiling(L, 2, job);
    TwSurroundings around = tw_get_surroundings(L, 3, job, tiles.count);
    bool *blamed = TW_ROOM(L, job, bool, tiles.count);
    int32_t *culprits = TW_ROOM(L, job, int32_t, tiles.count), count = 0;
    TwList found = {0};
    tw_blunders(job, tiling, &around, tiles, &found, blamed);
    tw_check(L, job);
    lua_createtable(L, found.count, 0);
    for (int32_t i = 0; i < found.count; i++) {
        push_blunder(L, ((TwBlunder *)found.items)[i]);
        lua_rawseti(L, -2, i + 1);
    }
    for (int32_t region = 0; region < tiles.count; region++)
        if (blamed[region])
            culprits[count++] = region;
    tw_push_indices(L, culprits, count);
    return 2;
}

int tw_open_blunders(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"surroundings", surroundings}, {"find", find}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
