/* The module tilewright.native.land: outlines and coasts. */
#include "geometry/land.h"
#include "bind/bind.h"

/* solid(shapes, margin, tolerance) -> shapes */
static int solid(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwShapes shapes = tw_get_shapes(L, 1), result;
    tw_solid(job, &shapes, tw_get_distance(L, 2), tw_get_distance(L, 3), &result);
    return tw_give_shapes(L, job, &result);
}

/* widen(shapes, margin) -> shapes */
static int widen(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes shapes = tw_get_shapes(L, 1), result;
    tw_widen(job, &shapes, tw_get_distance(L, 2), &result);
    return tw_give_shapes(L, job, &result);
}

/* home_parts(shapes, reach, least) -> shapes, or nil if none has a far part */
static int home_parts(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwShapes shapes = tw_get_shapes(L, 1), result;
    bool changed = false;
    tw_home_parts(job, &shapes, tw_get_distance(L, 2), tw_get_distance(L, 3), &result, &changed);
    tw_check(L, job);
    return changed ? tw_give_shapes(L, job, &result) : 0;
}

/* main_parts(shapes, share) -> shapes */
static int main_parts(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes shapes = tw_get_shapes(L, 1), result;
    tw_main_parts(job, &shapes, tw_get_distance(L, 2), &result);
    return tw_give_shapes(L, job, &result);
}

/* inhabited(shape, sites, area, spacing) -> shape */
static int inhabited(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwShapes shape = tw_get_shapes(L, 1), result;
    TW_EXPECT(L, shape.count == 1, "one shape");
    tw_inhabited(job, &shape, tw_get_points(L, 2, job), tw_get_distance(L, 3),
                 tw_get_distance(L, 4), &result);
    return tw_give_shapes(L, job, &result);
}

/* locate(shapes, points) -> each point's shape, the points with those outside moved onto its rim */
static int locate(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes shapes = tw_get_shapes(L, 1);
    TwPoints points = tw_get_points(L, 2, job);
    TW_EXPECT(L, shapes.points.count > 0, "shapes that are not empty");
    int32_t *home = TW_ROOM(L, job, int32_t, points.count);
    tw_locate(job, &shapes, points, home);
    tw_check(L, job);
    tw_push_indices(L, home, points.count);
    tw_push_points(L, points);
    return 2;
}

/* sea(regions, land, width of a mean region, reach) -> 24 numbers for each region */
static int sea(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwShapes regions = tw_get_shapes(L, 1), land = tw_get_shapes(L, 2);
    TW_EXPECT(L, land.count == 1 && regions.count < INT32_MAX / TW_BEARINGS, "one shape of land");
    double *result = TW_ROOM(L, job, double, regions.count *TW_BEARINGS);
    tw_sea(job, &regions, &land, tw_get_distance(L, 3), tw_get_distance(L, 4), result);
    tw_check(L, job);
    tw_push_numbers(L, result, regions.count * TW_BEARINGS);
    return 1;
}

int tw_open_land(lua_State *L) {
    static const luaL_Reg functions[] = {{"solid", solid},
                                         {"widen", widen},
                                         {"home_parts", home_parts},
                                         {"main_parts", main_parts},
                                         {"inhabited", inhabited},
                                         {"locate", locate},
                                         {"sea", sea},
                                         {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
