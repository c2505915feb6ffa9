/* GEOS triangulates the polygons, but takes no points inside them. Those are inserted here, each
 * followed by Lawson's flips, which never touch the boundary. */
#include "geometry/mesh.h"

#include "base/graph.h"
#include "geometry/geos.h"
#include "geometry/tree.h"

#include <stdlib.h>

typedef struct {
    const TwShapes *shapes;
    TwList corners; /* of TwPoint: the shape's vertices, then three for each triangle */
} Work;

typedef struct {
    TwPair ends; /* ascending */
    int32_t triangle, side;
} Edge;

static TwStatus triangulate(TwGeos *geos, void *data) {
    Work *work = data;
    GEOSContextHandle_t context = geos->context;
    const GEOSGeometry *all = tw_geos_polygons(geos, work->shapes, &(int32_t){0}, 1);
    all = all ? tw_geos_keep(geos, GEOSConstrainedDelaunayTriangulation_r(context, all)) : NULL;
    TW_TRY(tw_poll(geos->job));
    for (int i = 0; i < GEOSGetNumGeometries_r(context, all); i++) {
        const GEOSGeometry *ring =
            GEOSGetExteriorRing_r(context, GEOSGetGeometryN_r(context, all, i));
        TwPoint p[3];
        for (unsigned k = 0; k < 3; k++) /* GEOS's run clockwise */
            GEOSCoordSeq_getXY_r(context, GEOSGeom_getCoordSeq_r(context, ring), 2 - k, &p[k].x,
                                 &p[k].y);
        TW_TRY(tw_append(geos->job, &work->corners, p, 3, sizeof *p));
    }
    return TW_OK;
}

static TwStatus link_triangles(TwJob *job, TwMesh *mesh) {
    Edge *edges = TW_NEW(job, Edge, 3 * (size_t)mesh->count);
    TW_TRY(job->status);
    for (int32_t i = 0; i < 3 * mesh->count; i++) {
        int32_t a = mesh->triangles[i / 3].corner[i % 3],
                b = mesh->triangles[i / 3].corner[(i + 1) % 3];
        edges[i] = (Edge){{a < b ? a : b, a < b ? b : a}, i / 3, i % 3};
        mesh->triangles[i / 3].across[i % 3] = -1;
    }
    qsort(edges, 3 * (size_t)mesh->count, sizeof *edges, tw_compare_pairs);
    for (int32_t i = 1; i < 3 * mesh->count; i++) {
        Edge a = edges[i - 1], b = edges[i];
        TwTriangle *one = &mesh->triangles[a.triangle], *other = &mesh->triangles[b.triangle];
        if (tw_compare_pairs(&a, &b) == 0 && one->corner[a.side] != other->corner[b.side] &&
            one->across[a.side] < 0) {
            one->across[a.side] = b.triangle;
            other->across[b.side] = a.triangle;
        }
    }
    return TW_OK;
}

/* Twice the signed area. */
static double turn(const TwMesh *mesh, int32_t a, int32_t b, int32_t c) {
    const TwPoint *at = mesh->points.at;
    return tw_cross(tw_minus(at[b], at[a]), tw_minus(at[c], at[a]));
}

/* Whether d is clearly inside the circle through a, b and c: ties would flip for ever. */
static bool encircles(const TwPoint *at, int32_t a, int32_t b, int32_t c, int32_t d) {
    TwPoint p = tw_minus(at[a], at[d]), q = tw_minus(at[b], at[d]), r = tw_minus(at[c], at[d]);
    double size = tw_dot(p, p) + tw_dot(q, q) + tw_dot(r, r);
    return tw_dot(p, p) * tw_cross(q, r) + tw_dot(q, q) * tw_cross(r, p) +
               tw_dot(r, r) * tw_cross(p, q) >
           1e-13 * size * size;
}

/* Stores a triangle, and points its neighbours back at it. */
static void put(TwMesh *mesh, int32_t index, TwTriangle triangle) {
    mesh->triangles[index] = triangle;
    for (int k = 0; k < 3; k++) {
        TwTriangle *other = triangle.across[k] < 0 ? NULL : &mesh->triangles[triangle.across[k]];
        for (int j = 0; other && j < 3; j++)
            if (other->corner[j] == triangle.corner[(k + 1) % 3] &&
                other->corner[(j + 1) % 3] == triangle.corner[k])
                other->across[j] = index;
    }
}

/* Returns the other triangle, if the edge was flipped, or -1. */
static int32_t flip_if_due(TwMesh *mesh, int32_t index, int side) {
    TwTriangle own = mesh->triangles[index];
    int32_t beyond = own.across[side];
    if (beyond < 0 || beyond == index)
        return -1;
    TwTriangle other = mesh->triangles[beyond];
    int32_t a = own.corner[side], b = own.corner[(side + 1) % 3], c = own.corner[(side + 2) % 3];
    int back = other.corner[0] == b ? 0 : other.corner[1] == b ? 1 : 2;
    int32_t d = other.corner[(back + 2) % 3];
    if (!encircles(mesh->points.at, a, b, c, d) || turn(mesh, c, a, d) <= 0 ||
        turn(mesh, d, b, c) <= 0)
        return -1;
    put(mesh, index,
        (TwTriangle){{c, a, d},
                     {own.across[(side + 2) % 3], other.across[(back + 1) % 3], beyond}});
    put(mesh, beyond,
        (TwTriangle){{d, b, c}, {other.across[(back + 2) % 3], own.across[(side + 1) % 3], index}});
    return beyond;
}

/* Flips the edges of the listed triangles, and those that this upsets, until none is due. */
static TwStatus settle(TwJob *job, TwMesh *mesh, TwList *pending) {
    for (int64_t left = 1000 * (int64_t)mesh->count; pending->count > 0 && left > 0; left--) {
        int32_t index = ((int32_t *)pending->items)[--pending->count], other = -1;
        for (int side = 0; side < 3 && other < 0; side++)
            other = flip_if_due(mesh, index, side);
        if (other >= 0)
            TW_TRY(tw_append(job, pending, (int32_t[]){index, other}, 2, sizeof index));
    }
    return tw_poll(job);
}

/* An edge of the triangle that has the point beyond it, or -1. */
static int way_out(const TwMesh *mesh, int32_t index, TwPoint p) {
    const TwTriangle *t = &mesh->triangles[index];
    for (int k = 0; k < 3; k++) {
        TwPoint a = mesh->points.at[t->corner[k]], b = mesh->points.at[t->corner[(k + 1) % 3]];
        double side = tw_cross(tw_minus(b, a), tw_minus(p, a));
        if (side < 0 || (side == 0 && t->across[k] < 0) || tw_same(a, p))
            return k;
    }
    return -1;
}

int32_t tw_walk_to(const TwMesh *mesh, int32_t from, TwPoint p) {
    for (int steps = 0; from >= 0 && steps < 1000; steps++) {
        int side = way_out(mesh, from, p);
        if (side < 0)
            return from;
        from = mesh->triangles[from].across[side];
    }
    return -1;
}

static int32_t locate(const TwMesh *mesh, TwPoint p) {
    int32_t found = tw_walk_to(mesh, mesh->count - 1, p);
    for (int32_t index = 0; found < 0 && index < mesh->count; index++)
        found = way_out(mesh, index, p) < 0 ? index : -1;
    return found;
}

static TwStatus insert_sites(TwJob *job, TwMesh *mesh, TwPoints sites, TwList *pending) {
    TwTree tree; /* in its order each site is near the last */
    TW_TRY(tw_tree(job, sites, &tree));
    for (int32_t i = 0; i < sites.count; i++) {
        int32_t p = mesh->points.count - sites.count + tree.index[i];
        int32_t home = locate(mesh, mesh->points.at[p]);
        if (home < 0)
            continue;
        TwTriangle old = mesh->triangles[home];
        int32_t made[] = {home, mesh->count, mesh->count + 1};
        mesh->count += 2;
        for (int k = 0; k < 3; k++)
            put(mesh, made[k],
                (TwTriangle){{old.corner[k], old.corner[(k + 1) % 3], p},
                             {old.across[k], made[(k + 1) % 3], made[(k + 2) % 3]}});
        TW_TRY(tw_append(job, pending, made, 3, sizeof *made));
        TW_TRY(settle(job, mesh, pending));
    }
    return TW_OK;
}

TwStatus tw_mesh(TwJob *job, const TwShapes *shapes, TwPoints sites, TwMesh *mesh) {
    Work work = {.shapes = shapes};
    int32_t vertices = shapes->points.count, *vertex;
    TW_TRY(tw_append(job, &work.corners, shapes->points.at, (size_t)vertices, sizeof(TwPoint)));
    TW_TRY(tw_with_geos(job, triangulate, &work));
    TW_TRY(tw_match_vertices(job, (TwPoints){work.corners.items, work.corners.count}, &vertex));
    int32_t count = (work.corners.count - vertices) / 3;
    work.corners.count = vertices;
    TW_TRY(tw_append(job, &work.corners, sites.at, (size_t)sites.count, sizeof(TwPoint)));
    *mesh = (TwMesh){{work.corners.items, work.corners.count},
                     TW_NEW(job, TwTriangle, (size_t)count + 2 * (size_t)sites.count),
                     0};
    TW_TRY(job->status);
    TwList pending = {0};
    for (const int32_t *c = vertex + vertices; count-- > 0; c += 3) {
        if (c[0] >= vertices || c[1] >= vertices || c[2] >= vertices)
            return tw_fail(job, "the boundary could not be triangulated");
        bool forwards = turn(mesh, c[0], c[1], c[2]) >
                        -1e-12 * tw_distance2(mesh->points.at[c[0]], mesh->points.at[c[1]]);
        TW_TRY(TW_PUSH(job, &pending, int32_t, mesh->count));
        mesh->triangles[mesh->count++] =
            (TwTriangle){.corner = {c[0], c[forwards ? 1 : 2], c[forwards ? 2 : 1]}};
    }
    TW_TRY(link_triangles(job, mesh));
    TW_TRY(settle(job, mesh, &pending));
    return insert_sites(job, mesh, sites, &pending);
}

TwPoint tw_circumcentre(const TwMesh *mesh, int32_t triangle) {
    const int32_t *corner = mesh->triangles[triangle].corner;
    TwPoint a = mesh->points.at[corner[0]];
    TwPoint b = tw_minus(mesh->points.at[corner[1]], a),
            c = tw_minus(mesh->points.at[corner[2]], a);
    double twice = 2 * tw_cross(b, c);
    if (fabs(twice) <= 1e-9 * (tw_dot(b, b) + tw_dot(c, c)))
        return tw_plus(a, tw_times(tw_plus(b, c), 1.0 / 3));
    return tw_plus(a, (TwPoint){(c.y * tw_dot(b, b) - b.y * tw_dot(c, c)) / twice,
                                (b.x * tw_dot(c, c) - c.x * tw_dot(b, b)) / twice});
}
