/* Text encodings. */
#ifndef TW_FORMATS_ENCODING_H
#define TW_FORMATS_ENCODING_H

#include "base/job.h"

/* Converts text to UTF-8, from an encoding that iconv knows. `utf8` is a list of char. */
TwStatus tw_decode(TwJob *job, const char *text, size_t length, const char *encoding, TwList *utf8);

/* UTF-8 without case, spaces, or accents on Latin letters. In other scripts marks tell words apart.
 */
TwStatus tw_fold(TwJob *job, const char *text, size_t length, TwList *folded);

bool tw_is_utf8(const char *text);

#endif
