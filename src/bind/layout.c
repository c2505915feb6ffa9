/* The module tilewright.native.layout. */
#include "bind/bind.h"
#include "layout/assign.h"
#include "layout/zones.h"

/* assign(sites, tiles) -> each site's tile */
static int assign(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwPoints sites = tw_get_points(L, 1, job), tiles = tw_get_points(L, 2, job);
    TW_EXPECT(L, sites.count <= tiles.count, "at least as many tiles as sites");
    int32_t *tile_of = TW_ROOM(L, job, int32_t, sites.count);
    tw_assign(job, sites, tiles, tile_of);
    tw_check(L, job);
    tw_push_indices(L, tile_of, sites.count);
    return 1;
}

/* connect_zones{ tiles, sides, zone_of, count, ancestors, seed } -> zone_of, whether connected.
 * `ancestors` holds `count` entries for each enclosing level, nearest first. */
static int connect_zones(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwZones zones = {.tiles = tw_get_points(L, tw_field(L, 1, "tiles"), job)};
    int32_t tiles = zones.tiles.count;
    zones.sides = tw_get_graph(L, tw_field(L, 1, "sides"), job, tiles);
    zones.count = (int32_t)tw_get_integer(L, tw_field(L, 1, "count"), 1, tiles);
    zones.seed = (uint64_t)tw_get_integer(L, tw_field(L, 1, "seed"), INT64_MIN, INT64_MAX);
    int ancestors = tw_field(L, 1, "ancestors");
    zones.levels = tw_get_length(L, ancestors) / zones.count;
    zones.ancestors =
        tw_get_indices(L, ancestors, job, (int64_t)zones.levels * zones.count, 1, zones.count);
    int32_t *zone_of = tw_get_indices(L, tw_field(L, 1, "zone_of"), job, tiles, 0, zones.count);
    bool connected = false;
    tw_connect_zones(job, &zones, zone_of, &connected);
    tw_check(L, job);
    tw_push_indices(L, zone_of, tiles);
    lua_pushboolean(L, connected);
    return 2;
}

int tw_open_layout(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"assign", assign}, {"connect_zones", connect_zones}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
