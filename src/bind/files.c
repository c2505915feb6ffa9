/* The module tilewright.native.files: what Lua's own library lacks. */
#include "bind/bind.h"
#include "formats/file.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* write({ { path, bytes }, ... }) */
static int write_files(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    int32_t count = tw_get_length(L, 1);
    TwFile *files = TW_ROOM(L, job, TwFile, count);
    for (int32_t i = 0; i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        TW_EXPECT(L, tw_get_length(L, -1) == 2 && lua_rawgeti(L, -1, 2) == LUA_TSTRING,
                  "a path and bytes");
        lua_rawgeti(L, -2, 1);
        files[i].path = tw_get_text(L, -1);
        files[i].bytes = lua_tolstring(L, -2, &files[i].length);
        lua_pop(L, 3);
    }
    tw_write_files(job, files, count);
    tw_check(L, job);
    return 0;
}

/* stat(path) -> "file" or "folder", a string that is the same for every path to it, its size, and
 * when it changed, in nanoseconds; or nil */
static int stat_path(lua_State *L) {
    struct stat status;
    if (stat(tw_get_text(L, 1), &status) != 0)
        return 0;
    lua_pushstring(L, S_ISDIR(status.st_mode) ? "folder" : "file");
    lua_pushfstring(L, "%I:%I", (lua_Integer)status.st_dev, (lua_Integer)status.st_ino);
    lua_pushinteger(L, status.st_size);
    lua_pushinteger(L, status.st_mtim.tv_sec % INT32_MAX * 1000000000 + status.st_mtim.tv_nsec);
    return 4;
}

/* list(folder) -> the names in it, in no order */
static int list(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwList names = {0};
    DIR *folder = opendir(tw_get_text(L, 1));
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        tw_append(job, &names, entry->d_name, strlen(entry->d_name) + 1, 1);
    if (folder)
        closedir(folder);
    tw_check(L, job);
    lua_newtable(L);
    for (int32_t at = 0, count = 0; at < names.count;
         at += (int32_t)strlen((char *)names.items + at) + 1) {
        lua_pushstring(L, (char *)names.items + at);
        lua_rawseti(L, -2, ++count);
    }
    return 1;
}

/* make_folder(path) -> whether it is there now */
static int make_folder(lua_State *L) {
    lua_pushboolean(L, mkdir(tw_get_text(L, 1), 0777) == 0 || errno == EEXIST);
    return 1;
}

/* resolve(path) -> it from the root and without links, or nil if it is not there */
static int resolve(lua_State *L) {
    char path[PATH_MAX];
    lua_pushstring(L, realpath(tw_get_text(L, 1), path));
    return 1;
}

int tw_open_files(lua_State *L) {
    static const luaL_Reg functions[] = {{"write", write_files}, {"stat", stat_path},
                                         {"list", list},         {"make_folder", make_folder},
                                         {"resolve", resolve},   {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
