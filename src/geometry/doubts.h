/* A quick test of validity, which spares most polygons the thorough one of GEOS and its repair. */
#ifndef TW_GEOMETRY_DOUBTS_H
#define TW_GEOMETRY_DOUBTS_H

#include "geometry/shapes.h"

/* The polygons of one shape, in sets that lie clear of each other. Set 0 is surely valid, and may
 * be empty. Each of the others has to be checked, and can be repaired by itself. */
typedef struct {
    int32_t *set;  /* of each of the shape's rings */
    int32_t count; /* of the sets */
    bool invalid;  /* one of them surely is */
} TwDoubts;

TwStatus tw_find_doubts(TwJob *job, const TwShapes *shapes, int32_t shape, TwDoubts *doubts);

/* Makes a shape of each set. */
TwStatus tw_split_by_doubts(TwJob *job, const TwShapes *shapes, int32_t shape,
                            const TwDoubts *doubts, TwShapes *sets);

/* True only for a valid shape. False also if the job fails. */
bool tw_surely_valid(TwJob *job, const TwShapes *shapes, int32_t shape);

#endif
