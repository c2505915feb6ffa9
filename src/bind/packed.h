/* Packed lists: long lists that pass from one C function to the next without becoming tables.
 *
 * A packed list is an empty table whose metatable holds an immutable array. Its length and its
 * named fields cost nothing. When Lua first reads or writes an item, the array is unpacked into the
 * table, which is an ordinary list from then on, so a script need not know the difference. */
#ifndef TW_BIND_PACKED_H
#define TW_BIND_PACKED_H

#include "bind/bind.h"

typedef enum { TW_PACKED_POINTS, TW_PACKED_INDICES } TwPackedKind;

/* The items of a list that is packed and of that kind, or else NULL. They last until the list is
 * unpacked or collected. Indices count from 0. */
const void *tw_packed(lua_State *L, int at, TwPackedKind kind, int32_t *count);

/* Pushes a packed list, and returns the room for its items, which the caller must fill. */
void *tw_new_packed(lua_State *L, TwPackedKind kind, int32_t count);

/* Makes a packed list an ordinary one, and leaves any other value alone. */
void tw_unpack(lua_State *L, int at);

#endif
