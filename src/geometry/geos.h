/* The bridge between our shapes and GEOS, for this folder's use. */
#ifndef TW_GEOMETRY_GEOS_H
#define TW_GEOMETRY_GEOS_H

#define GEOS_USE_ONLY_R_API
#include "geometry/shapes.h"

#include <geos_c.h>

/* A GEOS context that owns its geometries, as a job owns its memory. */
typedef struct {
    TwJob *job;
    GEOSContextHandle_t context;
    TwList owned, scratch;
    char message[200];
} TwGeos;

typedef TwStatus (*TwGeosWork)(TwGeos *geos, void *data);

/* Runs the work in a context of its own, and destroys what it kept. */
TwStatus tw_with_geos(TwJob *job, TwGeosWork work, void *data);

/* Takes ownership of a result of GEOS. Given NULL, fails the job with GEOS's reason. */
const GEOSGeometry *tw_geos_keep(TwGeos *geos, GEOSGeometry *geometry);

/* Destroys all but the first `count` geometries kept. */
void tw_geos_release(TwGeos *geos, int32_t count);

/* These five return a kept geometry, or NULL after failing the job. */
/* The polygons of the listed shapes, as one multipolygon. Rings without area are left out. */
const GEOSGeometry *tw_geos_polygons(TwGeos *geos, const TwShapes *shapes, const int32_t *which,
                                     int32_t count);
const GEOSGeometry *tw_geos_points(TwGeos *geos, TwPoints points);
const GEOSGeometry *tw_geos_rectangle(TwGeos *geos, TwBox box);
/* One collection that takes over all but the first `after` geometries kept. */
const GEOSGeometry *tw_geos_collect(TwGeos *geos, int type, int32_t after);
/* Polygons without their holes, or what lay in those. */
const GEOSGeometry *tw_geos_filled(TwGeos *geos, const GEOSGeometry *polygons);

/* Adds the geometry's polygons, and leaves the shape open. Does nothing if the job has failed. */
TwStatus tw_geos_add_polygons(TwGeos *geos, const GEOSGeometry *geometry, TwShapeBuilder *builder);

/* Ends a shape made of the geometry's polygons. If there are none, it is the point `otherwise`. */
TwStatus tw_geos_to_shape(TwGeos *geos, const GEOSGeometry *geometry, TwPoint otherwise,
                          TwShapeBuilder *builder);

#endif
