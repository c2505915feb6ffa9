/* Draws a display list with cairo, for this folder's use. */
#ifndef TW_RENDER_PAINT_H
#define TW_RENDER_PAINT_H

#include "render/fonts.h"

/* With `outlines`, text is drawn as shapes, which cairo places between pixels as well. */
TwStatus tw_paint(TwJob *job, const TwPicture *picture, TwFonts *fonts, cairo_surface_t *surface,
                  double scale, bool outlines);

#endif
