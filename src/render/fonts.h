/* Shapes, measures and draws text, by Pango. */
#ifndef TW_RENDER_FONTS_H
#define TW_RENDER_FONTS_H

#include "render/cairo.h"
#include "render/picture.h"

/* Starts as all zeros. Fonts take long to start, and do so at the first text. */
struct TwFonts {
    TwCairo lib;
    bool loaded;
    void *map, *layout;
};

/* Opens the libraries. Needed before anything but SVG is drawn, or any text is measured. */
TwStatus tw_fonts_load(TwJob *job, TwFonts *fonts);

/* Harmless when repeated. */
void tw_fonts_free(TwFonts *fonts);

bool tw_has_font(TwFonts *fonts, const char *family);

/* Whether some font has each character of the text that was last measured. */
bool tw_had_glyphs(const TwFonts *fonts);

/* In ems. `family` is a list of names, with commas. */
double tw_text_width(TwFonts *fonts, const char *family, bool bold, const char *text);

/* Draws a text item in the current colour, or only adds its outline to the path. */
void tw_draw_text(TwFonts *fonts, cairo_t *cairo, const char *family, const TwItem *item,
                  bool outline);

#endif
