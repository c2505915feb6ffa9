/* The module tilewright.native.geometry. */
#include "bind/bind.h"
#include "geometry/borders.h"
#include "geometry/buffer.h"
#include "geometry/generalise.h"
#include "geometry/polygons.h"
#include "geometry/simplify.h"
#include "geometry/tree.h"

static int give_built(lua_State *L, TwJob *job, TwShapeBuilder *builder) {
    TwShapes shapes;
    tw_built_shapes(job, builder, &shapes);
    return tw_give_shapes(L, job, &shapes);
}

/* shapes({ { ring, ... }, ... }) -> shapes. A ring is a list of points, perhaps with hole = true.
 */
static int from_rings(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwShapeBuilder builder = {0};
    for (int32_t i = 0, count = tw_get_length(L, 1); i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        for (int32_t k = 0, rings = tw_get_length(L, -1); k < rings; k++) {
            lua_rawgeti(L, -1, k + 1);
            TwPoints ring = tw_get_points(L, -1, job);
            tw_add_ring(job, &builder, ring, lua_toboolean(L, tw_field(L, -1, "hole")) && k > 0);
            lua_pop(L, 2);
        }
        tw_end_shape(job, &builder);
        tw_check(L, job);
        lua_pop(L, 1);
    }
    return give_built(L, job, &builder);
}

/* points(xs, ys) -> shapes, which are empty where either is false */
static int from_points(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapeBuilder builder = {0};
    TW_EXPECT(L, tw_get_length(L, 1) == tw_get_length(L, 2), "a y for each x");
    for (int32_t i = 0, count = tw_get_length(L, 1); i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        lua_rawgeti(L, 2, i + 1);
        if (lua_toboolean(L, -2) && lua_toboolean(L, -1))
            tw_add_ring(job, &builder,
                        (TwPoints){&(TwPoint){tw_get_number(L, -2), tw_get_number(L, -1)}, 1},
                        false);
        tw_end_shape(job, &builder);
        lua_pop(L, 2);
    }
    return give_built(L, job, &builder);
}

/* rings(shapes, index) -> the rings of one shape */
static int rings(lua_State *L) {
    TwShapes shapes = tw_get_shapes(L, 1);
    int32_t shape = (int32_t)tw_get_integer(L, 2, 1, shapes.count) - 1, count = 0;
    lua_newtable(L);
    TW_EACH_RING(&shapes, shape, ring) {
        tw_push_points(L, tw_ring_points(&shapes, ring));
        lua_pushboolean(L, ring->hole);
        lua_setfield(L, -2, "hole");
        lua_rawseti(L, -2, ++count);
    }
    return 1;
}

/* select(shapes, indices[, groups]) -> shapes. With groups, a run of equal ones is one shape. */
static int select_shapes(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwShapes shapes = tw_get_shapes(L, 1);
    int32_t count = tw_get_length(L, 2);
    const int32_t *which = tw_get_indices(L, 2, job, count, 1, shapes.count);
    const int32_t *group = lua_isnil(L, 3) ? NULL : tw_get_indices(L, 3, job, count, 1, count);
    TwShapeBuilder builder = {0};
    for (int32_t i = 0; i < count; i++) {
        TW_EACH_RING(&shapes, which[i], ring) {
            tw_add_ring(job, &builder, tw_ring_points(&shapes, ring), ring->hole);
        }
        if (!group || i + 1 == count || group[i + 1] != group[i])
            tw_end_shape(job, &builder);
        tw_check(L, job);
    }
    return give_built(L, job, &builder);
}

/* moments(shapes) -> centroids, areas */
static int moments(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwShapes shapes = tw_get_shapes(L, 1);
    TwPoints centroids = {TW_ROOM(L, job, TwPoint, shapes.count), shapes.count};
    double *areas = TW_ROOM(L, job, double, shapes.count);
    for (int32_t i = 0; i < shapes.count; i++)
        tw_shape_moments(&shapes, i, &areas[i], &centroids.at[i]);
    tw_push_points(L, centroids);
    tw_push_numbers(L, areas, shapes.count);
    return 2;
}

/* sizes(shapes) -> each one's number of vertices, whether every ring is a point */
static int sizes(lua_State *L) {
    TwShapes shapes = tw_get_shapes(L, 1);
    lua_createtable(L, shapes.count, 0);
    for (int32_t i = 0; i < shapes.count; i++) {
        lua_Integer vertices = 0;
        TW_EACH_RING(&shapes, i, ring) {
            vertices += ring->count;
        }
        lua_pushinteger(L, vertices);
        lua_rawseti(L, -2, i + 1);
    }
    lua_pushboolean(L, shapes.points.count == shapes.first_ring[shapes.count]);
    return 2;
}

/* bounds(shapes[, index]) -> left, bottom, right, top */
static int bounds(lua_State *L) {
    TwShapes shapes = tw_get_shapes(L, 1);
    TwBox box = lua_isnoneornil(L, 2)
                    ? tw_bounds(shapes.points)
                    : tw_shape_bounds(&shapes, (int32_t)tw_get_integer(L, 2, 1, shapes.count) - 1);
    lua_pushnumber(L, box.low.x);
    lua_pushnumber(L, box.low.y);
    lua_pushnumber(L, box.high.x);
    lua_pushnumber(L, box.high.y);
    return 4;
}

/* transform(shapes, matrices) -> shapes. There is a matrix, or false, for each shape. */
static int transform(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes shapes = tw_get_movable_shapes(L, 1, job);
    TW_EXPECT(L, tw_get_length(L, 2) == shapes.count, "a matrix for each shape");
    for (int32_t i = 0; i < shapes.count; i++) {
        lua_rawgeti(L, 2, i + 1);
        TwAffine matrix =
            lua_toboolean(L, -1) ? tw_get_affine(L, lua_gettop(L)) : (TwAffine){.a = 1, .e = 1};
        lua_pop(L, 1);
        TW_EACH_RING(&shapes, i, ring) {
            TwPoints points = tw_ring_points(&shapes, ring);
            for (int32_t k = 0; k < points.count; k++) {
                points.at[k] = tw_apply(matrix, points.at[k]);
                TW_EXPECT(L, tw_in_range(points.at[k]), "coordinates that stay within 1e15");
            }
        }
    }
    return tw_give_shapes(L, job, &shapes);
}

/* repair(shapes) -> valid shapes, the indices of those that were not */
static int repair(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwShapes shapes = tw_get_shapes(L, 1), valid;
    bool *invalid = TW_ROOM(L, job, bool, shapes.count);
    int32_t *which = TW_ROOM(L, job, int32_t, shapes.count), count = 0;
    tw_find_invalid(job, &shapes, invalid);
    tw_check(L, job);
    for (int32_t i = 0; i < shapes.count; i++)
        if (invalid[i])
            which[count++] = i;
    if (count > 0) {
        tw_repair(job, &shapes, invalid, &valid);
        tw_give_shapes(L, job, &valid);
    } else {
        lua_pushvalue(L, 1);
    }
    tw_push_indices(L, which, count);
    return 2;
}

/* dissolve(shapes, each one's group, number of groups) -> shapes */
static int dissolve(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwShapes shapes = tw_get_shapes(L, 1), united;
    int32_t groups = (int32_t)tw_get_integer(L, 3, 0, shapes.count);
    tw_dissolve(job, &shapes, tw_get_indices(L, 2, job, shapes.count, 1, groups), groups, &united);
    return tw_give_shapes(L, job, &united);
}

/* simplify(shapes, tolerance) -> shapes */
static int simplify(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes shapes = tw_get_shapes(L, 1), simple;
    tw_simplify(job, &shapes, tw_get_distance(L, 2), &simple);
    return tw_give_shapes(L, job, &simple);
}

/* buffer(shapes, distance) -> shapes */
static int buffer(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes shapes = tw_get_shapes(L, 1), buffered;
    double distance = tw_get_number(L, 2);
    TW_EXPECT(L, fabs(distance) <= TW_MAX_COORDINATE, "a distance within 1e15");
    tw_buffer(job, &shapes, distance, &buffered);
    return tw_give_shapes(L, job, &buffered);
}

/* generalise(shapes, least tolerance, most, vertices wanted) -> shapes, the tolerance taken */
static int generalise(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwShapes shapes = tw_get_shapes(L, 1), general;
    TwDetail detail = {tw_get_distance(L, 2), tw_get_distance(L, 3),
                       (int32_t)tw_get_integer(L, 4, 0, INT32_MAX)};
    TW_EXPECT(L,
              detail.least > 0 && detail.least <= detail.most && detail.most < 1e6 * detail.least,
              "a range of tolerances above 0");
    double tolerance = 0;
    tw_generalise(job, &shapes, detail, &general, &tolerance);
    tw_give_shapes(L, job, &general);
    lua_pushnumber(L, tolerance);
    return 2;
}

/* interior_points(shapes) -> points */
static int interior_points(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwShapes shapes = tw_get_shapes(L, 1);
    TwPoints inside = {TW_ROOM(L, job, TwPoint, shapes.count), shapes.count};
    tw_interior_points(job, &shapes, inside.at);
    tw_check(L, job);
    tw_push_points(L, inside);
    return 1;
}

/* hull(points, reach, margin) -> one shape */
static int hull(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwShapes shape;
    tw_hull(job, tw_get_points(L, 1, job), tw_get_distance(L, 2), tw_get_distance(L, 3), &shape);
    return tw_give_shapes(L, job, &shape);
}

/* voronoi(points, outline) -> shapes */
static int voronoi(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwPoints points = tw_get_points(L, 1, job);
    TwShapes outline = tw_get_shapes(L, 2), cells;
    TW_EXPECT(L, points.count > 0 && outline.count > 0 && outline.points.count > 0,
              "points and an outline");
    tw_voronoi(job, points, &outline, &cells);
    return tw_give_shapes(L, job, &cells);
}

/* borders(shapes, tolerance[, with middles]) -> pairs, their lengths, their middles, the share of
 * edges that two shapes have exactly */
static int borders(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    double shared = 0;
    TwShapes shapes = tw_get_shapes(L, 1);
    TwList found = {0};
    tw_borders(job, &shapes, tw_get_distance(L, 2), &found, &shared);
    TwPairs pairs = {TW_ROOM(L, job, TwPair, found.count), found.count};
    double *lengths = TW_ROOM(L, job, double, found.count);
    TwPoints middles = {TW_ROOM(L, job, TwPoint, found.count), found.count};
    for (int32_t i = 0; i < found.count; i++) {
        middles.at[i] = ((TwBorder *)found.items)[i].middle;
        pairs.at[i] = ((TwBorder *)found.items)[i].shapes;
        lengths[i] = ((TwBorder *)found.items)[i].length;
    }
    tw_push_pairs(L, pairs);
    tw_push_numbers(L, lengths, found.count);
    tw_push_points(L, (TwPoints){middles.at, lua_toboolean(L, 3) ? middles.count : 0});
    lua_pushnumber(L, shared);
    return 4;
}

/* nearest(points, from, k) -> for each of `from`, the index of its k-th nearest point, or of the
 * furthest if there are fewer */
static int nearest(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwPoints points = tw_get_points(L, 1, job), from = tw_get_points(L, 2, job);
    int k = (int)tw_get_integer(L, 3, 1, TW_MAX_NEAREST);
    TW_EXPECT(L, points.count > 0, "at least one point");
    TwTree tree;
    tw_tree(job, points, &tree);
    int32_t *result = TW_ROOM(L, job, int32_t, from.count), found[TW_MAX_NEAREST];
    for (int32_t i = 0; i < from.count && tw_poll(job) == TW_OK; i++)
        result[i] = found[tw_nearest(&tree, from.at[i], k, found) - 1];
    tw_check(L, job);
    tw_push_indices(L, result, from.count);
    return 1;
}

int tw_open_geometry(lua_State *L) {
    static const luaL_Reg functions[] = {{"shapes", from_rings},
                                         {"points", from_points},
                                         {"rings", rings},
                                         {"select", select_shapes},
                                         {"moments", moments},
                                         {"bounds", bounds},
                                         {"transform", transform},
                                         {"repair", repair},
                                         {"dissolve", dissolve},
                                         {"simplify", simplify},
                                         {"buffer", buffer},
                                         {"generalise", generalise},
                                         {"interior_points", interior_points},
                                         {"hull", hull},
                                         {"voronoi", voronoi},
                                         {"borders", borders},
                                         {"sizes", sizes},
                                         {"nearest", nearest},
                                         {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
