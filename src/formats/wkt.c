/* Well-known text, by GEOS. */
#include "formats/wkt.h"

#include "geometry/geos.h"

enum { DEEPEST = 16 };

typedef struct {
    const char *const *texts;
    int32_t count, done;
    TwShapeBuilder built;
    TwList ring;
} Reader;

/* GEOS sets no bound on nesting, and ignores whatever follows a geometry. */
static TwStatus check_brackets(TwJob *job, const char *text) {
    int depth = 0;
    for (const char *at = text; (at = strpbrk(at, "()")); at++) {
        depth += *at == '(' ? 1 : -1;
        if (depth > DEEPEST)
            return tw_fail(job, "the nesting is deeper than %d levels", DEEPEST);
        if (depth <= 0 && at[1 + strspn(at + 1, " \t\r\n")])
            return tw_fail(job, "more text follows its geometry: give each a row of its own");
    }
    if (depth > 0)
        return tw_fail(job, "its geometry is cut off, as Excel does after 32,767 characters\n"
                            "  export it anew, and do not save it from a spreadsheet");
    return TW_OK;
}

/* Of a ring or a point. */
static TwStatus add_ring(TwGeos *geos, Reader *r, const GEOSGeometry *ring, bool hole) {
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(geos->context, ring);
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(geos->context, sequence, &size);
    r->ring.count = 0;
    for (unsigned i = 0; i < size; i++) {
        TwPoint p;
        GEOSCoordSeq_getXY_r(geos->context, sequence, i, &p.x, &p.y);
        TW_TRY(TW_PUSH(geos->job, &r->ring, TwPoint, p));
    }
    return tw_add_ring(geos->job, &r->built, (TwPoints){r->ring.items, r->ring.count}, hole);
}

static TwStatus add_geometry(TwGeos *geos, Reader *r, const GEOSGeometry *geometry, bool member) {
    GEOSContextHandle_t context = geos->context;
    if (GEOSisEmpty_r(context, geometry))
        return TW_OK;
    switch (GEOSGeomTypeId_r(context, geometry)) {
    case GEOS_POINT:
        return add_ring(geos, r, geometry, false);
    case GEOS_POLYGON:
        TW_TRY(add_ring(geos, r, GEOSGetExteriorRing_r(context, geometry), false));
        for (int i = 0; i < GEOSGetNumInteriorRings_r(context, geometry); i++)
            TW_TRY(add_ring(geos, r, GEOSGetInteriorRingN_r(context, geometry, i), true));
        return TW_OK;
    case GEOS_MULTIPOINT:
    case GEOS_MULTIPOLYGON:
    case GEOS_GEOMETRYCOLLECTION:
        for (int i = 0; i < GEOSGetNumGeometries_r(context, geometry); i++)
            TW_TRY(add_geometry(geos, r, GEOSGetGeometryN_r(context, geometry, i), true));
        return TW_OK;
    default:
        /* A repair elsewhere often leaves stray lines beside a region's polygons. */
        return member ? TW_OK
                      : tw_fail(geos->job, "it is a line, and a map needs polygons or points");
    }
}

static TwStatus read_one(TwGeos *geos, Reader *r, GEOSWKTReader *parser, const char *text) {
    TW_TRY(check_brackets(geos->job, text));
    GEOSGeometry *geometry = GEOSWKTReader_read_r(geos->context, parser, text);
    if (!geometry)
        return tw_fail(geos->job, "this is not valid WKT (%.*s)\n  correct it, or export it anew",
                       (int)strcspn(geos->message, "\n"), geos->message);
    add_geometry(geos, r, geometry, false);
    GEOSGeom_destroy_r(geos->context, geometry);
    return tw_poll(geos->job);
}

static TwStatus read_all(TwGeos *geos, void *data) {
    Reader *r = data;
    GEOSWKTReader *parser = GEOSWKTReader_create_r(geos->context);
    if (!parser)
        return tw_out_of_memory(geos->job);
    for (; r->done < r->count; r->done++) {
        if (r->texts[r->done][0] && read_one(geos, r, parser, r->texts[r->done]) != TW_OK)
            break;
        if (tw_end_shape(geos->job, &r->built) != TW_OK)
            break;
    }
    GEOSWKTReader_destroy_r(geos->context, parser);
    return geos->job->status;
}

TwStatus tw_read_wkt(TwJob *job, const char *const *texts, int32_t count, TwShapes *shapes,
                     int32_t *done) {
    Reader reader = {.texts = texts, .count = count};
    tw_with_geos(job, read_all, &reader);
    *done = reader.done;
    TW_TRY(job->status);
    return tw_built_shapes(job, &reader.built, shapes);
}
