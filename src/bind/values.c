/* Checks and copies plain values between Lua and C. */
#include "bind/packed.h"

#include <stdlib.h>
#include <string.h>

#define POINT_IN_RANGE "a point whose x and y are finite numbers within 1e15"

void tw_unexpected(lua_State *L, const char *what) {
    lua_pushfstring(L, "expected %s", what);
    lua_error(L);
    __builtin_unreachable();
}

int tw_field(lua_State *L, int table, const char *name) {
    table = lua_absindex(L, table);
    TW_EXPECT(L, lua_istable(L, table), "a table");
    luaL_checkstack(L, 8, NULL);
    lua_pushstring(L, name);
    lua_rawget(L, table);
    return lua_gettop(L);
}

int32_t tw_get_length(lua_State *L, int at) {
    tw_unpack(L, at);
    TW_EXPECT(L, lua_istable(L, at) && lua_rawlen(L, at) < INT32_MAX / 4, "a list");
    return (int32_t)lua_rawlen(L, at);
}

int32_t tw_count_items(lua_State *L, int at) {
    int32_t count;
    if (tw_packed(L, at, TW_PACKED_POINTS, &count) || tw_packed(L, at, TW_PACKED_INDICES, &count))
        return count;
    return tw_get_length(L, at);
}

double tw_get_number(lua_State *L, int at) {
    TW_EXPECT(L, lua_type(L, at) == LUA_TNUMBER && isfinite(lua_tonumber(L, at)),
              "a finite number");
    return lua_tonumber(L, at);
}

double tw_get_distance(lua_State *L, int at) {
    double distance = tw_get_number(L, at);
    TW_EXPECT(L, distance >= 0 && distance <= TW_MAX_COORDINATE, "a distance from 0 to 1e15");
    return distance;
}

int64_t tw_get_integer(lua_State *L, int at, int64_t low, int64_t high) {
    int whole = 0;
    lua_Integer value = lua_type(L, at) == LUA_TNUMBER ? lua_tointegerx(L, at, &whole) : 0;
    if (!whole || value < low || value > high)
        tw_unexpected(L, lua_pushfstring(L, "a whole number from %I to %I", (lua_Integer)low,
                                         (lua_Integer)high));
    return value;
}

const char *tw_get_text(lua_State *L, int at) {
    size_t length = 0;
    const char *text = lua_type(L, at) == LUA_TSTRING ? lua_tolstring(L, at, &length) : NULL;
    TW_EXPECT(L, text && strlen(text) == length, "a string without zero bytes");
    return text;
}

int tw_get_choice(lua_State *L, int at, const char *const *names) {
    const char *name = tw_get_text(L, at);
    for (int i = 0; names[i]; i++)
        if (strcmp(names[i], name) == 0)
            return i;
    tw_unexpected(L, lua_pushfstring(L, "a name such as \"%s\", not \"%s\"", names[0], name));
}

double tw_number_field(lua_State *L, int table, const char *name, double otherwise) {
    int at = tw_field(L, table, name);
    double value = lua_isnil(L, at) ? otherwise : tw_get_number(L, at);
    lua_pop(L, 1);
    return value;
}

TwPoint tw_get_point(lua_State *L, int at) {
    TwPoint point = {tw_number_field(L, at, "x", NAN), tw_number_field(L, at, "y", NAN)};
    TW_EXPECT(L, tw_in_range(point), "a point whose x and y are within 1e15");
    return point;
}

TwPoints tw_get_points(lua_State *L, int at, TwJob *job) {
    at = lua_absindex(L, at);
    int32_t count;
    const TwPoint *packed = tw_packed(L, at, TW_PACKED_POINTS, &count);
    if (!packed)
        count = tw_get_length(L, at);
    TwPoints points = {TW_ROOM(L, job, TwPoint, count), count};
    if (packed) {
        for (int32_t i = 0; i < count; i++) {
            points.at[i] = packed[i];
            TW_EXPECT(L, tw_in_range(packed[i]), POINT_IN_RANGE);
        }
        return points;
    }
    lua_pushliteral(L, "x"); /* once, since this is where long lists cross */
    lua_pushliteral(L, "y");
    for (int32_t i = 0; i < count; i++) {
        TW_EXPECT(L, lua_rawgeti(L, at, i + 1) == LUA_TTABLE, "a table");
        lua_pushvalue(L, -3);
        int x = lua_rawget(L, -2);
        lua_pushvalue(L, -3);
        int y = lua_rawget(L, -3);
        points.at[i] = (TwPoint){lua_tonumber(L, -2), lua_tonumber(L, -1)};
        TW_EXPECT(L, x == LUA_TNUMBER && y == LUA_TNUMBER && tw_in_range(points.at[i]),
                  POINT_IN_RANGE);
        lua_pop(L, 3);
    }
    lua_pop(L, 2);
    return points;
}

static void expect_length(lua_State *L, int at, int64_t count) {
    if (tw_get_length(L, at) != count)
        tw_unexpected(L, lua_pushfstring(L, "a list of %I items", (lua_Integer)count));
}

double *tw_get_numbers(lua_State *L, int at, TwJob *job, int64_t count, bool missing) {
    expect_length(L, at, count);
    double *numbers = TW_ROOM(L, job, double, count);
    for (int32_t i = 0; i < count; i++) {
        bool is_false = lua_rawgeti(L, at, i + 1) == LUA_TBOOLEAN && !lua_toboolean(L, -1);
        numbers[i] = missing && is_false ? NAN : tw_get_number(L, -1);
        lua_pop(L, 1);
    }
    return numbers;
}

static bool all_within(const int32_t *indices, int32_t count, int32_t low, int32_t high) {
    bool within = true;
    for (int32_t i = 0; i < count; i++)
        within &= indices[i] >= low && indices[i] <= high;
    return within;
}

bool *tw_get_flags(lua_State *L, int at, TwJob *job, int32_t count) {
    TW_EXPECT(L, tw_get_length(L, at) == count, "a flag for each region");
    bool *flags = TW_ROOM(L, job, bool, count);
    for (int32_t i = 0; i < count; i++) {
        lua_rawgeti(L, at, i + 1);
        flags[i] = lua_toboolean(L, -1);
        lua_pop(L, 1);
    }
    return flags;
}

int32_t *tw_get_indices(lua_State *L, int at, TwJob *job, int64_t count, int low, int32_t high) {
    int32_t length;
    const int32_t *packed = tw_packed(L, at, TW_PACKED_INDICES, &length);
    if (packed && length == count && all_within(packed, length, low - 1, high - 1))
        return memcpy(TW_ROOM(L, job, int32_t, count), packed, sizeof *packed * (size_t)count);
    expect_length(L, at, count);
    int32_t *indices = TW_ROOM(L, job, int32_t, count);
    for (int32_t i = 0; i < count; i++) {
        lua_rawgeti(L, at, i + 1);
        indices[i] = (int32_t)tw_get_integer(L, -1, low, high) - 1;
        lua_pop(L, 1);
    }
    return indices;
}

TwPairs tw_get_pairs(lua_State *L, int at, TwJob *job, int32_t nodes) {
    int32_t count = tw_count_items(L, at) / 2;
    const int32_t *ends = tw_get_indices(L, at, job, 2 * (int64_t)count, 1, nodes);
    TwPairs pairs = {TW_ROOM(L, job, TwPair, count), count};
    bool sorted = true;
    for (int32_t i = 0; i < count; i++, ends += 2) {
        pairs.at[i] = ends[0] < ends[1] ? (TwPair){ends[0], ends[1]} : (TwPair){ends[1], ends[0]};
        sorted = sorted && (i == 0 || tw_compare_pairs(&pairs.at[i - 1], &pairs.at[i]) < 0);
    }
    if (sorted)
        return pairs;
    qsort(pairs.at, (size_t)count, sizeof *pairs.at, tw_compare_pairs);
    for (int32_t i = 0; i < count; i++)
        TW_EXPECT(L,
                  pairs.at[i].a != pairs.at[i].b &&
                      (i == 0 || tw_compare_pairs(&pairs.at[i - 1], &pairs.at[i]) != 0),
                  "distinct pairs of different indices");
    return pairs;
}

TwGraph tw_get_graph(lua_State *L, int at, TwJob *job, int32_t nodes) {
    TwGraph graph;
    tw_graph(job, nodes, tw_get_pairs(L, at, job, nodes), &graph);
    tw_check(L, job);
    return graph;
}

TwAffine tw_get_affine(lua_State *L, int at) {
    double m[6];
    expect_length(L, at, 6);
    for (int i = 0; i < 6; i++) {
        lua_rawgeti(L, at, i + 1);
        m[i] = tw_get_number(L, -1);
        lua_pop(L, 1);
    }
    return (TwAffine){m[0], m[1], m[2], m[3], m[4], m[5]};
}

void tw_push_point(lua_State *L, TwPoint point) {
    lua_createtable(L, 0, 2);
    lua_pushnumber(L, point.x);
    lua_setfield(L, -2, "x");
    lua_pushnumber(L, point.y);
    lua_setfield(L, -2, "y");
}

void tw_push_points(lua_State *L, TwPoints points) {
    lua_createtable(L, points.count, 0);
    for (int32_t i = 0; i < points.count; i++) {
        tw_push_point(L, points.at[i]);
        lua_rawseti(L, -2, i + 1);
    }
}

void tw_push_packed_points(lua_State *L, TwPoints points) {
    TwPoint *room = tw_new_packed(L, TW_PACKED_POINTS, points.count);
    if (points.count > 0)
        memcpy(room, points.at, sizeof *room * (size_t)points.count);
}

void tw_push_packed_indices(lua_State *L, const int32_t *indices, int32_t count) {
    int32_t *room = tw_new_packed(L, TW_PACKED_INDICES, count);
    if (count > 0)
        memcpy(room, indices, sizeof *room * (size_t)count);
}

void tw_push_numbers(lua_State *L, const double *numbers, int32_t count) {
    lua_createtable(L, count, 0);
    for (int32_t i = 0; i < count; i++) {
        lua_pushnumber(L, numbers[i]);
        lua_rawseti(L, -2, i + 1);
    }
}

void tw_push_indices(lua_State *L, const int32_t *indices, int32_t count) {
    lua_createtable(L, count, 0);
    for (int32_t i = 0; i < count; i++) {
        lua_pushinteger(L, indices[i] + 1);
        lua_rawseti(L, -2, i + 1);
    }
}

void tw_push_pairs(lua_State *L, TwPairs pairs) {
    tw_push_indices(L, (const int32_t *)pairs.at, 2 * pairs.count);
}
