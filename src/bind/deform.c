/* The module tilewright.core.deform: the centroid transformation, and the snake. */
#include "layout/deform.h"
#include "bind/bind.h"
#include "layout/snake.h"

static TwPoints get_matching(lua_State *L, int at, TwJob *job, int32_t count) {
    TwPoints points = tw_get_points(L, at, job);
    TW_EXPECT(L, points.count == count && count > 0, "lists of equally many points, and not none");
    return points;
}

/* forces(sites, original sites, neighbours, repel) -> forces */
static int forces(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwPoints sites = tw_get_points(L, 1, job), original = get_matching(L, 2, job, sites.count);
    TwGraph neighbours = tw_get_graph(L, 3, job, sites.count);
    TwPoints result = {TW_ROOM(L, job, TwPoint, sites.count), sites.count};
    tw_forces(job, sites, original, &neighbours, lua_toboolean(L, 4), result.at);
    tw_check(L, job);
    tw_push_points(L, result);
    return 1;
}

/* displace(sites, neighbours, repel, steps) -> sites, the largest force left */
static int displace(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwPoints sites = tw_get_points(L, 1, job);
    TwGraph neighbours = tw_get_graph(L, 2, job, sites.count);
    double rest = 0;
    tw_displace(job, sites, &neighbours, lua_toboolean(L, 3),
                (int32_t)tw_get_integer(L, 4, 0, 1000000), &rest);
    tw_check(L, job);
    tw_push_points(L, sites);
    lua_pushnumber(L, rest);
    return 2;
}

/* drag(boundary, sites before, sites after) -> boundary */
static int drag(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwShapes boundary = tw_get_movable_shapes(L, 1, job);
    TwPoints before = tw_get_points(L, 2, job), after = get_matching(L, 3, job, before.count);
    tw_drag(job, boundary.points, before, after.at);
    for (int32_t i = 0; i < boundary.points.count; i++)
        TW_EXPECT(L, tw_in_range(boundary.points.at[i]), "coordinates that stay within 1e15");
    return tw_give_shapes(L, job, &boundary);
}

/* smooth(boundary, basis functions) -> boundary */
static int smooth(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes boundary = tw_get_shapes(L, 1), result;
    tw_smooth(job, &boundary, (int32_t)tw_get_integer(L, 2, 1, 100000), &result);
    return tw_give_shapes(L, job, &result);
}

/* network(sites, boundary, neighbours) -> links */
static int network(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwPoints sites = tw_get_points(L, 1, job);
    TwShapes boundary = tw_get_shapes(L, 2);
    TW_EXPECT(L, sites.count > 0 && boundary.count == 1, "sites, and one shape");
    TwPairs links = {0};
    tw_network(job, sites, &boundary, tw_get_pairs(L, 3, job, sites.count), &links);
    tw_check(L, job);
    tw_push_pairs(L, links);
    return 1;
}

/* snake(nodes, links, forces on the first nodes, { alpha, beta, anchor }) -> each node's move */
static int snake(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwPoints nodes = tw_get_points(L, 1, job), loads = tw_get_points(L, 3, job);
    TwPairs links = tw_get_pairs(L, 2, job, nodes.count);
    TwSnake material = {tw_number_field(L, 4, "alpha", 1), tw_number_field(L, 4, "beta", 1),
                        tw_number_field(L, 4, "anchor", 1)};
    TW_EXPECT(L, nodes.count > 0 && loads.count <= nodes.count,
              "nodes, and no more forces than those");
    TwPoints moves = {TW_ROOM(L, job, TwPoint, nodes.count), nodes.count};
    tw_snake(job, material, nodes, links, loads, moves.at);
    tw_check(L, job);
    tw_push_points(L, moves);
    return 1;
}

int tw_open_deform(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"forces", forces},   {"displace", displace}, {"drag", drag}, {"smooth", smooth},
        {"network", network}, {"snake", snake},       {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
