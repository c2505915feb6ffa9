/* The module tilewright.native.projection. */
#include "bind/bind.h"
#include "geometry/project.h"

/* longitudes(shapes) -> for each degree from -180, how many vertices lie in it */
static int longitudes(lua_State *L) {
    TwShapes shapes = tw_get_shapes(L, 1);
    double counts[360] = {0};
    for (int32_t i = 0; i < shapes.points.count; i++)
        counts[((int64_t)floor(shapes.points.at[i].x) % 360 + 540) % 360]++;
    tw_push_numbers(L, counts, 360);
    return 1;
}

/* describe(crs) -> "unknown", "geographic", "projected" or "other", and the affine map that turns
 * its coordinates east and north */
static int describe(lua_State *L) {
    static const char *const KINDS[] = {"unknown", "geographic", "projected", "other"};
    TwJob *job = tw_begin(L, 1);
    TwCrs crs;
    tw_describe_crs(job, tw_get_text(L, 1), &crs);
    tw_check(L, job);
    TwAffine m = crs.upright;
    lua_pushstring(L, KINDS[crs.kind]);
    tw_push_numbers(L, (double[]){m.a, m.b, m.c, m.d, m.e, m.f}, 6);
    return 2;
}

/* on_globe(shapes[, central longitude]) -> shapes that end at the poles, and that do not jump
 * within half a turn of that longitude */
static int on_globe(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes shapes = tw_get_movable_shapes(L, 1, job);
    tw_clamp_latitudes(&shapes);
    if (!lua_isnil(L, 2))
        tw_unwrap_longitudes(&shapes, tw_get_number(L, 2));
    return tw_give_shapes(L, job, &shapes);
}

/* project(shapes, from, to[, central longitude]) -> shapes */
static int project(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwShapes shapes = tw_get_movable_shapes(L, 1, job);
    if (!lua_isnil(L, 4))
        tw_unwrap_longitudes(&shapes, tw_get_number(L, 4));
    tw_project(job, &shapes, lua_isnil(L, 2) ? NULL : tw_get_text(L, 2), tw_get_text(L, 3));
    return tw_give_shapes(L, job, &shapes);
}

/* unproject(shapes, from) -> shapes in longitude and latitude */
static int unproject(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes shapes = tw_get_movable_shapes(L, 1, job);
    tw_unproject(job, &shapes, tw_get_text(L, 2));
    return tw_give_shapes(L, job, &shapes);
}

/* wkt(crs) -> the text of its .prj */
static int wkt(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    char text[4096] = "";
    tw_crs_as_wkt(job, tw_get_text(L, 1), text, sizeof text);
    tw_check(L, job);
    lua_pushstring(L, text);
    return 1;
}

int tw_open_projection(lua_State *L) {
    static const luaL_Reg functions[] = {{"longitudes", longitudes},
                                         {"describe", describe},
                                         {"on_globe", on_globe},
                                         {"project", project},
                                         {"unproject", unproject},
                                         {"wkt", wkt},
                                         {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
