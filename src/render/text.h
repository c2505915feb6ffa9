/* What all formats must agree on about a line of text. */
#ifndef TW_RENDER_TEXT_H
#define TW_RENDER_TEXT_H

#include "base/job.h"

/* A copy in the job that every format can hold: without Unicode's non-characters, which cairo's PDF
 * and XML refuse, and with spaces for control characters. NULL if the job fails. */
const char *tw_drawable_text(TwJob *job, const char *text);

/* Whether its first letter is of a script that runs from right to left. */
bool tw_is_right_to_left(const char *text);

#endif
