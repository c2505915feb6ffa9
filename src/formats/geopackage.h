/* GeoPackages: SQLite databases with geometry. */
#ifndef TW_FORMATS_GEOPACKAGE_H
#define TW_FORMATS_GEOPACKAGE_H

#include "formats/records.h"
#include "geometry/shapes.h"

/* Runs one query, which can change nothing and whose work is bounded. The first column of the
 * result is each row's geometry, or NULL, and the others are its cells. */
TwStatus tw_query_geopackage(TwJob *job, TwBytes file, const char *query, TwShapes *shapes,
                             TwRecords *records);

/* Adds the rings of a geometry in GeoPackage's binary form, without ending the shape. */
TwStatus tw_add_blob(TwJob *job, TwBytes blob, int32_t row, TwShapeBuilder *builder);

#endif
