/* Samples shapes, and samples a mosaic on a finer grid. */
#include "layout/mosaic_start.h"

static const double GOLDEN_RATIO = 0.6180339887498949;

static double row_length(const TwScan *scan, int32_t row) {
    double length = 0;
    for (int32_t i = scan->first[row]; i < scan->first[row + 1]; i += 2)
        length += scan->x[i + 1] - scan->x[i];
    return length;
}

/* Where a row has this length of land to the left. It must have some. */
static double along_row(const TwScan *scan, int32_t row, double length) {
    int32_t i = scan->first[row];
    for (; i + 2 < scan->first[row + 1] && length > scan->x[i + 1] - scan->x[i]; i += 2)
        length -= scan->x[i + 1] - scan->x[i];
    return scan->x[i] + length;
}

/* A Fibonacci lattice: equal areas lie below one point and the next. */
static void spread(const TwScan *scan, TwPoint centroid, TwPoints points) {
    double below = 0;
    int32_t done = 0;
    for (int32_t row = 0; row < scan->rows; row++) {
        double length = row_length(scan, row);
        below += length * scan->step;
        for (; length > 0 && done < points.count && done + 0.5 <= below / scan->area * points.count;
             done++) {
            TwPoint p = {along_row(scan, row, length * fmod(0.5 + done * GOLDEN_RATIO, 1)),
                         scan->box.low.y + (row + 0.5) * scan->step};
            points.at[done] = tw_plus(centroid, tw_minus(p, scan->centroid));
        }
    }
}

TwStatus tw_spread_over(TwJob *job, const TwShapes *shapes, const int32_t *counts,
                        TwPoint *points) {
    const TwScan *scans;
    TW_TRY(tw_scan_regions(job, shapes, &scans));
    for (int32_t i = 0; i < shapes->count; points += counts[i++])
        spread(&scans[i], tw_shape_centroid(shapes, i), (TwPoints){points, counts[i]});
    return TW_OK;
}

TwStatus tw_enlarge(TwJob *job, const TwTiling *tiling, TwHoldings coarse, double scale,
                    TwHoldings *fine) {
    /* So that no centre of a fine tile lies on a side of a coarse one. */
    static const TwPoint nudge = {0.013, 0.007};
    TwWindow from, to;
    TwList tiles = {0}, holder = {0};
    TwBox box = tw_bounds(coarse.tiles);
    box = (TwBox){tw_times(box.low, scale), tw_times(box.high, scale)};
    TW_TRY(tw_holdings_window(job, tiling, coarse, 0, &from));
    TW_TRY(tw_window(job, tiling, box, 2 * (int32_t)ceil(scale), &to));
    for (int32_t cell = 0; cell < to.count; cell++) {
        TwPoint centre = tw_window_centre(&to, cell);
        int32_t source = tw_window_cell(&from, tw_plus(tw_times(centre, 1 / scale), nudge));
        if (source >= 0 && from.at[source] >= 0) {
            TW_TRY(TW_PUSH(job, &tiles, TwPoint, centre));
            TW_TRY(TW_PUSH(job, &holder, int32_t, from.at[source]));
        }
    }
    *fine = (TwHoldings){{tiles.items, tiles.count}, holder.items};
    return tw_poll(job);
}
