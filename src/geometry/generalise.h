/* Takes out of a map the detail that a layout or a picture cannot use. */
#ifndef TW_GEOMETRY_GENERALISE_H
#define TW_GEOMETRY_GENERALISE_H

#include "geometry/shapes.h"

typedef struct {
    double least, most; /* the tolerance, and how far it may rise ... */
    int32_t vertices;   /* ... while more than this many would be left */
} TwDetail;

/* Shared borders stay shared, and small shapes get a smaller tolerance, so that each keeps its
 * largest polygon. Other rings go if they are no wider than the tolerance. Borders can come to
 * cross: repair the result. Takes about n log n, and writes the tolerance that it took. */
TwStatus tw_generalise(TwJob *job, const TwShapes *shapes, TwDetail detail, TwShapes *general,
                       double *tolerance);

#endif
