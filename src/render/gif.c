/* GIF, by giflib. */
#include "render/picture.h"

#include <gif_lib.h>

typedef struct {
    TwJob *job;
    TwList *bytes;
} Output;

static int on_write(GifFileType *gif, const GifByteType *data, int length) {
    Output *output = gif->UserData;
    return tw_append(output->job, output->bytes, data, (size_t)length, 1) == TW_OK ? length : 0;
}

TwStatus tw_render_gif(TwJob *job, const TwPicture *picture, TwFonts *fonts, double scale,
                       TwList *bytes) {
    TwList indexed = {0};
    TW_TRY(tw_render_indexed(job, picture, fonts, scale, &indexed));
    uint8_t *head = indexed.items, *row = head + TW_INDEXED_HEAD;
    int width = head[0] << 8 | head[1], height = head[2] << 8 | head[3], error = 0;
    Output output = {job, bytes};
    GifFileType *gif = EGifOpen(&output, on_write, &error);
    if (!gif)
        return tw_out_of_memory(job);
    ColorMapObject palette = {TW_COLOURS, 8, false, (GifColorType *)(head + 4)};
    bool good = EGifPutScreenDesc(gif, width, height, 8, 0, NULL) &&
                EGifPutImageDesc(gif, 0, 0, width, height, false, &palette);
    for (int y = 0; y < height && good; y++, row += width)
        good = EGifPutLine(gif, row, width) && tw_poll(job) == TW_OK;
    return EGifCloseFile(gif, &error) && good ? job->status : tw_fail(job, "giflib failed");
}
