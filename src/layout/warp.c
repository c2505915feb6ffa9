/* Turns regions and the sea around them into particles for a flow. */
#include "layout/warp.h"

#include "geometry/scan.h"
#include "geometry/tree.h"
#include "layout/correct.h"

enum {
    SEA_NEIGHBOURS = 6,
    MOST_CELLS = 640 * 640, /* of the finest blur's size, in the frame */
    MOST_SAMPLES = 1 << 20,
    DEEPEST_SEA = 10,
    MOST_HALVINGS = 10,
    ROUNDS_BEFORE_CORRECTIONS = 4
};

/* Of the map's size, on each side. */
static const double MARGIN = 0.3;

/* Particles in a square of the finest blur's size. */
static const double PER_BLUR = 5;

static const double GOLDEN = 0.6180339887498949;

typedef struct {
    TwWarp *warp;
    double mean;    /* weight */
    double quantum; /* the most that a particle weighs, in means */
    TwPoints sites; /* the centroids */
    TwTree tree;    /* of those */
    TwScan land;
    double least;    /* density of the sea */
    double coarsest; /* spacing of the sea's particles */
    TwList places, weights;
    int32_t *first; /* each region's first particle */
} Sampler;

static TwStatus add_particle(TwJob *job, Sampler *s, TwPoint at, double weight) {
    TW_TRY(TW_PUSH(job, &s->places, TwPoint, at));
    return TW_PUSH(job, &s->weights, double, weight);
}

static TwShapes one_shape(const TwShapes *shapes, int32_t shape, TwRing *rings, int32_t *span) {
    const TwRing *from = shapes->rings + shapes->first_ring[shape];
    int32_t count = shapes->first_ring[shape + 1] - shapes->first_ring[shape];
    int32_t low = from[0].first, high = from[count - 1].first + from[count - 1].count;
    for (int32_t i = 0; i < count; i++)
        rings[i] = (TwRing){from[i].first - low, from[i].count, from[i].hole};
    span[0] = 0;
    span[1] = count;
    return (TwShapes){1, span, rings, {shapes->points.at + low, high - low}};
}

/* Spreads points evenly along the stretches of a scan. Each is jittered within its share, or they
 * would line up from row to row. */
static void spread(const TwScan *scan, TwPoints points) {
    double spacing = scan->area / scan->step / points.count, passed = 0;
    int32_t next = 0;
    for (int32_t row = 0; row < scan->rows; row++) {
        for (int32_t i = scan->first[row]; i < scan->first[row + 1]; i += 2) {
            double length = scan->x[i + 1] - scan->x[i];
            for (; next < points.count; next++) {
                double along = (next + fmod(0.5 + next * GOLDEN, 1)) * spacing - passed;
                if (along > length)
                    break;
                points.at[next] =
                    (TwPoint){scan->x[i] + along, scan->box.low.y + (row + 0.5) * scan->step};
            }
            passed += length;
        }
    }
}

/* A region too thin to scan keeps all its particles at its centroid. */
static TwStatus sample_region(TwJob *job, Sampler *s, int32_t region, double area) {
    const TwShapes *regions = &s->warp->regions;
    double weight = s->warp->weights[region] / s->mean;
    int32_t count = (int32_t)tw_max(ceil(weight / s->quantum), 4), span[2];
    for (int32_t i = 0; i < count; i++)
        TW_TRY(add_particle(job, s, s->sites.at[region], weight / count));
    s->first[region + 1] = s->places.count;
    if (!(area > 0))
        return TW_OK;
    TwJob trial = tw_job(job->control, 1);
    TwRing *rings =
        TW_NEW(&trial, TwRing, regions->first_ring[region + 1] - regions->first_ring[region]);
    TwScan scan;
    if (rings) {
        TwShapes shape = one_shape(regions, region, rings, span);
        if (tw_scan(&trial, &shape, sqrt(area / count), &scan) == TW_OK)
            spread(&scan, (TwPoints){(TwPoint *)s->places.items + s->first[region], count});
    }
    tw_job_free(&trial);
    return trial.status == TW_NO_MEMORY ? tw_out_of_memory(job) : tw_poll(job);
}

/* The weight of the nearest regions, over the disc that holds their centroids. */
static double density_near(const Sampler *s, TwPoint p) {
    int32_t found[SEA_NEIGHBOURS];
    int count = tw_nearest(&s->tree, p, SEA_NEIGHBOURS, found);
    double weight = 0;
    for (int i = 0; i < count; i++)
        weight += s->warp->weights[found[i]] / s->mean;
    double reach2 = tw_distance2(p, s->sites.at[found[count - 1]]);
    return weight / (TW_PI * tw_max(reach2, pow(s->coarsest / 64, 2)));
}

typedef struct {
    TwPoint centre;
    int depth;
} Patch;

/* Quarters a square of the frame until its parts are light enough, and keeps those at sea. */
static TwStatus sample_sea(TwJob *job, Sampler *s, TwPoint centre) {
    Patch stack[3 * DEEPEST_SEA + 1] = {{centre, 0}};
    for (int count = 1; count > 0;) {
        Patch patch = stack[--count];
        double side = ldexp(s->coarsest, -patch.depth), density = s->least;
        if (!s->warp->even_sea)
            density = tw_max(density, density_near(s, patch.centre));
        if (density * side * side > 2 * s->quantum && patch.depth < DEEPEST_SEA) {
            for (int k = 0; k < 4; k++) {
                TwPoint shift = {k % 2 ? side / 4 : -side / 4, k / 2 ? side / 4 : -side / 4};
                stack[count++] = (Patch){tw_plus(patch.centre, shift), patch.depth + 1};
            }
        } else if (!tw_scan_contains(&s->land, patch.centre)) {
            TW_TRY(add_particle(job, s, patch.centre, density * side * side));
        }
    }
    return tw_poll(job);
}

/* That of the land, or where the regions are specks far apart, that of their centroids. */
static double usual_density(const Sampler *s) {
    double inverse = 0;
    for (int32_t i = 0; i < s->sites.count; i++)
        inverse += s->warp->weights[i] > 0 ? 1 / density_near(s, s->sites.at[i]) : 0;
    double area =
        s->warp->even_sea ? s->land.area : tw_max(s->land.area, tw_min(inverse, 20 * s->land.area));
    return s->sites.count / area;
}

static TwStatus sample(TwJob *job, Sampler *s, TwPoint *size) {
    TwWarp *warp = s->warp;
    double *areas = TW_NEW(job, double, s->sites.count);
    TW_TRY(job->status);
    for (int32_t i = 0; i < s->sites.count; i++)
        tw_shape_moments(&warp->regions, i, &areas[i], &s->sites.at[i]);
    TwBox box = tw_bounds(warp->regions.points);
    TwPoint extent = tw_minus(box.high, box.low);
    TW_TRY(tw_scan(job, &warp->regions, extent.y / (40 * sqrt(s->sites.count)), &s->land));
    TW_TRY(tw_tree(job, s->sites, &s->tree));
    for (int32_t i = 0; i < s->sites.count; i++)
        TW_TRY(sample_region(job, s, i, areas[i]));
    double margin = MARGIN * tw_max(sqrt(extent.x * extent.y), tw_max(extent.x, extent.y) / 2);
    s->coarsest = (tw_max(extent.x, extent.y) + 2 * margin) / 48;
    s->least = warp->sea * usual_density(s);
    int32_t columns = (int32_t)ceil((extent.x + 2 * margin) / s->coarsest - 1e-6);
    int32_t rows = (int32_t)ceil((extent.y + 2 * margin) / s->coarsest - 1e-6);
    *size = (TwPoint){columns * s->coarsest, rows * s->coarsest};
    warp->origin = tw_minus(tw_box_centre(box), tw_times(*size, 0.5));
    /* Specks in a wide, even sea must not get more particles than memory holds. */
    s->quantum = tw_max(s->quantum, s->least * size->x * size->y / MOST_SAMPLES);
    for (int32_t row = 0; row < rows; row++) {
        for (int32_t col = 0; col < columns; col++) {
            TwPoint centre = tw_times((TwPoint){col + 0.5, row + 0.5}, s->coarsest);
            TW_TRY(sample_sea(job, s, tw_plus(warp->origin, centre)));
        }
    }
    return TW_OK;
}

static TwParticle to_flow(const TwWarp *warp, TwPoint p) {
    p = tw_times(tw_minus(p, warp->origin), 1 / warp->width);
    return (TwParticle){(float)p.x, (float)p.y, 0};
}

static TwPoint from_flow(const TwWarp *warp, TwParticle particle) {
    return tw_plus(warp->origin, tw_times((TwPoint){particle.x, particle.y}, warp->width));
}

/* The finest scale that particles even out. Corrections do what is finer at less cost. */
static double particle_blur(const TwWarp *warp) {
    return warp->even_sea ? tw_max(warp->blur, tw_min(4 * warp->blur, 0.4)) : warp->blur;
}

/* Adds the stages that bring the polygons to their areas. They move the centres too. */
static TwStatus correct(TwJob *job, TwWarp *warp) {
    TwCorrection correction = {
        .weights = warp->weights, .blur = warp->blur, .rounds = warp->rounds};
    TW_TRY(tw_warp_refine(job, warp, &warp->regions, &correction.regions));
    TwPoints vertices = correction.regions.points;
    correction.count = vertices.count + warp->regions.count;
    TwParticle *particles = correction.particles = TW_NEW(job, TwParticle, correction.count);
    TW_TRY(job->status);
    for (int32_t i = 0; i < vertices.count; i++)
        particles[i] = to_flow(warp, vertices.at[i]);
    TwParticle *centres = particles + vertices.count;
    for (int32_t i = 0; i < warp->regions.count; i++)
        centres[i] = to_flow(warp, warp->centres[i]);
    TW_TRY(tw_correct(job, &correction, &warp->flow));
    for (int32_t i = 0; i < warp->regions.count; i++)
        warp->centres[i] = from_flow(warp, centres[i]);
    warp->unit = correction.unit * warp->width * warp->width;
    return TW_OK;
}

TwStatus tw_warp(TwJob *job, TwWarp *warp) {
    int32_t count = warp->regions.count;
    double blur = particle_blur(warp);
    Sampler s = {.warp = warp,
                 .quantum = tw_max(pow(blur, 2) / PER_BLUR, (double)count / MOST_SAMPLES),
                 .sites = {TW_NEW(job, TwPoint, count), count},
                 .first = TW_NEW(job, int32_t, count + 1)};
    for (int32_t i = 0; i < count; i++)
        s.mean += warp->weights[i] / count;
    if (!(s.mean > 0))
        return tw_fail(job, "no region has a weight above 0");
    TwPoint size;
    TW_TRY(sample(job, &s, &size));
    TwParticle *particles = TW_NEW(job, TwParticle, s.places.count);
    warp->centres = TW_NEW(job, TwPoint, count);
    TW_TRY(job->status);
    const double *weights = s.weights.items;
    double total = 0;
    for (int32_t i = 0; i < s.places.count; i++)
        total += weights[i];
    warp->width = sqrt(size.x * size.y / total);
    warp->unit = warp->width * warp->width / s.mean;
    for (int32_t i = 0; i < s.places.count; i++) {
        particles[i] = to_flow(warp, ((TwPoint *)s.places.items)[i]);
        particles[i].weight = (float)weights[i];
    }
    double cells = warp->even_sea ? MOST_CELLS / 4 : MOST_CELLS;
    int rounds = warp->even_sea ? ROUNDS_BEFORE_CORRECTIONS : warp->rounds;
    TW_TRY(tw_flow(job, particles, s.places.count, tw_times(size, 1 / warp->width),
                   tw_max(blur, sqrt(total / cells)), rounds, &warp->flow));
    for (int32_t region = 0; region < count; region++) {
        TwPoint sum = {0, 0};
        for (int32_t i = s.first[region]; i < s.first[region + 1]; i++)
            sum = tw_plus(sum, from_flow(warp, particles[i]));
        warp->centres[region] = tw_times(sum, 1.0 / (s.first[region + 1] - s.first[region]));
    }
    return warp->even_sea ? correct(job, warp) : TW_OK;
}

static TwPoint carried(const TwWarp *warp, TwPoint p) {
    TwParticle particle = to_flow(warp, p);
    tw_flow_carry(&warp->flow, 1, &particle, 1);
    return from_flow(warp, particle);
}

TwStatus tw_warp_points(TwJob *job, const TwWarp *warp, double share, TwPoints points) {
    enum { TOGETHER = 1024 };
    TwParticle particles[TOGETHER];
    for (int32_t first = 0; share > 0 && first < points.count; first += TOGETHER) {
        int32_t count = (int32_t)tw_min(points.count - first, TOGETHER);
        for (int32_t i = 0; i < count; i++)
            particles[i] = to_flow(warp, points.at[first + i]);
        tw_flow_carry(&warp->flow, share, particles, count);
        for (int32_t i = 0; i < count; i++)
            points.at[first + i] = from_flow(warp, particles[i]);
        TW_TRY(tw_poll(job));
    }
    return TW_OK;
}

typedef struct {
    TwPoint was, now;
    int halvings; /* of the edge that ends here */
} Vertex;

/* Adds an edge's start, and as many midpoints as make its pieces short and straight. */
static TwStatus refine_edge(TwJob *job, const TwWarp *warp, Vertex from, Vertex to, TwList *ring) {
    double tolerance = warp->blur * warp->width / 50;
    double longest = particle_blur(warp) * warp->width;
    Vertex stack[MOST_HALVINGS + 1] = {to};
    for (int count = 1; count > 0;) {
        Vertex *end = &stack[count - 1];
        double length = tw_max(tw_distance(from.now, end->now), tw_distance(from.was, end->was));
        if (end->halvings < MOST_HALVINGS && length > longest / 4) {
            Vertex middle = {tw_times(tw_plus(from.was, end->was), 0.5),
                             .halvings = end->halvings + 1};
            middle.now = carried(warp, middle.was);
            if (length > longest ||
                tw_distance(middle.now, tw_times(tw_plus(from.now, end->now), 0.5)) > tolerance) {
                end->halvings++;
                stack[count++] = middle;
                continue;
            }
        }
        TW_TRY(TW_PUSH(job, ring, TwPoint, from.was));
        from = stack[--count];
    }
    return TW_OK;
}

TwStatus tw_warp_refine(TwJob *job, const TwWarp *warp, const TwShapes *shapes, TwShapes *refined) {
    TwPoints now = {TW_NEW(job, TwPoint, shapes->points.count), shapes->points.count};
    TW_TRY(job->status);
    for (int32_t i = 0; i < now.count; i++)
        now.at[i] = shapes->points.at[i];
    TW_TRY(tw_warp_points(job, warp, 1, now));
    TwShapeBuilder builder = {0};
    TwList dense = {0};
    for (int32_t shape = 0; shape < shapes->count; shape++) {
        TW_EACH_RING(shapes, shape, ring) {
            dense.count = 0;
            for (int32_t i = 0; i < ring->count; i++) {
                int32_t a = ring->first + i, b = ring->first + (i + 1) % ring->count;
                TW_TRY(refine_edge(job, warp, (Vertex){shapes->points.at[a], now.at[a], 0},
                                   (Vertex){shapes->points.at[b], now.at[b], 0}, &dense));
            }
            TW_TRY(tw_add_ring(job, &builder, (TwPoints){dense.items, dense.count}, ring->hole));
            TW_TRY(tw_poll(job));
        }
        TW_TRY(tw_end_shape(job, &builder));
    }
    return tw_built_shapes(job, &builder, refined);
}
