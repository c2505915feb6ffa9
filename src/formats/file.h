/* Files that are written whole or not at all. */
#ifndef TW_FORMATS_FILE_H
#define TW_FORMATS_FILE_H

#include "base/job.h"

/* On failure an earlier file at `path` stays as it was, and nothing else is left behind. Follows a
 * symbolic link, and keeps the earlier file's permissions. */
TwStatus tw_write_file(TwJob *job, const char *path, const char *bytes, size_t length);

#endif
