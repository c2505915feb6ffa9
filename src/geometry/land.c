/* Solid outlines, and the parts of shapes that matter. */
#include "geometry/land.h"

#include "geometry/boxes.h"
#include "geometry/geos.h"
#include "geometry/scan.h"

enum { SEA_SAMPLES = 32, MOST_VERTICES = 1 << 24, GROWN_TOGETHER = 64 };

typedef struct {
    const TwShapes *shapes;
    double margin, tolerance;
    bool fills;
    TwShapeBuilder built;
} Work;

/* GEOS's buffer compares each polygon with all the others, and its union does not. */
static const GEOSGeometry *grow(TwGeos *geos, const GEOSGeometry *shape, double margin) {
    int count = GEOSGetNumGeometries_r(geos->context, shape);
    if (count <= GROWN_TOGETHER)
        return tw_geos_keep(geos, GEOSBuffer_r(geos->context, shape, margin, 1));
    int32_t before = geos->owned.count;
    for (int i = 0; i < count && tw_poll(geos->job) == TW_OK; i++) {
        const GEOSGeometry *polygon = GEOSGetGeometryN_r(geos->context, shape, i);
        tw_geos_keep(geos, GEOSBuffer_r(geos->context, polygon, margin, 1));
    }
    const GEOSGeometry *grown = tw_geos_collect(geos, GEOS_GEOMETRYCOLLECTION, before);
    return grown ? tw_geos_keep(geos, GEOSUnaryUnion_r(geos->context, grown)) : NULL;
}

static TwStatus make_solid(TwGeos *geos, void *data) {
    Work *work = data;
    GEOSContextHandle_t context = geos->context;
    for (int32_t i = 0; i < work->shapes->count; i++) {
        double area;
        TwPoint centroid;
        tw_shape_moments(work->shapes, i, &area, &centroid);
        const GEOSGeometry *shape = area > 0 ? tw_geos_polygons(geos, work->shapes, &i, 1)
                                             : tw_geos_points(geos, (TwPoints){&centroid, 1});
        TW_TRY(tw_poll(geos->job));
        shape = grow(geos, shape, work->margin);
        if (shape && work->fills)
            shape = tw_geos_filled(geos, shape);
        if (shape && work->tolerance > 0)
            shape =
                tw_geos_keep(geos, GEOSTopologyPreserveSimplify_r(context, shape, work->tolerance));
        TW_TRY(tw_geos_to_shape(geos, shape, centroid, &work->built));
        tw_geos_release(geos, 0);
    }
    return TW_OK;
}

TwStatus tw_solid(TwJob *job, const TwShapes *shapes, double margin, double tolerance,
                  TwShapes *solid) {
    Work work = {.shapes = shapes, .margin = margin, .tolerance = tolerance, .fills = true};
    TW_TRY(tw_with_geos(job, make_solid, &work));
    return tw_built_shapes(job, &work.built, solid);
}

TwStatus tw_widen(TwJob *job, const TwShapes *shapes, double margin, TwShapes *wider) {
    Work work = {.shapes = shapes, .margin = margin};
    TW_TRY(tw_with_geos(job, make_solid, &work));
    return tw_built_shapes(job, &work.built, wider);
}

static double gap_between(TwBox a, TwBox b) {
    return hypot(tw_max(tw_max(a.low.x - b.high.x, b.low.x - a.high.x), 0),
                 tw_max(tw_max(a.low.y - b.high.y, b.low.y - a.high.y), 0));
}

TwStatus tw_home_parts(TwJob *job, const TwShapes *shapes, double reach, double least,
                       TwShapes *home, bool *changed) {
    TwShapeBuilder builder = {0};
    *changed = false;
    for (int32_t i = 0; i < shapes->count; i++) {
        const TwRing *largest = tw_largest_shell(shapes, i);
        TwPoints main = largest ? tw_ring_points(shapes, largest) : (TwPoints){0};
        TwBox box = tw_bounds(main);
        double furthest = tw_max(reach * sqrt(fabs(tw_ring_area(main))), least);
        bool keep = true;
        TW_EACH_RING(shapes, i, ring) {
            TwPoints points = tw_ring_points(shapes, ring);
            keep = ring->hole ? keep : gap_between(box, tw_bounds(points)) <= furthest;
            *changed |= !keep;
            if (keep)
                TW_TRY(tw_add_ring(job, &builder, points, ring->hole));
        }
        TW_TRY(tw_end_shape(job, &builder));
    }
    return tw_built_shapes(job, &builder, home);
}

TwStatus tw_main_parts(TwJob *job, const TwShapes *shapes, double share, TwShapes *main) {
    TwShapeBuilder builder = {0};
    for (int32_t i = 0; i < shapes->count; i++) {
        const TwRing *largest = tw_largest_shell(shapes, i);
        double area;
        TwPoint centroid;
        tw_shape_moments(shapes, i, &area, &centroid);
        if (largest && area > 0 &&
            fabs(tw_ring_area(tw_ring_points(shapes, largest))) >= share * area) {
            TW_TRY(tw_add_ring(job, &builder, tw_ring_points(shapes, largest), false));
            TW_TRY(tw_end_shape(job, &builder));
        } else {
            TW_TRY(tw_copy_shape(job, &builder, shapes, i));
        }
    }
    return tw_built_shapes(job, &builder, main);
}

static bool holds_any(TwPoints ring, TwPoints sites) {
    TwBox box = tw_bounds(ring);
    for (int32_t i = 0; i < sites.count; i++)
        if (tw_box_distance2(box, sites.at[i]) == 0 && tw_ring_contains(ring, sites.at[i]))
            return true;
    return false;
}

static TwStatus add_dense_ring(TwJob *job, TwShapeBuilder *builder, TwPoints ring, double spacing) {
    TwList dense = {0};
    bool backwards = tw_ring_area(ring) < 0;
    for (int32_t i = 0; i < ring.count; i++) {
        int32_t from = backwards ? ring.count - 1 - i : i;
        TwPoint a = ring.at[from],
                b = ring.at[(from + (backwards ? ring.count - 1 : 1)) % ring.count];
        double pieces = tw_max(ceil(tw_distance(a, b) / spacing), 1);
        if (!(pieces + dense.count + builder->points.count < MOST_VERTICES))
            return tw_fail(job, "the boundary would need over %d vertices", MOST_VERTICES);
        for (int32_t k = 0; k < pieces; k++)
            TW_TRY(TW_PUSH(job, &dense, TwPoint, tw_plus(a, tw_times(tw_minus(b, a), k / pieces))));
    }
    return tw_add_ring(job, builder, (TwPoints){dense.items, dense.count}, false);
}

TwStatus tw_inhabited(TwJob *job, const TwShapes *shapes, TwPoints sites, double area,
                      double spacing, TwShapes *kept) {
    TwShapeBuilder builder = {0};
    const TwRing *largest = tw_largest_shell(shapes, 0);
    TW_EACH_RING(shapes, 0, ring) {
        TwPoints points = tw_ring_points(shapes, ring);
        if (!ring->hole &&
            (ring == largest || fabs(tw_ring_area(points)) > area || holds_any(points, sites)))
            TW_TRY(add_dense_ring(job, &builder, points, spacing));
        TW_TRY(tw_poll(job));
    }
    TW_TRY(tw_end_shape(job, &builder));
    return tw_built_shapes(job, &builder, kept);
}

static int32_t move_ashore(const TwShapes *shapes, TwPoint *p) {
    TwPoint best = *p;
    int32_t home = 0;
    double least = INFINITY;
    for (int32_t shape = 0; shape < shapes->count; shape++) {
        TW_EACH_RING(shapes, shape, ring) {
            const TwPoint *at = shapes->points.at + ring->first;
            for (int32_t i = 0, j = ring->count - 1; i < ring->count; j = i++) {
                TwPoint shore = tw_nearest_on_segment(at[j], at[i], *p);
                if (tw_distance2(shore, *p) < least) {
                    least = tw_distance2(shore, *p);
                    best = shore;
                    home = shape;
                }
            }
        }
    }
    *p = best;
    return home;
}

TwStatus tw_locate(TwJob *job, const TwShapes *shapes, TwPoints points, int32_t *home) {
    TwBox *boxes = TW_NEW(job, TwBox, shapes->count);
    TW_TRY(job->status);
    for (int32_t shape = 0; shape < shapes->count; shape++)
        boxes[shape] = tw_shape_bounds(shapes, shape);
    for (int32_t i = 0; i < points.count; i++) {
        home[i] = shapes->count - 1;
        while (home[i] >= 0 && !(tw_box_distance2(boxes[home[i]], points.at[i]) == 0 &&
                                 tw_shape_contains(shapes, home[i], points.at[i])))
            home[i]--;
        home[i] = home[i] < 0 ? move_ashore(shapes, &points.at[i]) : home[i];
        TW_TRY(tw_report(job, (double)i / points.count));
    }
    return TW_OK;
}

typedef struct {
    TwPoint from, to;
} Segment;

typedef struct {
    Segment *edges;
    TwTree tree;
    double reach;
    Segment asked;
} Rim;

static TwStatus index_rim(TwJob *job, const TwShapes *land, Rim *rim) {
    TwBox *boxes = TW_NEW(job, TwBox, land->points.count);
    rim->edges = TW_NEW(job, Segment, land->points.count);
    TW_TRY(job->status);
    int32_t count = 0;
    TW_EACH_RING(land, 0, ring) {
        const TwPoint *at = land->points.at + ring->first;
        for (int32_t i = 0, j = ring->count - 1; i < ring->count; j = i++) {
            boxes[count] = tw_segment_box(at[j], at[i]);
            rim->edges[count++] = (Segment){at[j], at[i]};
        }
    }
    return tw_box_tree(job, boxes, count, &rim->tree);
}

static bool straddles(Segment a, Segment b) {
    TwPoint along = tw_minus(b.to, b.from);
    return tw_cross(along, tw_minus(a.from, b.from)) * tw_cross(along, tw_minus(a.to, b.from)) < 0;
}

static bool has_end_near(Segment a, Segment b, double reach) {
    return tw_distance2(a.from, tw_nearest_on_segment(b.from, b.to, a.from)) <= reach * reach ||
           tw_distance2(a.to, tw_nearest_on_segment(b.from, b.to, a.to)) <= reach * reach;
}

static bool is_near_asked(void *data, int32_t edge) {
    const Rim *rim = data;
    Segment a = rim->asked, b = rim->edges[edge];
    return has_end_near(a, b, rim->reach) || has_end_near(b, a, rim->reach) ||
           (straddles(a, b) && straddles(b, a));
}

static bool is_coastal(Rim *rim, const TwShapes *regions, int32_t region) {
    TW_EACH_RING(regions, region, ring) {
        const TwPoint *at = regions->points.at + ring->first;
        for (int32_t i = 0, j = ring->count - 1; i < ring->count && ring->count >= 3; j = i++) {
            rim->asked = (Segment){at[j], at[i]};
            if (tw_visit_near(&rim->tree, tw_segment_box(at[j], at[i]), rim->reach, is_near_asked,
                              rim))
                return true;
        }
    }
    return false;
}

/* How far along a ray the ring is last met, or 0. */
static double last_crossing(TwPoints ring, TwPoint from, TwPoint direction) {
    double furthest = 0;
    for (int32_t i = 0, j = ring.count - 1; i < ring.count; j = i++) {
        TwPoint a = tw_minus(ring.at[j], from), b = tw_minus(ring.at[i], from);
        double side_a = tw_cross(direction, a), side_b = tw_cross(direction, b);
        if ((side_a > 0) != (side_b > 0))
            furthest = tw_max(
                furthest, tw_dot(direction,
                                 tw_plus(a, tw_times(tw_minus(b, a), side_a / (side_a - side_b)))));
    }
    return furthest;
}

static void look_around(const TwShapes *regions, int32_t region, const TwScan *land, double width,
                        double *sea) {
    const TwRing *shell = tw_largest_shell(regions, region), *end = shell + 1;
    while (end < regions->rings + regions->first_ring[region + 1] && end->hole)
        end++;
    int32_t span[] = {(int32_t)(shell - regions->rings), (int32_t)(end - regions->rings)};
    double area;
    TwPoint centre;
    tw_shape_moments(&(TwShapes){1, span, regions->rings, regions->points}, 0, &area, &centre);
    double reach = tw_min(sqrt(area), width) / 2;
    for (int bearing = 0; bearing < TW_BEARINGS; bearing++) {
        double angle = 2 * TW_PI * bearing / TW_BEARINGS;
        TwPoint direction = {cos(angle), sin(angle)};
        double edge = last_crossing(tw_ring_points(regions, shell), centre, direction);
        for (int k = 0; k < SEA_SAMPLES; k++) {
            TwPoint p =
                tw_plus(centre, tw_times(direction, edge + reach * (k + 0.5) / SEA_SAMPLES));
            sea[bearing] += tw_scan_contains(land, p) ? 0 : 1.0 / SEA_SAMPLES;
        }
    }
}

TwStatus tw_sea(TwJob *job, const TwShapes *regions, const TwShapes *land, double width,
                double reach, double *sea) {
    Rim rim = {.reach = reach};
    TwScan scan;
    TW_TRY(tw_scan(job, land, width / 128, &scan));
    TW_TRY(index_rim(job, land, &rim));
    for (int32_t i = 0; i < regions->count; i++) {
        if (is_coastal(&rim, regions, i))
            look_around(regions, i, &scan, width, sea + (size_t)i * TW_BEARINGS);
        TW_TRY(tw_poll(job));
    }
    return TW_OK;
}

static double share_on_rim(Rim *rim, const TwShapes *regions, int32_t region) {
    double on_rim = 0, all = 0;
    TW_EACH_RING(regions, region, ring) {
        const TwPoint *at = regions->points.at + ring->first;
        for (int32_t i = 0, j = ring->count - 1; i < ring->count; j = i++) {
            TwPoint middle = tw_times(tw_plus(at[j], at[i]), 0.5);
            double length = tw_distance(at[j], at[i]);
            rim->asked = (Segment){middle, middle};
            if (tw_visit_near(&rim->tree, (TwBox){middle, middle}, rim->reach, is_near_asked, rim))
                on_rim += length;
            all += length;
        }
    }
    return all > 0 ? on_rim / all : 1;
}

TwStatus tw_shore(TwJob *job, const TwShapes *regions, const TwShapes *land, double reach,
                  double *shore) {
    Rim rim = {.reach = reach};
    TW_TRY(index_rim(job, land, &rim));
    for (int32_t i = 0; i < regions->count; i++) {
        shore[i] = is_coastal(&rim, regions, i) ? tw_max(share_on_rim(&rim, regions, i), 1e-3) : 0;
        TW_TRY(tw_poll(job));
    }
    return TW_OK;
}
