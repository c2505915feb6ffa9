/* ESRI shapefiles. */
#ifndef TW_FORMATS_SHAPEFILE_H
#define TW_FORMATS_SHAPEFILE_H

#include "formats/records.h"
#include "geometry/shapes.h"

/* Gives a shape and a row for each record that is not deleted. Text is not decoded: `code_page` is
 * what the .cpg file or the language byte ("LDID/87") claims, or NULL. A failure names the record.
 */
TwStatus tw_read_shapefile(TwJob *job, const char *path, TwShapes *shapes, TwRecords *records,
                           const char **code_page);

#endif
