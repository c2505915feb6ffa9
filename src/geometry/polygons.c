/* Repair, interior points and hulls. */
#include "geometry/polygons.h"

#include "base/parallel.h"
#include "geometry/doubts.h"
#include "geometry/geos.h"

typedef struct {
    const TwShapes *shapes;
    TwShapeBuilder built;
    const bool *invalid;
    TwPoint *inside;
    TwPoints points;
    double reach, margin;
} Work;

static GEOSGeometry *make_valid(GEOSContextHandle_t context, const GEOSGeometry *geometry) {
    GEOSMakeValidParams *how = GEOSMakeValidParams_create_r(context);
    if (!how)
        return NULL;
    GEOSMakeValidParams_setMethod_r(context, how, GEOS_MAKE_VALID_STRUCTURE);
    GEOSMakeValidParams_setKeepCollapsed_r(context, how, 0);
    GEOSGeometry *valid = GEOSMakeValidWithParams_r(context, geometry, how);
    GEOSMakeValidParams_destroy_r(context, how);
    return valid;
}

/* A buffer's time grows with the square of the polygons. */
enum { CHECKED_TOGETHER = 256, MOST_BUFFERED = 2000 };

/* A share of a shape's area that a repair may lose. */
static const double SPECK = 1e-4;

typedef struct {
    const TwShapes *shapes;
    bool *invalid;
    int32_t first;
} Check;

static TwStatus check_shape(TwGeos *geos, const TwShapes *shapes, int32_t shape, bool *invalid) {
    TwDoubts doubts;
    TW_TRY(tw_find_doubts(geos->job, shapes, shape, &doubts));
    *invalid = doubts.invalid;
    if (doubts.invalid || doubts.count == 1)
        return TW_OK;
    TwShapes sets;
    TW_TRY(tw_split_by_doubts(geos->job, shapes, shape, &doubts, &sets));
    for (int32_t set = 1; set < sets.count && !*invalid; set++) {
        const GEOSGeometry *polygons = tw_geos_polygons(geos, &sets, &set, 1);
        *invalid = polygons && GEOSisValid_r(geos->context, polygons) != 1;
        tw_geos_release(geos, 0);
    }
    return geos->job->status;
}

static TwStatus check_some(TwGeos *geos, void *data) {
    const Check *check = data;
    for (int32_t i = check->first; i < check->first + CHECKED_TOGETHER && i < check->shapes->count;
         i++) {
        TwMark mark = tw_mark(geos->job);
        TW_TRY(check_shape(geos, check->shapes, i, &check->invalid[i]));
        tw_release(geos->job, mark);
        TW_TRY(tw_poll(geos->job));
    }
    return TW_OK;
}

static TwStatus check_task(TwJob *job, int32_t index, void *data) {
    Check check = *(const Check *)data;
    check.first = index * CHECKED_TOGETHER;
    return tw_with_geos(job, check_some, &check);
}

TwStatus tw_find_invalid(TwJob *job, const TwShapes *shapes, bool *invalid) {
    return tw_parallel(job, shapes->count / CHECKED_TOGETHER + 1, check_task,
                       &(Check){shapes, invalid, 0});
}

/* Takes out the places where a ring goes to a vertex and straight back. */
static TwPoints without_spikes(TwPoints ring, TwPoint *room) {
    TwPoints kept = {room, 0};
    for (int32_t i = 0; i < ring.count; i++) {
        if (kept.count >= 2 && tw_same(ring.at[i], kept.at[kept.count - 2]))
            kept.count--;
        else
            kept.at[kept.count++] = ring.at[i];
    }
    while (kept.count >= 3) { /* where it closes */
        if (tw_same(kept.at[0], kept.at[kept.count - 2]))
            kept.count -= 2;
        else if (tw_same(kept.at[1], kept.at[kept.count - 1]))
            kept = (TwPoints){kept.at + 1, kept.count - 2};
        else
            break;
    }
    return kept;
}

/* Rounded coordinates leave spikes, and rings without area. Most shapes have no other fault, and
 * GEOS takes far longer over them. */
static TwStatus tidy_shape(TwJob *job, const TwShapes *shapes, int32_t shape, TwShapes *tidy) {
    TwShapeBuilder builder = {0};
    bool has_shell = false;
    TW_EACH_RING(shapes, shape, ring) {
        TwPoint *room = TW_NEW(job, TwPoint, ring->count);
        TW_TRY(job->status);
        TwPoints kept = without_spikes(tw_ring_points(shapes, ring), room);
        if (!ring->hole)
            has_shell = kept.count >= 3;
        if (has_shell && kept.count >= 3)
            TW_TRY(tw_add_ring(job, &builder, kept, ring->hole));
    }
    TW_TRY(tw_end_shape(job, &builder));
    return tw_built_shapes(job, &builder, tidy);
}

/* A buffer of no width is several times as quick as make_valid, but it drops the loops that run the
 * wrong way round. Gives NULL unless those are specks, as rounding leaves them. */
static GEOSGeometry *without_twists(GEOSContextHandle_t context, const GEOSGeometry *polygons) {
    if (GEOSGetNumGeometries_r(context, polygons) > MOST_BUFFERED)
        return NULL;
    GEOSGeometry *buffered = GEOSBuffer_r(context, polygons, 0, 1);
    if (!buffered)
        return NULL;
    double before = 0, after = 0;
    GEOSArea_r(context, polygons, &before);
    GEOSArea_r(context, buffered, &after);
    /* GEOS 3.11 now and then leaves a polygon in another. */
    if (fabs(after - before) < SPECK * before &&
        (GEOSGetNumGeometries_r(context, polygons) == 1 || GEOSisValid_r(context, buffered) == 1))
        return buffered;
    GEOSGeom_destroy_r(context, buffered);
    return NULL;
}

/* Only the polygons that are in doubt go to GEOS, a few at a time. */
static TwStatus repair_shape(TwGeos *geos, const TwShapes *shapes, int32_t shape,
                             TwShapeBuilder *built) {
    TwJob *job = geos->job;
    TwShapes tidy, sets;
    TwDoubts doubts;
    TW_TRY(tidy_shape(job, shapes, shape, &tidy));
    TW_TRY(tw_find_doubts(job, &tidy, 0, &doubts));
    TW_TRY(tw_split_by_doubts(job, &tidy, 0, &doubts, &sets));
    int32_t before = built->rings.count;
    for (int32_t set = 1; set < sets.count; set++) {
        const GEOSGeometry *polygons = tw_geos_polygons(geos, &sets, &set, 1);
        TW_TRY(tw_poll(job));
        GEOSGeometry *valid = without_twists(geos->context, polygons);
        if (!valid)
            valid = make_valid(geos->context, polygons);
        TW_TRY(tw_geos_add_polygons(geos, tw_geos_keep(geos, valid), built));
        tw_geos_release(geos, 0);
    }
    if (built->rings.count == before && sets.first_ring[1] == 0) {
        TwPoint centroid = tw_shape_centroid(shapes, shape);
        TW_TRY(tw_add_ring(job, built, (TwPoints){&centroid, 1}, false));
    }
    return tw_copy_shape(job, built, &sets, 0);
}

static TwStatus repair_all(TwGeos *geos, void *data) {
    Work *work = data;
    for (int32_t i = 0; i < work->shapes->count; i++) {
        TW_TRY(tw_poll(geos->job));
        if (work->invalid[i])
            TW_TRY(repair_shape(geos, work->shapes, i, &work->built));
        else
            TW_TRY(tw_copy_shape(geos->job, &work->built, work->shapes, i));
    }
    return TW_OK;
}

TwStatus tw_repair(TwJob *job, const TwShapes *shapes, const bool *invalid, TwShapes *valid) {
    Work work = {.shapes = shapes, .invalid = invalid};
    TW_TRY(tw_with_geos(job, repair_all, &work));
    return tw_built_shapes(job, &work.built, valid);
}

/* Moves the centroid to the centre of the largest circle, unless it lies nearly as deep. In a long
 * shape that circle could be anywhere along it. */
static TwStatus deepen(TwGeos *geos, const GEOSGeometry *shape, double area, TwPoint *inside) {
    GEOSContextHandle_t context = geos->context;
    const GEOSGeometry *radius =
        tw_geos_keep(geos, GEOSMaximumInscribedCircle_r(context, shape, sqrt(area) / 100));
    const GEOSGeometry *rim = tw_geos_keep(geos, GEOSBoundary_r(context, shape));
    const GEOSGeometry *centroid = tw_geos_points(geos, (TwPoints){inside, 1});
    TW_TRY(geos->job->status);
    double deepest = 0, depth = 0;
    GEOSLength_r(context, radius, &deepest);
    GEOSDistance_r(context, rim, centroid, &depth);
    if (depth < 0.8 * deepest || GEOSContains_r(context, shape, centroid) != 1)
        GEOSCoordSeq_getXY_r(context, GEOSGeom_getCoordSeq_r(context, radius), 0, &inside->x,
                             &inside->y);
    return TW_OK;
}

/* Whether a point inside a shape is nearly as deep in it as in a disc of its area, or in the
 * narrowest strip along its nearest edge that holds it. */
static bool is_deep(const TwShapes *shapes, int32_t shape, double area, TwPoint p) {
    TwPoint out = {INFINITY, 0};
    TW_EACH_RING(shapes, shape, ring) {
        TwPoints at = tw_ring_points(shapes, ring);
        for (int32_t i = 0, j = at.count - 1; i < at.count; j = i++) {
            TwPoint step = tw_minus(tw_nearest_on_segment(at.at[j], at.at[i], p), p);
            out = tw_dot(step, step) < tw_dot(out, out) ? step : out;
        }
    }
    double depth2 = tw_dot(out, out), low = 0, high = 0;
    TW_EACH_RING(shapes, shape, ring) {
        TwPoints at = tw_ring_points(shapes, ring);
        for (int32_t i = 0; depth2 < 0.1 * area && i < at.count; i++) {
            low = tw_min(low, tw_dot(tw_minus(at.at[i], p), out));
            high = tw_max(high, tw_dot(tw_minus(at.at[i], p), out));
        }
    }
    return depth2 > 0.7 * (high - low) / 2 && tw_shape_contains(shapes, shape, p);
}

static TwStatus find_interior_points(TwGeos *geos, void *data) {
    Work *work = data;
    GEOSContextHandle_t context = geos->context;
    for (int32_t i = 0; i < work->shapes->count; i++) {
        double area;
        TwPoint *inside = &work->inside[i];
        tw_shape_moments(work->shapes, i, &area, inside);
        if (is_deep(work->shapes, i, area, *inside) && tw_poll(geos->job) == TW_OK)
            continue;
        const GEOSGeometry *shape = tw_geos_polygons(geos, work->shapes, &i, 1);
        TW_TRY(tw_report(geos->job, (double)i / work->shapes->count));
        /* In a sliver the search for the circle takes long, and can end outside. */
        TwBox box = tw_shape_bounds(work->shapes, i);
        if (area > 1e-4 * tw_distance2(box.low, box.high))
            TW_TRY(deepen(geos, shape, area, inside));
        if (area > 0 && !tw_shape_contains(work->shapes, i, *inside)) {
            const GEOSGeometry *point = tw_geos_keep(geos, GEOSPointOnSurface_r(context, shape));
            TW_TRY(geos->job->status);
            GEOSGeomGetX_r(context, point, &inside->x);
            GEOSGeomGetY_r(context, point, &inside->y);
        }
        tw_geos_release(geos, 0);
    }
    return TW_OK;
}

TwStatus tw_interior_points(TwJob *job, const TwShapes *shapes, TwPoint *inside) {
    return tw_with_geos(job, find_interior_points, &(Work){.shapes = shapes, .inside = inside});
}

static TwStatus find_hull(TwGeos *geos, void *data) {
    Work *work = data;
    const GEOSGeometry *points = tw_geos_points(geos, work->points);
    TW_TRY(geos->job->status);
    /* GEOS wants the reach as a share of the range of the triangulation's edges. Half the box's
     * longer side stands in for the longest of them. */
    TwBox box = tw_bounds(work->points);
    double longest = tw_max(box.high.x - box.low.x, box.high.y - box.low.y) / 2;
    GEOSGeometry *hull = work->reach < longest
                             ? GEOSConcaveHull_r(geos->context, points, work->reach / longest, 0)
                             : NULL;
    if (hull && GEOSisEmpty_r(geos->context, hull)) {
        GEOSGeom_destroy_r(geos->context, hull);
        hull = NULL;
    }
    /* Points on a line, or all but coincident, can defeat the triangulation. */
    const GEOSGeometry *core =
        tw_geos_keep(geos, hull ? hull : GEOSConvexHull_r(geos->context, points));
    TW_TRY(tw_poll(geos->job));
    return tw_geos_to_shape(geos,
                            tw_geos_keep(geos, GEOSBuffer_r(geos->context, core, work->margin, 4)),
                            work->points.at[0], &work->built);
}

TwStatus tw_hull(TwJob *job, TwPoints points, double reach, double margin, TwShapes *hull) {
    if (points.count == 0)
        return tw_fail(job, "a hull needs at least one point");
    Work work = {.points = points, .reach = reach, .margin = margin};
    TW_TRY(tw_with_geos(job, find_hull, &work));
    return tw_built_shapes(job, &work.built, hull);
}
