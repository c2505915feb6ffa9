/* Well-known text. */
#ifndef TW_FORMATS_WKT_H
#define TW_FORMATS_WKT_H

#include "geometry/shapes.h"

/* Gives a shape for each text, and an empty one for "". `done` counts the texts that were read, so
 * that the caller can name the one that failed. */
TwStatus tw_read_wkt(TwJob *job, const char *const *texts, int32_t count, TwShapes *shapes,
                     int32_t *done);

#endif
