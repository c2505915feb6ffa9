/* PNG: cairo draws, and libpng compresses. */
#include "render/paint.h"

#include <png.h>

typedef struct {
    TwJob *job;
    TwList *bytes;
} Output;

static void on_write(png_structp png, png_bytep data, size_t length) {
    Output *output = png_get_io_ptr(png);
    if (tw_append(output->job, output->bytes, data, length, 1) != TW_OK)
        png_longjmp(png, 1);
}

static void on_flush(png_structp png) {
    (void)png;
}

static void on_error(png_structp png, png_const_charp message) {
    tw_fail(png_get_error_ptr(png), "libpng failed: %s", message);
    png_longjmp(png, 1);
}

/* cairo's pixels are native words with the colour multiplied by alpha. */
static void unpack(const uint32_t *pixels, int width, bool alpha, uint8_t *row) {
    for (int x = 0; x < width; x++) {
        uint32_t opacity = pixels[x] >> 24;
        for (int shift = 16; shift >= 0; shift -= 8) {
            uint32_t part = pixels[x] >> shift & 255;
            *row++ = (uint8_t)(alpha && opacity ? (part * 255 + opacity / 2) / opacity : part);
        }
        if (alpha)
            *row++ = (uint8_t)opacity;
    }
}

static void write_rows(TwJob *job, png_structp png, png_infop info, cairo_surface_t *image,
                       bool alpha) {
    int width = cairo_image_surface_get_width(image),
        height = cairo_image_surface_get_height(image);
    uint8_t *row = tw_alloc(job, (size_t)width, 4);
    png_set_IHDR(png, info, (png_uint_32)width, (png_uint_32)height, 8,
                 alpha ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    /* Flat colours compress well without filters, in a third of the time. */
    png_set_compression_level(png, 3);
    png_set_filter(png, 0, PNG_FILTER_NONE);
    png_write_info(png, info);
    const unsigned char *pixels = cairo_image_surface_get_data(image);
    for (int y = 0; y < height; y++, pixels += cairo_image_surface_get_stride(image)) {
        if (tw_poll(job) != TW_OK)
            return;
        unpack((const uint32_t *)pixels, width, alpha, row);
        png_write_row(png, row);
    }
    png_write_end(png, info);
}

static void compress(Output *output, cairo_surface_t *image, bool alpha) {
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, output->job, on_error, NULL);
    png_infop info = png_create_info_struct(png);
    if (!info) {
        tw_out_of_memory(output->job);
    } else if (!setjmp(png_jmpbuf(png))) {
        png_set_write_fn(png, output, on_write, on_flush);
        write_rows(output->job, png, info, image, alpha);
    }
    png_destroy_write_struct(&png, &info);
}

TwStatus tw_render_png(TwJob *job, const TwPicture *picture, TwFonts *fonts, double scale,
                       TwList *bytes) {
    cairo_surface_t *image = tw_paint_image(job, picture, fonts, scale);
    if (image)
        compress(&(Output){job, bytes}, image, (picture->background & 255) != 255);
    cairo_surface_destroy(image);
    return job->status;
}
