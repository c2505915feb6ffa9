/* Text encodings, by iconv, and folding, by utf8proc. */
#include "formats/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <utf8proc.h>

TwStatus tw_decode(TwJob *job, const char *text, size_t length, const char *encoding,
                   TwList *utf8) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return tw_fail(job, "the encoding \"%s\" is unknown", encoding);
    *utf8 = (TwList){0};
    char *in = (char *)text;
    for (size_t left = length; left > 0 && tw_poll(job) == TW_OK;) {
        char chunk[4096], *out = chunk;
        size_t room = sizeof chunk;
        if (iconv(converter, &in, &left, &out, &room) == (size_t)-1 && errno != E2BIG)
            tw_fail(job, "byte %zu is not valid %s", length - left + 1, encoding);
        else
            tw_append(job, utf8, chunk, sizeof chunk - room, 1);
    }
    iconv_close(converter);
    return job->status;
}

static bool is_latin(utf8proc_int32_t c) {
    return c < 0x250 || (c >= 0x1e00 && c < 0x1f00);
}

TwStatus tw_fold(TwJob *job, const char *text, size_t length, TwList *folded) {
    const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)text;
    utf8proc_option_t options =
        UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE | UTF8PROC_LUMP;
    *folded = (TwList){0};
    utf8proc_ssize_t count = utf8proc_decompose(bytes, (utf8proc_ssize_t)length, NULL, 0, options);
    if (count < 0)
        return tw_append(job, folded, text, length, 1);
    utf8proc_int32_t *points = TW_NEW(job, utf8proc_int32_t, count + 1), base = 0;
    TW_TRY(job->status);
    utf8proc_decompose(bytes, (utf8proc_ssize_t)length, points, count + 1, options);
    for (utf8proc_ssize_t i = 0; i < count; i++) {
        bool mark = utf8proc_category(points[i]) == UTF8PROC_CATEGORY_MN;
        utf8proc_uint8_t encoded[4];
        base = mark ? base : points[i];
        if (points[i] > ' ' && !(mark && is_latin(base)))
            TW_TRY(tw_append(job, folded, encoded, (size_t)utf8proc_encode_char(points[i], encoded),
                             1));
    }
    return TW_OK;
}

bool tw_is_utf8(const char *text) {
    utf8proc_int32_t character;
    for (utf8proc_ssize_t size; *text; text += size) {
        size = utf8proc_iterate((const utf8proc_uint8_t *)text, -1, &character);
        if (size < 1)
            return false;
    }
    return true;
}
