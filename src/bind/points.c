/* The module tilewright.native.points: arithmetic on whole lists of points, packed or not. */
#include "bind/packed.h"

/* Any two numbers will do here: the core's readers check the range of what they are given. */
static TwPoint get_loose_point(lua_State *L, int at) {
    int x = tw_field(L, at, "x"), y = tw_field(L, at, "y");
    TW_EXPECT(L, lua_type(L, x) == LUA_TNUMBER && lua_type(L, y) == LUA_TNUMBER, "a point");
    TwPoint point = {lua_tonumber(L, x), lua_tonumber(L, y)};
    lua_pop(L, 2);
    return point;
}

typedef struct {
    const TwPoint *at;
    int32_t count;
    bool packed;
} View;

/* Pushes the value that keeps the view's memory. Short lists are common, and a job would cost them
 * more than their arithmetic. */
static View get_view(lua_State *L, int at) {
    View view = {.packed = true};
    view.at = tw_packed(L, at, TW_PACKED_POINTS, &view.count);
    if (view.at) {
        lua_getmetatable(L, at);
        lua_rawgeti(L, -1, 1);
        lua_remove(L, -2);
        return view;
    }
    int32_t count = tw_get_length(L, at);
    TwPoint *copy = lua_newuserdatauv(L, sizeof *copy * (size_t)count, 0);
    for (int32_t i = 0; i < count; i++) {
        lua_rawgeti(L, at, i + 1);
        copy[i] = get_loose_point(L, lua_gettop(L));
        lua_pop(L, 1);
    }
    return (View){copy, count, false};
}

/* join({ points, ... }) -> one packed list of them all */
static int join(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwList all = {0};
    for (int32_t i = 0, count = tw_get_length(L, 1); i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        View view = get_view(L, lua_gettop(L));
        tw_append(job, &all, view.at, (size_t)view.count, sizeof *view.at);
        tw_check(L, job);
        lua_pop(L, 2);
    }
    tw_push_packed_points(L, (TwPoints){all.items, all.count});
    return 1;
}

/* scatter({ points, ... }, { positions, ... }, count) -> a packed list with each at its position */
static int scatter(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    int32_t count = (int32_t)tw_get_integer(L, 3, 0, 1 << 26), lists = tw_get_length(L, 1);
    TW_EXPECT(L, tw_get_length(L, 2) == lists, "positions for each list");
    TwPoints all = {TW_ROOM(L, job, TwPoint, count), count};
    for (int i = 0, top = lua_gettop(L); i < lists; i++) {
        lua_rawgeti(L, 1, i + 1);
        lua_rawgeti(L, 2, i + 1);
        View view = get_view(L, top + 1);
        const int32_t *positions = tw_get_indices(L, top + 2, job, view.count, 1, count);
        for (int32_t k = 0; k < view.count; k++)
            all.at[positions[k]] = view.at[k];
        lua_settop(L, top);
    }
    tw_push_packed_points(L, all);
    return 1;
}

/* pick(points, indices) -> a packed list of those */
static int pick(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    View view = get_view(L, 1);
    int32_t count = tw_count_items(L, 2);
    const int32_t *indices = tw_get_indices(L, 2, job, count, 1, view.count);
    TwPoint *picked = tw_new_packed(L, TW_PACKED_POINTS, count);
    for (int32_t i = 0; i < count; i++)
        picked[i] = view.at[indices[i]];
    return 1;
}

/* move(points, from, to, scale_x[, scale_y]) -> points, which are packed if those were */
static int move(lua_State *L) {
    lua_settop(L, 5);
    TwPoint from = get_loose_point(L, 2), to = get_loose_point(L, 3);
    double across = luaL_checknumber(L, 4), up = luaL_optnumber(L, 5, across);
    View view = get_view(L, 1);
    TwPoint *moved = view.packed ? tw_new_packed(L, TW_PACKED_POINTS, view.count)
                                 : lua_touserdata(L, -1); /* the view's copy */
    for (int32_t i = 0; i < view.count; i++) {
        TwPoint step = tw_minus(view.at[i], from);
        moved[i] = (TwPoint){to.x + step.x * across, to.y + step.y * up};
    }
    if (!view.packed)
        tw_push_points(L, (TwPoints){moved, view.count});
    return 1;
}

/* between(from, to, share) -> a packed list of the points that share of the way */
static int between(lua_State *L) {
    double share = tw_get_number(L, 3);
    View from = get_view(L, 1), to = get_view(L, 2);
    TW_EXPECT(L, from.count == to.count, "lists of equally many points");
    TwPoint *mixed = tw_new_packed(L, TW_PACKED_POINTS, from.count);
    for (int32_t i = 0; i < from.count; i++)
        mixed[i] = tw_plus(from.at[i], tw_times(tw_minus(to.at[i], from.at[i]), share));
    return 1;
}

/* Summed from the first point, so that coordinates far from 0 lose no digits. */
static TwPoint mean_of(lua_State *L, View view) {
    TW_EXPECT(L, view.count > 0, "at least one point");
    TwPoint sum = {0, 0};
    for (int32_t i = 0; i < view.count; i++)
        sum = tw_plus(sum, tw_minus(view.at[i], view.at[0]));
    return tw_plus(view.at[0], (TwPoint){sum.x / view.count, sum.y / view.count});
}

/* spread(points) -> their mean, their standard deviation along each axis */
static int spread(lua_State *L) {
    View view = get_view(L, 1);
    TwPoint mean = mean_of(L, view), sum = {0, 0};
    for (int32_t i = 0; i < view.count; i++) {
        TwPoint step = tw_minus(view.at[i], mean);
        sum = tw_plus(sum, (TwPoint){step.x * step.x, step.y * step.y});
    }
    tw_push_point(L, mean);
    tw_push_point(L, (TwPoint){sqrt(sum.x / view.count), sqrt(sum.y / view.count)});
    return 2;
}

/* bounds(points) -> left, bottom, right, top */
static int bounds(lua_State *L) {
    View view = get_view(L, 1);
    TwBox box = TW_EMPTY_BOX;
    for (int32_t i = 0; i < view.count; i++) {
        box.low = (TwPoint){tw_min(view.at[i].x, box.low.x), tw_min(view.at[i].y, box.low.y)};
        box.high = (TwPoint){tw_max(view.at[i].x, box.high.x), tw_max(view.at[i].y, box.high.y)};
    }
    lua_pushnumber(L, box.low.x);
    lua_pushnumber(L, box.low.y);
    lua_pushnumber(L, box.high.x);
    lua_pushnumber(L, box.high.y);
    return 4;
}

/* longest(vectors) -> its length, or 0 if there are none */
static int longest(lua_State *L) {
    View view = get_view(L, 1);
    double most = 0;
    for (int32_t i = 0; i < view.count; i++)
        most = tw_max(tw_dot(view.at[i], view.at[i]), most);
    lua_pushnumber(L, sqrt(most));
    return 1;
}

/* fingerprint(tiles) -> a number that is the same for all layouts that differ only by a shift */
static int fingerprint(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwPoints tiles = tw_get_points(L, 1, job);
    uint64_t hash = 0;
    for (int32_t i = 0; i < tiles.count; i++) {
        TwPoint step = tw_times(tw_minus(tiles.at[i], tiles.at[0]), 8);
        uint64_t x = (uint64_t)(int64_t)floor(step.x + 0.37);
        uint64_t y = (uint64_t)(int64_t)floor(step.y + 0.37);
        hash = (hash ^ hash >> 29) * 0x2545F4914F6CDD1DU + x * 0x10001 + y;
    }
    lua_pushinteger(L, (lua_Integer)hash);
    return 1;
}

int tw_open_points(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"join", join},     {"scatter", scatter}, {"pick", pick},
        {"move", move},     {"between", between}, {"spread", spread},
        {"bounds", bounds}, {"longest", longest}, {"fingerprint", fingerprint},
        {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
