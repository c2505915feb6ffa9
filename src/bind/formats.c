/* The module tilewright.native.formats. Its errors do not name the file: the caller does. */
#include "bind/arrays.h"
#include "formats/csv.h"
#include "formats/encoding.h"
#include "formats/geojson.h"
#include "formats/geopackage.h"
#include "formats/json.h"
#include "formats/kml.h"
#include "formats/shapefile.h"
#include "formats/topojson.h"
#include "formats/wkt.h"
#include "formats/xml.h"
#include "formats/zip.h"

#include <errno.h>
#include <math.h>
#include <string.h>

static TwBytes get_bytes(lua_State *L, int at) {
    TwBytes bytes = {0};
    TW_EXPECT(L, lua_type(L, at) == LUA_TSTRING, "a string");
    bytes.at = lua_tolstring(L, at, &bytes.length);
    return bytes;
}

/* Turns the text on top of the stack into its number. It stays text if the number would be
 * infinite, or would lose digits of a whole number, which may be a key. */
static void make_number(lua_State *L) {
    const char *text = lua_tostring(L, -1);
    if (!lua_stringtonumber(L, text))
        return;
    bool kept = lua_isinteger(L, -1) || (isfinite(lua_tonumber(L, -1)) && strpbrk(text, ".eE"));
    lua_remove(L, kept ? -2 : -1);
}

static void set_cell(lua_State *L, const TwRecords *records, const TwCell *cell, int32_t at) {
    lua_pushlstring(L, (const char *)records->text.items + cell->start, (size_t)cell->length);
    if (cell->number)
        make_number(L);
    lua_rawseti(L, -2, at + 1);
}

/* { names = { ... }, lines = { ... }, typed = ..., list, list, ... }, with a list of cells for each
 * row, or for each column. Lists may have gaps. */
static int give_records(lua_State *L, const TwJob *job, const TwRecords *records, bool by_column) {
    tw_check(L, job);
    const TwCell *cells = records->cells.items, *names = records->names.items;
    lua_createtable(L, by_column ? 0 : records->lines.count, 2);
    for (int32_t row = 0, next = 0; row < records->lines.count && !by_column; row++) {
        int32_t end = next;
        while (end < records->cells.count && cells[end].row == row)
            end++;
        lua_createtable(L, end - next, 0);
        for (; next < end; next++)
            set_cell(L, records, &cells[next], cells[next].column);
        lua_rawseti(L, -2, row + 1);
    }
    for (int32_t i = 0; i < records->cells.count && by_column; i++) {
        if (lua_rawgeti(L, -1, cells[i].column + 1) == LUA_TNIL) {
            lua_newtable(L);
            lua_copy(L, -1, -2);
            lua_rawseti(L, -3, cells[i].column + 1);
        }
        set_cell(L, records, &cells[i], cells[i].row);
        lua_pop(L, 1);
    }
    lua_createtable(L, records->names.count, 0);
    for (int32_t i = 0; i < records->names.count; i++)
        set_cell(L, records, &names[i], i);
    lua_setfield(L, -2, "names");
    lua_createtable(L, records->lines.count, 0);
    for (int32_t i = 0; i < records->lines.count; i++) {
        lua_pushinteger(L, ((const int32_t *)records->lines.items)[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "lines");
    lua_pushboolean(L, records->typed);
    lua_setfield(L, -2, "typed");
    return 1;
}

/* parse_csv(text, separator) -> records */
static int parse_csv(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwBytes text = get_bytes(L, 1);
    TwRecords records;
    tw_parse_csv(job, text.at, text.length, tw_get_text(L, 2)[0], &records);
    return give_records(L, job, &records, false);
}

/* read_geojson(path) or read_geojson(nil, bytes) -> shapes, columns, rows of remarks */
static int read_geojson(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwBytes bytes = lua_isnil(L, 1) ? get_bytes(L, 2) : (TwBytes){0};
    FILE *file =
        bytes.at ? fmemopen((char *)bytes.at, bytes.length, "rb") : fopen(tw_get_text(L, 1), "rb");
    if (!file)
        return luaL_error(L, "%s", strerror(errno));
    TwShapes shapes;
    TwRecords records, remarks;
    tw_read_geojson(job, file, &shapes, &records, &remarks);
    fclose(file);
    tw_give_shapes(L, job, &shapes);
    give_records(L, job, &records, true);
    give_records(L, job, &remarks, false);
    return 3;
}

/* read_kml(text) -> shapes, columns, rows of folders */
static int read_kml(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwShapes shapes;
    TwRecords records, folders;
    tw_read_kml(job, get_bytes(L, 1), &shapes, &records, &folders);
    tw_give_shapes(L, job, &shapes);
    give_records(L, job, &records, true);
    give_records(L, job, &folders, false);
    return 3;
}

/* read_wkt(texts) -> shapes; or nil, the reason, and which text it is about */
static int read_wkt(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    int32_t count = tw_get_length(L, 1), done = 0;
    const char **texts = TW_ROOM(L, job, const char *, count);
    for (int32_t i = 0; i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        texts[i] = tw_get_text(L, lua_gettop(L)); /* the list keeps it alive */
        lua_pop(L, 1);
    }
    TwShapes shapes;
    if (tw_read_wkt(job, texts, count, &shapes, &done) != TW_FAILED)
        return tw_give_shapes(L, job, &shapes);
    lua_pushnil(L);
    lua_pushstring(L, job->message);
    lua_pushinteger(L, done + 1);
    return 3;
}

/* topojson_arcs(text) -> their points as bytes, each one's size, and the text without them */
static int topojson_arcs(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwBytes text = get_bytes(L, 1);
    TwTopoArcs arcs;
    tw_read_topo_arcs(job, text, &arcs);
    tw_check(L, job);
    lua_pushlstring(L, arcs.points.items, sizeof(TwPoint) * (size_t)arcs.points.count);
    lua_createtable(L, arcs.sizes.count, 0);
    for (int32_t i = 0; i < arcs.sizes.count; i++) {
        lua_pushinteger(L, ((const int32_t *)arcs.sizes.items)[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_pushlstring(L, text.at, arcs.start);
    lua_pushlstring(L, text.at + arcs.end, text.length - arcs.end);
    lua_concat(L, 2);
    return 3;
}

/* Of the ring on top of the stack. */
static void stitch_ring(lua_State *L, TwJob *job, const TwPoints *arcs, int32_t count,
                        TwList *ring) {
    int at = lua_gettop(L);
    ring->count = 0;
    for (int32_t k = 1, length = tw_get_length(L, at); k <= length; k++) {
        if (lua_rawgeti(L, at, k) == LUA_TTABLE) {
            TW_PUSH(job, ring, TwPoint, tw_get_point(L, at + 1));
        } else {
            int64_t index = tw_get_integer(L, at + 1, -(int64_t)count, count - 1);
            tw_follow_topo_arc(job, ring, arcs[index < 0 ? -1 - index : index], index < 0);
        }
        tw_check(L, job);
        lua_settop(L, at);
    }
}

/* stitch_arcs(points, sizes, shapes[, transform]) -> shapes. Each shape is a list of rings, and a
 * ring has `hole`, and lists arcs as TopoJSON does, or points. */
static int stitch_arcs(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwBytes bytes = get_bytes(L, 1);
    size_t left = bytes.length / sizeof(TwPoint);
    TwPoint *next = memcpy(TW_ROOM(L, job, TwPoint, left), bytes.at, left * sizeof(TwPoint));
    int32_t count = tw_get_length(L, 2);
    TwPoints *arcs = TW_ROOM(L, job, TwPoints, count);
    TwAffine transform = lua_isnil(L, 4) ? (TwAffine){0} : tw_get_affine(L, 4);
    int top = lua_gettop(L);
    for (int32_t i = 0; i < count; i++) {
        lua_rawgeti(L, 2, i + 1);
        int64_t most = left < TW_MAX_VERTICES ? (int64_t)left : TW_MAX_VERTICES;
        arcs[i] = (TwPoints){next, (int32_t)tw_get_integer(L, top + 1, 0, most)};
        lua_settop(L, top);
        next += arcs[i].count;
        left -= (size_t)arcs[i].count;
        if (!lua_isnil(L, 4))
            tw_place_topo_arc(arcs[i], transform);
    }
    TwShapeBuilder builder = {0};
    TwList ring = {0};
    for (int32_t i = 1, shapes = tw_get_length(L, 3); i <= shapes; i++) {
        lua_rawgeti(L, 3, i);
        for (int32_t k = 1, rings = tw_get_length(L, top + 1); k <= rings; k++) {
            lua_rawgeti(L, top + 1, k);
            stitch_ring(L, job, arcs, count, &ring);
            bool hole = lua_toboolean(L, tw_field(L, top + 2, "hole"));
            tw_add_ring(job, &builder, (TwPoints){ring.items, ring.count}, hole && k > 1);
            lua_settop(L, top + 1);
        }
        tw_end_shape(job, &builder);
        lua_settop(L, top);
    }
    TwShapes shapes;
    tw_built_shapes(job, &builder, &shapes);
    return tw_give_shapes(L, job, &shapes);
}

/* read_shapefile(dbf[, shp[, shx]]) -> shapes, columns */
static int read_shapefile(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwShapefile parts = {lua_isnil(L, 2) ? (TwBytes){0} : get_bytes(L, 2),
                         lua_isnil(L, 3) ? (TwBytes){0} : get_bytes(L, 3), get_bytes(L, 1)};
    TwShapes shapes;
    TwRecords records;
    tw_read_shapefile(job, parts, &shapes, &records);
    tw_give_shapes(L, job, &shapes);
    return 1 + give_records(L, job, &records, true);
}

/* query_geopackage(bytes, query) -> shapes, columns */
static int query_geopackage(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes shapes;
    TwRecords records;
    tw_query_geopackage(job, get_bytes(L, 1), tw_get_text(L, 2), &shapes, &records);
    tw_give_shapes(L, job, &shapes);
    return 1 + give_records(L, job, &records, true);
}

/* zip_entries(bytes) -> a row of a name and a size for each */
static int zip_entries(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwRecords entries;
    tw_zip_entries(job, get_bytes(L, 1), &entries);
    return give_records(L, job, &entries, false);
}

/* zip_entry(bytes, index, most bytes) -> its content */
static int zip_entry(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwBytes content = {0};
    tw_zip_entry(job, get_bytes(L, 1), (uint64_t)tw_get_integer(L, 2, 1, INT32_MAX) - 1,
                 (size_t)tw_get_integer(L, 3, 0, INT32_MAX), &content);
    tw_check(L, job);
    lua_pushlstring(L, content.at, content.length);
    return 1;
}

/* pick_xml(bytes, parent, element, attribute, ...) -> columns: the texts, and then each attribute
 */
static int pick_xml(lua_State *L) {
    TwJob *job = tw_begin(L, 3 + TW_MAX_ATTRIBUTES);
    TwQuery query = {tw_get_text(L, 2), tw_get_text(L, 3), {0}};
    for (int k = 0; k < TW_MAX_ATTRIBUTES; k++)
        query.attributes[k] = lua_isnil(L, 4 + k) ? NULL : tw_get_text(L, 4 + k);
    TwRecords records;
    tw_pick_xml(job, get_bytes(L, 1), &query, &records);
    return give_records(L, job, &records, true);
}

static const char *text_of(const TwJson *json, const TwToken *token) {
    return (const char *)json->text.items + token->start;
}

/* Builds the value that starts at a token, and returns the token after it. As `cells`, every plain
 * value but a number is its text, and an object lists its keys, in order, under 0. */
static const TwToken *push_json(lua_State *L, const TwJson *json, const TwToken *token, bool cells,
                                const char *cells_under) {
    luaL_checkstack(L, 6, NULL);
    if (token->kind != TW_JSON_LIST && token->kind != TW_JSON_OBJECT) {
        if (token->kind == TW_JSON_TEXT || cells)
            lua_pushlstring(L, text_of(json, token), (size_t)token->length);
        else if (token->kind != TW_JSON_NUMBER || !lua_stringtonumber(L, text_of(json, token)))
            lua_pushboolean(L, token->kind == TW_JSON_TRUE);
        if (token->kind == TW_JSON_NUMBER && cells)
            make_number(L);
        return token + 1;
    }
    bool object = token++->kind == TW_JSON_OBJECT;
    lua_newtable(L);
    int table = lua_gettop(L);
    if (object && cells) {
        lua_newtable(L);
        lua_pushvalue(L, -1);
        lua_rawseti(L, table, 0);
    }
    for (lua_Integer i = 1; token->kind != TW_JSON_END; i++) {
        bool within =
            cells || (object && cells_under && strcmp(text_of(json, token), cells_under) == 0);
        if (object && cells) {
            push_json(L, json, token, false, NULL);
            lua_rawseti(L, table + 1, i);
        }
        if (object)
            token = push_json(L, json, token, false, NULL);
        else
            lua_pushinteger(L, i);
        token = push_json(L, json, token, within, cells_under);
        lua_rawset(L, table);
    }
    lua_settop(L, table);
    return token + 1;
}

/* parse_json(text[, cells]) -> its value, with false for null. `cells` is true, or the key under
 * which values are cells. */
static int parse_json(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwBytes text = get_bytes(L, 1);
    const char *under = lua_type(L, 2) == LUA_TSTRING ? tw_get_text(L, 2) : NULL;
    TwJson json;
    tw_parse_json(job, text.at, text.length, &json);
    tw_check(L, job);
    push_json(L, &json, json.tokens.items, !under && lua_toboolean(L, 2), under);
    return 1;
}

/* fold(text) -> it without case, spaces and Latin accents */
static int fold(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwBytes text = get_bytes(L, 1);
    TwList folded;
    tw_fold(job, text.at, text.length, &folded);
    tw_check(L, job);
    lua_pushlstring(L, folded.items, (size_t)folded.count);
    return 1;
}

/* decode(text, encoding) -> UTF-8 */
static int decode(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwBytes text = get_bytes(L, 1);
    TwList utf8 = {0};
    tw_decode(job, text.at, text.length, tw_get_text(L, 2), &utf8);
    tw_check(L, job);
    lua_pushlstring(L, utf8.items, (size_t)utf8.count);
    return 1;
}

int tw_open_formats(lua_State *L) {
    static const luaL_Reg functions[] = {{"parse_csv", parse_csv},
                                         {"read_geojson", read_geojson},
                                         {"read_kml", read_kml},
                                         {"read_wkt", read_wkt},
                                         {"topojson_arcs", topojson_arcs},
                                         {"stitch_arcs", stitch_arcs},
                                         {"read_shapefile", read_shapefile},
                                         {"parse_json", parse_json},
                                         {"decode", decode},
                                         {"fold", fold},
                                         {"query_geopackage", query_geopackage},
                                         {"zip_entries", zip_entries},
                                         {"zip_entry", zip_entry},
                                         {"pick_xml", pick_xml},
                                         {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
