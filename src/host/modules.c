/* Makes the bound modules and the built-in sources known to a Lua state. */
#include "base/parallel.h"
#include "bind/arrays.h"
#include "host/host.h"

#include <string.h>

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

static int open_host(lua_State *L) {
    lua_newtable(L);
    lua_pushcfunction(L, built_in);
    lua_setfield(L, -2, "built_in");
    tw_add_terminal_functions(L);
    tw_add_worker_functions(L);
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

/* The progress line reads the runtime. */
static int end_runtime(lua_State *L) {
    (void)L;
    tw_stop_progress();
    return 0;
}

void tw_preload(lua_State *L) {
    static const luaL_Reg core[] = {{"tilewright.native.base", tw_open_base},
                                    {"tilewright.native.points", tw_open_points},
                                    {"tilewright.native.arrays", tw_open_arrays},
                                    {"tilewright.native.columns", tw_open_columns},
                                    {"tilewright.native.geometry", tw_open_geometry},
                                    {"tilewright.native.projection", tw_open_projection},
                                    {"tilewright.native.areas", tw_open_areas},
                                    {"tilewright.native.layout", tw_open_layout},
                                    {"tilewright.native.land", tw_open_land},
                                    {"tilewright.native.warp", tw_open_warp},
                                    {"tilewright.native.blunders", tw_open_blunders},
                                    {"tilewright.native.chains", tw_open_chains},
                                    {"tilewright.native.deform", tw_open_deform},
                                    {"tilewright.native.candidates", tw_open_candidates},
                                    {"tilewright.native.mosaic", tw_open_mosaic},
                                    {"tilewright.native.potts", tw_open_potts},
                                    {"tilewright.native.reshape", tw_open_reshape},
                                    {"tilewright.native.anneal", tw_open_anneal},
                                    {"tilewright.native.render", tw_open_render},
                                    {"tilewright.native.formats", tw_open_formats},
                                    {"tilewright.native.files", tw_open_files},
                                    {"tilewright.native.containers", tw_open_containers},
                                    {"tilewright.native.host", open_host},
                                    {NULL, NULL}};
    *(TwRuntime *)lua_newuserdatauv(L, sizeof(TwRuntime), 0) =
        (TwRuntime){.threads = tw_processors()};
    lua_newtable(L);
    lua_pushcfunction(L, end_runtime);
    lua_setfield(L, -2, "__gc");
    lua_setmetatable(L, -2);
    lua_setfield(L, LUA_REGISTRYINDEX, TW_RUNTIME);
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

__attribute__((visibility("default"))) int luaopen_tilewright_native(lua_State *L) {
    if (!tw_runtime(L))
        tw_preload(L);
    return 0;
}
