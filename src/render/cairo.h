/* The functions that we use of cairo, Pango and GLib, which together take long to load. */
#ifndef TW_RENDER_CAIRO_H
#define TW_RENDER_CAIRO_H

#include "base/library.h"

#include <cairo-pdf.h>
#include <pango/pangocairo.h>

// clang-format off
#define TW_CAIRO(X) \
    X(cairo_arc) X(cairo_clip) X(cairo_close_path) X(cairo_create) X(cairo_destroy) \
    X(cairo_fill_preserve) X(cairo_font_options_create) X(cairo_font_options_destroy) \
    X(cairo_font_options_set_antialias) X(cairo_font_options_set_hint_metrics) \
    X(cairo_font_options_set_hint_style) X(cairo_image_surface_create_for_data) X(cairo_line_to) \
    X(cairo_move_to) X(cairo_new_path) X(cairo_new_sub_path) X(cairo_paint) \
    X(cairo_pdf_surface_create_for_stream) X(cairo_pdf_surface_set_metadata) \
    X(cairo_pdf_surface_set_size) X(cairo_restore) X(cairo_rotate) X(cairo_save) X(cairo_scale) \
    X(cairo_set_fill_rule) X(cairo_set_line_cap) X(cairo_set_line_join) X(cairo_set_line_width) \
    X(cairo_set_source_rgba) X(cairo_status) X(cairo_status_to_string) X(cairo_stroke_preserve) \
    X(cairo_surface_destroy) X(cairo_surface_finish) X(cairo_surface_show_page) \
    X(cairo_surface_status) X(cairo_translate) X(g_free) X(g_object_unref) X(g_utf8_make_valid) \
    X(pango_cairo_context_set_font_options) X(pango_cairo_font_map_new) \
    X(pango_cairo_layout_line_path) X(pango_cairo_show_layout_line) X(pango_context_set_language) \
    X(pango_context_set_round_glyph_positions) X(pango_font_description_free) \
    X(pango_font_description_new) X(pango_font_description_set_absolute_size) \
    X(pango_font_description_set_family) X(pango_font_description_set_weight) \
    X(pango_font_map_create_context) X(pango_font_map_get_family) X(pango_language_from_string) \
    X(pango_layout_get_line_readonly) X(pango_layout_get_size) \
    X(pango_layout_get_unknown_glyphs_count) X(pango_layout_new) \
    X(pango_layout_set_font_description) X(pango_layout_set_single_paragraph_mode) \
    X(pango_layout_set_text)
// clang-format on

typedef struct {
    TW_CAIRO(TW_POINTER)
} TwCairo;

#endif
