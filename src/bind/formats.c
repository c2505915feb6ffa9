/* The module tilewright.core.formats. Its errors do not name the file: the caller does. */
#include "bind/bind.h"
#include "formats/csv.h"
#include "formats/encoding.h"
#include "formats/file.h"
#include "formats/geojson.h"
#include "formats/json.h"
#include "formats/shapefile.h"

#include <sys/stat.h>

static const char *get_bytes(lua_State *L, int at, size_t *length) {
    TW_EXPECT(L, lua_type(L, at) == LUA_TSTRING, "a string");
    return lua_tolstring(L, at, length);
}

static void set_cell(lua_State *L, const TwRecords *records, const TwCell *cell) {
    lua_pushlstring(L, (const char *)records->text.items + cell->start, (size_t)cell->length);
    lua_rawseti(L, -2, cell->column + 1);
}

/* { names = { ... }, lines = { ... }, row, row, ... }, where a row is a list of strings that may
 * have gaps. */
static void push_records(lua_State *L, const TwRecords *records) {
    const TwCell *cells = records->cells.items, *names = records->names.items;
    lua_createtable(L, records->lines.count, 2);
    for (int32_t row = 0, next = 0; row < records->lines.count; row++) {
        int32_t end = next;
        while (end < records->cells.count && cells[end].row == row)
            end++;
        lua_createtable(L, end - next, 0);
        while (next < end)
            set_cell(L, records, &cells[next++]);
        lua_rawseti(L, -2, row + 1);
    }
    lua_createtable(L, records->names.count, 0);
    for (int32_t i = 0; i < records->names.count; i++)
        set_cell(L, records, &names[i]);
    lua_setfield(L, -2, "names");
    lua_createtable(L, records->lines.count, 0);
    for (int32_t i = 0; i < records->lines.count; i++) {
        lua_pushinteger(L, ((const int32_t *)records->lines.items)[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "lines");
}

/* parse_csv(text, separator) -> records */
static int parse_csv(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    size_t length;
    const char *text = get_bytes(L, 1, &length);
    TwRecords records;
    tw_parse_csv(job, text, length, tw_get_text(L, 2)[0], &records);
    tw_check(L, job);
    push_records(L, &records);
    return 1;
}

typedef TwStatus (*MapReader)(TwJob *, const char *, TwShapes *, TwRecords *, const char **);

static int read_map(lua_State *L, MapReader reader) {
    TwJob *job = tw_begin(L, 1);
    TwShapes shapes;
    TwRecords records;
    const char *remark = NULL;
    reader(job, tw_get_text(L, 1), &shapes, &records, &remark);
    tw_check(L, job);
    tw_push_shapes(L, &shapes);
    push_records(L, &records);
    lua_pushstring(L, remark);
    return 3;
}

/* read_geojson(path) -> shapes, records, the name of its coordinate system or nil */
static int read_geojson(lua_State *L) {
    return read_map(L, tw_read_geojson);
}

/* read_shapefile(path) -> shapes, records, its code page or nil */
static int read_shapefile(lua_State *L) {
    return read_map(L, tw_read_shapefile);
}

/* Builds the value that starts at a token, and returns the token after it. */
static const TwToken *push_json(lua_State *L, const TwJson *json, const TwToken *token) {
    luaL_checkstack(L, 4, NULL);
    if (token->kind == TW_JSON_TEXT) {
        lua_pushlstring(L, (const char *)json->text.items + token->start, (size_t)token->length);
    } else if (token->kind == TW_JSON_NUMBER) {
        if (!lua_stringtonumber(L, (const char *)json->text.items + token->start))
            lua_pushboolean(L, false);
    } else if (token->kind == TW_JSON_LIST || token->kind == TW_JSON_OBJECT) {
        bool object = token->kind == TW_JSON_OBJECT;
        lua_newtable(L);
        token++;
        for (lua_Integer i = 1; token->kind != TW_JSON_END; i++) {
            if (object)
                token = push_json(L, json, token);
            else
                lua_pushinteger(L, i);
            token = push_json(L, json, token);
            lua_rawset(L, -3);
        }
    } else {
        lua_pushboolean(L, token->kind == TW_JSON_TRUE);
    }
    return token + 1;
}

/* parse_json(text) -> its value, with false for null */
static int parse_json(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    size_t length;
    const char *text = get_bytes(L, 1, &length);
    TwJson json;
    tw_parse_json(job, text, length, &json);
    tw_check(L, job);
    push_json(L, &json, json.tokens.items);
    return 1;
}

/* decode(text, encoding) -> UTF-8 */
static int decode(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    size_t length;
    const char *text = get_bytes(L, 1, &length);
    TwList utf8 = {0};
    tw_decode(job, text, length, tw_get_text(L, 2), &utf8);
    tw_check(L, job);
    lua_pushlstring(L, utf8.items, (size_t)utf8.count);
    return 1;
}

/* write(path, bytes) */
static int write_file(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    size_t length;
    const char *bytes = get_bytes(L, 2, &length);
    tw_write_file(job, tw_get_text(L, 1), bytes, length);
    tw_check(L, job);
    return 0;
}

/* stat(path) -> "file" or "folder", and a string that is the same for every path to it; or nil */
static int stat_path(lua_State *L) {
    struct stat status;
    if (stat(tw_get_text(L, 1), &status) != 0)
        return 0;
    lua_pushstring(L, S_ISDIR(status.st_mode) ? "folder" : "file");
    lua_pushfstring(L, "%I:%I", (lua_Integer)status.st_dev, (lua_Integer)status.st_ino);
    return 2;
}

int tw_open_formats(lua_State *L) {
    static const luaL_Reg functions[] = {{"parse_csv", parse_csv},
                                         {"read_geojson", read_geojson},
                                         {"read_shapefile", read_shapefile},
                                         {"parse_json", parse_json},
                                         {"decode", decode},
                                         {"write", write_file},
                                         {"stat", stat_path},
                                         {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
