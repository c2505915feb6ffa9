/* Files that are written whole or not at all. */
#ifndef TW_FORMATS_FILE_H
#define TW_FORMATS_FILE_H

#include "base/job.h"

typedef struct {
    const char *path, *bytes;
    size_t length;
} TwFile;

/* No earlier file is replaced until all the new ones are on disk, and a failure, which names the
 * file, leaves nothing behind. Follows symbolic links, and keeps earlier files' permissions. */
TwStatus tw_write_files(TwJob *job, const TwFile *files, int32_t count);

#endif
