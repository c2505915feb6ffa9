/* The module tilewright.native.render. lua/tilewright/core/display.lua describes the display list.
 */
#include "bind/bind.h"
#include "formats/encoding.h"
#include "render/fonts.h"
#include "render/text.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NESTING = 32 };

/* cairo's fixed-point coordinates end a little beyond this. */
static const double MAX_OFFSET = 4e6;

typedef struct {
    lua_State *L;
    TwJob *job;
    TwPicture picture;
    double opacity; /* of the groups around the item that is being read */
} Reader;

static const char *text_field(Reader *r, int table, const char *name) {
    int at = tw_field(r->L, table, name);
    const char *text = lua_isnil(r->L, at) ? NULL : tw_get_text(r->L, at);
    TW_EXPECT(r->L, !text || tw_is_utf8(text), "text in UTF-8");
    text = text ? tw_drawable_text(r->job, text) : NULL;
    tw_check(r->L, r->job);
    lua_pop(r->L, 1);
    return text;
}

static TwColour colour_field(lua_State *L, int table, const char *name) {
    int at = tw_field(L, table, name);
    TwColour colour = 0;
    if (lua_toboolean(L, at)) {
        const char *text = tw_get_text(L, at);
        size_t digits = text[0] == '#' ? strspn(text + 1, "0123456789abcdefABCDEF") : 0;
        TW_EXPECT(L, (digits == 6 || digits == 8) && !text[digits + 1], "a colour like #1a2b3c");
        colour = (TwColour)strtoul(text + 1, NULL, 16);
        colour = digits == 6 ? colour << 8 | 255 : colour;
    }
    lua_pop(L, 1);
    return colour;
}

static TwColour faded(TwColour colour, double opacity) {
    uint32_t alpha = (uint32_t)((colour & 255) * opacity + 0.5);
    return alpha ? (colour & ~255U) | alpha : 0;
}

static double size_field(lua_State *L, int table, const char *name, double otherwise) {
    double size = tw_number_field(L, table, name, otherwise);
    if (!(size >= 0 && size <= TW_MAX_PIXELS))
        tw_unexpected(L, lua_pushfstring(L, "%s to be from 0 to %d pixels", name, TW_MAX_PIXELS));
    return size;
}

static TwPoint place(lua_State *L, TwAffine matrix, TwPoint point) {
    point = tw_apply(matrix, point);
    TW_EXPECT(L, fabs(point.x) < MAX_OFFSET && fabs(point.y) < MAX_OFFSET,
              "positions within 4 million pixels of the picture");
    return point;
}

/* Leaves out vertices within a fifth of a pixel of the last: a detailed map is mostly those. */
static void add_vertex(Reader *r, TwLine *line, TwPoint point) {
    TwList *points = &r->picture.points;
    if (line->count > 0 &&
        tw_distance2(((TwPoint *)points->items)[points->count - 1], point) < 0.04)
        return;
    TW_PUSH(r->job, points, TwPoint, point);
    tw_check(r->L, r->job);
    line->count++;
}

static void end_line(Reader *r, TwItem *item, TwLine line) {
    if (line.count < 2)
        return;
    TW_PUSH(r->job, &r->picture.lines, TwLine, line);
    tw_check(r->L, r->job);
    item->lines++;
}

static void read_shape(Reader *r, int at, TwAffine matrix, TwItem *item) {
    TwShapes shapes = tw_get_shapes(r->L, tw_field(r->L, at, "shapes"));
    int32_t shape = (int32_t)tw_get_integer(r->L, tw_field(r->L, at, "index"), 1, shapes.count) - 1;
    TW_EACH_RING(&shapes, shape, ring) {
        TwLine line = {r->picture.points.count, 0};
        for (int32_t i = 0; i < ring->count; i++)
            add_vertex(r, &line, place(r->L, matrix, shapes.points.at[ring->first + i]));
        end_line(r, item, line);
    }
}

static void read_lines(Reader *r, int lines, TwAffine matrix, TwPoint offset, TwItem *item) {
    lua_State *L = r->L;
    for (int32_t i = 0, count = tw_get_length(L, lines); i < count; i++) {
        lua_rawgeti(L, lines, i + 1);
        TwLine line = {r->picture.points.count, 0};
        for (int32_t k = 0, points = tw_get_length(L, -1); k < points; k++) {
            lua_rawgeti(L, -1, k + 1);
            add_vertex(r, &line, place(L, matrix, tw_plus(offset, tw_get_point(L, -1))));
            lua_pop(L, 1);
        }
        end_line(r, item, line);
        lua_pop(L, 1);
    }
}

static void read_text(Reader *r, int at, TwItem *item) {
    static const char *const anchors[] = {"start", "middle", "end", NULL};
    int anchor = tw_field(r->L, at, "anchor");
    item->anchor = lua_isnil(r->L, anchor) ? 0 : tw_get_choice(r->L, anchor, anchors) / 2.0;
    item->size = size_field(r->L, at, "size", NAN);
    item->angle = fmod(tw_number_field(r->L, at, "angle", 0), 360);
    item->bold = lua_toboolean(r->L, tw_field(r->L, at, "bold"));
    item->text = text_field(r, at, "text");
    TW_EXPECT(r->L, item->text && item->size >= 0.01, "a text with a size");
}

static TwAffine compose(TwAffine m, TwAffine n) {
    return (TwAffine){m.a * n.a + m.b * n.d, m.a * n.b + m.b * n.e, m.a * n.c + m.b * n.f + m.c,
                      m.d * n.a + m.e * n.d, m.d * n.b + m.e * n.e, m.d * n.c + m.e * n.f + m.f};
}

static void read_items(Reader *r, int list, TwAffine matrix, int depth);

static void read_item(Reader *r, int at, TwAffine matrix, int depth) {
    static const char *const kinds[] = {"path", "circle", "wedge", "text", "group", NULL};
    lua_State *L = r->L;
    TwItem item = {.kind = (TwItemKind)tw_get_choice(L, tw_field(L, at, "kind"), kinds),
                   .fill = faded(colour_field(L, at, "fill"), r->opacity),
                   .stroke = faded(colour_field(L, at, "stroke"), r->opacity),
                   .width = size_field(L, at, "width", 1),
                   .id = text_field(r, at, "id"),
                   .region = text_field(r, at, "region"),
                   .title = text_field(r, at, "title"),
                   .open = lua_toboolean(L, tw_field(L, at, "open")),
                   .first_line = r->picture.lines.count};
    TwPoint point = {tw_number_field(L, at, "x", 0), tw_number_field(L, at, "y", 0)};
    if (!lua_isnil(L, tw_field(L, at, "transform")))
        matrix = compose(matrix, tw_get_affine(L, lua_gettop(L)));
    if (item.kind != TW_PATH && item.kind != TW_GROUP)
        item.at = place(L, matrix, point);
    if (item.kind == TW_WEDGE) {
        item.angle = fmod(tw_number_field(L, at, "angle", 0), 360);
        item.sweep = tw_min(tw_max(tw_number_field(L, at, "sweep", 360), 0), 360);
    }
    if (item.kind == TW_CIRCLE || item.kind == TW_WEDGE)
        item.size = size_field(L, at, "radius", NAN);
    else if (item.kind == TW_TEXT)
        read_text(r, at, &item);
    else if (item.kind == TW_PATH && lua_isnil(L, tw_field(L, at, "shapes")))
        read_lines(r, tw_field(L, at, "lines"), matrix, point, &item);
    else if (item.kind == TW_PATH)
        read_shape(r, at, matrix, &item);
    else if (!lua_isnil(L, tw_field(L, at, "clip")))
        read_lines(r, lua_gettop(L), matrix, point, &item);
    TW_PUSH(r->job, &r->picture.items, TwItem, item);
    if (item.kind == TW_GROUP) {
        double outer = r->opacity;
        r->opacity *= tw_min(tw_max(tw_number_field(L, at, "opacity", 1), 0), 1);
        read_items(r, at, matrix, depth + 1);
        r->opacity = outer;
        TW_PUSH(r->job, &r->picture.items, TwItem, {.kind = TW_GROUP_END});
    }
}

static void read_items(Reader *r, int list, TwAffine matrix, int depth) {
    TW_EXPECT(r->L, depth < MAX_NESTING, "groups nested at most 32 deep");
    int top = lua_gettop(r->L);
    for (int32_t i = 0, count = tw_get_length(r->L, list); i < count; i++) {
        lua_rawgeti(r->L, list, i + 1);
        read_item(r, top + 1, matrix, depth);
        lua_settop(r->L, top);
        tw_poll(r->job);
        tw_check(r->L, r->job);
    }
}

static TwFonts *get_fonts(lua_State *L) {
    TwFonts *fonts = luaL_checkudata(L, lua_upvalueindex(1), "tw.Fonts");
    TwJob job = tw_job(NULL, 1);
#ifdef __GLIBC__
    /* Otherwise each picture of a batch gets fresh pages from the kernel, in a fifth of its time.
     * Not from the start, since reading a large map would then leave the heap full of gaps. */
    if (!fonts->loaded && mallopt(M_MMAP_THRESHOLD, 32 << 20))
        mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
    tw_fonts_load(&job, fonts);
    tw_check(L, &job);
    return fonts;
}

static int free_fonts(lua_State *L) {
    tw_fonts_free(luaL_checkudata(L, 1, "tw.Fonts"));
    return 0;
}

static void read_picture(Reader *r, int at) {
    r->opacity = 1;
    r->picture =
        (TwPicture){size_field(r->L, at, "width", NAN), size_field(r->L, at, "height", NAN),
                    colour_field(r->L, at, "background"), text_field(r, at, "font"),
                    .title = text_field(r, at, "title")};
    TW_EXPECT(r->L, r->picture.font != NULL, "a font");
    read_items(r, at, (TwAffine){.a = 1, .e = 1}, 0);
}

static int give_bytes(lua_State *L, const TwJob *job, const TwList *bytes) {
    tw_check(L, job);
    lua_pushlstring(L, bytes->items, (size_t)bytes->count);
    return 1;
}

static const TwPicture *only_page(void *data) {
    const TwPicture **slot = data, *picture = *slot;
    *slot = NULL;
    return picture;
}

/* render({ width, height, background, font, title, item, ... }, format, scale) -> the file's bytes
 */
static int render(lua_State *L) {
    static const char *const formats[] = {"png", "gif", "indexed", "pdf", "svg", NULL};
    static TwStatus (*const rasters[])(TwJob *, const TwPicture *, TwFonts *, double, TwList *) = {
        tw_render_png, tw_render_gif, tw_render_indexed};
    Reader r = {.L = L, .job = tw_begin(L, 3)};
    int format = tw_get_choice(L, 2, formats);
    read_picture(&r, 1);
    TwList bytes = {0};
    if (format < 3)
        rasters[format](r.job, &r.picture, get_fonts(L), tw_get_number(L, 3), &bytes);
    else if (format == 3)
        tw_render_pdf(r.job, only_page, &(const TwPicture *){&r.picture}, get_fonts(L), &bytes);
    else
        tw_render_svg(r.job, &r.picture, &bytes);
    return give_bytes(L, r.job, &bytes);
}

typedef struct {
    Reader reader; /* whose job holds one page */
    TwJob *job;
} Book;

static int fetch_page(lua_State *L) {
    Reader *r = lua_touserdata(L, 1);
    lua_call(L, 0, 1);
    if (!lua_isnil(L, 2))
        read_picture(r, 2);
    return 0;
}

/* Protected, since an error must not jump over cairo. */
static const TwPicture *next_page(void *data) {
    Book *book = data;
    lua_State *L = book->reader.L;
    tw_job_free(book->reader.job);
    book->reader.picture.font = NULL;
    lua_pushcfunction(L, fetch_page);
    lua_pushlightuserdata(L, &book->reader);
    lua_pushvalue(L, 1);
    if (lua_pcall(L, 2, 0, 0) != LUA_OK)
        tw_fail(book->job, "%s",
                lua_type(L, -1) == LUA_TSTRING ? lua_tostring(L, -1) : "a page failed");
    return book->job->status == TW_OK && book->reader.picture.font ? &book->reader.picture : NULL;
}

/* pages(function that gives each picture, and then nil) -> a PDF */
static int pages(lua_State *L) {
    Book book = {.job = tw_begin(L, 1)};
    book.reader = (Reader){.L = L, .job = tw_begin(L, 2)};
    TwList bytes = {0};
    tw_render_pdf(book.job, next_page, &book, get_fonts(L), &bytes);
    return give_bytes(L, book.job, &bytes);
}

/* text_width(text, font, bold) -> ems, whether the fonts have all its characters */
static int text_width(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    const char *text = tw_drawable_text(job, tw_get_text(L, 1)), *font = tw_get_text(L, 2);
    tw_check(L, job);
    lua_pushnumber(L, tw_text_width(get_fonts(L), font, lua_toboolean(L, 3), text));
    lua_pushboolean(L, tw_had_glyphs(get_fonts(L)));
    return 2;
}

/* has_font(family) -> boolean */
static int has_font(lua_State *L) {
    lua_pushboolean(L, tw_has_font(get_fonts(L), tw_get_text(L, 1)));
    return 1;
}

int tw_open_render(lua_State *L) {
    static const luaL_Reg functions[] = {{"render", render},
                                         {"pages", pages},
                                         {"text_width", text_width},
                                         {"has_font", has_font},
                                         {NULL, NULL}};
    luaL_newlibtable(L, functions);
    *(TwFonts *)lua_newuserdatauv(L, sizeof(TwFonts), 0) = (TwFonts){0};
    luaL_newmetatable(L, "tw.Fonts");
    lua_pushcfunction(L, free_fonts);
    lua_setfield(L, -2, "__gc");
    lua_setmetatable(L, -2);
    luaL_setfuncs(L, functions, 1);
    return 1;
}
