/* Text encodings, by iconv. */
#include "formats/encoding.h"

#include <errno.h>
#include <iconv.h>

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
