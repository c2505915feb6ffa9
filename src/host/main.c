/* Starts Lua, and leaves the rest to lua/tilewright/app/cli/main.lua. */
#include "host/host.h"

#include <lualib.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>

static int run(lua_State *L) {
    char **words = lua_touserdata(L, 1);
    luaL_openlibs(L);
    tw_preload(L);
    tw_watch_signals(L);
    lua_getglobal(L, "require");
    lua_pushliteral(L, "tilewright.app.cli.main");
    lua_call(L, 1, 1);
    lua_newtable(L);
    for (int i = 0; words[i]; i++) {
        lua_pushstring(L, words[i]);
        lua_rawseti(L, -2, i);
    }
    lua_call(L, 1, 1);
    return 1;
}

int main(int count, char **words) {
    (void)count;
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 1 << 20); /* so that large arrays go back to the system when freed */
    mallopt(M_TRIM_THRESHOLD, 4 << 20);
#endif
    setvbuf(stdout, NULL, _IOLBF, 0);
    lua_State *L = luaL_newstate();
    if (!L) {
        fputs("tilewright: not enough memory\n", stderr);
        return 1;
    }
    lua_pushcfunction(L, run);
    lua_pushlightuserdata(L, words);
    int status = 1;
    if (lua_pcall(L, 1, 1, 0) == LUA_OK)
        status = (int)lua_tointeger(L, -1);
    else
        fprintf(stderr, "tilewright: %s\n", lua_isstring(L, -1) ? lua_tostring(L, -1) : "failed");
    signal(SIGINT, SIG_DFL); /* the handler uses the state */
    lua_close(L);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fputs("tilewright: cannot write to standard output\n", stderr);
        return 1;
    }
    return status;
}
