/* Equations 1 to 4 of McNeill and Hale, and their smoothing. */
#include "layout/deform.h"

#include "geometry/tree.h"
#include "layout/sparse.h"

#include <string.h>

enum { REPELLED = 7, FEWEST_BASIS = 5, SAMPLES_EACH = 8, SUPPORT = 5 };

/* Who is near changes slowly, so it is looked up this often at most. */
enum { SEARCHES = 20 };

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

/* Another site, and where it wants this one to be, from itself. */
typedef struct {
    int32_t other;
    bool pulls; /* or else it acts only from within a step */
    TwPoint step;
} Spring;

/* Those of site i run from first[i] up to first[i + 1]. */
typedef struct {
    TwList all;
    int32_t *first;
} Springs;

static TwStatus find_springs(TwJob *job, TwPoints sites, TwPoints original,
                             const TwGraph *neighbours, bool repel, Springs *springs) {
    TwTree tree;
    *springs = (Springs){.first = TW_NEW(job, int32_t, (size_t)sites.count + 1)};
    TW_TRY(repel ? tw_tree(job, sites, &tree) : job->status);
    for (int32_t i = 0; i < sites.count; i++) {
        int32_t near[REPELLED];
        TW_EACH_EDGE(neighbours, i, edge) {
            int32_t j = neighbours->to[edge];
            TW_TRY(TW_PUSH(job, &springs->all, Spring, {j, true, direction(original, j, i)}));
        }
        for (int k = repel ? tw_nearest(&tree, sites.at[i], REPELLED, near) : 0; k-- > 0;)
            if (near[k] != i && !linked(neighbours, i, near[k]))
                TW_TRY(TW_PUSH(job, &springs->all, Spring,
                               {near[k], false, direction(original, near[k], i)}));
        springs->first[i + 1] = springs->all.count;
    }
    return tw_poll(job);
}

/* Returns the largest. */
static double add_up(TwPoints sites, const Springs *springs, TwPoint *forces) {
    const Spring *all = springs->all.items;
    double largest = 0;
    for (int32_t i = 0; i < sites.count; i++) {
        TwPoint sum = {0, 0};
        int32_t count = 0;
        for (int32_t k = springs->first[i]; all && k < springs->first[i + 1]; k++) {
            TwPoint apart = tw_minus(sites.at[all[k].other], sites.at[i]);
            if (all[k].pulls || tw_dot(apart, apart) < 1) {
                sum = tw_plus(sum, tw_plus(apart, all[k].step));
                count++;
            }
        }
        forces[i] = tw_times(sum, count ? 1.0 / count : 0);
        largest = tw_max(largest, tw_dot(forces[i], forces[i]));
    }
    return sqrt(largest);
}

TwStatus tw_forces(TwJob *job, TwPoints sites, TwPoints original, const TwGraph *neighbours,
                   TwPoint *forces) {
    Springs springs;
    TW_TRY(find_springs(job, sites, original, neighbours, false, &springs));
    add_up(sites, &springs, forces);
    return TW_OK;
}

TwStatus tw_displace(TwJob *job, TwPoints sites, const TwGraph *neighbours, bool repel,
                     int32_t steps) {
    TwPoints original = {TW_NEW(job, TwPoint, sites.count), sites.count};
    TwPoint *forces = TW_NEW(job, TwPoint, sites.count);
    TW_TRY(job->status);
    memcpy(original.at, sites.at, sizeof *sites.at * (size_t)sites.count);
    TwMark mark = tw_mark(job);
    Springs springs;
    int32_t lasts = 1 + steps / (2 * SEARCHES + 1);
    for (int32_t step = 0; step < steps; step++) {
        bool repelling = repel && step >= steps / 2;
        if (step == 0 || (repelling && (step - steps / 2) % lasts == 0)) {
            tw_release(job, mark);
            TW_TRY(find_springs(job, sites, original, neighbours, repelling, &springs));
        }
        if (add_up(sites, &springs, forces) < AT_REST && repelling == repel)
            break;
        for (int32_t i = 0; i < sites.count; i++)
            sites.at[i] = tw_plus(sites.at[i], tw_times(forces[i], DAMPING));
        TW_TRY(tw_report(job, (double)step / steps));
    }
    return TW_OK;
}

TwStatus tw_drag(TwJob *job, TwPoints vertices, TwPoints before, const TwPoint *after,
                 int followed) {
    TwTree tree;
    TW_TRY(tw_tree(job, before, &tree));
    for (int32_t i = 0; i < vertices.count; i++) {
        int32_t near[TW_MAX_NEAREST];
        TwPoint vertex = vertices.at[i], base = {0, 0}, away = {0, 0};
        int count = tw_nearest(&tree, vertex, followed, near);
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
