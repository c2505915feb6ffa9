/* The measures of a mosaic. Most are a ratio of two sums, over all regions or over one. */
#include "layout/mosaic_measures.h"

#include <stdlib.h>

enum { SHAPE_ROWS = 200 };

typedef struct {
    double part, whole;
} Ratio;

typedef struct {
    Ratio ratios[TW_MOSAIC_MEASURES];
    int32_t size;
    uint32_t bare; /* a bit for each bearing in which one of its tiles has an empty cell */
} Region;

typedef struct {
    const TwMosaicGround *ground;
    TwMosaicMeasures *measures;
    TwWindow window;
    Region *regions;
    int32_t count;
} Work;

TwStatus tw_scan_regions(TwJob *job, const TwShapes *shapes, const TwScan **scans) {
    TwPoint corners[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    TwScan *found = TW_NEW(job, TwScan, shapes->count);
    TW_TRY(job->status);
    for (int32_t i = 0; i < shapes->count; i++) {
        TwShapeBuilder builder = {0};
        TwShapes shape;
        TwPoint centroid;
        double area;
        tw_shape_moments(shapes, i, &area, &centroid);
        TwBox box = tw_shape_bounds(shapes, i);
        if (area > 1e-100 && area > 1e-4 * tw_distance2(box.low, box.high)) {
            TW_TRY(tw_copy_shape(job, &builder, shapes, i));
        } else {
            TW_TRY(tw_add_ring(job, &builder, (TwPoints){corners, 4}, false));
            TW_TRY(tw_end_shape(job, &builder));
            area = 1;
        }
        TW_TRY(tw_built_shapes(job, &builder, &shape));
        double rows = tw_max(SHAPE_ROWS / sqrt(1 + shapes->count / 100.0), 32);
        TW_TRY(tw_scan(job, &shape, sqrt(area) / rows, &found[i]));
    }
    *scans = found;
    return TW_OK;
}

TwStatus tw_holdings_window(TwJob *job, const TwTiling *tiling, TwHoldings holdings, int32_t margin,
                            TwWindow *window) {
    TW_TRY(tw_window(job, tiling, tw_bounds(holdings.tiles), margin, window));
    for (int32_t i = 0; i < holdings.tiles.count; i++) {
        int32_t cell = tw_window_cell(window, holdings.tiles.at[i]);
        if (cell < 0 || window->at[cell] >= 0)
            return tw_fail(job, "tile %d has no cell of its own", i + 1);
        window->at[cell] = holdings.holder[i];
    }
    return TW_OK;
}

int tw_bearing(TwPoint towards) {
    long turn = lround(atan2(towards.y, towards.x) * TW_BEARINGS / (2 * TW_PI));
    return (int)((turn + TW_BEARINGS) % TW_BEARINGS);
}

void tw_steps_by_bearing(const TwTiling *tiling, TwPoint steps[TW_BEARINGS]) {
    memset(steps, 0, sizeof *steps * TW_BEARINGS);
    for (int i = 0; i < tiling->columns * tiling->rows; i++)
        for (int k = 0; k < tiling->kinds[i].touches; k++)
            steps[tw_bearing(tiling->kinds[i].towards[k])] = tiling->kinds[i].towards[k];
}

static void add(Work *w, int32_t region, TwMosaicMeasure measure, double part, double whole) {
    w->regions[region].ratios[measure].part += part;
    w->regions[region].ratios[measure].whole += whole;
}

/* Finds each region's size, middle and bare directions, and lists the sides between regions. */
static TwStatus survey(TwJob *job, Work *w, TwList *sides) {
    const TwWindow *window = &w->window;
    TwPoint *middles = w->measures->middles.at;
    for (int32_t cell = 0; cell < window->count; cell++) {
        int32_t region = window->at[cell];
        if (region < 0)
            continue;
        const TwKind *kind = tw_window_kind(window, cell);
        w->regions[region].size++;
        middles[region] = tw_plus(middles[region], tw_window_centre(window, cell));
        for (int k = 0; k < kind->touches; k++) {
            int32_t other = window->at[tw_step(window, cell, k)];
            if (other < 0)
                w->regions[region].bare |= 1U << tw_bearing(kind->towards[k]);
            if (k >= kind->sides || other == region)
                continue;
            double length = tw_distance(kind->corners[k], kind->corners[(k + 1) % kind->sides]);
            add(w, region, TW_MOSAIC_ROUGH, other < 0 ? length : 0, length);
            add(w, region, TW_MOSAIC_SEAMS, other < 0 ? 0 : length / 2, length / 2);
            if (other > region)
                TW_TRY(TW_PUSH(job, sides, TwPair, {region, other}));
        }
    }
    for (int32_t i = 0; i < w->count; i++) {
        if (w->regions[i].size == 0)
            return tw_fail(job, "region %d has no tile", i + 1);
        middles[i] = tw_times(middles[i], 1.0 / w->regions[i].size);
    }
    return tw_poll(job);
}

static TwPairs distinct_pairs(TwList *sides) {
    TwPairs pairs = {sides->items, 0};
    if (pairs.at)
        qsort(pairs.at, (size_t)sides->count, sizeof(TwPair), tw_compare_pairs);
    for (int32_t i = 0; pairs.at && i < sides->count; i++)
        if (pairs.count == 0 || tw_compare_pairs(&pairs.at[i], &pairs.at[pairs.count - 1]) != 0)
            pairs.at[pairs.count++] = pairs.at[i];
    return pairs;
}

static bool linked(const TwGraph *graph, int32_t a, int32_t b) {
    TW_EACH_EDGE(graph, a, edge) {
        if (graph->to[edge] == b)
            return true;
    }
    return false;
}

static void measure_neighbours(Work *w, const TwGraph *contacts, int32_t region) {
    const TwGround *map = &w->ground->map;
    const TwPoint *middles = w->measures->middles.at;
    double importance = tw_importance(w->ground, region);
    TW_EACH_EDGE(&map->neighbours, region, edge) {
        int32_t other = map->neighbours.to[edge];
        double weight = importance + tw_importance(w->ground, other);
        TwPoint was = tw_minus(map->centroids.at[other], map->centroids.at[region]);
        TwPoint is = tw_minus(middles[other], middles[region]);
        double turn = fabs(atan2(tw_cross(was, is), tw_dot(was, is) + 0.0)) * 180 / TW_PI;
        add(w, region, TW_MOSAIC_CONTACTS, weight * linked(contacts, region, other), weight);
        add(w, region, TW_MOSAIC_ANGLE, weight * turn, weight);
    }
    TW_EACH_EDGE(contacts, region, edge) {
        int32_t other = contacts->to[edge];
        double weight = importance + tw_importance(w->ground, other);
        add(w, region, TW_MOSAIC_FALSE, weight * !linked(&map->neighbours, region, other), weight);
    }
}

static void measure_coast(Work *w) {
    TwPoint steps[TW_BEARINGS];
    tw_steps_by_bearing(w->window.tiling, steps);
    for (int32_t region = 0; region < w->count; region++) {
        double weight = tw_importance(w->ground, region);
        for (int bearing = 0; bearing < TW_BEARINGS; bearing++) {
            if (tw_same(steps[bearing], (TwPoint){0, 0}))
                continue;
            double bare = w->regions[region].bare >> bearing & 1;
            double sea = tw_openness(w->ground->map.sea, region, steps[bearing]);
            add(w, region, TW_MOSAIC_COAST, weight * tw_min(bare, sea), weight * tw_max(bare, sea));
        }
    }
}

/* The share of a cell that a shape covers, at the area of `size` tiles and centred on `middle`. */
static double cover(const TwWindow *window, int32_t cell, const TwScan *shape, int32_t size,
                    TwPoint middle) {
    double scale = sqrt(shape->area / (size * window->tiling->area));
    TwPoint offset = tw_times(tw_minus(tw_window_centre(window, cell), middle), scale);
    return tw_scan_cover(shape, tw_corners(tw_window_kind(window, cell)),
                         tw_plus(shape->centroid, offset), scale);
}

/* Intersection over union, of two shapes of one area that have this share of it in common. */
static double overlap(double share) {
    return share / (2 - share);
}

static TwStatus measure_shapes(TwJob *job, Work *w) {
    double *covered = TW_NEW(job, double, w->count);
    TW_TRY(job->status);
    for (int32_t cell = 0; cell < w->window.count; cell++) {
        int32_t region = w->window.at[cell];
        if (region >= 0)
            covered[region] += cover(&w->window, cell, &w->ground->shapes[region],
                                     w->regions[region].size, w->measures->middles.at[region]);
    }
    for (int32_t i = 0; i < w->count; i++) {
        double size = w->regions[i].size, weight = size * tw_importance(w->ground, i);
        add(w, i, TW_MOSAIC_SHAPES, weight * overlap(covered[i] / size), weight);
    }
    return tw_poll(job);
}

/* The mainland counts with its holes filled. `piece` and `queue` have a place for each cell. */
static TwStatus measure_outline(TwJob *job, Work *w, int32_t *piece, int32_t *queue) {
    TwWindow mainland = w->window;
    mainland.at = TW_NEW(job, int32_t, mainland.count);
    TW_TRY(job->status);
    for (int32_t cell = 0; cell < mainland.count; cell++) {
        int32_t region = w->window.at[cell];
        mainland.at[cell] = region >= 0 && w->ground->mainland[region] ? region : -1;
    }
    tw_window_pieces(&mainland, false, piece, queue);
    int32_t filled = 0;
    TwPoint sum = {0, 0};
    for (int32_t cell = 0; cell < mainland.count; cell++) {
        if (piece[cell] != 0) {
            queue[filled++] = cell;
            sum = tw_plus(sum, tw_window_centre(&mainland, cell));
        }
    }
    double covered = 0;
    for (int32_t i = 0; i < filled; i++) {
        double share = cover(&mainland, queue[i], &w->ground->map.outline.scan, filled,
                             tw_times(sum, 1.0 / filled));
        covered += share / filled;
        if (mainland.at[queue[i]] >= 0)
            add(w, mainland.at[queue[i]], TW_MOSAIC_OUTLINE, share, 1);
    }
    w->measures->total[TW_MOSAIC_OUTLINE] = overlap(covered);
    return tw_poll(job);
}

static void count_pieces(Work *w, int32_t *seen, int32_t *queue) {
    const TwWindow *window = &w->window;
    memset(seen, 0, sizeof *seen * (size_t)window->count);
    for (int32_t i = 0; i < w->count; i++)
        add(w, i, TW_MOSAIC_BROKEN, -1, 1);
    for (int32_t start = 0; start < window->count; start++) {
        int32_t region = window->at[start], tail = 0;
        if (region < 0 || seen[start])
            continue;
        add(w, region, TW_MOSAIC_BROKEN, 1, 0);
        seen[queue[tail++] = start] = 1;
        for (int32_t head = 0; head < tail; head++) {
            for (int k = 0; k < tw_window_kind(window, queue[head])->sides; k++) {
                int32_t next = tw_step(window, queue[head], k);
                if (window->at[next] == region && !seen[next])
                    seen[queue[tail++] = next] = 1;
            }
        }
    }
}

/* With nothing to count, nothing is wrong. */
static double value_of(Ratio ratio, int measure) {
    bool higher_is_better = measure == TW_MOSAIC_CONTACTS || measure == TW_MOSAIC_SHAPES ||
                            measure == TW_MOSAIC_OUTLINE || measure == TW_MOSAIC_COAST;
    return ratio.whole > 0 ? ratio.part / ratio.whole : higher_is_better;
}

static void sum_up(const Work *w, int32_t tiles) {
    double *total = w->measures->total, circle = 2 * sqrt(TW_PI * tiles * w->window.tiling->area);
    for (int measure = 0; measure < TW_MOSAIC_MEASURES; measure++) {
        Ratio sum = {0, 0};
        for (int32_t i = 0; i < w->count; i++) {
            Ratio ratio = w->regions[i].ratios[measure];
            sum = (Ratio){sum.part + ratio.part, sum.whole + ratio.whole};
            w->measures->each[(size_t)measure * w->count + i] = value_of(ratio, measure);
        }
        if (measure == TW_MOSAIC_ROUGH)
            total[measure] = sum.part / circle - 1;
        else if (measure == TW_MOSAIC_SEAMS)
            total[measure] = sum.part / circle;
        else if (measure == TW_MOSAIC_BROKEN)
            total[measure] = sum.part;
        else if (measure != TW_MOSAIC_OUTLINE)
            total[measure] = value_of(sum, measure);
    }
}

TwStatus tw_measure_mosaic(TwJob *job, const TwMosaicGround *ground, TwHoldings holdings,
                           TwMosaicMeasures *measures) {
    int32_t count = ground->map.centroids.count;
    Work w = {ground, measures, .regions = TW_NEW(job, Region, count), .count = count};
    TwList sides = {0};
    TwGraph contacts;
    *measures = (TwMosaicMeasures){.each = TW_NEW(job, double, (size_t)count *TW_MOSAIC_MEASURES),
                                   .middles = {TW_NEW(job, TwPoint, count), count}};
    TW_TRY(job->status);
    TW_TRY(tw_holdings_window(job, ground->map.tiling, holdings, 0, &w.window));
    int32_t *piece = TW_NEW(job, int32_t, w.window.count);
    int32_t *queue = TW_NEW(job, int32_t, w.window.count);
    TW_TRY(job->status);
    TW_TRY(survey(job, &w, &sides));
    measures->contacts = distinct_pairs(&sides);
    TW_TRY(tw_graph(job, count, measures->contacts, &contacts));
    for (int32_t region = 0; region < count; region++)
        measure_neighbours(&w, &contacts, region);
    measure_coast(&w);
    if (ground->shapes) {
        TW_TRY(measure_shapes(job, &w));
        TW_TRY(measure_outline(job, &w, piece, queue));
    }
    count_pieces(&w, piece, queue);
    measures->holes = tw_window_pieces(&w.window, false, piece, queue) - 1;
    sum_up(&w, holdings.tiles.count);
    return TW_OK;
}
