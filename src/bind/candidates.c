/* The module tilewright.native.candidates. Each function takes a list of tasks, runs them on
 * threads, and returns a list of results. Tiles are given by their centres. */
#include "bind/batch.h"
#include "layout/assign.h"
#include "layout/fit.h"
#include "layout/island_order.h"
#include "layout/islands.h"
#include "layout/measures.h"
#include "layout/moor.h"

static void read_fit(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    static const char *const rules[] = {"centres", "overlap", NULL};
    (void)shared;
    TwFit *fit = task;
    fit->rule = (TwFitRule)tw_get_choice(L, tw_field(L, at, "rule"), rules);
    fit->boundary = tw_get_movable_shapes(L, tw_field(L, at, "boundary"), job);
    fit->shift = tw_get_point(L, tw_field(L, at, "shift"));
    fit->tiles.count = (int32_t)tw_get_integer(L, tw_field(L, at, "count"), 1, 1 << 22);
    fit->tiles.at = TW_ROOM(L, job, TwPoint, fit->tiles.count);
    TW_EXPECT(L, fabs(fit->shift.x) + fabs(fit->shift.y) <= 100, "a shift of a few tiles at most");
}

static TwStatus run_fit(TwJob *job, const void *tiling, void *task) {
    return tw_fit(job, tiling, task);
}

static void push_fit(lua_State *L, const void *shared, const void *task) {
    (void)shared;
    const TwFit *fit = task;
    tw_push_packed_points(L, fit->tiles);
    tw_push_point(L, (TwPoint){fit->to_tiles.c, fit->to_tiles.f});
    lua_setfield(L, -2, "offset");
    lua_pushnumber(L, fit->to_tiles.a);
    lua_setfield(L, -2, "scale");
}

/* fit({ { boundary, count, shift, rule }, ... }, tiling) -> lists of tiles, each with the `scale`
 * and `offset` that take the boundary there */
static int fit(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    return tw_run_batch(L, job, (TwBatch){sizeof(TwFit), read_fit, run_fit, push_fit},
                        tw_get_tiling(L, 2, job));
}

typedef struct {
    TwPoints sites, tiles;
    int32_t *tile_of;
} Assignment;

static void read_assignment(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    (void)shared;
    Assignment *own = task;
    own->sites = tw_get_points(L, tw_field(L, at, "sites"), job);
    own->tiles = tw_get_points(L, tw_field(L, at, "tiles"), job);
    own->tile_of = TW_ROOM(L, job, int32_t, own->sites.count);
}

static TwStatus run_assignment(TwJob *job, const void *shared, void *task) {
    (void)shared;
    Assignment *own = task;
    return tw_assign(job, own->sites, own->tiles, own->tile_of);
}

static void push_assignment(lua_State *L, const void *shared, const void *task) {
    (void)shared;
    const Assignment *own = task;
    tw_push_packed_indices(L, own->tile_of, own->sites.count);
}

/* assign({ { sites, tiles }, ... }) -> lists of each site's tile */
static int assign(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    return tw_run_batch(
        L, job, (TwBatch){sizeof(Assignment), read_assignment, run_assignment, push_assignment},
        NULL);
}

typedef struct {
    TwIsland *at;
    int32_t count;
} Islands;

static void read_islands(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    (void)shared;
    Islands *islands = task;
    islands->count = tw_get_length(L, at);
    islands->at = TW_ROOM(L, job, TwIsland, islands->count);
    for (int32_t i = 0; i < islands->count; i++) {
        TwIsland *island = &islands->at[i];
        lua_settop(L, at);
        lua_rawgeti(L, at, i + 1);
        island->tiles = tw_get_points(L, tw_field(L, at + 1, "tiles"), job);
        if (i == 0)
            continue;
        island->tile =
            (int32_t)tw_get_integer(L, tw_field(L, at + 1, "tile"), 1, island->tiles.count) - 1;
        island->offset = tw_get_point(L, tw_field(L, at + 1, "offset"));
        island->anchor = (int32_t)tw_get_integer(L, tw_field(L, at + 1, "anchor"), 1, i) - 1;
        int32_t choices = islands->at[island->anchor].tiles.count;
        island->anchor_tile =
            (int32_t)tw_get_integer(L, tw_field(L, at + 1, "anchor_tile"), 1, choices) - 1;
    }
}

static TwStatus run_islands(TwJob *job, const void *tiling, void *task) {
    return tw_place_islands(job, tiling, ((Islands *)task)->at, ((Islands *)task)->count);
}

static void push_islands(lua_State *L, const void *shared, const void *task) {
    (void)shared;
    const Islands *islands = task;
    lua_createtable(L, islands->count, 0);
    for (int32_t i = 0; i < islands->count; i++) {
        tw_push_point(L, islands->at[i].moved);
        lua_rawseti(L, -2, i + 1);
    }
}

/* place({ { { tiles, tile, offset, anchor, anchor_tile }, ... }, ... }, tiling) -> lists of how far
 * each island moves */
static int place(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    return tw_run_batch(L, job, (TwBatch){sizeof(Islands), read_islands, run_islands, push_islands},
                        tw_get_tiling(L, 2, job));
}

typedef struct {
    TwPoints mainland;
    TwPoint *moves;
} Mooring;

static void read_mooring(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    const TwArchipelago *map = shared;
    Mooring *mooring = task;
    mooring->mainland = tw_get_points(L, at, job);
    TW_EXPECT(L, mooring->mainland.count == map->masses[0].count, "a tile for each region");
    mooring->moves = TW_ROOM(L, job, TwPoint, map->count);
}

static TwStatus run_mooring(TwJob *job, const void *map, void *task) {
    return tw_moor(job, map, ((Mooring *)task)->mainland.at, ((Mooring *)task)->moves);
}

static void push_mooring(lua_State *L, const void *map, const void *task) {
    tw_push_points(L,
                   (TwPoints){((const Mooring *)task)->moves, ((const TwArchipelago *)map)->count});
}

static void read_masses(lua_State *L, int at, TwJob *job, TwArchipelago *map) {
    map->count = tw_get_length(L, at);
    TW_EXPECT(L, map->count > 0, "at least one land mass");
    map->masses = TW_ROOM(L, job, TwMass, map->count);
    for (int32_t i = 0; i < map->count; i++) {
        lua_settop(L, at);
        lua_rawgeti(L, at, i + 1);
        TwPoints tiles = tw_get_points(L, tw_field(L, at + 1, "tiles"), job);
        TW_EXPECT(L, tiles.count > 0, "a tile in each land mass");
        map->masses[i] = (TwMass){.count = tiles.count, .tiles = tiles.at};
        map->masses[i].regions = tw_get_indices(L, tw_field(L, at + 1, "regions"), job, tiles.count,
                                                1, map->around.count);
        map->masses[i].islet = lua_toboolean(L, tw_field(L, at + 1, "islet"));
    }
}

/* moor({ tiles of the first mass, ... }, tiling, { targets, around, anchors, masses = { { regions,
 * tiles, islet }, ... } }) -> lists of how far each mass moves */
static int moor(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwArchipelago map = {.tiling = tw_get_tiling(L, 2, job)};
    TwPoints targets = tw_get_points(L, tw_field(L, 3, "targets"), job);
    map.targets = targets.at;
    map.around = tw_get_surroundings(L, tw_field(L, 3, "around"), job, targets.count);
    TwPairs anchors = tw_get_pairs(L, tw_field(L, 3, "anchors"), job, targets.count);
    read_masses(L, tw_field(L, 3, "masses"), job, &map);
    tw_find_moorings(job, &map, anchors);
    tw_check(L, job);
    return tw_run_batch(L, job, (TwBatch){sizeof(Mooring), read_mooring, run_mooring, push_mooring},
                        &map);
}

/* order({ each land mass's sites, ... }) -> { { mass, site, anchor, anchor_site, gap }, ... } */
static int order(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    int32_t count = tw_get_length(L, 1);
    TwPoints *masses = TW_ROOM(L, job, TwPoints, count);
    TwTie *ties = TW_ROOM(L, job, TwTie, count);
    for (int32_t i = 0; i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        masses[i] = tw_get_points(L, lua_gettop(L), job);
        TW_EXPECT(L, masses[i].count > 0, "a site in each land mass");
        lua_pop(L, 1);
    }
    tw_order_islands(job, masses, count, ties);
    tw_check(L, job);
    lua_createtable(L, count, 0);
    for (int32_t i = 0; i < count; i++) {
        static const char *const names[] = {"mass", "site", "anchor", "anchor_site"};
        const int32_t indices[] = {ties[i].mass, ties[i].site, ties[i].anchor, ties[i].anchor_site};
        lua_createtable(L, 0, 5);
        for (int k = 0; k < 4; k++) {
            lua_pushinteger(L, indices[k] + 1);
            lua_setfield(L, -2, names[k]);
        }
        lua_pushnumber(L, ties[i].gap);
        lua_setfield(L, -2, "gap");
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static void read_measured(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    int32_t count = ((const TwGround *)shared)->centroids.count;
    TwPoints tiles = tw_get_points(L, tw_field(L, at, "tiles"), job);
    TwPoints sites = tw_get_points(L, tw_field(L, at, "sites"), job);
    TW_EXPECT(L, tiles.count == count && sites.count == count, "a tile and a site for each region");
    TwMeasured *layout = task;
    *layout = (TwMeasured){.tiles = tiles.at, .sites = sites.at};
    if (lua_toboolean(L, tw_field(L, at, "links")))
        layout->links = tw_get_pairs(L, lua_gettop(L), job, count);
    if (lua_toboolean(L, tw_field(L, at, "each")))
        layout->each = TW_ROOM(L, job, double, (size_t)count *TW_LOCAL_MEASURES);
}

static TwStatus run_measured(TwJob *job, const void *ground, void *task) {
    return tw_measure(job, ground, task);
}

static void push_measured(lua_State *L, const void *shared, const void *task) {
    static const char *const names[TW_MEASURES] = {
        "adjacency", "false",   "angle",       "order",      "shape",   "coast",  "rough", "DIRN",
        "location",  "missing", "orientation", "link_angle", "fourier", "broken", "holes"};
    const TwMeasured *layout = task;
    int32_t count = ((const TwGround *)shared)->centroids.count;
    lua_createtable(L, 0, TW_MEASURES + 4);
    for (int i = 0; i < TW_MEASURES; i++) {
        if (i >= TW_BROKEN)
            lua_pushinteger(L, (lua_Integer)layout->total[i]);
        else
            lua_pushnumber(L, layout->total[i]);
        lua_setfield(L, -2, names[i]);
    }
    if (!layout->each)
        return;
    lua_newtable(L);
    for (int i = 0; i < TW_LOCAL_MEASURES; i++) {
        tw_push_numbers(L, layout->each + (size_t)i * count, count);
        lua_setfield(L, -2, names[i]);
    }
    lua_setfield(L, -2, "each");
}

/* measure({ { tiles, sites, links, each }, ... }, tiling, { centroids, neighbours, sea, outline })
 * -> tables of measures, with `each` holding a list for each if that was asked */
static int measure(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwGround ground = tw_get_ground(L, 3, job, tw_get_tiling(L, 2, job));
    return tw_run_batch(
        L, job, (TwBatch){sizeof(TwMeasured), read_measured, run_measured, push_measured}, &ground);
}

TwGround tw_get_ground(lua_State *L, int at, TwJob *job, const TwTiling *tiling) {
    TwGround ground = {tiling, tw_get_points(L, tw_field(L, at, "centroids"), job), .sea = NULL};
    int32_t count = ground.centroids.count;
    TW_EXPECT(L, count > 0, "at least one region");
    ground.neighbours = tw_get_graph(L, tw_field(L, at, "neighbours"), job, count);
    ground.sea =
        tw_get_numbers(L, tw_field(L, at, "sea"), job, (int64_t)count * TW_BEARINGS, false);
    TwShapes outline = tw_get_shapes(L, tw_field(L, at, "outline"));
    tw_silhouette(job, &outline, count, &ground.outline);
    tw_check(L, job);
    return ground;
}

int tw_open_candidates(lua_State *L) {
    static const luaL_Reg functions[] = {{"fit", fit},     {"assign", assign}, {"order", order},
                                         {"place", place}, {"moor", moor},     {"measure", measure},
                                         {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
