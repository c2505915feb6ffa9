/* Shapes grown or shrunk by a distance. */
#include "geometry/buffer.h"

#include "geometry/geos.h"

/* A circle of four times as many sides lacks 0.2% of its area. */
enum { QUADRANT_SEGMENTS = 16 };

typedef struct {
    const TwShapes *shapes;
    double distance;
    TwShapeBuilder built;
} Work;

static TwPoints vertices_of(const TwShapes *shapes, int32_t shape) {
    TwPoints vertices = {shapes->points.at, 0};
    TW_EACH_RING(shapes, shape, ring) {
        if (vertices.count == 0)
            vertices.at += ring->first;
        vertices.count += ring->count;
    }
    return vertices;
}

static TwStatus buffer_all(TwGeos *geos, void *data) {
    Work *work = data;
    for (int32_t i = 0; i < work->shapes->count; i++) {
        double area;
        TwPoint centroid;
        tw_shape_moments(work->shapes, i, &area, &centroid);
        const GEOSGeometry *shape = area > 0 ? tw_geos_polygons(geos, work->shapes, &i, 1)
                                             : tw_geos_points(geos, vertices_of(work->shapes, i));
        TW_TRY(tw_report(geos->job, (double)i / work->shapes->count));
        shape = tw_geos_keep(geos,
                             GEOSBuffer_r(geos->context, shape, work->distance, QUADRANT_SEGMENTS));
        TW_TRY(tw_geos_to_shape(geos, shape, centroid, &work->built));
        tw_geos_release(geos, 0);
    }
    return TW_OK;
}

TwStatus tw_buffer(TwJob *job, const TwShapes *shapes, double distance, TwShapes *buffered) {
    Work work = {.shapes = shapes, .distance = distance};
    TW_TRY(tw_with_geos(job, buffer_all, &work));
    return tw_built_shapes(job, &work.built, buffered);
}
