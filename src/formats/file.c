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

/* This and write_beside return 0 or an errno. */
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

/* Until it is renamed. */
typedef struct {
    const char *temporary, *target;
} Pending;

static int write_beside(TwJob *job, const TwFile *file, int32_t number, Pending *pending) {
    char resolved[PATH_MAX], temporary[PATH_MAX + 64];
    struct stat earlier;
    bool exists = stat(file->path, &earlier) == 0;
    if (exists && !S_ISREG(earlier.st_mode))
        return 0;
    const char *target = realpath(file->path, resolved) ? resolved : file->path,
               *slash = strrchr(target, '/');
    int descriptor = -1;
    for (int attempt = 0; descriptor < 0; attempt++) {
        snprintf(temporary, sizeof temporary, "%.*s.tilewright-%ld-%d-%d",
                 slash ? (int)(slash - target) + 1 : 0, target, (long)getpid(), number, attempt);
        descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && (errno != EEXIST || attempt == 100))
            return errno;
    }
    if (exists)
        fchmod(descriptor, earlier.st_mode & 0777);
    int error = write_and_close(descriptor, file->bytes, file->length);
    *pending = (Pending){tw_copy_text(job, temporary, strlen(temporary)),
                         tw_copy_text(job, target, strlen(target))};
    if (!pending->temporary)
        unlink(temporary);
    return error;
}

static void report(TwJob *job, const TwFile *file, int error) {
    if (error)
        tw_fail(job, "%s: cannot be written: %s\n  %s", file->path, strerror(error),
                error == ENOSPC || error == EDQUOT || error == EFBIG
                    ? "make room, or write elsewhere"
                    : "choose another place");
}

TwStatus tw_write_files(TwJob *job, const TwFile *files, int32_t count) {
    Pending *pending = TW_NEW(job, Pending, count);
    TW_TRY(job->status);
    /* A signal waits until the temporary files are gone. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    for (int32_t i = 0; i < count && job->status == TW_OK; i++)
        report(job, &files[i], write_beside(job, &files[i], i, &pending[i]));
    for (int32_t i = 0; i < count; i++) {
        if (pending[i].temporary && job->status == TW_OK &&
            rename(pending[i].temporary, pending[i].target) != 0)
            report(job, &files[i], errno);
        if (pending[i].temporary && job->status != TW_OK)
            unlink(pending[i].temporary);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    for (int32_t i = 0; i < count && job->status == TW_OK; i++) {
        if (pending[i].temporary)
            continue;
        int descriptor = open(files[i].path, O_WRONLY | O_CLOEXEC); /* a pipe or a device */
        report(job, &files[i],
               descriptor < 0 ? errno
                              : write_and_close(descriptor, files[i].bytes, files[i].length));
    }
    return job->status;
}
