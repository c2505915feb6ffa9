/* The module tilewright.native.arrays. An array's memory lies inside its userdata, so that the
 * collector counts it. Where a function takes an array, a plain list will do. */
#include "bind/arrays.h"

#define MAGIC 0x7379617272617774U

/* Followed by the ends, if the items are mixed, and by `size` bytes. */
typedef struct {
    uint64_t magic;
    size_t size;
    int32_t count;
    bool mixed;
} Header;

static size_t size_of_ends(const Header *header) {
    return header->mixed ? sizeof(int32_t) * (size_t)header->count : 0;
}

static TwArray view(lua_State *L, int at) {
    const Header *header = lua_touserdata(L, at);
    size_t size = lua_type(L, at) == LUA_TUSERDATA ? lua_rawlen(L, at) : 0;
    /* The debug library can give any userdata our metatable, so that proves nothing. */
    TW_EXPECT(L,
              size >= sizeof *header && header->magic == MAGIC &&
                  size == sizeof *header + size_of_ends(header) + header->size,
              "an array");
    return (TwArray){header->count, header->mixed ? (const int32_t *)(header + 1) : NULL,
                     (const char *)(header + 1) + size_of_ends(header)};
}

typedef union {
    int32_t small;
    int64_t large;
    double real;
} Number;

static void push_item(lua_State *L, TwItem item) {
    if (item.kind == TW_TEXT) {
        lua_pushlstring(L, item.at, item.size);
        return;
    }
    Number number = {0};
    memcpy(&number, item.at, item.size);
    if (item.kind == TW_FALSE)
        lua_pushboolean(L, false);
    else if (item.kind == TW_DOUBLE)
        lua_pushnumber(L, number.real);
    else
        lua_pushinteger(L, item.kind == TW_INT32 ? number.small : number.large);
}

/* The item points into the Lua string, or into `number`. */
static TwItem get_item(lua_State *L, int at, Number *number) {
    int type = lua_type(L, at);
    if (type == LUA_TSTRING) {
        TwItem item = {.kind = TW_TEXT};
        item.at = lua_tolstring(L, at, &item.size);
        return item;
    }
    if (type != LUA_TNUMBER) {
        TW_EXPECT(L, type == LUA_TBOOLEAN && !lua_toboolean(L, at), "text, a number or false");
        return (TwItem){TW_FALSE, number, 0};
    }
    if (!lua_isinteger(L, at)) {
        number->real = lua_tonumber(L, at);
        return (TwItem){TW_DOUBLE, number, sizeof number->real};
    }
    int64_t whole = lua_tointeger(L, at);
    if (whole < INT32_MIN || whole > INT32_MAX) {
        number->large = whole;
        return (TwItem){TW_INT64, number, sizeof number->large};
    }
    number->small = (int32_t)whole;
    return (TwItem){TW_INT32, number, sizeof number->small};
}

static int item_at(lua_State *L) {
    TwArray array = view(L, 1);
    lua_Integer position = lua_type(L, 2) == LUA_TNUMBER ? lua_tointeger(L, 2) : 0;
    if (position < 1 || position > array.count)
        return 0;
    push_item(L, tw_item(array, (int32_t)position - 1));
    return 1;
}

static int length(lua_State *L) {
    lua_pushinteger(L, view(L, 1).count);
    return 1;
}

static int refuse_change(lua_State *L) {
    return luaL_error(L, "an array cannot be changed: copy it into a list");
}

int tw_give_array(lua_State *L, const TwJob *job, TwArray array) {
    tw_check(L, job);
    Header wanted = {MAGIC, sizeof(int32_t) * (size_t)array.count, array.count, false};
    if (array.ends && array.count > 0) {
        wanted.mixed = true;
        wanted.size = (size_t)array.ends[array.count - 1];
    }
    luaL_checkstack(L, 4, NULL);
    Header *header = lua_newuserdatauv(L, sizeof wanted + size_of_ends(&wanted) + wanted.size, 0);
    *header = wanted;
    if (wanted.mixed)
        memcpy(header + 1, array.ends, size_of_ends(header));
    if (wanted.size > 0)
        memcpy((char *)(header + 1) + size_of_ends(header), array.bytes, wanted.size);
    if (luaL_newmetatable(L, "tw.Array")) {
        static const luaL_Reg methods[] = {
            {"__index", item_at}, {"__len", length}, {"__newindex", refuse_change}, {NULL, NULL}};
        luaL_setfuncs(L, methods, 0);
        lua_pushliteral(L, "tw.Array");
        lua_setfield(L, -2, "__metatable");
    }
    lua_setmetatable(L, -2);
    return 1;
}

TwArray tw_get_array(lua_State *L, int at, TwJob *job) {
    if (lua_type(L, at) == LUA_TUSERDATA)
        return view(L, at);
    at = lua_absindex(L, at);
    TwArrayBuilder builder = {0};
    for (int32_t i = 1, count = tw_get_length(L, at); i <= count && job->status == TW_OK; i++) {
        Number number;
        lua_rawgeti(L, at, i);
        tw_add_item(job, &builder, get_item(L, -1, &number));
        lua_pop(L, 1);
    }
    tw_check(L, job);
    return tw_built_array(&builder);
}

const int32_t *tw_get_int32s(lua_State *L, int at, TwJob *job, int32_t low, int32_t high,
                             int32_t *count) {
    TwArray array = tw_get_array(L, at, job);
    const int32_t *numbers = (const void *)array.bytes;
    if (array.ends) { /* 2.0 is as good as 2 */
        int32_t *whole = TW_ROOM(L, job, int32_t, array.count);
        for (int32_t i = 0; i < array.count; i++) {
            push_item(L, tw_item(array, i));
            whole[i] = (int32_t)tw_get_integer(L, -1, low, high);
            lua_pop(L, 1);
        }
        numbers = whole;
    }
    for (int32_t i = 0; i < array.count; i++)
        if (numbers[i] < low || numbers[i] > high)
            tw_unexpected(L, lua_pushfstring(L, "whole numbers from %d to %d", low, high));
    *count = array.count;
    return numbers;
}

/* concat(arrays) -> an array of all their items */
static int concat(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwArrayBuilder builder = {0};
    for (int32_t k = 1, count = tw_get_length(L, 1); k <= count; k++) {
        lua_rawgeti(L, 1, k);
        TwArray part = tw_get_array(L, -1, job);
        if (count == 1)
            return tw_give_array(L, job, part);
        for (int32_t i = 0; i < part.count && job->status == TW_OK; i++)
            tw_add_item(job, &builder, tw_item(part, i));
        tw_check(L, job);
        lua_pop(L, 1);
    }
    return tw_give_array(L, job, tw_built_array(&builder));
}

/* list(array) -> a plain list of its items */
static int list(lua_State *L) {
    TwArray array = view(L, 1);
    lua_createtable(L, array.count, 0);
    for (int32_t i = 0; i < array.count; i++) {
        push_item(L, tw_item(array, i));
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

/* pick(array, positions, item) -> an array of the items there, with `item` for position 0 */
static int pick(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwArray array = tw_get_array(L, 1, job);
    int32_t count = 0;
    const int32_t *positions = tw_get_int32s(L, 2, job, 0, array.count, &count);
    Number number;
    TwItem none = get_item(L, 3, &number);
    TwArrayBuilder builder = {0};
    for (int32_t i = 0; i < count && job->status == TW_OK; i++)
        tw_add_item(job, &builder, positions[i] ? tw_item(array, positions[i] - 1) : none);
    tw_check(L, job);
    return tw_give_array(L, job, tw_built_array(&builder));
}

/* group(array) -> each item's group, and each group's first position */
static int group(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwArray array = tw_get_array(L, 1, job);
    int32_t *group_of = TW_ROOM(L, job, int32_t, array.count);
    TwList firsts;
    tw_group_items(job, array, group_of, &firsts);
    tw_give_array(L, job, tw_int32_array(group_of, array.count));
    return 1 + tw_give_array(L, job, tw_int32_array(firsts.items, firsts.count));
}

/* by_group(group_of, groups) -> the positions in the order of their groups, and where in that
 * order each group ends */
static int by_group(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    int32_t count = 0, groups = (int32_t)tw_get_integer(L, 2, 0, 1 << 26);
    const int32_t *group_of = tw_get_int32s(L, 1, job, 1, groups, &count);
    int32_t *order = TW_ROOM(L, job, int32_t, count), *next = TW_ROOM(L, job, int32_t, groups + 1);
    for (int32_t i = 0; i < count; i++)
        next[group_of[i]]++;
    for (int32_t k = 1; k < groups; k++)
        next[k] += next[k - 1];
    for (int32_t i = 0; i < count; i++)
        order[next[group_of[i] - 1]++] = i + 1;
    tw_give_array(L, job, tw_int32_array(order, count));
    return 1 + tw_give_array(L, job, tw_int32_array(next, groups));
}

/* find(wanted, among) -> for each wanted item, the first position that holds it, or 0 */
static int find(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwArray wanted = tw_get_array(L, 1, job), among = tw_get_array(L, 2, job);
    int32_t *positions = TW_ROOM(L, job, int32_t, wanted.count);
    tw_find_items(job, wanted, among, positions);
    return tw_give_array(L, job, tw_int32_array(positions, wanted.count));
}

/* is_text(array) -> whether all its items are */
static int is_text(lua_State *L) {
    TwArray array = view(L, 1);
    int32_t i = 0;
    while (i < array.count && tw_item(array, i).kind == TW_TEXT)
        i++;
    lua_pushboolean(L, i == array.count);
    return 1;
}

int tw_open_arrays(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"concat", concat},     {"list", list}, {"pick", pick},       {"group", group},
        {"by_group", by_group}, {"find", find}, {"is_text", is_text}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
