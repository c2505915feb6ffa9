/* PNG: cairo draws, libdeflate compresses, and libpng writes the chunks. */
#include "render/paint.h"

#include <libdeflate.h>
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

static uint8_t *unpack(const uint32_t *pixels, int width, bool alpha, uint8_t *row) {
    *row++ = PNG_FILTER_VALUE_NONE; /* flat colours compress well without */
    for (int x = 0; x < width && !alpha; x++, row += 3) {
        row[0] = (uint8_t)(pixels[x] >> 16);
        row[1] = (uint8_t)(pixels[x] >> 8);
        row[2] = (uint8_t)pixels[x];
    }
    for (int x = 0; x < width && alpha; x++) {
        uint32_t opacity = pixels[x] >> 24;
        for (int shift = 16; shift >= 0; shift -= 8)
            *row++ =
                (uint8_t)(opacity ? ((pixels[x] >> shift & 255) * 255 + opacity / 2) / opacity : 0);
        *row++ = (uint8_t)opacity;
    }
    return row;
}

/* zlib, which libpng would use, takes three times as long. */
static size_t deflate_rows(TwJob *job, TwImage image, bool alpha, uint8_t **packed) {
    int width = image.width, height = image.height;
    size_t size = (size_t)height * (1 + (size_t)width * (alpha ? 4 : 3));
    size_t room = libdeflate_zlib_compress_bound(NULL, size);
    uint8_t *rows = tw_alloc(job, size, 1), *row = rows;
    *packed = tw_alloc(job, room, 1);
    const uint32_t *pixels = image.pixels;
    for (int y = 0; y < height && tw_poll(job) == TW_OK; y++, pixels += width)
        row = unpack(pixels, width, alpha, row);
    struct libdeflate_compressor *compressor =
        job->status == TW_OK ? libdeflate_alloc_compressor(2) : NULL;
    size = compressor ? libdeflate_zlib_compress(compressor, rows, size, *packed, room) : 0;
    libdeflate_free_compressor(compressor);
    return size;
}

static void write_rows(TwJob *job, png_structp png, png_infop info, TwImage image, bool alpha) {
    uint8_t *packed;
    size_t size = deflate_rows(job, image, alpha, &packed);
    if (size == 0) {
        tw_out_of_memory(job);
        return;
    }
    png_set_IHDR(png, info, (png_uint_32)image.width, (png_uint_32)image.height, 8,
                 alpha ? PNG_COLOR_TYPE_RGBA : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    png_write_info(png, info);
    for (size_t at = 0, chunk = 1 << 20; at < size; at += chunk)
        png_write_chunk(png, (png_const_bytep) "IDAT", packed + at,
                        size - at < chunk ? size - at : chunk);
    png_write_chunk(png, (png_const_bytep) "IEND", NULL, 0);
}

static void compress(Output *output, TwImage image, bool alpha) {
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
    TwImage image;
    TW_TRY(tw_paint_image(job, picture, fonts, scale, &image));
    compress(&(Output){job, bytes}, image, (picture->background & 255) != 255);
    return job->status;
}
