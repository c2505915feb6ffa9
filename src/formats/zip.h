/* Zip archives, read in memory: nothing is ever unpacked to disk. */
#ifndef TW_FORMATS_ZIP_H
#define TW_FORMATS_ZIP_H

#include "formats/records.h"

/* A row for each entry: its name, and the size that it claims. */
TwStatus tw_zip_entries(TwJob *job, TwBytes archive, TwRecords *entries);

/* Fails if the entry claims more than `most` bytes, or holds other than it claims. */
TwStatus tw_zip_entry(TwJob *job, TwBytes archive, uint64_t index, size_t most, TwBytes *content);

#endif
