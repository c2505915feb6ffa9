/* gzip, read in memory. */
#ifndef TW_FORMATS_GZIP_H
#define TW_FORMATS_GZIP_H

#include "formats/records.h"

/* Joins all the members. If they hold more than `most` bytes, `content->at` is NULL. */
TwStatus tw_gunzip(TwJob *job, TwBytes packed, size_t most, TwBytes *content);

#endif
