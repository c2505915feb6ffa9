/* Draws a display list with cairo, for this folder's use. */
#ifndef TW_RENDER_PAINT_H
#define TW_RENDER_PAINT_H

#include "render/fonts.h"

/* With `outlines`, text is drawn as shapes, which cairo places between pixels as well. */
TwStatus tw_paint(TwJob *job, const TwPicture *picture, TwFonts *fonts, cairo_surface_t *surface,
                  double scale, bool outlines);

/* Native words of alpha, red, green and blue, with the colour multiplied by alpha. */
typedef struct {
    uint32_t *pixels;
    int width, height;
} TwImage;

TwStatus tw_paint_image(TwJob *job, const TwPicture *picture, TwFonts *fonts, double scale,
                        TwImage *image);

#endif
