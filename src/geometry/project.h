/* Map projections, by PROJ. */
#ifndef TW_GEOMETRY_PROJECT_H
#define TW_GEOMETRY_PROJECT_H

#include "geometry/shapes.h"

/* Projects the shapes in place. `from` and `to` are anything that PROJ takes for a coordinate
 * system. If `from` is NULL the shapes are in degrees of longitude and latitude, and `to` is a bare
 * projection such as "+proj=laea ...", which is much quicker to set up. */
TwStatus tw_project(TwJob *job, TwShapes *shapes, const char *from, const char *to);

/* Takes the shapes, in place, from any coordinate system to longitude and latitude on WGS 84. */
TwStatus tw_unproject(TwJob *job, TwShapes *shapes, const char *from);

typedef enum { TW_UNKNOWN_CRS, TW_GEOGRAPHIC, TW_PROJECTED, TW_OTHER_CRS } TwCrsKind;

typedef struct {
    TwCrsKind kind;
    /* Turns coordinates, in the order that files and tw_project have them, so that x runs east and
     * y north. For a geographic system the result is in degrees from Greenwich. */
    TwAffine upright;
} TwCrs;

/* What PROJ knows of a coordinate system: of its horizontal part, if it has heights too. A text
 * that PROJ does not know is no failure. */
TwStatus tw_describe_crs(TwJob *job, const char *definition, TwCrs *crs);

/* Writes a system as a shapefile's .prj has it. Fails if that needs more than `size` bytes. */
TwStatus tw_crs_as_wkt(TwJob *job, const char *definition, char *wkt, size_t size);

/* Moves what lies beyond a pole to the pole. */
void tw_clamp_latitudes(TwShapes *shapes);

/* Shifts longitudes by whole turns, so that no ring jumps at 180° and each lies as near to `centre`
 * as it can. */
void tw_unwrap_longitudes(TwShapes *shapes, double centre);

#endif
