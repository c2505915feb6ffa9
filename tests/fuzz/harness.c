/* Feeds libFuzzer's inputs to the target in targets.lua that TW_FUZZ names. Lua's lines count as
 * coverage too, since much of the reading is done there. */
#include "host/host.h"

#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { COUNTERS = 1 << 14 };
__attribute__((section("__libfuzzer_extra_counters"))) static uint8_t counters[COUNTERS];

static void count_line(lua_State *L, lua_Debug *where) {
    static unsigned before;
    (void)L;
    counters[(before * 613 + (unsigned)where->currentline) % COUNTERS] = 1;
    before = (unsigned)where->currentline;
}

static void need(lua_State *L, int status) {
    if (status == LUA_OK)
        return;
    fprintf(stderr, "%s\n", lua_tostring(L, -1));
    abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static lua_State *L;
    if (!L) {
        L = luaL_newstate();
        luaL_openlibs(L);
        tw_preload(L);
        need(L, luaL_dostring(L, "return dofile('tests/fuzz/targets.lua')[os.getenv('TW_FUZZ')]"));
        lua_sethook(L, count_line, LUA_MASKLINE, 0);
    }
    lua_pushvalue(L, 1);
    lua_pushlstring(L, (const char *)data, size);
    need(L, lua_pcall(L, 1, 0, 0));
    return 0;
}
