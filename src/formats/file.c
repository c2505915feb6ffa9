/* Writes beside the target, then renames. */
#include "formats/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* These two return 0 or an errno. */
static int write_and_close(int file, const char *bytes, size_t length) {
    int error = 0;
    while (length > 0 && !error) {
        ssize_t written = write(file, bytes, length);
        if (written < 0) {
            error = errno == EINTR ? 0 : errno;
            continue;
        }
        bytes += written;
        length -= (size_t)written;
    }
    return close(file) != 0 && !error ? errno : error;
}

static int replace(const char *path, const struct stat *earlier, const char *bytes, size_t length) {
    char temporary[PATH_MAX + 64];
    const char *slash = strrchr(path, '/');
    int folder = slash ? (int)(slash - path) + 1 : 0, file = -1;
    for (int attempt = 0; file < 0; attempt++) {
        snprintf(temporary, sizeof temporary, "%.*s.tilewright-%ld-%d", folder, path,
                 (long)getpid(), attempt);
        file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file < 0 && (errno != EEXIST || attempt == 100))
            return errno;
    }
    if (earlier)
        fchmod(file, earlier->st_mode & 0777);
    int error = write_and_close(file, bytes, length);
    if (!error && rename(temporary, path) != 0)
        error = errno;
    if (error)
        unlink(temporary);
    return error;
}

TwStatus tw_write_file(TwJob *job, const char *path, const char *bytes, size_t length) {
    char target[PATH_MAX];
    struct stat earlier;
    bool exists = stat(path, &earlier) == 0;
    int error;
    if (exists && !S_ISREG(earlier.st_mode)) { /* a pipe or a device cannot be replaced */
        int file = open(path, O_WRONLY | O_CLOEXEC);
        error = file < 0 ? errno : write_and_close(file, bytes, length);
    } else {
        /* A signal waits until the temporary file is gone. */
        sigset_t all, before;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, &before);
        error = replace(realpath(path, target) ? target : path, exists ? &earlier : NULL, bytes,
                        length);
        pthread_sigmask(SIG_SETMASK, &before, NULL);
    }
    return error ? tw_fail(job, "%s", strerror(error)) : TW_OK;
}
