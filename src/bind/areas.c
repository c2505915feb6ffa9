/* The module tilewright.native.areas: arcs, and the area tree. */
#include "geometry/areas.h"
#include "bind/bind.h"

#include <stddef.h>

/* arcs(shapes, tolerance) -> lines, { a1, b1, a2, b2, ... } the shapes on their sides, or 0 */
static int arcs(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes shapes = tw_get_shapes(L, 1);
    TwArcs found;
    tw_arcs(job, &shapes, tw_get_distance(L, 2), &found);
    tw_give_shapes(L, job, &found.lines);
    tw_push_pairs(L, (TwPairs){found.sides, found.lines.count});
    return 2;
}

/* contains(shapes, index, point) -> boolean */
static int contains(lua_State *L) {
    TwShapes shapes = tw_get_shapes(L, 1);
    int32_t shape = (int32_t)tw_get_integer(L, 2, 1, shapes.count) - 1;
    lua_pushboolean(L, tw_shape_contains(&shapes, shape, tw_get_point(L, 3)));
    return 1;
}

static double weight(lua_State *L, const char *name) {
    return tw_get_distance(L, tw_field(L, tw_field(L, 1, "weights"), name));
}

static TwMerging get_merging(lua_State *L, TwJob *job) {
    TwMerging m = {.shapes = tw_get_shapes(L, tw_field(L, 1, "shapes"))};
    int32_t count = m.shapes.count;
    m.arcs.lines = tw_get_shapes(L, tw_field(L, 1, "lines"));
    m.arcs.sides = (TwPair *)tw_get_indices(L, tw_field(L, 1, "sides"), job,
                                            2 * (int64_t)m.arcs.lines.count, 0, count);
    m.neighbours = tw_get_pairs(L, tw_field(L, 1, "neighbours"), job, count);
    TwPoints inside = tw_get_points(L, tw_field(L, 1, "inside"), job);
    TW_EXPECT(L, count > 0 && inside.count == count && m.shapes.points.count > 0,
              "shapes, and a point inside each");
    m.inside = inside.at;
    m.zone = tw_get_indices(L, tw_field(L, 1, "zones"), job, count, 1, count);
    int values = tw_field(L, 1, "values");
    m.variables = tw_get_length(L, values) / count;
    m.values = tw_get_numbers(L, values, job, (int64_t)m.variables * count, true);
    m.weights.area = weight(L, "area");
    m.weights.distance = weight(L, "distance");
    m.weights.value = weight(L, "value");
    m.weights.border = weight(L, "border");
    return m;
}

/* tree({ shapes, lines, sides, neighbours, inside, zones, values, weights }) -> a table of lists:
 * the regions' order, and a field of each area in each of the others */
static int tree(lua_State *L) {
    static const struct {
        const char *name;
        size_t offset;
        int plus; /* to an integer; -1 for a double */
    } fields[] = {
        {"small", offsetof(TwArea, small), 1},       {"large", offsetof(TwArea, large), 1},
        {"first", offsetof(TwArea, first), 1},       {"count", offsetof(TwArea, count), 0},
        {"area", offsetof(TwArea, area), -1},        {"split", offsetof(TwArea, split), -1},
        {"x", offsetof(TwArea, anchor.x), -1},       {"y", offsetof(TwArea, anchor.y), -1},
        {"left", offsetof(TwArea, box.low.x), -1},   {"bottom", offsetof(TwArea, box.low.y), -1},
        {"right", offsetof(TwArea, box.high.x), -1}, {"top", offsetof(TwArea, box.high.y), -1}};
    TwJob *job = tw_begin(L, 1);
    TwMerging merging = get_merging(L, job);
    TwAreaTree built;
    if (tw_area_tree(job, &merging, &built) == TW_OK)
        tw_anchor_areas(job, &merging, &built);
    tw_check(L, job);
    lua_newtable(L);
    for (size_t k = 0; k < sizeof fields / sizeof *fields; k++) {
        lua_createtable(L, 2 * merging.shapes.count - 1, 0);
        for (int32_t i = 0; i < 2 * merging.shapes.count - 1; i++) {
            const void *field = (const char *)&built.areas[i] + fields[k].offset;
            if (fields[k].plus < 0)
                lua_pushnumber(L, *(const double *)field);
            else
                lua_pushinteger(L, *(const int32_t *)field + fields[k].plus);
            lua_rawseti(L, -2, i + 1);
        }
        lua_setfield(L, -2, fields[k].name);
    }
    tw_push_indices(L, built.order, merging.shapes.count);
    lua_setfield(L, -2, "order");
    return 1;
}

int tw_open_areas(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"arcs", arcs}, {"contains", contains}, {"tree", tree}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
