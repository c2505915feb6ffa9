/* The arcs of a TopoJSON file, which are nearly all of it. */
#ifndef TW_FORMATS_TOPOJSON_H
#define TW_FORMATS_TOPOJSON_H

#include "formats/records.h"
#include "geometry/shapes.h"

typedef struct {
    TwList points;     /* as they are written: with a transform, steps from the one before */
    TwList sizes;      /* of int32_t: each arc's number of points */
    size_t start, end; /* of the bytes between the list's brackets; both 0 if there is none */
} TwTopoArcs;

/* Checks that the text is JSON, and reads its member "arcs". A failure names the line or the arc.
 */
TwStatus tw_read_topo_arcs(TwJob *job, TwBytes text, TwTopoArcs *arcs);

/* Turns an arc's steps into positions. */
void tw_place_topo_arc(TwPoints arc, TwAffine transform);

/* Appends all but the first point that it comes to, which the arc before ends in. */
TwStatus tw_follow_topo_arc(TwJob *job, TwList *ring, TwPoints arc, bool backwards);

#endif
