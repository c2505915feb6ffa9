/* The module tilewright.core.projection. */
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

/* project(shapes, from, to[, central longitude]) -> shapes */
static int project(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwShapes shapes = tw_get_movable_shapes(L, 1, job);
    if (!lua_isnil(L, 4))
        tw_unwrap_longitudes(&shapes, tw_get_number(L, 4));
    tw_project(job, &shapes, lua_isnil(L, 2) ? NULL : tw_get_text(L, 2), tw_get_text(L, 3));
    return tw_give_shapes(L, job, &shapes);
}

int tw_open_projection(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"longitudes", longitudes}, {"project", project}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
