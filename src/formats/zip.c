/* Zip archives, by libzip. */
#include "formats/zip.h"

#include "base/library.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <zip.h>

// clang-format off
#define FUNCTIONS(X) \
    X(zip_source_buffer_create) X(zip_source_free) X(zip_open_from_source) X(zip_discard) \
    X(zip_error_init) X(zip_error_fini) X(zip_error_strerror) X(zip_strerror) \
    X(zip_get_num_entries) X(zip_stat_index) X(zip_fopen_index) X(zip_fread) X(zip_fclose)
// clang-format on

#define WAY_OUT "\n  fetch it again, or unpack it yourself"

typedef struct {
    FUNCTIONS(TW_POINTER)
    zip_t *archive;
} Zip;

static TwStatus open_zip(TwJob *job, TwBytes bytes, Zip *zip) {
    TW_TRY(TW_LOAD(job, TW_SONAME_zip, FUNCTIONS, zip));
    zip_error_t error;
    zip->zip_error_init(&error);
    zip_source_t *source = zip->zip_source_buffer_create(bytes.at, bytes.length, 0, &error);
    zip->archive = source ? zip->zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    if (!zip->archive) {
        tw_fail(job, "the list of contents at its end is damaged or cut off (%s)" WAY_OUT,
                zip->zip_error_strerror(&error));
        zip->zip_source_free(source);
    }
    zip->zip_error_fini(&error);
    return job->status;
}

TwStatus tw_zip_entries(TwJob *job, TwBytes archive, TwRecords *entries) {
    Zip zip;
    *entries = (TwRecords){0};
    TW_TRY(open_zip(job, archive, &zip));
    zip_stat_t entry;
    for (zip_int64_t i = 0; i < zip.zip_get_num_entries(zip.archive, 0) && job->status == TW_OK;
         i++) {
        if (zip.zip_stat_index(zip.archive, (zip_uint64_t)i, ZIP_FL_ENC_GUESS, &entry) != 0) {
            tw_fail(job, "entry %d: %s" WAY_OUT, (int)i + 1, zip.zip_strerror(zip.archive));
            break;
        }
        char size[24];
        tw_add_cell(job, entries, 0, entry.name, strlen(entry.name));
        tw_add_cell(job, entries, 1, size,
                    (size_t)snprintf(size, sizeof size, "%" PRIu64, entry.size));
        tw_end_row(job, entries, (int32_t)i + 1);
    }
    zip.zip_discard(zip.archive);
    return job->status;
}

/* One byte more is asked for, so that libzip reaches the end and checks the sum. */
static TwStatus unpack(TwJob *job, const Zip *zip, zip_file_t *file, size_t size,
                       TwBytes *content) {
    char *bytes = TW_NEW(job, char, size + 1);
    size_t done = 0;
    for (zip_int64_t read = 1; read > 0 && done <= size; done += (size_t)read) {
        TW_TRY(tw_poll(job));
        read = zip->zip_fread(file, bytes + done,
                              size + 1 - done < 1 << 20 ? size + 1 - done : 1 << 20);
        if (read < 0)
            return tw_fail(job, "it is damaged, by byte %zu" WAY_OUT, done + 1);
    }
    *content = (TwBytes){bytes, size};
    return done == size ? TW_OK
                        : tw_fail(job, "it is not of the size that the archive claims" WAY_OUT);
}

TwStatus tw_zip_entry(TwJob *job, TwBytes archive, uint64_t index, size_t most, TwBytes *content) {
    Zip zip;
    TW_TRY(open_zip(job, archive, &zip));
    zip_stat_t entry;
    zip_file_t *file = zip.zip_stat_index(zip.archive, index, 0, &entry) == 0
                           ? zip.zip_fopen_index(zip.archive, index, 0)
                           : NULL;
    if (!file)
        tw_fail(job, "it cannot be unpacked (%s)" WAY_OUT, zip.zip_strerror(zip.archive));
    else if (entry.size > most)
        tw_fail(job, "it is larger than the limit of %zu bytes", most);
    else
        unpack(job, &zip, file, (size_t)entry.size, content);
    if (file)
        zip.zip_fclose(file);
    zip.zip_discard(zip.archive);
    return job->status;
}
