/* The module tilewright.native.columns: the cells of tables, as arrays. */
#include "bind/arrays.h"
#include "formats/csv.h"
#include "formats/number.h"

static TwBytes get_csv(lua_State *L, int at) {
    TwBytes text = {0};
    TW_EXPECT(L, lua_type(L, at) == LUA_TSTRING && lua_rawlen(L, at) < INT32_MAX, "a string");
    text.at = lua_tolstring(L, at, &text.length);
    return text;
}

/* csv_rows(text, separator) -> for each row the bytes before it, its line, its number of cells, and
 * that number without the empty ones at its end */
static int csv_rows(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwCsvRows rows;
    tw_find_csv_rows(job, get_csv(L, 1), tw_get_text(L, 2)[0], &rows);
    const TwList lists[] = {rows.starts, rows.lines, rows.counts, rows.widths};
    for (int k = 0; k < 4; k++)
        tw_give_array(L, job, tw_int32_array(lists[k].items, lists[k].count));
    return 4;
}

/* csv_columns(text, separator, starts, width) -> a list of the first columns of those rows */
static int csv_columns(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwBytes text = get_csv(L, 1);
    char separator = tw_get_text(L, 2)[0];
    int32_t count = 0, width = (int32_t)tw_get_integer(L, 4, 0, TW_MAX_COLUMNS);
    const int32_t *starts = tw_get_int32s(L, 3, job, 0, (int32_t)text.length, &count);
    int32_t *cursors = TW_ROOM(L, job, int32_t, count);
    for (int32_t row = 0; row < count; row++)
        cursors[row] = starts[row];
    lua_createtable(L, width, 0);
    for (int32_t k = 1; k <= width; k++) {
        TwMark mark = tw_mark(job);
        TwArray column = {0};
        tw_read_csv_column(job, text, separator, cursors, count, &column);
        tw_give_array(L, job, column);
        lua_rawseti(L, -2, k);
        tw_release(job, mark);
    }
    return 1;
}

static TwNumberForm form_of(TwItem cell) {
    char text[TW_LONGEST_NUMBER + 1];
    if (cell.size > TW_LONGEST_NUMBER)
        return TW_NOT_PLAIN;
    memcpy(text, cell.at, cell.size);
    text[cell.size] = '\0';
    return tw_number_form(text, cell.size);
}

/* A cell of the first argument. A list is read where it lies, since most columns of text are told
 * by their first cell. */
static TwItem cell_at(lua_State *L, TwArray array, int32_t index) {
    if (!lua_istable(L, 1))
        return tw_item(array, index);
    TwItem cell = {.kind = TW_FALSE};
    if (lua_rawgeti(L, 1, index + 1) == LUA_TSTRING) {
        cell.kind = TW_TEXT;
        cell.at = lua_tolstring(L, -1, &cell.size); /* the list keeps it alive */
    }
    lua_pop(L, 1);
    return cell;
}

/* plain_numbers(cells[, with values]) -> how many are numbers, the first that needs a decimal
 * point, the first that may have one, and a list of their values, with false for "". Nothing, if
 * any is written otherwise. */
static int plain_numbers(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwArray array =
        lua_istable(L, 1) ? (TwArray){.count = tw_get_length(L, 1)} : tw_get_array(L, 1, job);
    int32_t numbers = 0, first[TW_FRACTION_OR_WHOLE + 1] = {0};
    bool with_values = lua_toboolean(L, 2);
    lua_createtable(L, with_values ? array.count : 0, 0);
    for (int32_t i = 0; i < array.count; i++) {
        TwItem cell = cell_at(L, array, i);
        TwNumberForm form = cell.kind == TW_TEXT ? form_of(cell) : TW_NOT_PLAIN;
        if (cell.kind != TW_TEXT || (cell.size > 0 && form == TW_NOT_PLAIN))
            return 0;
        numbers += cell.size > 0;
        first[form] = first[form] ? first[form] : i + 1;
        if (!with_values)
            continue;
        if (cell.size == 0)
            lua_pushboolean(L, false);
        else if (form == TW_WHOLE)
            lua_pushinteger(L, (lua_Integer)tw_parse_number(cell.at, cell.size));
        else
            lua_pushnumber(L, tw_parse_number(cell.at, cell.size));
        lua_rawseti(L, -2, i + 1);
    }
    lua_pushinteger(L, numbers);
    for (int form = TW_FRACTION; form <= TW_FRACTION_OR_WHOLE; form++)
        first[form] ? lua_pushinteger(L, first[form]) : lua_pushnil(L);
    lua_pushvalue(L, -4);
    return 4;
}

int tw_open_columns(lua_State *L) {
    static const luaL_Reg functions[] = {{"csv_rows", csv_rows},
                                         {"csv_columns", csv_columns},
                                         {"plain_numbers", plain_numbers},
                                         {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
