/* Text is laid out unhinted at one size and then scaled, so that its width is proportional to its
 * size in every format, and a font is looked up only once. */
#include "render/fonts.h"

enum { EM = 256 };

TwStatus tw_fonts_load(TwJob *job, TwFonts *fonts) {
    if (!fonts->loaded)
        fonts->loaded = TW_LOAD(job, TW_SONAME_pangocairo_1_0, TW_CAIRO, &fonts->lib) == TW_OK;
    return job->status;
}

static void start(TwFonts *fonts) {
    const TwCairo *lib = &fonts->lib;
    fonts->map = lib->pango_cairo_font_map_new();
    PangoContext *context = lib->pango_font_map_create_context(fonts->map);
    cairo_font_options_t *options = lib->cairo_font_options_create();
    lib->cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    lib->cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    lib->cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    lib->pango_cairo_context_set_font_options(context, options);
    lib->cairo_font_options_destroy(options);
    lib->pango_context_set_round_glyph_positions(context, FALSE);
    lib->pango_context_set_language(context,
                                    lib->pango_language_from_string("en")); /* not the locale's */
    fonts->layout = lib->pango_layout_new(context);
    lib->pango_layout_set_single_paragraph_mode(fonts->layout, TRUE);
    lib->g_object_unref(context);
}

void tw_fonts_free(TwFonts *fonts) {
    const TwCairo *lib = &fonts->lib;
    if (fonts->layout) {
        lib->g_object_unref(fonts->layout);
        lib->g_object_unref(fonts->map);
    }
    *fonts = (TwFonts){0};
}

bool tw_has_font(TwFonts *fonts, const char *family) {
    const TwCairo *lib = &fonts->lib;
    if (!fonts->layout)
        start(fonts);
    return lib->pango_font_map_get_family(fonts->map, family) != NULL;
}

bool tw_had_glyphs(const TwFonts *fonts) {
    const TwCairo *lib = &fonts->lib;
    return lib->pango_layout_get_unknown_glyphs_count(fonts->layout) == 0;
}

double tw_text_width(TwFonts *fonts, const char *family, bool bold, const char *text) {
    const TwCairo *lib = &fonts->lib;
    if (!fonts->layout)
        start(fonts);
    PangoFontDescription *font = lib->pango_font_description_new();
    lib->pango_font_description_set_family(font, family);
    lib->pango_font_description_set_weight(font, bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    lib->pango_font_description_set_absolute_size(font, EM * PANGO_SCALE);
    lib->pango_layout_set_font_description(fonts->layout, font);
    lib->pango_font_description_free(font);
    char *valid = lib->g_utf8_make_valid(text, -1);
    lib->pango_layout_set_text(fonts->layout, valid, -1);
    (lib->g_free)(valid);
    int width;
    lib->pango_layout_get_size(fonts->layout, &width, NULL);
    return (double)width / PANGO_SCALE / EM;
}

void tw_draw_text(TwFonts *fonts, cairo_t *cairo, const char *family, const TwItem *item,
                  bool outline) {
    const TwCairo *lib = &fonts->lib;
    double width = tw_text_width(fonts, family, item->bold, item->text);
    PangoLayoutLine *line = lib->pango_layout_get_line_readonly(fonts->layout, 0);
    lib->cairo_save(cairo);
    lib->cairo_translate(cairo, item->at.x, item->at.y);
    lib->cairo_rotate(cairo, item->angle * TW_PI / 180);
    lib->cairo_scale(cairo, item->size / EM, item->size / EM);
    lib->cairo_move_to(cairo, -item->anchor * width * EM, 0);
    if (outline)
        lib->pango_cairo_layout_line_path(cairo, line);
    else
        lib->pango_cairo_show_layout_line(cairo, line);
    lib->cairo_restore(cairo);
}
