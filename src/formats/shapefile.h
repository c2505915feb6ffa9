/* ESRI shapefiles. */
#ifndef TW_FORMATS_SHAPEFILE_H
#define TW_FORMATS_SHAPEFILE_H

#include "formats/records.h"
#include "geometry/shapes.h"

/* The parts' bytes. Without a .shx one is made, and without a .shp there are only rows. */
typedef struct {
    TwBytes shp, shx, dbf;
} TwShapefile;

/* Gives a shape and a row for each record that is not deleted. Text is not decoded. A failure names
 * the record. */
TwStatus tw_read_shapefile(TwJob *job, TwShapefile parts, TwShapes *shapes, TwRecords *records);

#endif
