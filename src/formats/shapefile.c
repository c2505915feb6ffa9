/* ESRI shapefiles, by shapelib. */
#include "formats/shapefile.h"

#include <shapefil.h>
#include <string.h>

#define WAY_OUT "\n  copy all of the shapefile's parts again, or export it anew"

typedef struct {
    TwPoints points;
    double area;
    TwBox box;
    int32_t parent; /* the smallest ring around it, or -1 */
    bool hole;
} Ring;

/* shapelib would print it, and its calls tell us of the failure anyway. */
static void ignore(const char *message) {
    (void)message;
}

/* By a vote, since a hole may touch its shell at a vertex. */
static bool lies_in(const Ring *inner, const Ring *outer) {
    if (inner->area >= outer->area || tw_box_distance2(outer->box, inner->box.low) > 0 ||
        tw_box_distance2(outer->box, inner->box.high) > 0)
        return false;
    int votes = 0;
    for (int64_t k = 0; k < 5; k++) {
        const TwPoint *at = inner->points.at;
        int64_t i = k * inner->points.count / 5, next = (i + 1) % inner->points.count;
        votes += tw_ring_contains(outer->points, tw_times(tw_plus(at[i], at[next]), 0.5));
    }
    return votes >= 3;
}

/* The direction of rings is often wrong, so holes are told from shells by what lies around them. */
static TwStatus add_polygons(TwJob *job, Ring *rings, int32_t count, TwShapeBuilder *builder) {
    for (int32_t i = 0; i < count; i++) {
        for (int32_t j = 0; j < count; j++) {
            if (rings[i].points.count == 0 || !lies_in(&rings[i], &rings[j]))
                continue;
            rings[i].hole = !rings[i].hole;
            if (rings[i].parent < 0 || rings[j].area < rings[rings[i].parent].area)
                rings[i].parent = j;
        }
        TW_TRY(tw_poll(job));
    }
    for (int32_t i = 0; i < count; i++) {
        if (rings[i].hole && !rings[rings[i].parent].hole)
            continue;
        TW_TRY(tw_add_ring(job, builder, rings[i].points, false));
        for (int32_t j = 0; j < count && !rings[i].hole; j++)
            if (rings[j].hole && rings[j].parent == i)
                TW_TRY(tw_add_ring(job, builder, rings[j].points, true));
    }
    return TW_OK;
}

static TwStatus add_shape(TwJob *job, const SHPObject *object, TwShapeBuilder *builder) {
    int kind = object->nSHPType % 10; /* without Z and M */
    if (kind == SHPT_ARC || object->nSHPType == SHPT_MULTIPATCH)
        return tw_fail(job, "record %d: it is a %s, and a map needs polygons or points",
                       object->nShapeId + 1, kind == SHPT_ARC ? "line" : "3D surface");
    TwMark mark = tw_mark(job);
    TwPoint *at = TW_NEW(job, TwPoint, object->nVertices);
    Ring *rings = TW_NEW(job, Ring, object->nParts);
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
        TwPoints points = {at + object->panPartStart[i], end - object->panPartStart[i]};
        rings[i] = (Ring){points, fabs(tw_ring_area(points)), tw_bounds(points), -1, false};
    }
    TW_TRY(add_polygons(job, rings, parts, builder));
    TW_TRY(tw_end_shape(job, builder));
    tw_release(job, mark);
    return TW_OK;
}

static TwStatus add_row(TwJob *job, DBFHandle table, int record, TwRecords *records) {
    for (int field = 0; field < records->names.count; field++) {
        bool null = DBFIsAttributeNULL(table, record, field);
        const char *text = DBFReadStringAttribute(table, record, field);
        if (!text)
            return tw_fail(job, "record %d: the .dbf file ends too early" WAY_OUT, record + 1);
        TW_TRY(tw_add_cell(job, records, field, text, null ? 0 : strlen(text)));
    }
    return tw_end_row(job, records, record + 1);
}

static TwStatus read_all(TwJob *job, SHPHandle file, DBFHandle table, TwShapes *shapes,
                         TwRecords *records) {
    int count;
    SHPGetInfo(file, &count, NULL, NULL, NULL);
    if (DBFGetRecordCount(table) != count)
        return tw_fail(job, "it has %d shapes, but its .dbf file has %d records" WAY_OUT, count,
                       DBFGetRecordCount(table));
    for (int field = 0; field < DBFGetFieldCount(table); field++) {
        char name[XBASE_FLDNAME_LEN_READ + 1];
        DBFGetFieldInfo(table, field, name, NULL, NULL);
        TW_TRY(tw_add_column(job, records, name, strlen(name)));
    }
    TwShapeBuilder builder = {0};
    /* Started now, so that its lists outlive the marks that add_shape sets. */
    TW_TRY(tw_built_shapes(job, &builder, shapes));
    for (int record = 0; record < count; record++) {
        if (DBFIsRecordDeleted(table, record))
            continue;
        SHPObject *object = SHPReadObject(file, record);
        if (!object)
            return tw_fail(job, "record %d: its shape is damaged or cut off" WAY_OUT, record + 1);
        add_shape(job, object, &builder);
        SHPDestroyObject(object);
        TW_TRY(tw_report(job, (double)record / count));
        TW_TRY(add_row(job, table, record, records));
    }
    return tw_built_shapes(job, &builder, shapes);
}

TwStatus tw_read_shapefile(TwJob *job, const char *path, TwShapes *shapes, TwRecords *records,
                           const char **code_page) {
    SAHooks hooks;
    SASetupDefaultHooks(&hooks);
    hooks.Error = ignore;
    *records = (TwRecords){0};
    SHPHandle file = SHPOpenLL(path, "rb", &hooks);
    if (!file)
        return tw_fail(job, "it is not a shapefile, or it or its .shx file is damaged" WAY_OUT);
    DBFHandle table = DBFOpenLL(path, "rb", &hooks);
    if (table) {
        const char *claimed = DBFGetCodePage(table);
        *code_page = claimed ? tw_copy_text(job, claimed, strlen(claimed)) : NULL;
        read_all(job, file, table, shapes, records);
        DBFClose(table);
    } else {
        tw_fail(job, "its .dbf file is damaged" WAY_OUT);
    }
    SHPClose(file);
    return job->status;
}
