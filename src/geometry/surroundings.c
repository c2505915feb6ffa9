/* Borders are clouds of points, and boxes spare most comparisons of those. */
#include "geometry/surroundings.h"

#include "geometry/boxes.h"

#include <stdlib.h>

enum {
    MOST_SAMPLES = 120,   /* along a region's border */
    ALL_SAMPLES = 120000, /* which fall beyond this many in all, ... */
    FEWEST_SAMPLES = 10,  /* ... to this */
    MOST_OVERSEAS = 3000, /* coastal regions, beyond which only near ones can be linked */
    SECTORS = 8,
    REMEMBERED = 1 << 16
};

static const double CENTROID_SHARE = 0.1;

typedef struct {
    TwPair pair;
    double gap;
} Gap;

typedef struct {
    double distance;
    int32_t region;
} Near;

typedef struct {
    TwSurroundings *found;
    const int32_t *mass;
    TwGraph borders;
    TwBox *boxes;
    TwList cloud;
    int32_t *first; /* each region's first point in the cloud */
    double *spacing;
    Gap *gaps;
    TwJob *job;
    int32_t asker;
    double bound;
    TwList near;
} Work;

static double length_of(TwPoints ring) {
    double length = 0;
    for (int32_t i = 0, j = ring.count - 1; i < ring.count; j = i++)
        length += tw_distance(ring.at[j], ring.at[i]);
    return length;
}

static TwStatus sample_ring(Work *w, TwPoints ring, int32_t count) {
    double spacing = length_of(ring) / count, next = 0;
    TW_TRY(TW_PUSH(w->job, &w->cloud, TwPoint, ring.at[0]));
    for (int32_t i = 0; i < ring.count && count > 1 && spacing > 0; i++) {
        TwPoint from = ring.at[i], step = tw_minus(ring.at[(i + 1) % ring.count], from);
        double length = sqrt(tw_dot(step, step));
        for (; count > 1 && next + spacing < length; count--) {
            next += spacing;
            TW_TRY(
                TW_PUSH(w->job, &w->cloud, TwPoint, tw_plus(from, tw_times(step, next / length))));
        }
        next -= length;
    }
    return TW_OK;
}

static TwStatus sample_border(Work *w, const TwShapes *regions, int32_t region, double samples) {
    double total = 0;
    int32_t shells = 0, seen = 0;
    TW_EACH_RING(regions, region, ring) {
        total += ring->hole ? 0 : length_of(tw_ring_points(regions, ring));
        shells += !ring->hole;
    }
    int32_t stride = 1 + shells / (int32_t)samples; /* of very many islets, only some count */
    TW_EACH_RING(regions, region, ring) {
        TwPoints points = tw_ring_points(regions, ring);
        int32_t count = total > 0 ? (int32_t)(samples * length_of(points) / total) : 0;
        if (!ring->hole && (count > 0 || seen++ % stride == 0))
            TW_TRY(sample_ring(w, points, count + 3));
    }
    if (shells == 0)
        TW_TRY(TW_PUSH(w->job, &w->cloud, TwPoint, w->found->middles[region]));
    w->first[region + 1] = w->cloud.count;
    w->spacing[region] = total / samples;
    return tw_poll(w->job);
}

static double least_distance2(const TwPoint *points, int32_t count, TwPoint p) {
    double least = INFINITY;
    for (int32_t k = 0; k < count; k++)
        least = tw_min(least, tw_distance2(p, points[k]));
    return least;
}

static double cloud_gap(const Work *w, int32_t a, int32_t b) {
    const TwPoint *cloud = w->cloud.items, *others = cloud + w->first[b];
    int32_t count = w->first[b + 1] - w->first[b], closest = w->first[a];
    for (int32_t i = w->first[a]; i < w->first[a + 1]; i++)
        if (tw_distance2(cloud[i], w->found->middles[b]) <
            tw_distance2(cloud[closest], w->found->middles[b]))
            closest = i;
    double least = least_distance2(others, count, cloud[closest]);
    for (int32_t i = w->first[a]; i < w->first[a + 1]; i++)
        if (tw_box_distance2(w->boxes[b], cloud[i]) < least)
            least = tw_min(least, least_distance2(others, count, cloud[i]));
    return sqrt(least);
}

static double gap_between(const Work *w, int32_t a, int32_t b) {
    TW_EACH_EDGE(&w->borders, a, edge) {
        if (w->borders.to[edge] == b)
            return 0;
    }
    TwPair pair = a < b ? (TwPair){a, b} : (TwPair){b, a};
    Gap *known = &w->gaps[tw_mix((uint64_t)pair.a << 32 | (uint64_t)pair.b) % REMEMBERED];
    if (known->pair.a != pair.a || known->pair.b != pair.b)
        *known = (Gap){pair, cloud_gap(w, pair.a, pair.b)};
    return known->gap;
}

static int by_distance(const void *left, const void *right) {
    const Near *a = left, *b = right;
    return a->distance != b->distance ? (a->distance > b->distance) - (a->distance < b->distance)
                                      : a->region - b->region;
}

static double centroid_part(const Work *w, int32_t a, int32_t b) {
    return CENTROID_SHARE * tw_distance(w->found->middles[a], w->found->middles[b]);
}

static bool note_if_near(void *data, int32_t other) {
    Work *w = data;
    double least =
        tw_box_gap(w->boxes[w->asker], w->boxes[other]) + centroid_part(w, w->asker, other);
    return other != w->asker && least <= w->bound &&
           TW_PUSH(w->job, &w->near, Near, {least, other}) != TW_OK;
}

/* Regions are tried in the order of the least that their distance can be. */
static TwStatus rank_around(Work *w, const TwTree *middles, const TwTree *boxes, int32_t region) {
    int32_t known = w->found->known, closest[TW_KNOWN + 1], count = 0;
    const TwPoint *cloud = w->cloud.items;
    w->asker = region;
    w->bound = 0;
    w->near.count = 0;
    for (int k = tw_nearest(middles, w->found->middles[region], known + 1, closest); k-- > 0;) {
        double most = tw_distance(cloud[w->first[region]], cloud[w->first[closest[k]]]);
        w->bound = tw_max(w->bound, (most + centroid_part(w, region, closest[k])) * (1 + 1e-9));
    }
    tw_visit_near(boxes, w->boxes[region], w->bound, note_if_near, w);
    TW_TRY(w->job->status);
    Near *near = w->near.items, best[TW_KNOWN + 1] = {0};
    if (near)
        qsort(near, (size_t)w->near.count, sizeof *near, by_distance);
    for (int32_t i = 0; near && i < w->near.count; i++) {
        if (count == known && near[i].distance >= best[known - 1].distance)
            break;
        int32_t other = near[i].region, at = count;
        Near next = {gap_between(w, region, other) + centroid_part(w, region, other), other};
        for (; at > 0 && by_distance(&next, &best[at - 1]) < 0; at--)
            best[at] = best[at - 1];
        best[at] = next;
        count += count < known;
    }
    for (int32_t k = 0; k < known; k++)
        w->found->nearest[(size_t)region * known + k] = k < count ? best[k].region : region;
    return tw_poll(w->job);
}

/* Those that may lie across the water from a region, or between it and them: its nearest, and the
 * two nearest of other masses in each direction. Returns how many. */
static int lookouts(const Work *w, const int32_t *coast, int32_t coast_count, int32_t region,
                    int32_t *list) {
    Near found[SECTORS][2];
    int count = 0;
    for (; count < w->found->known; count++)
        list[count] = w->found->nearest[(size_t)region * w->found->known + count];
    for (int k = 0; k < SECTORS; k++)
        found[k][0] = found[k][1] = (Near){INFINITY, -1};
    for (int32_t i = 0; coast_count <= MOST_OVERSEAS && i < coast_count; i++) {
        if (w->mass[coast[i]] == w->mass[region])
            continue;
        TwPoint way = tw_minus(w->found->middles[coast[i]], w->found->middles[region]);
        Near *two = found[(way.x > 0) + 2 * (way.y > 0) + 4 * (fabs(way.x) > fabs(way.y))];
        Near next = {tw_box_gap(w->boxes[region], w->boxes[coast[i]]), coast[i]};
        if (next.distance < two[1].distance)
            two[1] = next;
        if (next.distance < two[0].distance) {
            two[1] = two[0];
            two[0] = next;
        }
    }
    for (int k = 0; k < 2 * SECTORS; k++)
        if (found[k / 2][k % 2].region >= 0)
            list[count++] = found[k / 2][k % 2].region;
    return count;
}

static bool lies_between(const Work *w, const int32_t *thirds, int count, TwPair pair, double gap) {
    for (int i = 0; i < count; i++) {
        int32_t third = thirds[i];
        if (third != pair.a && third != pair.b &&
            tw_box_gap(w->boxes[third], w->boxes[pair.a]) < gap &&
            tw_box_gap(w->boxes[third], w->boxes[pair.b]) < gap &&
            gap_between(w, third, pair.a) < gap && gap_between(w, third, pair.b) < gap)
            return true;
    }
    return false;
}

/* As on an island in a lake, or on its shore, which have no coast. */
static bool is_near_other_land(const Work *w, int32_t region) {
    const TwSurroundings *found = w->found;
    for (int32_t k = 0; k < found->known; k++)
        if (w->mass[found->nearest[(size_t)region * found->known + k]] != w->mass[region])
            return true;
    return false;
}

static TwStatus find_crossings(Work *w) {
    TwSurroundings *found = w->found;
    int32_t *coast = TW_NEW(w->job, int32_t, found->count), coast_count = 0;
    TW_TRY(w->job->status);
    for (int32_t i = 0; i < found->count; i++)
        if (found->shore[i] > 0 || is_near_other_land(w, i))
            coast[coast_count++] = i;
    TwList pairs = {0};
    for (int32_t i = 0; i < coast_count; i++) {
        int32_t region = coast[i], list[TW_KNOWN + 2 * SECTORS];
        int count = lookouts(w, coast, coast_count, region, list);
        for (int k = 0; k < count; k++) {
            int32_t other = list[k];
            if (w->mass[other] == w->mass[region])
                continue;
            TwPair pair = region < other ? (TwPair){region, other} : (TwPair){other, region};
            double gap = gap_between(w, region, other);
            if (!lies_between(w, list, count, pair, gap) &&
                !lies_between(w, found->nearest + (size_t)other * found->known, found->known, pair,
                              gap))
                TW_TRY(TW_PUSH(w->job, &pairs, TwPair, pair));
        }
        TW_TRY(tw_poll(w->job));
    }
    TwPair *all = found->crossings.at = pairs.items;
    if (all)
        qsort(all, (size_t)pairs.count, sizeof *all, tw_compare_pairs);
    for (int32_t i = 0; all && i < pairs.count; i++)
        if (i == 0 || tw_compare_pairs(&all[i], &all[found->crossings.count - 1]) != 0)
            all[found->crossings.count++] = all[i];
    return TW_OK;
}

/* Neighbours that met only by a far part of one are no longer so. */
static TwStatus find_borders(Work *w, TwPairs neighbours) {
    TwPairs *borders = &w->found->borders;
    borders->at = TW_NEW(w->job, TwPair, neighbours.count);
    TW_TRY(w->job->status);
    for (int32_t i = 0; i < neighbours.count; i++) {
        TwPair pair = neighbours.at[i];
        if (tw_box_gap(w->boxes[pair.a], w->boxes[pair.b]) <=
            tw_min(w->spacing[pair.a], w->spacing[pair.b]))
            borders->at[borders->count++] = pair;
    }
    return tw_graph(w->job, w->found->count, *borders, &w->borders);
}

TwStatus tw_surroundings(TwJob *job, const TwShapes *regions, TwPairs neighbours,
                         const int32_t *mass, const double *shore, TwSurroundings *found) {
    int32_t count = regions->count, known = (int32_t)tw_min(TW_KNOWN, count - 1);
    *found = (TwSurroundings){count,
                              known,
                              TW_NEW(job, int32_t, (size_t)count * known),
                              .middles = TW_NEW(job, TwPoint, count),
                              .lows = TW_NEW(job, TwPoint, count),
                              .highs = TW_NEW(job, TwPoint, count),
                              .shore = shore};
    Work w = {found,
              mass,
              .boxes = TW_NEW(job, TwBox, count),
              .first = TW_NEW(job, int32_t, count + 1),
              .spacing = TW_NEW(job, double, count),
              .gaps = TW_NEW(job, Gap, REMEMBERED),
              .job = job};
    TW_TRY(job->status);
    double samples = tw_max(tw_min(MOST_SAMPLES, (double)ALL_SAMPLES / count), FEWEST_SAMPLES);
    for (int32_t i = 0; i < count; i++) {
        TwPoint middle = found->middles[i] = tw_shape_centroid(regions, i);
        w.boxes[i] = tw_extend(tw_shape_bounds(regions, i), middle);
        found->lows[i] = w.boxes[i].low;
        found->highs[i] = w.boxes[i].high;
        TW_TRY(sample_border(&w, regions, i, samples));
    }
    TwTree middles, boxes;
    TW_TRY(find_borders(&w, neighbours));
    TW_TRY(tw_tree(job, (TwPoints){found->middles, count}, &middles));
    TW_TRY(tw_box_tree(job, w.boxes, count, &boxes));
    for (int32_t i = 0; known > 0 && i < count; i++)
        TW_TRY(rank_around(&w, &middles, &boxes, i));
    return find_crossings(&w);
}
