/* The module tilewright.native.chains. Fields are named as in layout/chains.h. */
#include "layout/chains.h"
#include "bind/bind.h"

static void push_chain(lua_State *L, TwChain *chain) {
    tw_push_indices(L, chain->regions, chain->count);
    tw_push_points(L, (TwPoints){chain->to, chain->count});
    lua_setfield(L, -2, "to");
    lua_pushnumber(L, chain->change);
    lua_setfield(L, -2, "change");
}

/* find({ tiles, leaders, inertia (false where a region stays), longest, breadth, allowed?,
 * importance?, strict?, selfish?, and the prices }, tiling, surroundings) -> { { region, ..., to,
 * change }, ... }. Without a price for `outline`, regions only change places. */
static int find(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwChainProblem problem = {.tiles = tw_get_points(L, tw_field(L, 1, "tiles"), job),
                              .tiling = tw_get_tiling(L, 2, job)};
    int32_t count = problem.tiles.count;
    TwSurroundings around = tw_get_surroundings(L, 3, job, count);
    problem.around = &around;
    problem.inertia = tw_get_numbers(L, tw_field(L, 1, "inertia"), job, count, true);
    problem.longest = (int)tw_get_integer(L, tw_field(L, 1, "longest"), 1, TW_LONGEST_CHAIN);
    problem.breadth = (int)tw_get_integer(L, tw_field(L, 1, "breadth"), 1, 1000);
    if (!lua_isnil(L, tw_field(L, 1, "allowed")))
        problem.allowed = tw_get_points(L, lua_gettop(L), job);
    if (!lua_isnil(L, tw_field(L, 1, "importance")))
        problem.importance = tw_get_numbers(L, lua_gettop(L), job, count, false);
    problem.prices.pair = tw_number_field(L, 1, "pair", 0);
    problem.prices.coast = tw_number_field(L, 1, "coast", 0);
    problem.strict = lua_toboolean(L, tw_field(L, 1, "strict"));
    problem.selfish = lua_toboolean(L, tw_field(L, 1, "selfish"));
    problem.prices.outline = tw_number_field(L, 1, "outline", INFINITY);
    problem.prices.harm = tw_number_field(L, 1, "harm", 1);
    problem.prices.relief = tw_number_field(L, 1, "relief", 1);
    int at = tw_field(L, 1, "leaders");
    int32_t leader_count = tw_count_items(L, at);
    const int32_t *leaders = tw_get_indices(L, at, job, leader_count, 1, count);
    TwList chains = {0};
    tw_chains(job, &problem, leaders, leader_count, &chains);
    tw_check(L, job);
    lua_createtable(L, chains.count, 0);
    for (int32_t i = 0; i < chains.count; i++) {
        push_chain(L, (TwChain *)chains.items + i);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

int tw_open_chains(lua_State *L) {
    static const luaL_Reg functions[] = {{"find", find}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
