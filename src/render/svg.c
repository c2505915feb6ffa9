/* SVG that designers can edit: named groups, an id for each region, and text that stays text. */
#include "render/picture.h"
#include "render/text.h"

#include <stdio.h>
#include <string.h>

/* Failures stick in the job, and are looked at once for each item. */
typedef struct {
    TwJob *job;
    TwList *bytes;
} Svg;

static void put(Svg *svg, const char *text) {
    tw_append(svg->job, svg->bytes, text, strlen(text), 1);
}

/* To a hundredth of a pixel, without printf, which would take most of the time. */
static void put_number(Svg *svg, double value) {
    char digits[32], *end = digits + sizeof digits, *at = end;
    long long rest = llround(fabs(value) * 100);
    bool negative = value < 0 && rest > 0;
    for (int place = -2; place <= 0 || rest > 0; place++, rest /= 10) {
        if (place == 0 && at < end)
            *--at = '.';
        if (place >= 0 || at < end || rest % 10)
            *--at = (char)('0' + rest % 10);
    }
    if (negative)
        *--at = '-';
    tw_append(svg->job, svg->bytes, at, (size_t)(end - at), 1);
}

static void put_escaped(Svg *svg, const char *text) {
    for (; *text; text++) {
        if (strchr("&<>\"", *text))
            put(svg, *text == '&'   ? "&amp;"
                     : *text == '<' ? "&lt;"
                     : *text == '>' ? "&gt;"
                                    : "&quot;");
        else
            tw_append(svg->job, svg->bytes, text, 1, 1);
    }
}

static void open_attribute(Svg *svg, const char *name) {
    put(svg, " ");
    put(svg, name);
    put(svg, "=\"");
}

static void put_text_attribute(Svg *svg, const char *name, const char *value) {
    if (!value)
        return;
    open_attribute(svg, name);
    put_escaped(svg, value);
    put(svg, "\"");
}

static void put_numbers(Svg *svg, const double *values, int count) {
    for (int i = 0; i < count; i++) {
        if (i > 0)
            put(svg, " ");
        put_number(svg, values[i]);
    }
}

static void put_number_attribute(Svg *svg, const char *name, double value) {
    open_attribute(svg, name);
    put_number(svg, value);
    put(svg, "\"");
}

static void put_paint(Svg *svg, TwColour fill, TwColour stroke, double width) {
    char hex[8];
    snprintf(hex, sizeof hex, "#%06x", (unsigned)(fill >> 8));
    put_text_attribute(svg, "fill", fill ? hex : "none");
    if (fill && (fill & 255) < 255)
        put_number_attribute(svg, "fill-opacity", (fill & 255) / 255.0);
    if (!stroke)
        return;
    snprintf(hex, sizeof hex, "#%06x", (unsigned)(stroke >> 8));
    put_text_attribute(svg, "stroke", hex);
    put_number_attribute(svg, "stroke-width", width);
    if ((stroke & 255) < 255)
        put_number_attribute(svg, "stroke-opacity", (stroke & 255) / 255.0);
}

static void put_title(Svg *svg, const char *title) {
    if (!title)
        return;
    put(svg, "<title>");
    put_escaped(svg, title);
    put(svg, "</title>");
}

static void open_element(Svg *svg, const char *tag, const TwItem *item) {
    put(svg, tag);
    put_text_attribute(svg, "id", item->id);
    put_text_attribute(svg, "data-region", item->region);
}

static void close_shape(Svg *svg, const char *tag, const TwItem *item) {
    put_paint(svg, item->fill, item->stroke, item->width);
    put(svg, item->title ? ">" : "/>\n");
    put_title(svg, item->title);
    put(svg, item->title ? tag : "");
}

static void put_lines(Svg *svg, const TwPicture *picture, const TwItem *item) {
    open_attribute(svg, "d");
    for (int32_t i = 0; i < item->lines; i++) {
        TwPoints line = tw_item_line(picture, item, i);
        for (int32_t k = 0; k < line.count; k++) {
            put(svg, k ? "L" : "M");
            put_numbers(svg, (double[]){line.at[k].x, line.at[k].y}, 2);
        }
        put(svg, item->open ? "" : "Z");
    }
    put(svg, "\"");
}

static void put_path(Svg *svg, const TwPicture *picture, const TwItem *item) {
    open_element(svg, "<path", item);
    put_lines(svg, picture, item);
    close_shape(svg, "</path>\n", item);
}

/* In two arcs, since one cannot go all the way round. */
static void put_wedge(Svg *svg, const TwItem *item) {
    open_element(svg, "<path", item);
    open_attribute(svg, "d");
    if (item->sweep < 360) {
        put(svg, "M");
        put_numbers(svg, (double[]){item->at.x, item->at.y}, 2);
    }
    for (int half = 0; half <= 2; half++) {
        double angle = (item->angle + item->sweep * half / 2) * TW_PI / 180;
        double arc[] = {item->size,
                        item->size,
                        0,
                        0,
                        1,
                        item->at.x + item->size * sin(angle),
                        item->at.y - item->size * cos(angle)};
        put(svg, half ? "A" : item->sweep < 360 ? "L" : "M");
        put_numbers(svg, half ? arc : arc + 5, half ? 7 : 2);
    }
    put(svg, "Z\"");
    close_shape(svg, "</path>\n", item);
}

static void put_group(Svg *svg, const TwPicture *picture, const TwItem *item) {
    char id[24], url[32];
    snprintf(id, sizeof id, "clip:%d", (int)item->first_line);
    snprintf(url, sizeof url, "url(#%s)", id);
    if (item->lines > 0) {
        put(svg, "<clipPath");
        put_text_attribute(svg, "id", id);
        put(svg, "><path");
        put_lines(svg, picture, item);
        put(svg, "/></clipPath>\n");
    }
    open_element(svg, "<g", item);
    put_text_attribute(svg, "clip-path", item->lines > 0 ? url : NULL);
    put(svg, ">");
    put_title(svg, item->title);
    put(svg, "\n");
}

static void put_circle(Svg *svg, const TwItem *item) {
    open_element(svg, "<circle", item);
    put_number_attribute(svg, "cx", item->at.x);
    put_number_attribute(svg, "cy", item->at.y);
    put_number_attribute(svg, "r", item->size);
    close_shape(svg, "</circle>\n", item);
}

static void put_text(Svg *svg, const TwItem *item) {
    open_element(svg, "<text", item);
    put_number_attribute(svg, "x", item->at.x);
    put_number_attribute(svg, "y", item->at.y);
    put_number_attribute(svg, "font-size", item->size);
    put_text_attribute(svg, "font-weight", item->bold ? "bold" : NULL);
    /* Pango takes a line's direction from its first letter. SVG must be told, and then starts the
     * line on the right. */
    bool right_to_left = tw_is_right_to_left(item->text);
    double anchor = right_to_left ? 1 - item->anchor : item->anchor;
    put_text_attribute(svg, "direction", right_to_left ? "rtl" : NULL);
    if (anchor > 0)
        put_text_attribute(svg, "text-anchor", anchor < 1 ? "middle" : "end");
    if (item->angle != 0) {
        put(svg, " transform=\"rotate(");
        put_numbers(svg, (double[]){item->angle, item->at.x, item->at.y}, 3);
        put(svg, ")\"");
    }
    put_paint(svg, item->fill, item->stroke, item->width);
    put(svg, ">");
    put_escaped(svg, item->text);
    put(svg, "</text>\n");
}

/* A halo is a text of its own behind the real one: not every editor knows paint-order. */
static void put_haloed_text(Svg *svg, const TwItem *item) {
    TwItem halo = *item, letters = *item;
    halo.id = NULL;
    halo.fill = letters.stroke = 0;
    if (item->stroke)
        put_text(svg, &halo);
    put_text(svg, &letters);
}

static void put_head(Svg *svg, const TwPicture *picture) {
    put(svg, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
             "<svg xmlns=\"http://www.w3.org/2000/svg\"");
    put_number_attribute(svg, "width", picture->width);
    put_number_attribute(svg, "height", picture->height);
    open_attribute(svg, "viewBox");
    put_numbers(svg, (double[]){0, 0, picture->width, picture->height}, 4);
    put(svg, "\" fill-rule=\"evenodd\" stroke-linejoin=\"round\" stroke-linecap=\"round\"");
    put_text_attribute(svg, "font-family", picture->font);
    put(svg, ">");
    put_title(svg, picture->title);
    put(svg, "\n");
    if (picture->background) {
        put(svg, "<rect width=\"100%\" height=\"100%\"");
        put_paint(svg, picture->background, 0, 0);
        put(svg, "/>\n");
    }
}

TwStatus tw_render_svg(TwJob *job, const TwPicture *picture, TwList *bytes) {
    Svg svg = {job, bytes};
    const TwItem *items = picture->items.items;
    put_head(&svg, picture);
    for (int32_t i = 0; i < picture->items.count; i++) {
        switch (items[i].kind) {
        case TW_PATH:
            put_path(&svg, picture, &items[i]);
            break;
        case TW_CIRCLE:
            put_circle(&svg, &items[i]);
            break;
        case TW_WEDGE:
            put_wedge(&svg, &items[i]);
            break;
        case TW_TEXT:
            put_haloed_text(&svg, &items[i]);
            break;
        case TW_GROUP:
            put_group(&svg, picture, &items[i]);
            break;
        case TW_GROUP_END:
            put(&svg, "</g>\n");
        }
        TW_TRY(tw_poll(job));
    }
    put(&svg, "</svg>\n");
    return job->status;
}
