/* Picks one kind of element out of XML, as the parts of a workbook need. */
#ifndef TW_FORMATS_XML_H
#define TW_FORMATS_XML_H

#include "formats/records.h"

enum { TW_MAX_ATTRIBUTES = 4 };

/* Names have no prefix. */
typedef struct {
    const char *parent, *element;
    const char *attributes[TW_MAX_ATTRIBUTES]; /* the unused ones are NULL */
} TwQuery;

/* Gives a row for each such element within such a parent, and as its line the parent's "r", or else
 * one more than the last parent's. The first cell is the text of its <v> and <t> elements, but for
 * phonetic ones, and the attributes follow. A document type is refused, so no entity can expand. */
TwStatus tw_pick_xml(TwJob *job, TwBytes xml, const TwQuery *query, TwRecords *records);

#endif
