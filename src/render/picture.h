/* The display list that every output format reads. Units are pixels, with y down. */
#ifndef TW_RENDER_PICTURE_H
#define TW_RENDER_PICTURE_H

#include "base/job.h"
#include "geometry/point.h"

/* The most that cairo can draw. */
enum { TW_MAX_PIXELS = 32767 };

/* 0xRRGGBBAA. 0 is no paint. */
typedef uint32_t TwColour;

typedef enum { TW_PATH, TW_CIRCLE, TW_WEDGE, TW_TEXT, TW_GROUP, TW_GROUP_END } TwItemKind;

/* A stretch of the picture's points. */
typedef struct {
    int32_t first, count;
} TwLine;

typedef struct {
    TwItemKind kind;
    TwColour fill, stroke; /* the stroke of a text is a halo behind it */
    double width;
    const char *id, *region, *title; /* for SVG; each may be NULL */
    int32_t first_line, lines;       /* of a path, filled by the even-odd rule; or a group's clip */
    bool open;
    TwPoint at;    /* a circle's centre, or a point on a text's baseline */
    double size;   /* a circle's radius, or a text's em */
    double anchor; /* where on the baseline that point is: 0 at the left, 0.5 or 1 */
    double angle;  /* of a text, or where a wedge starts from the top; in degrees, clockwise */
    double sweep;  /* of a wedge, from 0 to 360 */
    bool bold;
    const char *text; /* one line of UTF-8 */
} TwItem;

typedef struct {
    double width, height;
    TwColour background;
    const char *font, *title;
    TwList items, lines, points;
} TwPicture;

static inline TwPoints tw_item_line(const TwPicture *picture, const TwItem *item, int32_t index) {
    const TwLine *line = (const TwLine *)picture->lines.items + item->first_line + index;
    return (TwPoints){(TwPoint *)picture->points.items + line->first, line->count};
}

typedef struct TwFonts TwFonts;

/* Each appends a whole file to `bytes`. A PNG has `scale` pixels for each of the picture's. */
TwStatus tw_render_png(TwJob *job, const TwPicture *picture, TwFonts *fonts, double scale,
                       TwList *bytes);
/* Width and height in two bytes each, the high one first; red, green and blue of the colours that
 * suit it best; and then each pixel's. */
enum { TW_COLOURS = 256, TW_INDEXED_HEAD = 4 + 3 * TW_COLOURS };
TwStatus tw_render_indexed(TwJob *job, const TwPicture *picture, TwFonts *fonts, double scale,
                           TwList *bytes);
/* A GIF of one frame. */
TwStatus tw_render_gif(TwJob *job, const TwPicture *picture, TwFonts *fonts, double scale,
                       TwList *bytes);
/* `next` gives each page, which need last only until the next call, and then NULL. */
typedef const TwPicture *(*TwNextPage)(void *data);
TwStatus tw_render_pdf(TwJob *job, TwNextPage next, void *data, TwFonts *fonts, TwList *bytes);
TwStatus tw_render_svg(TwJob *job, const TwPicture *picture, TwList *bytes);

#endif
