/* GeoJSON. */
#ifndef TW_FORMATS_GEOJSON_H
#define TW_FORMATS_GEOJSON_H

#include "formats/records.h"
#include "geometry/shapes.h"

#include <stdio.h>

/* Gives a shape and a row for each feature. Numbers keep their text. The features' own ids are
 * the first column, whose name is empty. `crs` is the name or code in a legacy "crs" member, or
 * NULL. A failure names the line. */
TwStatus tw_read_geojson(TwJob *job, FILE *file, TwShapes *shapes, TwRecords *records,
                         const char **crs);

#endif
