/* Equations 1 to 4 of McNeill and Hale, and their smoothing. */
#include "layout/deform.h"

#include "geometry/tree.h"
#include "layout/sparse.h"

#include <string.h>

enum { REPELLED = 7, FOLLOWED = 3, FEWEST_BASIS = 5, SAMPLES_EACH = 8, SUPPORT = 5 };

/* Taking the whole force would make two sites, or any graph of two colours, swing for ever. */
static const double DAMPING = 0.85, AT_REST = 1e-3;

/* Sites that coincide get a direction from their numbers. */
static TwPoint direction(TwPoints points, int32_t from, int32_t to) {
    TwPoint step = tw_minus(points.at[to], points.at[from]);
    double length = sqrt(tw_dot(step, step)), angle = 2.4 * ((double)from + to);
    return length > 1e-12 ? tw_times(step, 1 / length)
                          : tw_times((TwPoint){cos(angle), sin(angle)}, from < to ? 1 : -1);
}

static bool linked(const TwGraph *graph, int32_t a, int32_t b) {
    TW_EACH_EDGE(graph, a, edge) {
        if (graph->to[edge] == b)
            return true;
    }
    return false;
}

TwStatus tw_forces(TwJob *job, TwPoints sites, TwPoints original, const TwGraph *neighbours,
                   bool repel, TwPoint *forces) {
    TwMark mark = tw_mark(job);
    TwTree tree;
    if (repel)
        TW_TRY(tw_tree(job, sites, &tree));
    for (int32_t i = 0; i < sites.count; i++) {
        TwPoint sum = {0, 0};
        int32_t near[REPELLED], count = 0;
        TW_EACH_EDGE(neighbours, i, edge) {
            int32_t j = neighbours->to[edge];
            sum = tw_plus(sum,
                          tw_plus(tw_minus(sites.at[j], sites.at[i]), direction(original, j, i)));
            count++;
        }
        for (int k = repel ? tw_nearest(&tree, sites.at[i], REPELLED, near) : 0; k-- > 0;) {
            int32_t j = near[k];
            if (j == i || tw_distance2(sites.at[i], sites.at[j]) >= 1 || linked(neighbours, i, j))
                continue;
            sum = tw_plus(sum,
                          tw_plus(tw_minus(sites.at[j], sites.at[i]), direction(original, j, i)));
            count++;
        }
        forces[i] = tw_times(sum, count ? 1.0 / count : 0);
    }
    tw_release(job, mark);
    return tw_poll(job);
}

TwStatus tw_displace(TwJob *job, TwPoints sites, const TwGraph *neighbours, bool repel,
                     int32_t steps, double *rest) {
    TwPoints original = {TW_NEW(job, TwPoint, sites.count), sites.count};
    TwPoint *forces = TW_NEW(job, TwPoint, sites.count);
    TW_TRY(job->status);
    memcpy(original.at, sites.at, sizeof *sites.at * (size_t)sites.count);
    for (int32_t step = 0;; step++) {
        TW_TRY(tw_forces(job, sites, original, neighbours, repel && step >= steps / 2, forces));
        *rest = 0;
        for (int32_t i = 0; i < sites.count; i++)
            *rest = tw_max(*rest, sqrt(tw_dot(forces[i], forces[i])));
        if (step >= steps || (*rest < AT_REST && (!repel || step >= steps / 2)))
            return TW_OK;
        for (int32_t i = 0; i < sites.count; i++)
            sites.at[i] = tw_plus(sites.at[i], tw_times(forces[i], DAMPING));
        TW_TRY(tw_report(job, (double)step / steps));
    }
}

TwStatus tw_drag(TwJob *job, TwPoints vertices, TwPoints before, const TwPoint *after) {
    TwTree tree;
    TW_TRY(tw_tree(job, before, &tree));
    for (int32_t i = 0; i < vertices.count; i++) {
        int32_t near[FOLLOWED];
        TwPoint vertex = vertices.at[i], base = {0, 0}, away = {0, 0};
        int count = tw_nearest(&tree, vertex, FOLLOWED, near);
        double nearest = tw_max(tw_distance2(vertex, before.at[near[0]]), 1e-18), total = 0;
        for (int k = 0; k < count; k++) {
            double weight = exp(-tw_distance2(vertex, before.at[near[k]]) / (2 * nearest));
            base = tw_plus(base, tw_times(after[near[k]], weight));
            away = tw_plus(away, tw_times(tw_minus(vertex, before.at[near[k]]), weight));
            total += weight;
        }
        double length = tw_max(sqrt(tw_dot(away, away)) / total, 1e-9);
        away = tw_times(away, 1 / sqrt(length));
        vertices.at[i] = tw_times(tw_plus(base, away), 1 / total);
    }
    return tw_poll(job);
}

static double length_of(TwPoints ring) {
    double length = 0;
    for (int32_t i = 0, j = ring.count - 1; i < ring.count; j = i++)
        length += tw_distance(ring.at[i], ring.at[j]);
    return length;
}

static void resample(TwPoints ring, TwPoints even) {
    double spacing = length_of(ring) / even.count, passed = 0;
    for (int32_t i = 0, k = 0; k < even.count; i++) {
        TwPoint a = ring.at[i % ring.count], b = ring.at[(i + 1) % ring.count];
        double length = tw_distance(a, b);
        for (; k < even.count && (k * spacing <= passed + length || i >= ring.count); k++)
            even.at[k] = tw_plus(
                a, tw_times(tw_minus(b, a), length > 0 ? (k * spacing - passed) / length : 0));
        passed += length;
    }
}

/* A basis function, that many samples from its middle. Its deviation is the distance to the next.
 */
static double bump(int32_t samples) {
    return exp(-0.5 * samples * samples / (SAMPLES_EACH * SAMPLES_EACH));
}

static TwStatus smooth_ring(TwJob *job, TwPoints ring, int32_t basis, bool hole,
                            TwShapeBuilder *builder) {
    enum { REACH = SUPPORT * SAMPLES_EACH };
    TwPoints even = {TW_NEW(job, TwPoint, basis * SAMPLES_EACH), basis * SAMPLES_EACH};
    TwPoints weights = {TW_NEW(job, TwPoint, basis), basis};
    TwList normal = {0};
    double shape[2 * REACH + 1], overlap[2 * SUPPORT + 1] = {0};
    TW_TRY(job->status);
    resample(ring, even);
    for (int k = -REACH; k <= REACH; k++)
        shape[k + REACH] = bump(k);
    for (int apart = 0; apart <= 2 * SUPPORT; apart++)
        for (int k = apart * SAMPLES_EACH; k <= 2 * REACH; k++)
            overlap[apart] += shape[k] * shape[k - apart * SAMPLES_EACH];
    for (int32_t i = 0; i < basis; i++) {
        for (int k = -REACH; k <= REACH; k++) {
            TwPoint p = even.at[(i * SAMPLES_EACH + k + even.count) % even.count];
            weights.at[i] =
                tw_plus(weights.at[i], tw_times(tw_minus(p, ring.at[0]), shape[k + REACH]));
        }
        for (int apart = -2 * SUPPORT; apart <= 2 * SUPPORT; apart++)
            TW_TRY(
                TW_PUSH(job, &normal, TwEntry,
                        {i, (i + apart + 2 * basis) % basis, overlap[apart < 0 ? -apart : apart]}));
    }
    TW_TRY(tw_solve(job, &normal, weights));
    for (int32_t k = 0; k < even.count; k++)
        even.at[k] = ring.at[0];
    for (int32_t i = 0; i < basis; i++) {
        for (int k = -REACH; k <= REACH; k++) {
            TwPoint *p = &even.at[(i * SAMPLES_EACH + k + even.count) % even.count];
            *p = tw_plus(*p, tw_times(weights.at[i], shape[k + REACH]));
        }
    }
    return tw_add_ring(job, builder, even, hole);
}

TwStatus tw_smooth(TwJob *job, const TwShapes *shapes, int32_t basis, TwShapes *smooth) {
    TwShapeBuilder builder = {0};
    for (int32_t i = 0; i < shapes->count; i++) {
        double total = 1e-300;
        TW_EACH_RING(shapes, i, ring) {
            total += length_of(tw_ring_points(shapes, ring));
        }
        TW_EACH_RING(shapes, i, ring) {
            TwPoints points = tw_ring_points(shapes, ring);
            double share = tw_max(round(basis * length_of(points) / total), FEWEST_BASIS);
            TW_TRY(smooth_ring(job, points, (int32_t)share, ring->hole, &builder));
        }
        TW_TRY(tw_end_shape(job, &builder));
    }
    return tw_built_shapes(job, &builder, smooth);
}
