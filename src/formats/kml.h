/* KML. */
#ifndef TW_FORMATS_KML_H
#define TW_FORMATS_KML_H

#include "formats/records.h"
#include "geometry/shapes.h"

/* Gives a shape and a row for each placemark of a text in UTF-8. Lines are dropped, and so are the
 * points of a placemark that has polygons. The first two columns have no names: they hold the
 * placemark's id, and the number of its folder, from 1, or 0. Then come "name", "description" and
 * the extended data, of which those that a schema calls numbers are numbers.
 *
 * `folders` has a row for each folder and document, with its name. Its line is the number of the
 * one around it. A failure names the line. */
TwStatus tw_read_kml(TwJob *job, TwBytes text, TwShapes *shapes, TwRecords *records,
                     TwRecords *folders);

#endif
