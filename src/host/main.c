/* Starts Lua, and leaves the rest to lua/tilewright/cli/main.lua. */
#include "base/parallel.h"
#include "host/host.h"

#include <locale.h>
#include <lualib.h>
#include <malloc.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const TwSource *find_source(const char *path) {
    for (const TwSource *source = tw_sources; source->path; source++)
        if (strcmp(source->path, path) == 0)
            return source;
    return NULL;
}

static int push_chunk(lua_State *L, const char *path) {
    const TwSource *source = find_source(path);
    TW_EXPECT(L, source != NULL, "a built-in file");
    if (luaL_loadbufferx(L, (const char *)source->code, source->length, path, "b") != LUA_OK)
        return lua_error(L);
    return 1;
}

/* built_in(path) -> that file as a function */
static int built_in(lua_State *L) {
    return push_chunk(L, tw_get_text(L, 1));
}

/* terminal(descriptor) -> boolean */
static int terminal(lua_State *L) {
    lua_pushboolean(L, isatty((int)tw_get_integer(L, 1, 0, 2)));
    return 1;
}

static int open_host(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"built_in", built_in}, {"terminal", terminal}, {NULL, NULL}};
    luaL_newlib(L, functions);
    tw_add_signal_functions(L);
    tw_add_progress_functions(L);
    tw_add_editor_functions(L);
    return 1;
}

static int load_module(lua_State *L) {
    push_chunk(L, tw_get_text(L, lua_upvalueindex(1)));
    lua_call(L, 0, 1);
    return 1;
}

/* Preloaded modules come before any file of the same name, and are loaded when first required. */
static void preload(lua_State *L) {
    static const luaL_Reg core[] = {{"tilewright.core.base", tw_open_base},
                                    {"tilewright.core.geometry", tw_open_geometry},
                                    {"tilewright.core.areas", tw_open_areas},
                                    {"tilewright.core.layout", tw_open_layout},
                                    {"tilewright.core.land", tw_open_land},
                                    {"tilewright.core.deform", tw_open_deform},
                                    {"tilewright.core.candidates", tw_open_candidates},
                                    {"tilewright.core.mosaic", tw_open_mosaic},
                                    {"tilewright.core.reshape", tw_open_reshape},
                                    {"tilewright.core.anneal", tw_open_anneal},
                                    {"tilewright.core.render", tw_open_render},
                                    {"tilewright.core.formats", tw_open_formats},
                                    {"tilewright.core.host", open_host},
                                    {NULL, NULL}};
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
    luaL_setfuncs(L, core, 0);
    int table = lua_gettop(L);
    for (const TwSource *source = tw_sources; source->path; source++) {
        if (strncmp(source->path, "lua/", 4) != 0)
            continue;
        const char *name = luaL_gsub(L, source->path + 4, "/init.lua", "");
        name = luaL_gsub(L, luaL_gsub(L, name, ".lua", ""), "/", ".");
        lua_pushstring(L, source->path);
        lua_pushcclosure(L, load_module, 1);
        lua_setfield(L, table, name);
        lua_settop(L, table);
    }
    lua_pop(L, 1);
}

static int run(lua_State *L) {
    char **words = lua_touserdata(L, 1);
    luaL_openlibs(L);
    preload(L);
    lua_getglobal(L, "require");
    lua_pushliteral(L, "tilewright.cli.main");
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
    static TwRuntime runtime;
    runtime.threads = tw_processors();
    setlocale(LC_CTYPE, ""); /* LC_NUMERIC would put decimal commas into SVG and JSON */
#ifdef __GLIBC__
    /* Otherwise each picture of a batch gets fresh pages from the kernel, in a fifth of its time.
     */
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
    setvbuf(stdout, NULL, _IOLBF, 0);
    lua_State *L = luaL_newstate();
    if (!L) {
        fputs("tilewright: not enough memory\n", stderr);
        return 1;
    }
    *(TwRuntime **)lua_getextraspace(L) = &runtime;
    tw_watch_signals(L);
    lua_pushcfunction(L, run);
    lua_pushlightuserdata(L, words);
    int status = 1;
    if (lua_pcall(L, 1, 1, 0) == LUA_OK)
        status = (int)lua_tointeger(L, -1);
    else
        fprintf(stderr, "tilewright: %s\n", lua_isstring(L, -1) ? lua_tostring(L, -1) : "failed");
    tw_stop_progress();
    tw_close_editor();
    lua_close(L);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fputs("tilewright: cannot write to standard output\n", stderr);
        return 1;
    }
    return status;
}
