/* PDF, by cairo. */
#include "render/paint.h"

static const double POINTS_PER_PIXEL = 72.0 / 96;

typedef struct {
    TwJob *job;
    TwList *bytes;
} Output;

static cairo_status_t on_write(void *data, const unsigned char *bytes, unsigned length) {
    Output *output = data;
    return tw_append(output->job, output->bytes, bytes, length, 1) == TW_OK
               ? CAIRO_STATUS_SUCCESS
               : CAIRO_STATUS_WRITE_ERROR;
}

TwStatus tw_render_pdf(TwJob *job, TwNextPage next, void *data, TwFonts *fonts, TwList *bytes) {
    const TwCairo *lib = &fonts->lib;
    Output output = {job, bytes};
    cairo_surface_t *pdf = lib->cairo_pdf_surface_create_for_stream(on_write, &output, 1, 1);
    /* Otherwise cairo writes the time, and no two runs give the same bytes. */
    lib->cairo_pdf_surface_set_metadata(pdf, CAIRO_PDF_METADATA_CREATE_DATE,
                                        "2000-01-01T00:00:00Z");
    lib->cairo_pdf_surface_set_metadata(pdf, CAIRO_PDF_METADATA_CREATOR, "tilewright");
    const TwPicture *picture;
    for (int page = 0; job->status == TW_OK && (picture = next(data)); page++) {
        if (picture->title && page == 0)
            lib->cairo_pdf_surface_set_metadata(pdf, CAIRO_PDF_METADATA_TITLE, picture->title);
        lib->cairo_pdf_surface_set_size(pdf, picture->width * POINTS_PER_PIXEL,
                                        picture->height * POINTS_PER_PIXEL);
        tw_paint(job, picture, fonts, pdf, POINTS_PER_PIXEL, false);
        lib->cairo_surface_show_page(pdf);
    }
    lib->cairo_surface_finish(pdf);
    if (lib->cairo_surface_status(pdf) != CAIRO_STATUS_SUCCESS)
        tw_fail(job, "drawing failed: %s",
                lib->cairo_status_to_string(lib->cairo_surface_status(pdf)));
    lib->cairo_surface_destroy(pdf);
    return job->status;
}
