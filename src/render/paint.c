/* Draws a display list with cairo. */
#include "render/paint.h"

static void set_colour(const TwCairo *lib, cairo_t *cairo, TwColour colour) {
    lib->cairo_set_source_rgba(cairo, (colour >> 24) / 255.0, (colour >> 16 & 255) / 255.0,
                               (colour >> 8 & 255) / 255.0, (colour & 255) / 255.0);
}

static void trace(const TwCairo *lib, cairo_t *cairo, const TwPicture *picture,
                  const TwItem *item) {
    if (item->kind == TW_CIRCLE)
        lib->cairo_arc(cairo, item->at.x, item->at.y, item->size, 0, 2 * TW_PI);
    if (item->kind == TW_WEDGE) {
        double start = (item->angle - 90) * TW_PI / 180;
        if (item->sweep < 360)
            lib->cairo_move_to(cairo, item->at.x, item->at.y);
        lib->cairo_arc(cairo, item->at.x, item->at.y, item->size, start,
                       start + item->sweep * TW_PI / 180);
        lib->cairo_close_path(cairo);
    }
    for (int32_t i = 0; i < item->lines; i++) {
        TwPoints line = tw_item_line(picture, item, i);
        lib->cairo_new_sub_path(cairo);
        for (int32_t k = 0; k < line.count; k++)
            lib->cairo_line_to(cairo, line.at[k].x, line.at[k].y);
        if (!item->open)
            lib->cairo_close_path(cairo);
    }
}

static void fill(const TwCairo *lib, cairo_t *cairo, const TwItem *item, cairo_fill_rule_t rule) {
    if (!item->fill)
        return;
    set_colour(lib, cairo, item->fill);
    lib->cairo_set_fill_rule(cairo, rule);
    lib->cairo_fill_preserve(cairo);
}

static void stroke(const TwCairo *lib, cairo_t *cairo, const TwItem *item) {
    if (!item->stroke)
        return;
    set_colour(lib, cairo, item->stroke);
    lib->cairo_set_line_width(cairo, item->width);
    lib->cairo_stroke_preserve(cairo);
}

/* In pixels, one stroke along many lines is slow, and so are round joins, which a thin line hides.
 */
static void paint_lines(const TwCairo *lib, cairo_t *cairo, const TwPicture *picture,
                        const TwItem *item) {
    TwItem one = *item;
    lib->cairo_set_line_join(cairo, CAIRO_LINE_JOIN_BEVEL);
    lib->cairo_set_line_cap(cairo, CAIRO_LINE_CAP_BUTT);
    for (one.lines = 1; one.first_line < item->first_line + item->lines; one.first_line++) {
        lib->cairo_new_path(cairo);
        trace(lib, cairo, picture, &one);
        stroke(lib, cairo, &one);
    }
    lib->cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    lib->cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
}

/* Filling between two circles is several times as fast as stroking one. */
static void paint_ring(const TwCairo *lib, cairo_t *cairo, const TwItem *item) {
    lib->cairo_new_path(cairo);
    lib->cairo_arc(cairo, item->at.x, item->at.y, item->size + item->width / 2, 0, 2 * TW_PI);
    lib->cairo_new_sub_path(cairo);
    lib->cairo_arc(cairo, item->at.x, item->at.y, tw_max(item->size - item->width / 2, 0), 0,
                   2 * TW_PI);
    fill(lib, cairo, &(TwItem){.fill = item->stroke}, CAIRO_FILL_RULE_EVEN_ODD);
}

static void paint_shape(const TwCairo *lib, cairo_t *cairo, const TwPicture *picture,
                        const TwItem *item, double pixels) {
    bool thin = pixels > 0 && item->width * pixels < 1.6;
    if (thin && item->open && !item->fill && item->lines > 16) {
        paint_lines(lib, cairo, picture, item);
        return;
    }
    trace(lib, cairo, picture, item);
    fill(lib, cairo, item, CAIRO_FILL_RULE_EVEN_ODD);
    if (pixels > 0 && item->kind == TW_CIRCLE && item->stroke) {
        paint_ring(lib, cairo, item);
        return;
    }
    lib->cairo_set_line_join(cairo, thin ? CAIRO_LINE_JOIN_BEVEL : CAIRO_LINE_JOIN_ROUND);
    stroke(lib, cairo, item);
    lib->cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
}

static void paint_text(const TwCairo *lib, cairo_t *cairo, const TwPicture *picture, TwFonts *fonts,
                       const TwItem *item, bool outlines) {
    if (outlines || item->stroke)
        tw_draw_text(fonts, cairo, picture->font, item, true);
    stroke(lib, cairo, item);
    if (outlines) {
        fill(lib, cairo, item, CAIRO_FILL_RULE_WINDING);
    } else {
        set_colour(lib, cairo, item->fill);
        tw_draw_text(fonts, cairo, picture->font, item, false);
    }
}

TwStatus tw_paint(TwJob *job, const TwPicture *picture, TwFonts *fonts, cairo_surface_t *surface,
                  double scale, bool outlines) {
    const TwCairo *lib = &fonts->lib;
    const TwItem *items = picture->items.items;
    cairo_t *cairo = lib->cairo_create(surface);
    lib->cairo_scale(cairo, scale, scale);
    lib->cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    lib->cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    if (picture->background) {
        set_colour(lib, cairo, picture->background);
        lib->cairo_paint(cairo);
    }
    for (int32_t i = 0; i < picture->items.count; i++) {
        if (tw_report(job, (double)i / picture->items.count) != TW_OK)
            break;
        lib->cairo_new_path(cairo);
        if (items[i].kind == TW_TEXT) {
            paint_text(lib, cairo, picture, fonts, &items[i], outlines);
        } else if (items[i].kind == TW_GROUP) {
            lib->cairo_save(cairo);
            trace(lib, cairo, picture, &items[i]);
            if (items[i].lines > 0)
                lib->cairo_clip(cairo);
        } else if (items[i].kind == TW_GROUP_END) {
            lib->cairo_restore(cairo);
        } else {
            paint_shape(lib, cairo, picture, &items[i], outlines ? scale : 0);
        }
    }
    if (lib->cairo_status(cairo) != CAIRO_STATUS_SUCCESS)
        tw_fail(job, "drawing failed: %s", lib->cairo_status_to_string(lib->cairo_status(cairo)));
    lib->cairo_destroy(cairo);
    return job->status;
}

TwStatus tw_paint_image(TwJob *job, const TwPicture *picture, TwFonts *fonts, double scale,
                        TwImage *image) {
    double width = round(picture->width * scale), height = round(picture->height * scale);
    if (!(width >= 1 && height >= 1 && width <= TW_MAX_PIXELS && height <= TW_MAX_PIXELS &&
          width * height < INT32_MAX / 4.0))
        return tw_fail(job,
                       "%.0f x %.0f pixels is not possible: an image has sides from 1 to %d and at "
                       "most 536 megapixels\n  choose another width, or SVG or PDF",
                       width, height, TW_MAX_PIXELS);
    *image = (TwImage){TW_NEW(job, uint32_t, width * height), (int)width, (int)height};
    TW_TRY(job->status);
    cairo_surface_t *surface = fonts->lib.cairo_image_surface_create_for_data(
        (unsigned char *)image->pixels, CAIRO_FORMAT_ARGB32, image->width, image->height,
        4 * image->width);
    tw_paint(job, picture, fonts, surface, scale, true);
    fonts->lib.cairo_surface_destroy(surface);
    return job->status;
}
