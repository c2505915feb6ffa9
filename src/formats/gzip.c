/* gzip, by libdeflate. */
#include "formats/gzip.h"

#include <libdeflate.h>

/* The last four bytes give the size of the last member, which is usually the only one. A file that
 * is cut off has anything there. */
static size_t likely_size(TwBytes packed) {
    size_t size = 0, plausible = 32 * packed.length;
    for (size_t i = 1; i <= 4 && i <= packed.length; i++)
        size = size << 8 | (unsigned char)packed.at[packed.length - i];
    return size < plausible ? size : plausible;
}

/* Tapes and some servers add zeros. */
static bool is_padding(const char *at, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (at[i] != 0)
            return false;
    return true;
}

static TwStatus unpack(TwJob *job, struct libdeflate_decompressor *unpacker, TwBytes packed,
                       size_t most, TwBytes *content) {
    size_t room = likely_size(packed), done = 0, at = 0;
    room = room < most ? room : most;
    char *bytes = TW_NEW(job, char, room + 1);
    do {
        TW_TRY(tw_poll(job));
        size_t used, made;
        enum libdeflate_result result = libdeflate_gzip_decompress_ex(
            unpacker, packed.at + at, packed.length - at, bytes + done, room - done, &used, &made);
        if (result == LIBDEFLATE_SUCCESS) {
            at += used;
            done += made;
        } else if (result != LIBDEFLATE_INSUFFICIENT_SPACE) {
            return tw_fail(
                job, "its gzip data from byte %zu is damaged or cut off\n  fetch it again", at + 1);
        } else if (room == most) {
            return TW_OK;
        } else {
            room = 4 * room + 65536 < most ? 4 * room + 65536 : most;
            char *larger = TW_NEW(job, char, room + 1);
            TW_TRY(job->status);
            bytes = memcpy(larger, bytes, done);
        }
    } while (!is_padding(packed.at + at, packed.length - at));
    *content = (TwBytes){bytes, done};
    return TW_OK;
}

TwStatus tw_gunzip(TwJob *job, TwBytes packed, size_t most, TwBytes *content) {
    *content = (TwBytes){0};
    struct libdeflate_decompressor *unpacker = libdeflate_alloc_decompressor();
    if (!unpacker)
        return tw_out_of_memory(job);
    unpack(job, unpacker, packed, most, content);
    libdeflate_free_decompressor(unpacker);
    return job->status;
}
