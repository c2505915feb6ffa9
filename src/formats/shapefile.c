/* ESRI shapefiles, by shapelib. */
#include "formats/shapefile.h"

#include "formats/dbase.h"
#include "geometry/nest.h"

#include <shapefil.h>
#include <string.h>

#define WAY_OUT "\n  copy all of the shapefile's parts again, or export it anew"

enum { HEADER = 100, RECORD_HEADER = 8 };

/* shapelib reads from memory through hooks. They get no context but a file's name, so the name is
 * the address of the parts. */
typedef struct {
    TwBytes bytes;
    size_t at;
} Part;

static SAFile open_part(const char *name, const char *access) {
    (void)access;
    void *address = NULL;
    char extension[4];
    if (sscanf(name, "%p.%3s", &address, extension) != 2)
        return NULL;
    const char *const extensions[] = {"shp", "shx", "dbf"};
    for (int i = 0; i < 3; i++)
        if (strcmp(extension, extensions[i]) == 0)
            return (SAFile)((Part *)address + i);
    return NULL;
}

static SAOffset read_part(void *into, SAOffset size, SAOffset count, SAFile file) {
    Part *part = (Part *)file;
    size_t left = part->at < part->bytes.length ? part->bytes.length - part->at : 0;
    count = size == 0 ? 0 : count < left / size ? count : left / size;
    if (count > 0)
        memcpy(into, part->bytes.at + part->at, size * count);
    part->at += size * count;
    return count;
}

static SAOffset seek_part(SAFile file, SAOffset offset, int whence) {
    Part *part = (Part *)file;
    part->at = offset + (whence == SEEK_END   ? part->bytes.length
                         : whence == SEEK_CUR ? part->at
                                              : 0);
    return 0;
}

static SAOffset tell_part(SAFile file) {
    return ((Part *)file)->at;
}

static int close_part(SAFile file) {
    (void)file;
    return 0;
}

/* shapelib would print it, and its calls tell us of the failure anyway. */
static void ignore(const char *message) {
    (void)message;
}

static uint32_t big_endian(const char *at) {
    const unsigned char *b = (const unsigned char *)at;
    return (uint32_t)b[0] << 24 | (uint32_t)b[1] << 16 | (uint32_t)b[2] << 8 | b[3];
}

static void set_big_endian(char *at, size_t value) {
    for (int i = 0; i < 4; i++)
        at[i] = (char)(value >> (24 - 8 * i));
}

/* What the .shx file would hold. shapelib can rebuild it too, but only beside the input. */
static TwStatus make_index(TwJob *job, TwBytes shp, TwBytes *shx) {
    TwList index = {0};
    if (shp.length < HEADER)
        return tw_fail(job, "it ends within its header" WAY_OUT);
    TW_TRY(tw_append(job, &index, shp.at, HEADER, 1));
    size_t end = 2 * (size_t)big_endian(shp.at + 24);
    for (size_t at = HEADER; at < end;) {
        char entry[RECORD_HEADER];
        size_t size =
            at + RECORD_HEADER <= shp.length ? 2 * (size_t)big_endian(shp.at + at + 4) : 0;
        if (size == 0 || at + RECORD_HEADER + size > shp.length)
            return tw_fail(job, "record %d: its shape is damaged or cut off" WAY_OUT,
                           (index.count - HEADER) / RECORD_HEADER + 1);
        set_big_endian(entry, at / 2);
        set_big_endian(entry + 4, size / 2);
        TW_TRY(tw_append(job, &index, entry, sizeof entry, 1));
        at += RECORD_HEADER + size;
    }
    set_big_endian((char *)index.items + 24, (size_t)index.count / 2);
    *shx = (TwBytes){index.items, (size_t)index.count};
    return TW_OK;
}

/* shapelib would allocate what an entry claims before it looks. */
static TwStatus check_index(TwJob *job, TwBytes shp, TwBytes shx) {
    if (shx.length < HEADER || 2 * (size_t)big_endian(shx.at + 24) > shx.length)
        return tw_fail(job,
                       "its .shx file ends too early, at byte %zu\n  copy it again, or remove it",
                       shx.length);
    for (size_t at = HEADER; at + RECORD_HEADER <= 2 * (size_t)big_endian(shx.at + 24);
         at += RECORD_HEADER)
        if (2 * ((size_t)big_endian(shx.at + at) + big_endian(shx.at + at + 4)) > shp.length)
            return tw_fail(job, "record %zu: its shape is damaged or cut off" WAY_OUT,
                           (at - HEADER) / RECORD_HEADER + 1);
    return TW_OK;
}

static TwStatus add_shape(TwJob *job, const SHPObject *object, TwShapeBuilder *builder) {
    int kind = object->nSHPType % 10; /* without Z and M */
    if (object->nSHPType != SHPT_NULL && object->nVertices == 0 && kind != SHPT_POLYGON &&
        kind != SHPT_MULTIPOINT && kind != SHPT_ARC)
        return tw_fail(job, "record %d: its shape is of no known type" WAY_OUT,
                       object->nShapeId + 1);
    if (kind == SHPT_ARC || object->nSHPType == SHPT_MULTIPATCH)
        return tw_fail(job, "record %d: it is a %s, and a map needs polygons or points",
                       object->nShapeId + 1, kind == SHPT_ARC ? "line" : "3D surface");
    TwMark mark = tw_mark(job);
    TwPoint *at = TW_NEW(job, TwPoint, object->nVertices);
    TwPoints *rings = TW_NEW(job, TwPoints, object->nParts);
    TW_TRY(job->status);
    for (int i = 0; i < object->nVertices; i++) {
        at[i] = (TwPoint){object->padfX[i], object->padfY[i]};
        if (!tw_in_range(at[i]))
            return tw_fail(job, "record %d: a coordinate is out of range" WAY_OUT,
                           object->nShapeId + 1);
        if (kind != SHPT_POLYGON)
            TW_TRY(tw_add_ring(job, builder, (TwPoints){at + i, 1}, false));
    }
    int parts = kind == SHPT_POLYGON && object->nVertices > 0 ? object->nParts : 0;
    for (int i = 0; i < parts; i++) {
        int end = i + 1 < parts ? object->panPartStart[i + 1] : object->nVertices;
        rings[i] = (TwPoints){at + object->panPartStart[i], end - object->panPartStart[i]};
    }
    /* The direction of rings, which should tell holes from shells, is often wrong. */
    if (parts > 0)
        TW_TRY(tw_add_nested(job, builder, rings, parts));
    TW_TRY(tw_end_shape(job, builder));
    tw_release(job, mark);
    return TW_OK;
}

static TwStatus read_all(TwJob *job, SHPHandle file, DBFHandle table, TwBytes dbf, TwShapes *shapes,
                         TwRecords *records) {
    int count = DBFGetRecordCount(table);
    if (file)
        SHPGetInfo(file, &count, NULL, NULL, NULL);
    if (DBFGetRecordCount(table) != count)
        return tw_fail(job, "it has %d shapes, but its .dbf file has %d records" WAY_OUT, count,
                       DBFGetRecordCount(table));
    TwDbase fields;
    TW_TRY(tw_dbase_columns(job, table, dbf, &fields, records));
    TwShapeBuilder builder = {0};
    /* Started now, so that its lists outlive the marks that add_shape sets. */
    TW_TRY(tw_built_shapes(job, &builder, shapes));
    for (int record = 0; record < count; record++) {
        if (DBFIsRecordDeleted(table, record))
            continue;
        SHPObject *object = file ? SHPReadObject(file, record) : NULL;
        if (file && !object)
            return tw_fail(job, "record %d: its shape is damaged or cut off" WAY_OUT, record + 1);
        if (object)
            add_shape(job, object, &builder);
        SHPDestroyObject(object);
        TW_TRY(tw_report(job, (double)record / count));
        TW_TRY(tw_dbase_row(job, &fields, record, records));
    }
    return tw_built_shapes(job, &builder, shapes);
}

TwStatus tw_read_shapefile(TwJob *job, TwShapefile given, TwShapes *shapes, TwRecords *records) {
    SAHooks hooks;
    SASetupDefaultHooks(&hooks);
    hooks.FOpen = open_part;
    hooks.FRead = read_part;
    hooks.FSeek = seek_part;
    hooks.FTell = tell_part;
    hooks.FClose = close_part;
    hooks.Error = ignore;
    *records = (TwRecords){0};
    if (given.shp.at && (given.shp.length < HEADER || big_endian(given.shp.at) != 9994))
        return tw_fail(job, "byte 1: this is not the header of a shapefile" WAY_OUT);
    if (given.shp.at)
        TW_TRY(given.shx.at ? check_index(job, given.shp, given.shx)
                            : make_index(job, given.shp, &given.shx));
    Part parts[] = {{given.shp, 0}, {given.shx, 0}, {given.dbf, 0}};
    char name[40];
    snprintf(name, sizeof name, "%p.shp", (void *)parts);
    SHPHandle file = given.shp.at ? SHPOpenLL(name, "rb", &hooks) : NULL;
    DBFHandle table = DBFOpenLL(name, "rb", &hooks);
    if (given.shp.at && !file)
        tw_fail(job, "the header of its .shx file is damaged\n  copy it again, or remove it");
    else if (!table)
        tw_fail(job, "the header of its .dbf file is damaged" WAY_OUT);
    else if (DBFGetRecordCount(table) > 0 &&
             (size_t)DBFGetRecordCount(table) >
                 given.dbf.length / (size_t)(table->nRecordLength > 0 ? table->nRecordLength : 1))
        tw_fail(job, "its .dbf file ends too early, at byte %zu" WAY_OUT, given.dbf.length);
    else
        read_all(job, file, table, given.dbf, shapes, records);
    if (table)
        DBFClose(table);
    if (file)
        SHPClose(file);
    return job->status;
}
