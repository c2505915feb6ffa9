/* A picture in the 256 colours that suit it best. */
#include "render/paint.h"

/* Colours are counted in cells of six bits a channel. */
enum { CELLS = 1 << 18 };

typedef struct {
    uint32_t count, colour; /* the colour is that of its longest run, so that fills stay exact */
    int32_t run, error;     /* squared, to the nearest in the palette */
    uint8_t index;
} Cell;

/* What shows of a pixel on white. */
static uint32_t opaque(uint32_t pixel) {
    return (pixel + (255 - (pixel >> 24)) * 0x10101) & 0xffffff;
}

static uint32_t cell_of(uint32_t colour) {
    return (colour >> 6 & 0x3f000) | (colour >> 4 & 0xfc0) | (colour >> 2 & 0x3f);
}

static int32_t difference(uint32_t a, uint32_t b) {
    int32_t sum = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        int32_t gap = (int32_t)(a >> shift & 255) - (int32_t)(b >> shift & 255);
        sum += gap * gap;
    }
    return sum;
}

/* Each next colour is the one whose pixels are served worst so far. */
static TwStatus choose_colours(TwJob *job, const uint32_t *pixels, size_t count, Cell *cells,
                               uint8_t *palette) {
    Cell **used = TW_NEW(job, Cell *, CELLS);
    int32_t kinds = 0, run = 0;
    TW_TRY(job->status);
    for (size_t i = 0; i < count; i++) {
        Cell *cell = &cells[cell_of(opaque(pixels[i]))];
        run = i > 0 && pixels[i] == pixels[i - 1] ? run + 1 : 1;
        if (cell->count++ == 0)
            used[kinds++] = cell;
        if (run > cell->run)
            *cell = (Cell){cell->count, opaque(pixels[i]), run, 1 << 18, 0};
    }
    uint32_t colour = 0xffffff;
    for (int index = 0; index < TW_COLOURS; index++) {
        for (int k = 0; k < 3; k++)
            *palette++ = (uint8_t)(colour >> (16 - 8 * k));
        uint32_t chosen = colour;
        double worst = 0;
        for (int32_t k = 0; k < kinds; k++) {
            int32_t error = difference(used[k]->colour, chosen);
            if (error < used[k]->error) {
                used[k]->error = error;
                used[k]->index = (uint8_t)index;
            }
            if ((double)used[k]->error * used[k]->count > worst) {
                worst = (double)used[k]->error * used[k]->count;
                colour = used[k]->colour;
            }
        }
    }
    return tw_poll(job);
}

TwStatus tw_render_indexed(TwJob *job, const TwPicture *picture, TwFonts *fonts, double scale,
                           TwList *bytes) {
    TwImage image;
    TW_TRY(tw_paint_image(job, picture, fonts, scale, &image));
    int width = image.width, height = image.height;
    const uint32_t *pixels = image.pixels;
    size_t count = (size_t)width * (size_t)height;
    uint8_t head[TW_INDEXED_HEAD] = {(uint8_t)(width >> 8), (uint8_t)width, (uint8_t)(height >> 8),
                                     (uint8_t)height};
    Cell *cells = TW_NEW(job, Cell, CELLS);
    uint8_t *indices = TW_NEW(job, uint8_t, count);
    TW_TRY(choose_colours(job, pixels, count, cells, head + 4));
    for (size_t i = 0; i < count; i++)
        indices[i] = cells[cell_of(opaque(pixels[i]))].index;
    tw_append(job, bytes, head, sizeof head, 1);
    return tw_append(job, bytes, indices, count, 1);
}
