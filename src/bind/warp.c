/* The module tilewright.native.warp. Fields are named as in layout/warp.h. */
#include "layout/warp.h"
#include "bind/batch.h"
#include "layout/settle.h"

static double bounded_field(lua_State *L, int at, const char *name, double low, double high) {
    double value = tw_get_number(L, tw_field(L, at, name));
    if (value < low || value > high)
        luaL_error(L, "expected `%s` to be from %f to %f", name, low, high);
    lua_pop(L, 1);
    return value;
}

static void read_warp(lua_State *L, int at, TwJob *job, TwWarp *warp) {
    warp->regions = tw_get_shapes(L, tw_field(L, at, "regions"));
    TW_EXPECT(L, warp->regions.count > 0, "at least one region");
    warp->weights = tw_get_numbers(L, tw_field(L, at, "weights"), job, warp->regions.count, false);
    for (int32_t i = 0; i < warp->regions.count; i++)
        TW_EXPECT(L, warp->weights[i] >= 0 && warp->weights[i] <= 1e100, "weights from 0 to 1e100");
    warp->sea = bounded_field(L, at, "sea", 0, 10);
    warp->even_sea = lua_toboolean(L, tw_field(L, at, "even_sea"));
    warp->blur = bounded_field(L, at, "blur", 0.01, 100);
    warp->rounds = (int)tw_get_integer(L, tw_field(L, at, "rounds"), 1, TW_MOST_STAGES / 2);
}

static TwPoints carried(lua_State *L, TwJob *job, const TwWarp *warp, double share, TwPoints from) {
    TwPoints points = {TW_ROOM(L, job, TwPoint, from.count), from.count};
    for (int32_t i = 0; i < from.count; i++)
        points.at[i] = from.at[i];
    tw_warp_points(job, warp, share, points);
    tw_check(L, job);
    return points;
}

/* warp({ regions, weights, sea, even_sea, blur, rounds }, shares, shapes[, points]) -> for each
 * share of the way, { shapes, points }; and the fields `centres` and `unit`. The shapes have the
 * same vertices at every share. */
static int warp(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwWarp *found = TW_ROOM(L, job, TwWarp, 1);
    read_warp(L, 1, job, found);
    int32_t count = tw_get_length(L, 2);
    const double *shares = tw_get_numbers(L, 2, job, count, false);
    for (int32_t i = 0; i < count; i++)
        TW_EXPECT(L, shares[i] >= 0 && shares[i] <= 1, "shares from 0 to 1");
    TwShapes shapes = tw_get_shapes(L, 3), refined = {0};
    TwPoints points = lua_isnil(L, 4) ? (TwPoints){0} : tw_get_points(L, 4, job);
    if (tw_warp(job, found) == TW_OK)
        tw_warp_refine(job, found, &shapes, &refined);
    tw_check(L, job);
    lua_createtable(L, count, 2);
    for (int32_t i = 0; i < count; i++) {
        lua_createtable(L, 0, 2);
        TwShapes moved = refined;
        moved.points = carried(L, job, found, shares[i], refined.points);
        tw_give_shapes(L, job, &moved);
        lua_setfield(L, -2, "shapes");
        tw_push_points(L, carried(L, job, found, shares[i], points));
        lua_setfield(L, -2, "points");
        lua_rawseti(L, -2, i + 1);
    }
    tw_push_points(L, (TwPoints){found->centres, found->regions.count});
    lua_setfield(L, -2, "centres");
    lua_pushnumber(L, found->unit);
    lua_setfield(L, -2, "unit");
    return 1;
}

static void read_settling(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    (void)shared;
    TwSettling *problem = task;
    problem->sites = tw_get_points(L, tw_field(L, at, "sites"), job);
    int32_t count = problem->sites.count;
    TW_EXPECT(L, count > 0, "at least one site");
    problem->neighbours = tw_get_graph(L, tw_field(L, at, "neighbours"), job, count);
    problem->islets = tw_get_flags(L, tw_field(L, at, "islets"), job, count);
    problem->moats = lua_toboolean(L, tw_field(L, at, "moats"));
    problem->lakeside = tw_get_flags(L, tw_field(L, at, "lakeside"), job, count);
}

static TwStatus run_settling(TwJob *job, const void *tiling, void *task) {
    return tw_settle(job, tiling, task);
}

static void push_settling(lua_State *L, const void *shared, const void *task) {
    (void)shared;
    const TwSettling *problem = task;
    if (problem->settled)
        tw_push_packed_points(L, problem->sites);
    else
        lua_pushboolean(L, false);
}

/* settle({ { sites, neighbours, islets, moats, lakeside }, ... }, tiling) -> lists of each site's
 * tile, or false where there was no room */
static int settle(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    return tw_run_batch(L, job,
                        (TwBatch){sizeof(TwSettling), read_settling, run_settling, push_settling},
                        tw_get_tiling(L, 2, job));
}

int tw_open_warp(lua_State *L) {
    static const luaL_Reg functions[] = {{"warp", warp}, {"settle", settle}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
