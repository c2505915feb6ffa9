/* GeoJSON, and Esri's JSON of features. */
#ifndef TW_FORMATS_GEOJSON_H
#define TW_FORMATS_GEOJSON_H

#include "formats/records.h"
#include "geometry/shapes.h"

#include <stdio.h>

/* Gives a shape and a row for each feature, bare geometry, or member of a bare GeometryCollection.
 * The features' own ids are the first column, whose name is empty. A property within another is
 * called "outer.inner", and a list is its plain items with "; " between them.
 *
 * `remarks` has a row of a name and a value for what the file says of itself: "crs" (from a legacy
 * member), "wkid", "latestWkid", "wkt", "exceededTransferLimit", "error", "date" for each field of
 * dates, and "esri" if the features have attributes. A failure names the line or the feature. */
TwStatus tw_read_geojson(TwJob *job, FILE *file, TwShapes *shapes, TwRecords *records,
                         TwRecords *remarks);

#endif
