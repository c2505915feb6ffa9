/* The module tilewright.native.containers. Its errors do not name the file: the caller does. */
#include "bind/bind.h"
#include "formats/gzip.h"
#include "formats/ods.h"

static TwBytes get_content(lua_State *L) {
    TwBytes bytes = {0};
    TW_EXPECT(L, lua_type(L, 1) == LUA_TSTRING, "a string");
    bytes.at = lua_tolstring(L, 1, &bytes.length);
    return bytes;
}

/* gunzip(bytes, most bytes) -> its content, or nil if that is larger */
static int gunzip(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwBytes content;
    tw_gunzip(job, get_content(L), (size_t)tw_get_integer(L, 2, 0, INT32_MAX), &content);
    tw_check(L, job);
    if (content.at)
        lua_pushlstring(L, content.at, content.length);
    else
        lua_pushnil(L);
    return 1;
}

static void push_text(lua_State *L, const TwOds *ods, TwOdsText text) {
    const char *at = text.length > 0 ? (const char *)ods->text.items + text.start : "";
    lua_pushlstring(L, at, (size_t)text.length);
}

/* A table for each cell would take three times the memory. */
static void push_cells(lua_State *L, const TwOds *ods, const TwOdsSheet *sheet) {
    lua_Integer length = 0;
    lua_newtable(L);
    for (int32_t i = sheet->first; i < sheet->first + sheet->count; i++) {
        const TwOdsCell *cell = (const TwOdsCell *)ods->cells.items + i;
        const int32_t counts[] = {cell->row,     cell->column,      cell->rows,
                                  cell->columns, cell->rows_merged, cell->columns_merged};
        const TwOdsText texts[] = {cell->type, cell->value, cell->shown};
        for (size_t k = 0; k < sizeof counts / sizeof *counts; k++) {
            lua_pushinteger(L, counts[k]);
            lua_rawseti(L, -2, ++length);
        }
        for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
            push_text(L, ods, texts[k]);
            lua_rawseti(L, -2, ++length);
        }
        lua_pushboolean(L, cell->formula);
        lua_rawseti(L, -2, ++length);
    }
}

/* read_ods(content.xml) -> { { name =, style =, cells = }, ... }, and the set of styles that hide a
 * sheet. `cells` has the ten fields of each TwOdsCell in turn. */
static int read_ods(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwOds ods;
    tw_read_ods(job, get_content(L), &ods);
    tw_check(L, job);
    lua_createtable(L, ods.sheets.count, 0);
    for (int32_t i = 0; i < ods.sheets.count; i++) {
        const TwOdsSheet *sheet = (const TwOdsSheet *)ods.sheets.items + i;
        lua_createtable(L, 0, 3);
        push_text(L, &ods, sheet->name);
        lua_setfield(L, -2, "name");
        push_text(L, &ods, sheet->style);
        lua_setfield(L, -2, "style");
        push_cells(L, &ods, sheet);
        lua_setfield(L, -2, "cells");
        lua_rawseti(L, -2, i + 1);
    }
    lua_newtable(L);
    for (int32_t i = 0; i < ods.hiding.count; i++) {
        push_text(L, &ods, ((const TwOdsText *)ods.hiding.items)[i]);
        lua_pushboolean(L, true);
        lua_rawset(L, -3);
    }
    return 2;
}

int tw_open_containers(lua_State *L) {
    static const luaL_Reg functions[] = {{"gunzip", gunzip}, {"read_ods", read_ods}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
