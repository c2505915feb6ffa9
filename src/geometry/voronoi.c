/* Voronoi cells, clipped to an outline. */
#include "geometry/geos.h"
#include "geometry/polygons.h"
#include "geometry/tree.h"

typedef struct {
    TwPoints sites;
    const TwShapes *outline;
    TwShapeBuilder built;
} Work;

/* GEOS merges sites that coincide and can fail on ones that nearly do. So sites snap to a fine
 * grid, and those that then share a spot move out to a small circle around it. */
static TwStatus separate(TwJob *job, TwPoints points, double spacing, TwPoints *sites) {
    *sites = (TwPoints){TW_NEW(job, TwPoint, points.count), points.count};
    int32_t *sharing = TW_NEW(job, int32_t, points.count), *first;
    int32_t *placed = TW_NEW(job, int32_t, points.count);
    TW_TRY(job->status);
    for (int32_t i = 0; i < points.count; i++)
        sites->at[i] = (TwPoint){round(points.at[i].x / spacing), round(points.at[i].y / spacing)};
    TW_TRY(tw_match_vertices(job, *sites, &first));
    for (int32_t i = 0; i < points.count; i++)
        sharing[first[i]]++;
    for (int32_t i = 0; i < points.count; i++) {
        double angle = 1 + 2 * TW_PI * placed[first[i]]++ / sharing[first[i]];
        TwPoint around = tw_plus(sites->at[i], (TwPoint){cos(angle) / 4, sin(angle) / 4});
        sites->at[i] = sharing[first[i]] > 1 ? tw_times(around, spacing) : points.at[i];
    }
    return TW_OK;
}

static TwStatus clip(TwGeos *geos, Work *work, const GEOSGeometry *const *cells) {
    GEOSContextHandle_t context = geos->context;
    const GEOSGeometry *outline = tw_geos_polygons(geos, work->outline, &(int32_t){0}, 1);
    TW_TRY(geos->job->status);
    const GEOSPreparedGeometry *prepared = GEOSPrepare_r(context, outline);
    if (!prepared)
        return tw_out_of_memory(geos->job);
    int32_t kept = geos->owned.count, count = work->sites.count;
    for (int32_t i = 0; i < count && tw_report(geos->job, (double)i / count) == TW_OK; i++) {
        const GEOSGeometry *cell =
            cells[i] ? cells[i] : tw_geos_polygons(geos, work->outline, NULL, 0);
        if (cell && GEOSPreparedContainsProperly_r(context, prepared, cell) != 1)
            cell = tw_geos_keep(geos, GEOSIntersection_r(context, cell, outline));
        tw_geos_to_shape(geos, cell, work->sites.at[i], &work->built);
        tw_geos_release(geos, kept);
    }
    GEOSPreparedGeom_destroy_r(context, prepared);
    return geos->job->status;
}

static TwStatus find_cells(TwGeos *geos, void *data) {
    Work *work = data;
    TwJob *job = geos->job;
    const GEOSGeometry **cells = TW_NEW(job, const GEOSGeometry *, work->sites.count);
    const GEOSGeometry *sites = tw_geos_points(geos, work->sites);
    const GEOSGeometry *frame = tw_geos_rectangle(geos, tw_shape_bounds(work->outline, 0));
    TwTree tree;
    TW_TRY(tw_tree(job, work->sites, &tree));
    const GEOSGeometry *diagram =
        tw_geos_keep(geos, GEOSVoronoiDiagram_r(geos->context, sites, frame, 0, 0));
    TW_TRY(job->status);
    /* Cells come in no order. They are convex, so a cell's centroid is nearest to its own site. */
    for (int i = 0; i < GEOSGetNumGeometries_r(geos->context, diagram); i++) {
        const GEOSGeometry *cell = GEOSGetGeometryN_r(geos->context, diagram, i);
        const GEOSGeometry *centroid = tw_geos_keep(geos, GEOSGetCentroid_r(geos->context, cell));
        TW_TRY(tw_poll(job));
        TwPoint p;
        int32_t site;
        if (GEOSGeomGetX_r(geos->context, centroid, &p.x) == 1 &&
            GEOSGeomGetY_r(geos->context, centroid, &p.y) == 1 && tw_nearest(&tree, p, 1, &site))
            cells[site] = cell;
    }
    return clip(geos, work, cells);
}

TwStatus tw_voronoi(TwJob *job, TwPoints points, const TwShapes *outline, TwShapes *cells) {
    TwBox box = outline->count ? tw_shape_bounds(outline, 0) : TW_EMPTY_BOX;
    if (!(box.low.x < box.high.x && box.low.y < box.high.y))
        return tw_fail(job, "the outline has no area");
    Work work = {.outline = outline};
    TW_TRY(separate(job, points, 1e-6 * tw_distance(box.low, box.high), &work.sites));
    if (points.count == 1)
        TW_TRY(tw_copy_shape(job, &work.built, outline, 0));
    else if (points.count > 1)
        TW_TRY(tw_with_geos(job, find_cells, &work));
    return tw_built_shapes(job, &work.built, cells);
}
