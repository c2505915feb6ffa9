/* Constrained Delaunay triangulation. */
#ifndef TW_GEOMETRY_MESH_H
#define TW_GEOMETRY_MESH_H

#include "geometry/shapes.h"

/* Corners run anticlockwise. across[k] lies beyond the edge from corner k to the next, or is -1 at
 * the boundary. */
typedef struct {
    int32_t corner[3], across[3];
} TwTriangle;

typedef struct {
    TwPoints points; /* the shape's vertices, in their order, and then the sites */
    TwTriangle *triangles;
    int32_t count;
} TwMesh;

/* Triangulates the first shape, which must be valid, with the sites as further vertices. A site
 * that is outside the shape, on its boundary or on another vertex is in no triangle. */
TwStatus tw_mesh(TwJob *job, const TwShapes *shapes, TwPoints sites, TwMesh *mesh);

/* The triangle that holds a point, or -1 if the boundary is in the way from the given one. */
int32_t tw_walk_to(const TwMesh *mesh, int32_t from, TwPoint p);

TwPoint tw_circumcentre(const TwMesh *mesh, int32_t triangle);

#endif
