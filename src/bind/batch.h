/* Functions that take a list of tasks, run them on threads, and return a list of results. */
#ifndef TW_BIND_BATCH_H
#define TW_BIND_BATCH_H

#include "bind/bind.h"

/* How to read, run and return one task, which takes `size` bytes and starts as zeros. */
typedef struct {
    size_t size;
    void (*read)(lua_State *L, int at, TwJob *job, const void *shared, void *task);
    TwStatus (*run)(TwJob *job, const void *shared, void *task);
    void (*push)(lua_State *L, const void *shared, const void *task);
} TwBatch;

/* The tasks are the function's first argument. */
int tw_run_batch(lua_State *L, TwJob *job, TwBatch batch, const void *shared);

/* Reads a list of tables into an array, `size` bytes for each. A nil is an empty list. */
typedef void (*TwItemReader)(lua_State *L, int at, int32_t limit, void *item);
void *tw_get_items(lua_State *L, int at, TwJob *job, size_t size, TwItemReader read, int32_t limit,
                   int32_t *count);

/* An item's first two entries: different indices up to `limit`. */
TwPair tw_get_pair(lua_State *L, int at, int32_t limit);

#endif
