/* Shapes as a Lua value. Their arrays lie inside the userdata, so that the collector counts them,
 * and there is nothing to free or to outlive. */
#include "bind/bind.h"

#include <string.h>
#include <sys/mman.h>

#define MAGIC 0x7368617065737477U

/* Followed by the points, the rings and each shape's first ring. */
typedef struct {
    uint64_t magic;
    int32_t count, rings, points;
} Header;

static size_t size_of(const Header *header) {
    return sizeof *header + sizeof(TwPoint) * (size_t)header->points +
           sizeof(TwRing) * (size_t)header->rings + sizeof(int32_t) * ((size_t)header->count + 1);
}

static TwShapes view(Header *header) {
    TwPoint *points = (TwPoint *)(header + 1);
    TwRing *rings = (TwRing *)(points + header->points);
    return (TwShapes){header->count, (int32_t *)(rings + header->rings), rings,
                      (TwPoints){points, header->points}};
}

TwShapes tw_get_shapes(lua_State *L, int at) {
    Header *header = lua_touserdata(L, at);
    /* The debug library can give any userdata our metatable, so that proves nothing. */
    TW_EXPECT(L,
              lua_type(L, at) == LUA_TUSERDATA && lua_rawlen(L, at) >= sizeof *header &&
                  header->magic == MAGIC && lua_rawlen(L, at) == size_of(header),
              "shapes");
    return view(header);
}

static int length(lua_State *L) {
    lua_pushinteger(L, tw_get_shapes(L, 1).count);
    return 1;
}

/* Gives the source's pages back as it goes, so that a large map is never held twice. */
static void drain(char *to, char *from, size_t size) {
    const size_t piece = 1 << 20; /* whole pages */
    while (size > 0) {
        size_t length = piece - (uintptr_t)from % piece;
        length = length < size ? length : size;
        memcpy(to, from, length);
        if (length == piece)
            madvise(from, piece, MADV_DONTNEED);
        to += length;
        from += length;
        size -= length;
    }
}

int tw_give_shapes(lua_State *L, const TwJob *job, const TwShapes *shapes) {
    tw_check(L, job);
    Header wanted = {MAGIC, shapes->count, shapes->first_ring[shapes->count], shapes->points.count};
    Header *header = lua_newuserdatauv(L, size_of(&wanted), 0);
    *header = wanted;
    TwShapes copy = view(header);
    drain((char *)copy.points.at, (char *)shapes->points.at,
          sizeof(TwPoint) * (size_t)wanted.points);
    memcpy(copy.rings, shapes->rings, sizeof(TwRing) * (size_t)wanted.rings);
    memcpy(copy.first_ring, shapes->first_ring, sizeof(int32_t) * ((size_t)wanted.count + 1));
    if (luaL_newmetatable(L, "tw.Shapes")) {
        lua_pushcfunction(L, length);
        lua_setfield(L, -2, "__len");
        lua_pushliteral(L, "tw.Shapes");
        lua_setfield(L, -2, "__metatable");
    }
    lua_setmetatable(L, -2);
    return 1;
}

TwShapes tw_get_movable_shapes(lua_State *L, int at, TwJob *job) {
    Header *header = lua_touserdata(L, at);
    tw_get_shapes(L, at);
    return view(memcpy(tw_room(L, job, 1, size_of(header)), header, size_of(header)));
}
