/* Building shapes, and their plain measurements. */
#include "geometry/shapes.h"

TwStatus tw_add_ring(TwJob *job, TwShapeBuilder *builder, TwPoints ring, bool hole) {
    while (ring.count > 1 && tw_same(ring.at[0], ring.at[ring.count - 1]))
        ring.count--;
    if (ring.count == 0)
        return TW_OK;
    if (ring.count > TW_MAX_VERTICES - builder->points.count)
        return tw_fail(job, "it has more than the limit of 50,000,000 vertices: simplify it first");
    int32_t first = builder->points.count, kept = 0;
    TW_TRY(tw_append(job, &builder->points, ring.at, (size_t)ring.count, sizeof(TwPoint)));
    TwPoint *at = (TwPoint *)builder->points.items + first;
    for (int32_t i = 0; i < ring.count; i++) {
        if (!tw_in_range(at[i]))
            return tw_fail(job, "the coordinates %g, %g are out of range", at[i].x, at[i].y);
        if (kept == 0 || !tw_same(at[i], at[kept - 1]))
            at[kept++] = at[i];
    }
    builder->points.count = first + kept;
    return TW_PUSH(job, &builder->rings, TwRing, {first, kept, hole});
}

static TwStatus start(TwJob *job, TwShapeBuilder *builder) {
    return builder->first_ring.count ? TW_OK : TW_PUSH(job, &builder->first_ring, int32_t, 0);
}

TwStatus tw_end_shape(TwJob *job, TwShapeBuilder *builder) {
    TW_TRY(start(job, builder));
    return TW_PUSH(job, &builder->first_ring, int32_t, builder->rings.count);
}

TwStatus tw_copy_shape(TwJob *job, TwShapeBuilder *builder, const TwShapes *from, int32_t shape) {
    TW_EACH_RING(from, shape, ring) {
        TW_TRY(tw_add_ring(job, builder, tw_ring_points(from, ring), ring->hole));
    }
    return tw_end_shape(job, builder);
}

TwStatus tw_built_shapes(TwJob *job, TwShapeBuilder *builder, TwShapes *shapes) {
    TW_TRY(start(job, builder));
    /* Appending nothing makes sure that no array is NULL. */
    TW_TRY(tw_append(job, &builder->rings, NULL, 0, sizeof(TwRing)));
    TW_TRY(tw_append(job, &builder->points, NULL, 0, sizeof(TwPoint)));
    *shapes =
        (TwShapes){builder->first_ring.count - 1, builder->first_ring.items, builder->rings.items,
                   (TwPoints){builder->points.items, builder->points.count}};
    return TW_OK;
}

/* Sums the triangles that fan out from `origin`: their area, and that times their centroid. */
static double fan(TwPoints ring, TwPoint origin, TwPoint *moment) {
    double area = 0;
    *moment = (TwPoint){0, 0};
    for (int32_t i = 0, j = ring.count - 1; i < ring.count; j = i++) {
        TwPoint a = tw_minus(ring.at[j], origin), b = tw_minus(ring.at[i], origin);
        double triangle = tw_cross(a, b) / 2;
        area += triangle;
        *moment = tw_plus(*moment, tw_times(tw_plus(a, b), triangle / 3));
    }
    return area;
}

double tw_ring_area(TwPoints ring) {
    TwPoint moment;
    return ring.count < 3 ? 0 : fan(ring, ring.at[0], &moment);
}

const TwRing *tw_largest_shell(const TwShapes *shapes, int32_t shape) {
    const TwRing *largest = NULL;
    double most = -1;
    TW_EACH_RING(shapes, shape, ring) {
        double area = ring->hole ? -1 : fabs(tw_ring_area(tw_ring_points(shapes, ring)));
        largest = area > most ? ring : largest;
        most = tw_max(most, area);
    }
    return largest;
}

bool tw_ring_contains(TwPoints ring, TwPoint p) {
    bool inside = false;
    for (int32_t i = 0, j = ring.count - 1; i < ring.count; j = i++)
        inside ^= tw_passes_east_of(ring.at[j], ring.at[i], p);
    return inside;
}

static TwPoints shape_points(const TwShapes *shapes, int32_t shape) {
    if (shapes->first_ring[shape] == shapes->first_ring[shape + 1])
        return (TwPoints){NULL, 0};
    const TwRing *first = &shapes->rings[shapes->first_ring[shape]];
    const TwRing *last = &shapes->rings[shapes->first_ring[shape + 1] - 1];
    return (TwPoints){shapes->points.at + first->first, last->first + last->count - first->first};
}

void tw_shape_moments(const TwShapes *shapes, int32_t shape, double *area, TwPoint *centroid) {
    TwPoints all = shape_points(shapes, shape);
    TwPoint origin = all.count ? all.at[0] : (TwPoint){0, 0}, sum = {0, 0};
    *area = 0;
    TW_EACH_RING(shapes, shape, ring) {
        TwPoint moment = {0, 0};
        double part = ring->count < 3 ? 0 : fan(tw_ring_points(shapes, ring), origin, &moment);
        double sign = (part < 0) == ring->hole ? 1 : -1;
        if (part != 0) {
            *area += sign * part;
            sum = tw_plus(sum, tw_times(moment, sign));
        }
    }
    if (*area > 0) {
        *centroid = tw_plus(origin, (TwPoint){sum.x / *area, sum.y / *area});
        return;
    }
    *area = 0;
    *centroid = origin;
    for (int32_t i = 0; i < all.count; i++)
        *centroid = tw_plus(*centroid, tw_times(tw_minus(all.at[i], origin), 1.0 / all.count));
}

TwPoint tw_shape_centroid(const TwShapes *shapes, int32_t shape) {
    TwPoint centroid;
    tw_shape_moments(shapes, shape, &(double){0}, &centroid);
    return centroid;
}

TwBox tw_shape_bounds(const TwShapes *shapes, int32_t shape) {
    return tw_bounds(shape_points(shapes, shape));
}

bool tw_shape_contains(const TwShapes *shapes, int32_t shape, TwPoint p) {
    bool inside = false;
    TW_EACH_RING(shapes, shape, ring) {
        inside ^= tw_ring_contains(tw_ring_points(shapes, ring), p);
    }
    return inside;
}

TwStatus tw_match_vertices(TwJob *job, TwPoints points, int32_t **first_equal) {
    size_t size = 16;
    while (size < (size_t)points.count * 3 / 2)
        size *= 2;
    *first_equal = TW_NEW(job, int32_t, points.count);
    TwMark mark = tw_mark(job);
    int32_t *table = TW_NEW(job, int32_t, size); /* a vertex's index + 1 */
    TW_TRY(job->status);
    for (int32_t i = 0; i < points.count; i++) {
        if (i + 16 < points.count) /* a large map's table is not in the cache */
            __builtin_prefetch(&table[tw_hash_point(points.at[i + 16]) & (size - 1)]);
        size_t slot = tw_hash_point(points.at[i]) & (size - 1);
        while (table[slot] && !tw_same(points.at[table[slot] - 1], points.at[i]))
            slot = (slot + 1) & (size - 1);
        if (!table[slot])
            table[slot] = i + 1;
        (*first_equal)[i] = table[slot] - 1;
    }
    tw_release(job, mark);
    return tw_poll(job);
}
