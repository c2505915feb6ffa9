/* The module tilewright.native.mosaic: cuts, and mosaics. */
#include "layout/mosaic.h"
#include "bind/batch.h"
#include "geometry/cuts.h"

static TwSkeleton get_skeleton(lua_State *L, TwJob *job) {
    TwShapes shape = tw_get_shapes(L, 1);
    TwPoints sites = tw_get_points(L, 2, job);
    TW_EXPECT(L, shape.count == 1 && sites.count > 0, "one shape, and sites");
    TwSkeleton skeleton;
    tw_skeleton(job, &shape, sites, &skeleton);
    tw_check(L, job);
    return skeleton;
}

static void push_cuts(lua_State *L, const TwMesh *mesh, const TwList *cuts) {
    lua_createtable(L, cuts->count, 0);
    for (int32_t i = 0; i < cuts->count; i++) {
        const TwCut *cut = (const TwCut *)cuts->items + i;
        tw_push_points(
            L,
            (TwPoints){(TwPoint[]){mesh->points.at[cut->ends.a], mesh->points.at[cut->ends.b]}, 2});
        lua_pushnumber(L, cut->dilation);
        lua_setfield(L, -2, "dilation");
        lua_pushinteger(L, cut->productivity);
        lua_setfield(L, -2, "productivity");
        lua_rawseti(L, -2, i + 1);
    }
}

/* skeleton(shape, sites) -> the medial axis as pairs of points, the candidate cuts */
static int skeleton(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwSkeleton found = get_skeleton(L, job);
    TwList cuts = {0};
    tw_candidate_cuts(job, &found, &cuts);
    tw_check(L, job);
    lua_newtable(L);
    for (int32_t i = 0, count = 0; i < 3 * found.mesh.count; i++) {
        int32_t other = found.mesh.triangles[i / 3].across[i % 3];
        if (other > i / 3) {
            tw_push_points(L, (TwPoints){(TwPoint[]){tw_circumcentre(&found.mesh, i / 3),
                                                     tw_circumcentre(&found.mesh, other)},
                                         2});
            lua_rawseti(L, -2, ++count);
        }
    }
    push_cuts(L, &found.mesh, &cuts);
    return 2;
}

/* partition(shape, sites, { { dilation, productivity, apart, together }, ... })
 * -> { { shapes, part_of, cuts }, ... } */
static int partition(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwSkeleton found = get_skeleton(L, job);
    int32_t count = tw_get_length(L, 3);
    lua_createtable(L, count, 0);
    for (int i = 0, top = lua_gettop(L); i < count; i++) {
        lua_rawgeti(L, 3, i + 1);
        TwCutRules rules = {.dilation = tw_get_number(L, tw_field(L, top + 1, "dilation"))};
        rules.productivity =
            (int32_t)tw_get_integer(L, tw_field(L, top + 1, "productivity"), 0, INT32_MAX);
        rules.apart = tw_get_pairs(L, tw_field(L, top + 1, "apart"), job, found.sites);
        rules.together = tw_get_pairs(L, tw_field(L, top + 1, "together"), job, found.sites);
        TwPartition parts;
        tw_partition(job, &found, rules, &parts);
        lua_settop(L, top);
        lua_newtable(L);
        tw_give_shapes(L, job, &parts.shapes);
        lua_setfield(L, -2, "shapes");
        tw_push_indices(L, parts.part_of, found.sites);
        lua_setfield(L, -2, "part_of");
        push_cuts(L, &found.mesh, &parts.cuts);
        lua_setfield(L, -2, "cuts");
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

static void read_contact(lua_State *L, int at, int32_t parts, void *item) {
    TwBorder *contact = item;
    contact->shapes = tw_get_pair(L, at, parts);
    contact->length = tw_get_distance(L, tw_field(L, at, "length"));
    contact->middle = tw_get_point(L, tw_field(L, at, "middle"));
}

static void read_counts(lua_State *L, int at, TwJob *job, TwMosaic *mosaic) {
    int32_t parts = mosaic->parts.count;
    int32_t *counts = tw_get_indices(L, tw_field(L, at, "counts"), job, parts, 1, 1 << 20);
    for (int32_t i = 0; i < parts; i++) {
        mosaic->tiles.count += ++counts[i];
        TW_EXPECT(L, mosaic->tiles.count <= 1 << 20, "at most a million tiles");
    }
    TW_EXPECT(L, parts > 0, "at least one part");
    mosaic->counts = counts;
    mosaic->parents = tw_get_indices(L, tw_field(L, at, "parents"), job, parts, 1, parts);
    mosaic->seed = (uint64_t)tw_get_integer(L, tw_field(L, at, "seed"), INT64_MIN, INT64_MAX);
    mosaic->tiles.at = TW_ROOM(L, job, TwPoint, mosaic->tiles.count);
}

static void read_mosaic(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    (void)shared;
    TwMosaic *mosaic = task;
    mosaic->parts = tw_get_movable_shapes(L, tw_field(L, at, "shapes"), job);
    read_counts(L, at, job, mosaic);
    mosaic->contacts = tw_get_items(L, tw_field(L, at, "contacts"), job, sizeof(TwBorder),
                                    read_contact, mosaic->parts.count, &mosaic->contact_count);
    mosaic->shift = tw_get_point(L, tw_field(L, at, "shift"));
    mosaic->guides = TW_ROOM(L, job, TwPoint, mosaic->tiles.count);
}

static void read_guided(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    (void)shared;
    TwMosaic *mosaic = task;
    mosaic->parts.count = tw_get_length(L, tw_field(L, at, "counts"));
    read_counts(L, at, job, mosaic);
    TwPoints guides = tw_get_points(L, tw_field(L, at, "guides"), job);
    TW_EXPECT(L, guides.count == mosaic->tiles.count, "a guide for each tile");
    mosaic->guides = guides.at;
    mosaic->given = lua_toboolean(L, tw_field(L, at, "fixed")) ? TW_CELLS_GIVEN : TW_GUIDES_GIVEN;
}

static TwStatus run_mosaic(TwJob *job, const void *tiling, void *task) {
    return tw_mosaic(job, tiling, task);
}

static void push_mosaic(lua_State *L, const void *shared, const void *task) {
    (void)shared;
    const TwMosaic *mosaic = task;
    tw_push_packed_points(L, mosaic->tiles);
    tw_push_packed_points(L, (TwPoints){mosaic->guides, mosaic->tiles.count});
    lua_setfield(L, -2, "guides");
    lua_pushboolean(L, mosaic->connected);
    lua_setfield(L, -2, "connected");
}

/* mosaic({ { shapes, counts, parents, contacts, shift, seed }, ... }, tiling) -> lists of tiles,
 * part by part, each with `guides` and `connected`. A contact is { a, b, length =, middle = }. */
static int mosaic(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    return tw_run_batch(L, job, (TwBatch){sizeof(TwMosaic), read_mosaic, run_mosaic, push_mosaic},
                        tw_get_tiling(L, 2, job));
}

/* guided({ { guides, counts, parents, seed, fixed }, ... }, tiling) -> as mosaic does. With
 * `fixed`, the guides are the tiles. */
static int guided(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    return tw_run_batch(L, job, (TwBatch){sizeof(TwMosaic), read_guided, run_mosaic, push_mosaic},
                        tw_get_tiling(L, 2, job));
}

int tw_open_mosaic(lua_State *L) {
    static const luaL_Reg functions[] = {{"skeleton", skeleton},
                                         {"partition", partition},
                                         {"mosaic", mosaic},
                                         {"guided", guided},
                                         {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
