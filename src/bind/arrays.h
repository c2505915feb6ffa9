/* Arrays of text, numbers and false, as immutable Lua values that read like lists. */
#ifndef TW_BIND_ARRAYS_H
#define TW_BIND_ARRAYS_H

#include "base/array.h"
#include "bind/bind.h"

/* An array, which lasts while its value is on the stack, or a copy in the job of a plain list. */
TwArray tw_get_array(lua_State *L, int at, TwJob *job);
/* The same for whole numbers from `low` to `high`. */
const int32_t *tw_get_int32s(lua_State *L, int at, TwJob *job, int32_t low, int32_t high,
                             int32_t *count);
/* Raises if the job has failed, and else pushes a copy and returns 1. */
int tw_give_array(lua_State *L, const TwJob *job, TwArray array);

int tw_open_arrays(lua_State *L);
int tw_open_columns(lua_State *L);

#endif
