/* Unites shapes by dropping the edges that they share, and linking the rest into rings.
 *
 * With all shapes turned to have their inside on the left, those rings wind around each point as
 * often as shapes cover it. So if they make a valid polygon, that is the union. Where they do not,
 * because of an overlap or a vertex on only one side of a border, each half is tried, and GEOS
 * unites those. */
#include "geometry/doubts.h"
#include "geometry/edges.h"
#include "geometry/geos.h"
#include "geometry/nest.h"
#include "geometry/polygons.h"
#include "geometry/tree.h"

#include <stdlib.h>

enum { FEWEST_TO_HALVE = 8 };

typedef struct {
    const TwShapes *shapes;
    const TwPair *members; /* group and shape, sorted */
    int32_t groups, *across;
    int32_t *turn, turns; /* for each shape, the last try that it was in */
    TwShapeBuilder built;
} Work;

/* Edge k runs from point 2k to point 2k + 1. A vertex is the first point at its place. */
typedef struct {
    TwPoints ends;
    int32_t *vertex;
    int32_t *leaving, *next; /* lists of the unused edges from each vertex; an edge + 1 */
    TwList path;             /* of vertices */
    int32_t *place;          /* of each vertex on the path, + 1 */
    TwShapeBuilder rings;
} Rim;

/* Lists the ends of the edges that are left. Returns how many there were in all. */
static int32_t find_rim(TwJob *job, Work *work, const int32_t *which, int32_t count, TwList *ends) {
    int32_t all = 0;
    work->turns++;
    for (int32_t i = 0; i < count; i++)
        work->turn[which[i]] = work->turns;
    for (int32_t i = 0; i < count; i++) {
        TW_EACH_RING(work->shapes, which[i], ring) {
            TwPoints points = tw_ring_points(work->shapes, ring);
            bool back = (tw_ring_area(points) < 0) != ring->hole;
            for (int32_t end = 0, k = points.count - 1; end < points.count && points.count >= 3;
                 k = end++) {
                int32_t other = work->across[ring->first + k];
                if (other == TW_OUTSIDE || work->turn[other] != work->turns)
                    tw_append(job, ends,
                              (TwPoint[]){points.at[back ? end : k], points.at[back ? k : end]}, 2,
                              sizeof(TwPoint));
            }
            all += points.count;
        }
    }
    return all;
}

/* Takes the edge that turns furthest to the left, so that parts which touch stay apart. */
static int32_t take_edge(Rim *rim, int32_t vertex, TwPoint heading) {
    int32_t *best = &rim->leaving[vertex];
    double sharpest = -INFINITY;
    for (int32_t *link = best; *link && rim->next[rim->leaving[vertex] - 1];
         link = &rim->next[*link - 1]) {
        TwPoint way = tw_minus(rim->ends.at[2 * (size_t)*link - 1], rim->ends.at[vertex]);
        double turn = atan2(tw_cross(heading, way), tw_dot(heading, way));
        if (turn > sharpest) {
            sharpest = turn;
            best = link;
        }
    }
    int32_t edge = *best - 1;
    if (edge >= 0)
        *best = rim->next[edge];
    return edge;
}

/* Walks from a vertex, and cuts off a ring wherever it comes to one that it has passed. */
static bool walk(TwJob *job, Rim *rim, int32_t vertex, TwList *ring) {
    for (TwPoint heading = {0, 0}; job->status == TW_OK;) {
        const int32_t *path = rim->path.items;
        if (rim->place[vertex]) {
            int32_t first = rim->place[vertex] - 1;
            ring->count = 0;
            for (int32_t k = first; k < rim->path.count; k++) {
                TW_PUSH(job, ring, TwPoint, rim->ends.at[path[k]]);
                rim->place[path[k]] = 0;
            }
            tw_add_ring(job, &rim->rings, (TwPoints){ring->items, ring->count}, false);
            rim->path.count = first;
            if (first == 0)
                return true;
        }
        TW_PUSH(job, &rim->path, int32_t, vertex);
        rim->place[vertex] = rim->path.count;
        int32_t edge = take_edge(rim, vertex, heading);
        if (edge < 0)
            return false;
        heading = tw_minus(rim->ends.at[2 * edge + 1], rim->ends.at[vertex]);
        vertex = rim->vertex[2 * edge + 1];
    }
    return false;
}

/* Gives one shape, unless the edges do not close. */
static bool link_rim(TwJob *job, TwPoints ends, TwShapes *linked) {
    Rim rim = {ends, .leaving = TW_NEW(job, int32_t, ends.count),
               .next = TW_NEW(job, int32_t, ends.count / 2),
               .place = TW_NEW(job, int32_t, ends.count)};
    if (tw_match_vertices(job, ends, &rim.vertex) != TW_OK)
        return false;
    for (int32_t i = 0; i < ends.count; i += 2) {
        rim.next[i / 2] = rim.leaving[rim.vertex[i]];
        rim.leaving[rim.vertex[i]] = i / 2 + 1;
    }
    TwList ring = {0};
    for (int32_t vertex = 0; vertex < ends.count; vertex++)
        while (rim.leaving[vertex])
            if (!walk(job, &rim, vertex, &ring))
                return false;
    TwPoints *rings = TW_NEW(job, TwPoints, rim.rings.rings.count);
    const TwRing *found = rim.rings.rings.items;
    for (int32_t k = 0; rings && found && k < rim.rings.rings.count; k++)
        rings[k] = (TwPoints){(TwPoint *)rim.rings.points.items + found[k].first, found[k].count};
    TwShapeBuilder built = {0};
    return job->status == TW_OK &&
           tw_add_nested(job, &built, rings, rim.rings.rings.count) == TW_OK &&
           tw_end_shape(job, &built) == TW_OK && tw_built_shapes(job, &built, linked) == TW_OK;
}

static double summed_area(const Work *work, const int32_t *which, int32_t count) {
    double area, sum = 0;
    for (int32_t i = 0; i < count; i++) {
        tw_shape_moments(work->shapes, which[i], &area, &(TwPoint){0});
        sum += area;
    }
    return sum;
}

static bool is_union(TwGeos *geos, const Work *work, const int32_t *which, int32_t count,
                     const TwShapes *linked) {
    double area, sum = summed_area(work, which, count);
    TW_EACH_RING(linked, 0, ring) {
        if (ring->count < 3 || (tw_ring_area(tw_ring_points(linked, ring)) < 0) != ring->hole)
            return false;
    }
    tw_shape_moments(linked, 0, &area, &(TwPoint){0});
    if (!(fabs(area - sum) < 1e-10 * sum)) /* a shared edge had both shapes on one side */
        return false;
    if (tw_surely_valid(geos->job, linked, 0))
        return true;
    const GEOSGeometry *polygons = tw_geos_polygons(geos, linked, &(int32_t){0}, 1);
    return polygons && GEOSisValid_r(geos->context, polygons) == 1;
}

/* Sorts the shapes so that each half lies together. */
static TwStatus sort_by_place(TwJob *job, const TwShapes *shapes, const int32_t *which,
                              int32_t count, TwTree *tree) {
    TwPoints places = {TW_NEW(job, TwPoint, count), count};
    TW_TRY(job->status);
    for (int32_t i = 0; i < count; i++)
        places.at[i] = tw_box_centre(tw_shape_bounds(shapes, which[i]));
    TW_TRY(tw_tree(job, places, tree));
    for (int32_t i = 0; i < count; i++)
        tree->index[i] = which[tree->index[i]];
    return TW_OK;
}

static const GEOSGeometry *unite_halves(TwGeos *geos, Work *work, const int32_t *which,
                                        int32_t count);

/* Returns a kept geometry, or NULL with the union in `linked` or after failing the job. */
static const GEOSGeometry *unite(TwGeos *geos, Work *work, const int32_t *which, int32_t count,
                                 TwShapes *linked) {
    TwJob *job = geos->job;
    TwMark mark = tw_mark(job);
    TwList ends = {0};
    int32_t all = find_rim(job, work, which, count, &ends), left = ends.count / 2;
    bool share = count == 1 || left < 0.9 * all;
    if (tw_poll(job) == TW_OK && share && left > 0 &&
        link_rim(job, (TwPoints){ends.items, ends.count}, linked) &&
        is_union(geos, work, which, count, linked))
        return NULL;
    tw_release(job, mark);
    if (share && count >= FEWEST_TO_HALVE)
        return unite_halves(geos, work, which, count);
    const GEOSGeometry *parts = tw_geos_polygons(geos, work->shapes, which, count);
    return parts ? tw_geos_keep(geos, GEOSUnaryUnion_r(geos->context, parts)) : NULL;
}

static const GEOSGeometry *unite_halves(TwGeos *geos, Work *work, const int32_t *which,
                                        int32_t count) {
    TwMark mark = tw_mark(geos->job);
    int32_t kept = geos->owned.count;
    const GEOSGeometry *halves[2] = {0};
    TwTree tree = {0};
    sort_by_place(geos->job, work->shapes, which, count, &tree);
    for (int k = 0; k < 2 && geos->job->status == TW_OK; k++) {
        TwShapes linked;
        halves[k] = unite(geos, work, tree.index + (k ? count / 2 : 0), (count + k) / 2, &linked);
        if (!halves[k] && geos->job->status == TW_OK)
            halves[k] = tw_geos_polygons(geos, &linked, &(int32_t){0}, 1);
    }
    tw_release(geos->job, mark);
    if (geos->job->status != TW_OK)
        return NULL;
    GEOSGeometry *whole = GEOSUnion_r(geos->context, halves[0], halves[1]);
    tw_geos_release(geos, kept);
    return tw_geos_keep(geos, whole);
}

static bool holds_every_part(TwGeos *geos, const GEOSGeometry *united, const GEOSGeometry *parts) {
    GEOSContextHandle_t context = geos->context;
    const GEOSPreparedGeometry *prepared = GEOSPrepare_r(context, united);
    bool holds = prepared != NULL;
    for (int i = 0; holds && i < GEOSGetNumGeometries_r(context, parts); i++) {
        GEOSGeometry *inside = GEOSPointOnSurface_r(context, GEOSGetGeometryN_r(context, parts, i));
        holds = inside && GEOSPreparedIntersects_r(context, prepared, inside) == 1;
        if (inside)
            GEOSGeom_destroy_r(context, inside);
    }
    if (prepared)
        GEOSPreparedGeom_destroy_r(context, prepared);
    return holds;
}

/* Where corners differ in their last digits, GEOS 3.11 can lose a polygon or fill a hole without a
 * word. Its slower union on a fine grid cannot. */
static const GEOSGeometry *verified(TwGeos *geos, const Work *work, const int32_t *which,
                                    int32_t count, const GEOSGeometry *united) {
    double area = 0, sum = summed_area(work, which, count);
    GEOSArea_r(geos->context, united, &area);
    if (fabs(area - sum) <= 1e-9 * sum)
        return united;
    const GEOSGeometry *parts = tw_geos_polygons(geos, work->shapes, which, count);
    if (!parts || (area < sum && holds_every_part(geos, united, parts)))
        return united;
    TwBox box = tw_bounds(work->shapes->points);
    double reach = tw_max(tw_max(-box.low.x, box.high.x), tw_max(-box.low.y, box.high.y));
    return tw_geos_keep(geos,
                        GEOSUnaryUnionPrec_r(geos->context, parts, ldexp(1, ilogb(reach) - 40)));
}

static TwStatus dissolve_all(TwGeos *geos, void *data) {
    Work *work = data;
    TwJob *job = geos->job;
    int32_t *which = TW_NEW(job, int32_t, work->shapes->count), next = 0;
    tw_append(job, &geos->scratch, NULL, 0, sizeof(TwPoint)); /* so that it outlives the marks */
    for (int32_t group = 0; group < work->groups; group++) {
        TW_TRY(tw_report(job, (double)next / (work->shapes->count + 1)));
        int32_t count = 0;
        while (next < work->shapes->count && work->members[next].a == group)
            which[count++] = work->members[next++].b;
        if (count == 0)
            return tw_fail(job, "a group has no members");
        TwMark mark = tw_mark(job);
        TwShapes linked;
        const GEOSGeometry *united = unite(geos, work, which, count, &linked);
        if (united)
            united = verified(geos, work, which, count, united);
        TW_TRY(job->status);
        TW_TRY(united ? tw_geos_to_shape(geos, united, tw_shape_centroid(work->shapes, which[0]),
                                         &work->built)
                      : tw_copy_shape(job, &work->built, &linked, 0));
        tw_geos_release(geos, 0);
        tw_release(job, mark);
    }
    return TW_OK;
}

TwStatus tw_dissolve(TwJob *job, const TwShapes *shapes, const int32_t *group, int32_t groups,
                     TwShapes *united) {
    Work work = {.shapes = shapes, .groups = groups};
    TW_TRY(tw_built_shapes(job, &work.built, united)); /* so that its lists outlive the marks */
    TwMark mark = tw_mark(job);
    TwPair *members = TW_NEW(job, TwPair, shapes->count);
    work.members = members;
    work.across = TW_NEW(job, int32_t, shapes->points.count);
    work.turn = TW_NEW(job, int32_t, shapes->count);
    TW_TRY(job->status);
    for (int32_t i = 0; i < shapes->count; i++)
        members[i] = (TwPair){group[i], i};
    qsort(members, (size_t)shapes->count, sizeof *members, tw_compare_pairs);
    TW_TRY(tw_match_edges(job, shapes, work.across, NULL));
    TW_TRY(tw_with_geos(job, dissolve_all, &work));
    tw_release(job, mark);
    return tw_built_shapes(job, &work.built, united);
}
