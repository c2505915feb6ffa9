/* Samples shapes, turns samples into whole regions, and samples a mosaic on a finer grid. */
#include "layout/mosaic_start.h"

#include "layout/mosaic.h"

/* A cell that is to be land, and has no region yet. */
enum { UNCLAIMED = -2, SMALLEST_SEA = 4 };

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

/* Queues the cells that are joined to the first by sides, and hold what it does. Returns how many.
 */
static int32_t flood(const TwWindow *window, int32_t first, bool *seen, int32_t *queue) {
    int32_t tail = 0;
    seen[queue[tail++] = first] = true;
    for (int32_t head = 0; head < tail; head++) {
        for (int k = 0; k < tw_window_kind(window, queue[head])->sides; k++) {
            int32_t next = tw_step(window, queue[head], k);
            if (!seen[next] && window->at[next] == window->at[first])
                seen[queue[tail++] = next] = true;
        }
    }
    return tail;
}

static TwStatus keep_largest_pieces(TwJob *job, TwWindow *window, int32_t regions, int32_t *queue) {
    bool *seen = TW_NEW(job, bool, window->count), *kept = TW_NEW(job, bool, window->count);
    int32_t *largest = TW_NEW(job, int32_t, regions), *first = TW_NEW(job, int32_t, regions);
    TW_TRY(job->status);
    for (int32_t cell = 0; cell < window->count; cell++) {
        int32_t region = window->at[cell];
        int32_t size = region < 0 || seen[cell] ? 0 : flood(window, cell, seen, queue);
        if (size > 0 && size > largest[region]) {
            largest[region] = size;
            first[region] = cell;
        }
    }
    for (int32_t region = 0; region < regions; region++)
        if (largest[region] > 0)
            flood(window, first[region], kept, queue);
    for (int32_t cell = 0; cell < window->count; cell++)
        if (window->at[cell] >= 0 && !kept[cell])
            window->at[cell] = UNCLAIMED;
    return TW_OK;
}

/* Grows the regions over the unclaimed cells. Those that none reaches become sea. */
static void claim(TwWindow *window, int32_t *queue) {
    int32_t tail = 0;
    for (int32_t cell = 0; cell < window->count; cell++)
        if (window->at[cell] >= 0)
            queue[tail++] = cell;
    for (int32_t head = 0; head < tail; head++) {
        for (int k = 0; k < tw_window_kind(window, queue[head])->sides; k++) {
            int32_t next = tw_step(window, queue[head], k);
            if (window->at[next] == UNCLAIMED)
                window->at[queue[tail++] = next] = window->at[queue[head]];
        }
    }
    for (int32_t cell = 0; cell < window->count; cell++)
        if (window->at[cell] == UNCLAIMED)
            window->at[cell] = -1;
}

/* Marks each hole as unclaimed, unless its shores mostly face the sea on the map. */
static TwStatus mark_false_seas(TwJob *job, const TwGround *map, TwWindow *window, int32_t *queue) {
    typedef struct {
        double size, sides, open;
    } Hole;
    int32_t *piece = TW_NEW(job, int32_t, window->count);
    TW_TRY(job->status);
    Hole *holes = TW_NEW(job, Hole, tw_window_pieces(window, false, piece, queue));
    TW_TRY(job->status);
    for (int32_t cell = 0; cell < window->count; cell++) {
        if (piece[cell] <= 0)
            continue;
        Hole *hole = &holes[piece[cell]];
        const TwKind *kind = tw_window_kind(window, cell);
        hole->size++;
        for (int k = 0; k < kind->sides; k++) {
            int32_t region = window->at[tw_step(window, cell, k)];
            if (region >= 0) {
                hole->sides++;
                hole->open += tw_openness(map->sea, region, tw_times(kind->towards[k], -1));
            }
        }
    }
    for (int32_t cell = 0; cell < window->count; cell++) {
        const Hole *hole = &holes[piece[cell] > 0 ? piece[cell] : 0];
        if (piece[cell] > 0 && (hole->size < SMALLEST_SEA || hole->open < 0.4 * hole->sides))
            window->at[cell] = UNCLAIMED;
    }
    return TW_OK;
}

TwStatus tw_paint_regions(TwJob *job, const TwGround *map, TwHoldings guides, TwHoldings *painted) {
    TwWindow window;
    int32_t count = guides.tiles.count;
    TW_TRY(tw_window(job, map->tiling, tw_bounds(guides.tiles), 2 + (int32_t)sqrt(count), &window));
    double *merit = TW_NEW(job, double, window.count);
    int32_t *queue = TW_NEW(job, int32_t, window.count), *cell_of = TW_NEW(job, int32_t, count);
    TW_TRY(tw_cells_near(job, guides.tiles, &window, merit, cell_of));
    for (int32_t i = 0; i < count; i++)
        window.at[cell_of[i]] = guides.holder[i];
    TW_TRY(keep_largest_pieces(job, &window, map->centroids.count, queue));
    claim(&window, queue);
    TW_TRY(mark_false_seas(job, map, &window, queue));
    int32_t land = 0;
    for (int32_t cell = 0; cell < window.count; cell++)
        land += window.at[cell] != -1;
    if (land <= 2 * count) /* else the land is a thin ring, and the hole its very shape */
        claim(&window, queue);
    painted->tiles.count = 0;
    for (int32_t cell = 0; cell < window.count; cell++) {
        if (window.at[cell] >= 0) {
            painted->holder[painted->tiles.count] = window.at[cell];
            painted->tiles.at[painted->tiles.count++] = tw_window_centre(&window, cell);
        }
    }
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
