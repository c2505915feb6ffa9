/* Packed lists, and what Lua sees of them. */
#include "bind/packed.h"

#define MAGIC 0x64656b6361707774U

/* Followed by the items. */
typedef struct {
    uint64_t magic;
    TwPackedKind kind;
    int32_t count;
} Array;

static size_t size_of(TwPackedKind kind, int32_t count) {
    size_t item = kind == TW_PACKED_POINTS ? sizeof(TwPoint) : sizeof(int32_t);
    return sizeof(Array) + item * (size_t)count;
}

/* A script can put any value into a metatable, so its place there proves nothing. */
static const Array *array_of(lua_State *L, int at) {
    if (!lua_istable(L, at) || !lua_getmetatable(L, at))
        return NULL;
    const Array *array = lua_rawgeti(L, -1, 1) == LUA_TUSERDATA ? lua_touserdata(L, -1) : NULL;
    size_t size = array ? lua_rawlen(L, -1) : 0;
    lua_pop(L, 2);
    if (size < sizeof *array || array->magic != MAGIC || size != size_of(array->kind, array->count))
        return NULL;
    return array;
}

const void *tw_packed(lua_State *L, int at, TwPackedKind kind, int32_t *count) {
    luaL_checkstack(L, 8, NULL);
    const Array *array = array_of(L, at);
    if (!array || array->kind != kind)
        return NULL;
    *count = array->count;
    return array + 1;
}

void tw_unpack(lua_State *L, int at) {
    luaL_checkstack(L, 8, NULL);
    at = lua_absindex(L, at);
    const Array *array = array_of(L, at);
    if (!array)
        return;
    lua_getmetatable(L, at);
    lua_rawgeti(L, -1, 1); /* keeps the array, whatever a finaliser does meanwhile */
    for (int32_t i = 0; i < array->count; i++) {
        if (array->kind == TW_PACKED_POINTS)
            tw_push_point(L, ((const TwPoint *)(array + 1))[i]);
        else
            lua_pushinteger(L, ((const int32_t *)(array + 1))[i] + 1);
        lua_rawseti(L, at, i + 1);
    }
    lua_pushnil(L);
    lua_setmetatable(L, at);
    lua_pop(L, 2);
}

static void unpack_for_key(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    if (lua_type(L, 2) == LUA_TNUMBER)
        tw_unpack(L, 1);
}

static int get_item(lua_State *L) {
    lua_settop(L, 2);
    unpack_for_key(L);
    lua_rawget(L, 1);
    return 1;
}

static int set_item(lua_State *L) {
    lua_settop(L, 3);
    unpack_for_key(L);
    lua_rawset(L, 1);
    return 0;
}

static int length(lua_State *L) {
    const Array *array = array_of(L, 1);
    lua_pushinteger(L, array ? array->count : (lua_Integer)lua_rawlen(L, 1));
    return 1;
}

static int next_item(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    lua_settop(L, 2);
    return lua_next(L, 1) ? 2 : 0;
}

static int each_item(lua_State *L) {
    tw_unpack(L, 1);
    lua_pushcfunction(L, next_item);
    lua_pushvalue(L, 1);
    return 2;
}

void *tw_new_packed(lua_State *L, TwPackedKind kind, int32_t count) {
    static const luaL_Reg methods[] = {{"__index", get_item},
                                       {"__newindex", set_item},
                                       {"__len", length},
                                       {"__pairs", each_item},
                                       {NULL, NULL}};
    luaL_checkstack(L, 8, NULL);
    lua_newtable(L);
    lua_createtable(L, 1, 4);
    luaL_setfuncs(L, methods, 0);
    Array *array = lua_newuserdatauv(L, size_of(kind, count), 0);
    *array = (Array){MAGIC, kind, count};
    lua_rawseti(L, -2, 1);
    lua_setmetatable(L, -2);
    return array + 1;
}
