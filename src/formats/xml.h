/* XML, as the parts of a workbook need it. */
#ifndef TW_FORMATS_XML_H
#define TW_FORMATS_XML_H

#include "formats/records.h"

/* The root has depth 1. Attributes are names and values in turn, up to a NULL. */
typedef struct {
    void (*start)(void *data, int depth, const char *name, const char **attributes);
    void (*end)(void *data, int depth);
    void (*text)(void *data, const char *text, size_t length);
} TwXmlEvents;

/* Stops once the job has failed. A document type is refused, so no entity can expand. */
TwStatus tw_walk_xml(TwJob *job, TwBytes xml, const TwXmlEvents *events, void *data);

/* These two ignore a name's prefix. An attribute that is not there is NULL. */
bool tw_xml_is(const char *name, const char *wanted);
const char *tw_xml_attribute(const char **attributes, const char *wanted);

enum { TW_MAX_ATTRIBUTES = 4 };

/* Names have no prefix. */
typedef struct {
    const char *parent, *element;
    const char *attributes[TW_MAX_ATTRIBUTES]; /* the unused ones are NULL */
} TwQuery;

/* Gives a row for each such element within such a parent, and as its line the parent's "r", or else
 * one more than the last parent's. The first cell is the text of its <t> elements, but for
 * phonetic ones, or else of its <v>. The attributes follow, and after all TW_MAX_ATTRIBUTES of them
 * comes "f" if it holds a formula. */
TwStatus tw_pick_xml(TwJob *job, TwBytes xml, const TwQuery *query, TwRecords *records);

#endif
