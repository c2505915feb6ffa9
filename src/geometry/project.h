/* Map projections, by PROJ. */
#ifndef TW_GEOMETRY_PROJECT_H
#define TW_GEOMETRY_PROJECT_H

#include "geometry/shapes.h"

/* Projects the shapes in place. `from` and `to` are anything that PROJ takes for a coordinate
 * system. If `from` is NULL the shapes are in degrees of longitude and latitude, and `to` is a bare
 * projection such as "+proj=laea ...", which is much quicker to set up. */
TwStatus tw_project(TwJob *job, TwShapes *shapes, const char *from, const char *to);

/* Shifts longitudes by whole turns, so that no ring jumps at 180° and each lies as near to `centre`
 * as it can. */
void tw_unwrap_longitudes(TwShapes *shapes, double centre);

#endif
