/* Queries a GeoPackage in memory, by SQLite. */
#include "formats/geopackage.h"

#include "base/library.h"

#include <sqlite3.h>
#include <stdio.h>
#include <string.h>

// clang-format off
#define FUNCTIONS(X) \
    X(sqlite3_open_v2) X(sqlite3_close) X(sqlite3_deserialize) X(sqlite3_db_config) \
    X(sqlite3_limit) X(sqlite3_progress_handler) X(sqlite3_prepare_v2) X(sqlite3_step) \
    X(sqlite3_finalize) X(sqlite3_errmsg) X(sqlite3_column_count) X(sqlite3_column_name) \
    X(sqlite3_column_type) X(sqlite3_column_blob) X(sqlite3_column_text) X(sqlite3_column_bytes) \
    X(sqlite3_column_double)
// clang-format on

enum { HEADER = 100, STEPS = 10000 };

typedef struct {
    FUNCTIONS(TW_POINTER)
    TwJob *job;
    sqlite3 *database;
    sqlite3_stmt *statement;
    int64_t steps_left; /* a view can be a program that never ends */
    size_t bytes_left;  /* or that makes much of little */
} Query;

static int on_progress(void *data) {
    Query *q = data;
    if ((q->steps_left -= STEPS) < 0)
        tw_fail(q->job, "its layer takes more work than the limit for a file of its size\n  export "
                        "the layer as a table, and not as a view");
    return tw_poll(q->job) != TW_OK;
}

static TwStatus damaged(const Query *q, int32_t row) {
    return tw_fail(
        q->job,
        "row %d: it is damaged, cut off, or no GeoPackage (%s)\n  copy it again, or export it anew",
        row, q->sqlite3_errmsg(q->database));
}

/* SQLite's own text for a real number has only 15 digits. */
static TwStatus add_real(Query *q, int k, TwRecords *records) {
    char text[32];
    int length = snprintf(text, sizeof text, "%.16e", q->sqlite3_column_double(q->statement, k));
    return tw_add_number(q->job, records, k - 1, text, (size_t)length);
}

static TwStatus add_row(Query *q, int32_t row, TwShapeBuilder *builder, TwRecords *records) {
    for (int k = 0; k <= records->names.count; k++) {
        int type = q->sqlite3_column_type(q->statement, k);
        const char *at = k ? (const char *)q->sqlite3_column_text(q->statement, k)
                           : q->sqlite3_column_blob(q->statement, k);
        size_t length = (size_t)q->sqlite3_column_bytes(q->statement, k);
        if (length > q->bytes_left)
            q->steps_left = 0;
        q->bytes_left -= length;
        if (q->steps_left == 0 && on_progress(q))
            return q->job->status;
        if (at && k == 0)
            TW_TRY(tw_add_blob(q->job, (TwBytes){at, length}, row, builder));
        else if (at && type == SQLITE_FLOAT)
            TW_TRY(add_real(q, k, records));
        else if (at && type == SQLITE_INTEGER)
            TW_TRY(tw_add_number(q->job, records, k - 1, at, length));
        else if (at && type != SQLITE_BLOB)
            TW_TRY(tw_add_cell(q->job, records, k - 1, at, length));
    }
    TW_TRY(tw_end_shape(q->job, builder));
    return tw_end_row(q->job, records, row);
}

static TwStatus run(Query *q, TwBytes file, const char *query, TwShapes *shapes,
                    TwRecords *records) {
    unsigned char *copy = (unsigned char *)tw_copy_text(q->job, file.at, file.length);
    TW_TRY(q->job->status);
    copy[18] = copy[19] = 1; /* no write-ahead log, which cannot be in memory */
    if (q->sqlite3_open_v2(":memory:", &q->database, SQLITE_OPEN_READWRITE, NULL) != SQLITE_OK)
        return tw_out_of_memory(q->job);
    q->sqlite3_db_config(q->database, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
    q->sqlite3_db_config(q->database, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    q->sqlite3_limit(q->database, SQLITE_LIMIT_LENGTH, (int)file.length);
    q->sqlite3_progress_handler(q->database, STEPS, on_progress, q);
    if (q->sqlite3_deserialize(q->database, "main", copy, (sqlite3_int64)file.length,
                               (sqlite3_int64)file.length,
                               SQLITE_DESERIALIZE_READONLY) != SQLITE_OK ||
        q->sqlite3_prepare_v2(q->database, query, -1, &q->statement, NULL) != SQLITE_OK ||
        !q->statement)
        return damaged(q, 1);
    for (int k = 1; k < q->sqlite3_column_count(q->statement); k++) {
        const char *name = q->sqlite3_column_name(q->statement, k);
        TW_TRY(name ? tw_add_column(q->job, records, name, strlen(name))
                    : tw_out_of_memory(q->job));
    }
    TwShapeBuilder builder = {0};
    TW_TRY(tw_built_shapes(q->job, &builder, shapes)); /* so that its lists outlive any marks */
    int step;
    while ((step = q->sqlite3_step(q->statement)) == SQLITE_ROW)
        TW_TRY(add_row(q, records->lines.count + 1, &builder, records));
    return step == SQLITE_DONE ? tw_built_shapes(q->job, &builder, shapes)
                               : damaged(q, records->lines.count + 1);
}

TwStatus tw_query_geopackage(TwJob *job, TwBytes file, const char *query, TwShapes *shapes,
                             TwRecords *records) {
    Query q = {.job = job,
               .steps_left = 1000000 + 20 * (int64_t)file.length,
               .bytes_left = 20 * file.length};
    *records = (TwRecords){.typed = true};
    if (file.length < HEADER || file.length > INT32_MAX ||
        memcmp(file.at, "SQLite format 3", 16) != 0)
        return tw_fail(
            job,
            "byte 1: this is not the header of a GeoPackage\n  copy it again, or export it anew");
    TW_TRY(TW_LOAD(job, TW_SONAME_sqlite3, FUNCTIONS, &q));
    run(&q, file, query, shapes, records);
    q.sqlite3_finalize(q.statement);
    q.sqlite3_close(q.database);
    return job->status;
}
