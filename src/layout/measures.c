/* The measures of a layout. Most are a ratio of two sums, over all regions or over one. */
#include "layout/measures.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    double part, whole;
} Ratio;

typedef struct {
    const TwGround *ground;
    const TwMeasured *layout;
    TwPoints tiles; /* exactly on their cells */
    TwWindow window;
    int32_t *cell_of;
    Ratio (*ratios)[TW_LOCAL_MEASURES];
} Work;

/* Tiles nearer than this along an axis are level. */
static const double LEVEL = 1e-6;

static void add(Work *w, int32_t region, TwMeasure measure, double part, double whole) {
    w->ratios[region][measure].part += part;
    w->ratios[region][measure].whole += whole;
}

double tw_openness(const double *sea, int32_t region, TwPoint towards) {
    long bearing = lround(atan2(towards.y, towards.x) * TW_BEARINGS / (2 * TW_PI)) + TW_BEARINGS;
    sea += (size_t)region * TW_BEARINGS;
    return (sea[(bearing - 1) % TW_BEARINGS] + sea[bearing % TW_BEARINGS] +
            sea[(bearing + 1) % TW_BEARINGS]) /
           3;
}

/* In degrees. */
static double turn_between(const Work *w, int32_t a, int32_t b) {
    TwPoint was = tw_minus(w->ground->centroids.at[b], w->ground->centroids.at[a]);
    TwPoint is = tw_minus(w->tiles.at[b], w->tiles.at[a]);
    return tw_same(was, (TwPoint){0, 0})
               ? 0
               : fabs(atan2(tw_cross(was, is), tw_dot(was, is))) * 180 / TW_PI;
}

static void measure_neighbours(Work *w, int32_t region) {
    const TwGraph *neighbours = &w->ground->neighbours;
    int32_t cell = w->cell_of[region], true_sides = 0, sides = 0;
    const TwKind *kind = tw_window_kind(&w->window, cell);
    TW_EACH_EDGE(neighbours, region, edge) {
        int32_t other = neighbours->to[edge];
        int step = tw_step_to(&w->window, cell, w->cell_of[other]);
        true_sides += step < kind->sides;
        TwPoint was = tw_minus(w->ground->centroids.at[other], w->ground->centroids.at[region]);
        TwPoint is = tw_minus(w->tiles.at[other], w->tiles.at[region]);
        int reversed =
            (fabs(is.x) > LEVEL && is.x * was.x < 0) + (fabs(is.y) > LEVEL && is.y * was.y < 0);
        add(w, region, TW_ADJACENCY, step < kind->touches, 1);
        add(w, region, TW_ANGLE, turn_between(w, region, other), 1);
        add(w, region, TW_NEIGHBOUR_ORDER, 2 - reversed, 2);
    }
    for (int step = 0; step < kind->touches; step++) {
        double empty = w->window.at[tw_step(&w->window, cell, step)] < 0;
        double sea = tw_openness(w->ground->sea, region, kind->towards[step]);
        add(w, region, TW_COAST, tw_min(empty, sea), tw_max(empty, sea));
        if (step < kind->sides) {
            double length =
                tw_distance(kind->corners[step], kind->corners[(step + 1) % kind->sides]);
            add(w, region, TW_ROUGH, empty * length, length);
            sides += !empty;
        }
    }
    add(w, region, TW_FALSE_NEIGHBOURS, sides - true_sides, sides);
    Ratio kept = w->ratios[region][TW_ADJACENCY], angle = w->ratios[region][TW_ANGLE];
    if (kept.whole > 0) {
        add(w, region, TW_MISSING, 1 - kept.part / kept.whole, 1);
        add(w, region, TW_ORIENTATION, angle.part / angle.whole * TW_PI / 180, 1);
    }
}

typedef struct {
    double key;
    int32_t region;
} Sorted;

static int by_key(const void *left, const void *right) {
    const Sorted *a = left, *b = right;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->region - b->region;
}

/* Counts, for each region, the others that lie before it on the map and after it on the tiles, with
 * a Fenwick tree over the ranks of the tiles. */
static void count_reversed(Work *w, TwPoint axis, Sorted *sorted, int32_t *rank, int32_t *tree) {
    int32_t count = w->tiles.count;
    for (int32_t i = 0; i < count; i++)
        sorted[i] = (Sorted){-tw_dot(axis, w->tiles.at[i]), i};
    qsort(sorted, (size_t)count, sizeof *sorted, by_key);
    for (int32_t i = 0; i < count; i++)
        rank[sorted[i].region] =
            i > 0 && sorted[i].key - sorted[i - 1].key < LEVEL ? rank[sorted[i - 1].region] : i + 1;
    for (int32_t i = 0; i < count; i++)
        sorted[i] = (Sorted){tw_dot(axis, w->ground->centroids.at[i]), i};
    qsort(sorted, (size_t)count, sizeof *sorted, by_key);
    memset(tree, 0, sizeof *tree * ((size_t)count + 1));
    for (int32_t i = 0, entered = 0; i < count; i++) {
        for (; sorted[entered].key < sorted[i].key; entered++)
            for (int32_t k = rank[sorted[entered].region]; k <= count; k += k & -k)
                tree[k]++;
        int32_t reversed = 0;
        for (int32_t k = rank[sorted[i].region] - 1; k > 0; k -= k & -k)
            reversed += tree[k];
        add(w, sorted[i].region, TW_ORDER, (count - 1) / 2.0 - reversed, (count - 1) / 2.0);
    }
}

static TwStatus measure_order(TwJob *job, Work *w) {
    static const TwPoint axes[] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    Sorted *sorted = TW_NEW(job, Sorted, w->tiles.count);
    int32_t *rank = TW_NEW(job, int32_t, w->tiles.count),
            *tree = TW_NEW(job, int32_t, w->tiles.count + 1);
    TW_TRY(job->status);
    for (int i = 0; i < 4; i++)
        count_reversed(w, axes[i], sorted, rank, tree);
    return tw_poll(job);
}

static TwStatus measure_pieces(TwJob *job, Work *w, double *total) {
    const TwWindow *window = &w->window;
    int32_t count = w->tiles.count, *mass = TW_NEW(job, int32_t, count);
    int32_t *piece = TW_NEW(job, int32_t, window->count),
            *queue = TW_NEW(job, int32_t, window->count);
    TwGraph graph;
    TW_TRY(tw_window_sides(job, window, count, &graph));
    int32_t masses = tw_pieces(&w->ground->neighbours, NULL, mass, queue);
    total[TW_BROKEN] = tw_pieces(&graph, mass, piece, queue) - masses;
    total[TW_HOLES] = tw_window_pieces(window, false, piece, queue) - 1;
    return TW_OK;
}

static TwStatus lay_out(TwJob *job, Work *w) {
    memcpy(w->tiles.at, w->layout->tiles, sizeof(TwPoint) * (size_t)w->tiles.count);
    TW_TRY(tw_window(job, w->ground->tiling, tw_bounds(w->tiles), 0, &w->window));
    for (int32_t i = 0; i < w->tiles.count; i++) {
        int32_t cell = w->cell_of[i] = tw_window_cell(&w->window, w->tiles.at[i]);
        if (cell < 0 || w->window.at[cell] >= 0)
            return tw_fail(job, "region %d has no tile of its own", i + 1);
        w->window.at[cell] = i;
        w->tiles.at[i] = tw_window_centre(&w->window, cell);
    }
    return TW_OK;
}

/* With nothing to count, nothing is wrong. */
static double value_of(Ratio ratio, int measure) {
    bool higher_is_better = measure == TW_ADJACENCY || measure == TW_ORDER || measure == TW_COAST ||
                            measure == TW_NEIGHBOUR_ORDER;
    return ratio.whole > 0 ? ratio.part / ratio.whole : higher_is_better;
}

static void sum_up(const Work *w, TwMeasured *layout) {
    int32_t count = w->tiles.count;
    for (int measure = 0; measure < TW_LOCAL_MEASURES; measure++) {
        Ratio sum = {0, 0};
        for (int32_t i = 0; i < count; i++) {
            Ratio own = w->ratios[i][measure];
            sum = (Ratio){sum.part + own.part, sum.whole + own.whole};
            if (layout->each)
                layout->each[(size_t)measure * count + i] = value_of(own, measure);
        }
        layout->total[measure] = measure == TW_ROUGH ? sum.part : value_of(sum, measure);
    }
    layout->total[TW_SHAPE] /= 2 - layout->total[TW_SHAPE];
    layout->total[TW_ROUGH] =
        layout->total[TW_ROUGH] / (2 * sqrt(TW_PI * count * w->ground->tiling->area)) - 1;
}

TwStatus tw_measure(TwJob *job, const TwGround *ground, TwMeasured *layout) {
    int32_t count = ground->centroids.count;
    Work w = {ground,
              layout,
              {TW_NEW(job, TwPoint, count), count},
              .cell_of = TW_NEW(job, int32_t, count),
              .ratios = tw_alloc(job, (size_t)count, sizeof *w.ratios)};
    TW_TRY(job->status);
    TW_TRY(lay_out(job, &w));
    TW_TRY(measure_order(job, &w));
    TW_TRY(measure_pieces(job, &w, layout->total));
    TwPoint middle = tw_mean_point(w.tiles);
    for (int32_t i = 0; i < count; i++) {
        measure_neighbours(&w, i);
        add(&w, i, TW_SHAPE,
            tw_cover_of(&ground->outline, ground->tiling, count, middle, w.tiles.at[i]), 1);
        add(&w, i, TW_LOCATION,
            tw_distance(layout->sites[i], w.tiles.at[i]) / sqrt(ground->tiling->area), 1);
    }
    for (int32_t i = 0; i < layout->links.count; i++) {
        TwPair link = layout->links.at[i];
        add(&w, link.a, TW_LINK_ANGLE, turn_between(&w, link.a, link.b), 1);
        add(&w, link.b, TW_LINK_ANGLE, turn_between(&w, link.a, link.b), 1);
    }
    layout->total[TW_FOURIER] = tw_fourier_similarity(&ground->outline, ground->tiling, w.tiles);
    sum_up(&w, layout);
    return TW_OK;
}
