/* The geometry of many regions, in flat arrays. */
#ifndef TW_GEOMETRY_SHAPES_H
#define TW_GEOMETRY_SHAPES_H

#include "base/job.h"
#include "base/random.h"
#include "geometry/point.h"

#include <string.h>

/* A ring does not repeat its first vertex, and may run either way. A hole belongs to the last
 * ring before it that is not a hole. A ring of one vertex is a point. */
typedef struct {
    int32_t first, count;
    bool hole;
} TwRing;

/* Shape i has the rings from first_ring[i] up to first_ring[i + 1], which may be none. */
typedef struct {
    int32_t count;
    int32_t *first_ring;
    TwRing *rings;
    TwPoints points;
} TwShapes;

#define TW_EACH_RING(shapes, shape, ring)                                    \
    for (const TwRing *ring = (shapes)->rings + (shapes)->first_ring[shape]; \
         (ring) < (shapes)->rings + (shapes)->first_ring[(shape) + 1]; (ring)++)

static inline TwPoints tw_ring_points(const TwShapes *shapes, const TwRing *ring) {
    return (TwPoints){shapes->points.at + ring->first, ring->count};
}

enum { TW_MAX_VERTICES = 50000000 };

/* Collects shapes ring by ring. All zeros is an empty one. */
typedef struct {
    TwList first_ring, rings, points;
} TwShapeBuilder;

/* Drops repeated vertices, and skips an empty ring. Fails on a coordinate out of range, and
 * beyond TW_MAX_VERTICES. */
TwStatus tw_add_ring(TwJob *job, TwShapeBuilder *builder, TwPoints ring, bool hole);
TwStatus tw_end_shape(TwJob *job, TwShapeBuilder *builder);
/* Adds one whole shape of others, and ends it. */
TwStatus tw_copy_shape(TwJob *job, TwShapeBuilder *builder, const TwShapes *from, int32_t shape);
TwStatus tw_built_shapes(TwJob *job, TwShapeBuilder *builder, TwShapes *shapes);

/* Positive if the ring runs anticlockwise. */
double tw_ring_area(TwPoints ring);
bool tw_ring_contains(TwPoints ring, TwPoint p);

/* NULL if the shape is empty. */
const TwRing *tw_largest_shell(const TwShapes *shapes, int32_t shape);

/* Of a shape without area, the centroid is the mean of its vertices; of an empty one, 0, 0. */
void tw_shape_moments(const TwShapes *shapes, int32_t shape, double *area, TwPoint *centroid);
TwPoint tw_shape_centroid(const TwShapes *shapes, int32_t shape);
TwBox tw_shape_bounds(const TwShapes *shapes, int32_t shape);
bool tw_shape_contains(const TwShapes *shapes, int32_t shape, TwPoint p);

static inline uint64_t tw_hash_point(TwPoint p) {
    double plain[2] = {p.x + 0.0, p.y + 0.0}; /* turns -0 into 0 */
    uint64_t bits[2];
    memcpy(bits, plain, sizeof bits);
    return tw_mix(bits[0] * 0x9E3779B97F4A7C15U + (bits[1] << 32 | bits[1] >> 32));
}

/* For each vertex, the index of the first one with exactly its coordinates. */
TwStatus tw_match_vertices(TwJob *job, TwPoints points, int32_t **first_equal);

/* x' = a x + b y + c, y' = d x + e y + f. */
typedef struct {
    double a, b, c, d, e, f;
} TwAffine;

static inline TwPoint tw_apply(TwAffine m, TwPoint p) {
    return (TwPoint){m.a * p.x + m.b * p.y + m.c, m.d * p.x + m.e * p.y + m.f};
}

#endif
