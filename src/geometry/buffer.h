/* Shapes grown or shrunk by a distance. */
#ifndef TW_GEOMETRY_BUFFER_H
#define TW_GEOMETRY_BUFFER_H

#include "geometry/shapes.h"

/* Grows each valid shape by `distance`, with round corners, or shrinks it if that is negative.
 * A shape without area counts as its vertices. One of which nothing is left becomes its centroid.
 */
TwStatus tw_buffer(TwJob *job, const TwShapes *shapes, double distance, TwShapes *buffered);

#endif
