/* Text is laid out unhinted at one size and then scaled, so that its width is proportional to its
 * size in every format, and a font is looked up only once. */
#include "render/fonts.h"

#include <pango/pangocairo.h>

enum { EM = 256 };

static void start(TwFonts *fonts) {
    fonts->map = pango_cairo_font_map_new();
    PangoContext *context = pango_font_map_create_context(fonts->map);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(context, FALSE);
    pango_context_set_language(context, pango_language_from_string("en")); /* not the locale's */
    fonts->layout = pango_layout_new(context);
    pango_layout_set_single_paragraph_mode(fonts->layout, TRUE);
    g_object_unref(context);
}

void tw_fonts_free(TwFonts *fonts) {
    if (fonts->layout) {
        g_object_unref(fonts->layout);
        g_object_unref(fonts->map);
    }
    *fonts = (TwFonts){0};
}

bool tw_is_utf8(const char *text) {
    return g_utf8_validate(text, -1, NULL);
}

bool tw_has_font(TwFonts *fonts, const char *family) {
    if (!fonts->layout)
        start(fonts);
    return pango_font_map_get_family(fonts->map, family) != NULL;
}

bool tw_had_glyphs(const TwFonts *fonts) {
    return pango_layout_get_unknown_glyphs_count(fonts->layout) == 0;
}

double tw_text_width(TwFonts *fonts, const char *family, bool bold, const char *text) {
    if (!fonts->layout)
        start(fonts);
    PangoFontDescription *font = pango_font_description_new();
    pango_font_description_set_family(font, family);
    pango_font_description_set_weight(font, bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_font_description_set_absolute_size(font, EM * PANGO_SCALE);
    pango_layout_set_font_description(fonts->layout, font);
    pango_font_description_free(font);
    char *valid = g_utf8_make_valid(text, -1);
    pango_layout_set_text(fonts->layout, valid, -1);
    g_free(valid);
    int width;
    pango_layout_get_size(fonts->layout, &width, NULL);
    return (double)width / PANGO_SCALE / EM;
}

void tw_draw_text(TwFonts *fonts, cairo_t *cairo, const char *family, const TwItem *item,
                  bool outline) {
    double width = tw_text_width(fonts, family, item->bold, item->text);
    PangoLayoutLine *line = pango_layout_get_line_readonly(fonts->layout, 0);
    cairo_save(cairo);
    cairo_translate(cairo, item->at.x, item->at.y);
    cairo_rotate(cairo, item->angle * TW_PI / 180);
    cairo_scale(cairo, item->size / EM, item->size / EM);
    cairo_move_to(cairo, -item->anchor * width * EM, 0);
    if (outline)
        pango_cairo_layout_line_path(cairo, line);
    else
        pango_cairo_show_layout_line(cairo, line);
    cairo_restore(cairo);
}
