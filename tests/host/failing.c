/* Linked into the program that runs the specs, so that they can make the core's allocations fail.
 */
#include <lauxlib.h>
#include <stdatomic.h>
#include <stdlib.h>

void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_luaL_openlibs(lua_State *L);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);
void __wrap_luaL_openlibs(lua_State *L);

static atomic_long allocations_left = -1;

void *__wrap_calloc(size_t count, size_t size) {
    return allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size) {
    return allocations_left-- == 0 ? NULL : __real_realloc(block, size);
}

/* fail_allocation(after that many more, or -1) -> whether the last one that was set has failed */
static int fail_allocation(lua_State *L) {
    lua_pushboolean(L, atomic_exchange(&allocations_left, luaL_checkinteger(L, 1)) < 0);
    return 1;
}

void __wrap_luaL_openlibs(lua_State *L) {
    __real_luaL_openlibs(L);
    lua_register(L, "fail_allocation", fail_allocation);
}
