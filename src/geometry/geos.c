/* The bridge between our shapes and GEOS. */
#include "geometry/geos.h"

#include <stdio.h>

typedef GEOSGeometry *Geometry;

static void on_error(const char *message, void *data) {
    TwGeos *geos = data;
    snprintf(geos->message, sizeof geos->message, "%s", message);
}

TwStatus tw_with_geos(TwJob *job, TwGeosWork work, void *data) {
    TwGeos geos = {.job = job, .context = GEOS_init_r()};
    if (!geos.context)
        return tw_out_of_memory(job);
    GEOSContext_setErrorMessageHandler_r(geos.context, on_error, &geos);
    /* Allocated now, so that the list outlives any mark that the work sets. */
    if (tw_append(job, &geos.owned, NULL, 0, sizeof(Geometry)) == TW_OK)
        work(&geos, data);
    tw_geos_release(&geos, 0);
    GEOS_finish_r(geos.context);
    return job->status;
}

const GEOSGeometry *tw_geos_keep(TwGeos *geos, GEOSGeometry *geometry) {
    if (!geometry) {
        tw_poll(geos->job); /* Ctrl-C reaches GEOS too, and is the better reason */
        tw_fail(geos->job, "a geometry operation failed: %s", geos->message);
        return NULL;
    }
    int32_t before = geos->owned.count;
    TwStatus status = TW_PUSH(geos->job, &geos->owned, Geometry, geometry);
    if (geos->owned.count == before)
        GEOSGeom_destroy_r(geos->context, geometry);
    return status == TW_OK ? geometry : NULL;
}

void tw_geos_release(TwGeos *geos, int32_t count) {
    while (geos->owned.count > count)
        GEOSGeom_destroy_r(geos->context, ((Geometry *)geos->owned.items)[--geos->owned.count]);
}

/* Gives up the geometries kept after the first `count`, for a larger one that will own them. */
static Geometry *surrender(TwGeos *geos, int32_t count, unsigned *surrendered) {
    *surrendered = (unsigned)(geos->owned.count - count);
    geos->owned.count = count;
    return (Geometry *)geos->owned.items + count;
}

const GEOSGeometry *tw_geos_collect(TwGeos *geos, int type, int32_t after) {
    if (geos->job->status != TW_OK)
        return NULL;
    unsigned count;
    Geometry *parts = surrender(geos, after, &count);
    return tw_geos_keep(geos, GEOSGeom_createCollection_r(geos->context, type, parts, count));
}

static void keep_ring(TwGeos *geos, TwPoints ring) {
    GEOSCoordSequence *sequence = GEOSCoordSeq_create_r(geos->context, (unsigned)ring.count + 1, 2);
    for (int32_t i = 0; sequence && i <= ring.count; i++) {
        TwPoint p = ring.at[i < ring.count ? i : 0];
        GEOSCoordSeq_setXY_r(geos->context, sequence, (unsigned)i, p.x, p.y);
    }
    tw_geos_keep(geos, sequence ? GEOSGeom_createLinearRing_r(geos->context, sequence) : NULL);
}

static void keep_polygon(TwGeos *geos, const TwShapes *shapes, const TwRing *shell,
                         const TwRing *end) {
    int32_t before = geos->owned.count;
    for (const TwRing *ring = shell; ring == shell || (ring < end && ring->hole); ring++)
        if (ring->count >= 3)
            keep_ring(geos, tw_ring_points(shapes, ring));
    if (geos->job->status != TW_OK)
        return;
    unsigned count;
    Geometry *rings = surrender(geos, before, &count);
    tw_geos_keep(geos, GEOSGeom_createPolygon_r(geos->context, rings[0], rings + 1, count - 1));
}

const GEOSGeometry *tw_geos_polygons(TwGeos *geos, const TwShapes *shapes, const int32_t *which,
                                     int32_t count) {
    int32_t before = geos->owned.count;
    for (int32_t i = 0; i < count; i++) {
        TW_EACH_RING(shapes, which[i], ring) {
            if (!ring->hole && ring->count >= 3)
                keep_polygon(geos, shapes, ring, shapes->rings + shapes->first_ring[which[i] + 1]);
        }
    }
    return tw_geos_collect(geos, GEOS_MULTIPOLYGON, before);
}

const GEOSGeometry *tw_geos_points(TwGeos *geos, TwPoints points) {
    int32_t before = geos->owned.count;
    for (int32_t i = 0; i < points.count; i++)
        tw_geos_keep(geos,
                     GEOSGeom_createPointFromXY_r(geos->context, points.at[i].x, points.at[i].y));
    return tw_geos_collect(geos, GEOS_MULTIPOINT, before);
}

const GEOSGeometry *tw_geos_rectangle(TwGeos *geos, TwBox box) {
    return tw_geos_keep(geos, GEOSGeom_createRectangle_r(geos->context, box.low.x, box.low.y,
                                                         box.high.x, box.high.y));
}

const GEOSGeometry *tw_geos_filled(TwGeos *geos, const GEOSGeometry *polygons) {
    GEOSContextHandle_t context = geos->context;
    int32_t before = geos->owned.count;
    bool holes = false;
    for (int i = 0; i < GEOSGetNumGeometries_r(context, polygons); i++) {
        const GEOSGeometry *part = GEOSGetGeometryN_r(context, polygons, i);
        GEOSGeometry *shell = GEOSGeom_clone_r(context, GEOSGetExteriorRing_r(context, part));
        tw_geos_keep(geos, shell ? GEOSGeom_createPolygon_r(context, shell, NULL, 0) : NULL);
        holes |= GEOSGetNumInteriorRings_r(context, part) > 0;
    }
    const GEOSGeometry *shells = tw_geos_collect(geos, GEOS_MULTIPOLYGON, before);
    return shells && holes ? tw_geos_keep(geos, GEOSUnaryUnion_r(context, shells)) : shells;
}

static TwStatus add_ring(TwGeos *geos, const GEOSGeometry *ring, bool hole,
                         TwShapeBuilder *builder) {
    TwList *scratch = &geos->scratch;
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(geos->context, ring);
    unsigned size = 0;
    GEOSCoordSeq_getSize_r(geos->context, sequence, &size);
    scratch->count = 0;
    for (unsigned i = 0; i < size; i++) {
        TwPoint p;
        GEOSCoordSeq_getXY_r(geos->context, sequence, i, &p.x, &p.y);
        TW_TRY(TW_PUSH(geos->job, scratch, TwPoint, p));
    }
    return tw_add_ring(geos->job, builder, (TwPoints){scratch->items, scratch->count}, hole);
}

TwStatus tw_geos_add_polygons(TwGeos *geos, const GEOSGeometry *geometry, TwShapeBuilder *builder) {
    TW_TRY(geos->job->status);
    GEOSContextHandle_t context = geos->context;
    int type = GEOSGeomTypeId_r(context, geometry);
    if (type == GEOS_POLYGON) {
        TW_TRY(add_ring(geos, GEOSGetExteriorRing_r(context, geometry), false, builder));
        for (int i = 0; i < GEOSGetNumInteriorRings_r(context, geometry); i++)
            TW_TRY(add_ring(geos, GEOSGetInteriorRingN_r(context, geometry, i), true, builder));
    } else if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION) {
        for (int i = 0; i < GEOSGetNumGeometries_r(context, geometry); i++)
            TW_TRY(tw_geos_add_polygons(geos, GEOSGetGeometryN_r(context, geometry, i), builder));
    }
    return TW_OK;
}

TwStatus tw_geos_to_shape(TwGeos *geos, const GEOSGeometry *geometry, TwPoint otherwise,
                          TwShapeBuilder *builder) {
    int32_t rings = builder->rings.count;
    TW_TRY(tw_geos_add_polygons(geos, geometry, builder));
    if (builder->rings.count == rings)
        TW_TRY(tw_add_ring(geos->job, builder, (TwPoints){&otherwise, 1}, false));
    return tw_end_shape(geos->job, builder);
}
