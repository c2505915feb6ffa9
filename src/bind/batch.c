/* Lists of tasks, and lists of items within them. */
#include "bind/batch.h"

#include "base/parallel.h"

typedef struct {
    TwBatch batch;
    const void *shared;
    char *tasks;
} Running;

static TwStatus run_one(TwJob *job, int32_t index, void *data) {
    const Running *running = data;
    return running->batch.run(job, running->shared,
                              running->tasks + running->batch.size * (size_t)index);
}

int tw_run_batch(lua_State *L, TwJob *job, TwBatch batch, const void *shared) {
    int32_t count = tw_get_length(L, 1);
    int top = lua_gettop(L);
    Running running = {batch, shared, tw_room(L, job, (size_t)count, batch.size)};
    for (int32_t i = 0; i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        batch.read(L, top + 1, job, shared, running.tasks + batch.size * (size_t)i);
        lua_settop(L, top);
    }
    tw_parallel(job, count, run_one, &running);
    tw_check(L, job);
    lua_createtable(L, count, 0);
    for (int32_t i = 0; i < count; i++) {
        batch.push(L, shared, running.tasks + batch.size * (size_t)i);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

void *tw_get_items(lua_State *L, int at, TwJob *job, size_t size, TwItemReader read, int32_t limit,
                   int32_t *count) {
    *count = lua_isnil(L, at) ? 0 : tw_get_length(L, at);
    char *items = tw_room(L, job, (size_t)*count, size);
    int top = lua_gettop(L);
    for (int32_t i = 0; i < *count; i++) {
        lua_rawgeti(L, at, i + 1);
        read(L, top + 1, limit, items + size * (size_t)i);
        lua_settop(L, top);
    }
    return items;
}

TwPair tw_get_pair(lua_State *L, int at, int32_t limit) {
    TW_EXPECT(L, tw_get_length(L, at) >= 2, "a pair");
    lua_rawgeti(L, at, 1);
    lua_rawgeti(L, at, 2);
    TwPair pair = {(int32_t)tw_get_integer(L, -2, 1, limit) - 1,
                   (int32_t)tw_get_integer(L, -1, 1, limit) - 1};
    TW_EXPECT(L, pair.a != pair.b, "two different indices");
    lua_pop(L, 2);
    return pair;
}
