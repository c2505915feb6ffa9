/* Cuts shapes into rows. */
#include "geometry/scan.h"

#include <stdlib.h>

enum { FEWEST_ROWS = 64, MOST_ROWS = 1 << 16, COVER_LINES = 12 };

typedef struct {
    double x;
    int32_t row, winding;
} Crossing;

static int by_row_then_x(const void *left, const void *right) {
    const Crossing *a = left, *b = right;
    if (a->row != b->row)
        return a->row - b->row;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : b->winding - a->winding;
}

static double row_height(const TwScan *scan, int32_t row) {
    return scan->box.low.y + (row + 0.5) * scan->step;
}

/* The first row at or above a height within the box. */
static int32_t row_from(const TwScan *scan, double y) {
    return (int32_t)ceil((y - scan->box.low.y) / scan->step - 0.5);
}

static TwStatus cross_ring(TwJob *job, const TwScan *scan, TwPoints ring, bool hole,
                           TwList *found) {
    int32_t sense = (tw_ring_area(ring) < 0) == hole ? 1 : -1;
    for (int32_t i = 0, j = ring.count - 1; i < ring.count; j = i++) {
        TwPoint a = ring.at[j], b = ring.at[i];
        int32_t end = row_from(scan, tw_max(a.y, b.y));
        for (int32_t row = row_from(scan, tw_min(a.y, b.y)); row < end && row < scan->rows; row++) {
            double x = a.x + (b.x - a.x) * (row_height(scan, row) - a.y) / (b.y - a.y);
            TW_TRY(TW_PUSH(job, found, Crossing, {x, row, b.y < a.y ? sense : -sense}));
        }
    }
    return tw_poll(job);
}

static void keep_stretches(TwScan *scan, const Crossing *crossing, int32_t count) {
    int32_t kept = 0, winding = 0;
    TwPoint moment = {0, 0};
    for (int32_t i = 0; i < count; i++) {
        bool was_land = winding > 0;
        winding += crossing[i].winding;
        if (was_land == (winding > 0))
            continue;
        scan->x[kept++] = crossing[i].x;
        scan->first[crossing[i].row + 1]++;
        if (was_land) {
            double area = (scan->x[kept - 1] - scan->x[kept - 2]) * scan->step;
            TwPoint middle = {(scan->x[kept - 1] + scan->x[kept - 2]) / 2,
                              row_height(scan, crossing[i].row)};
            scan->area += area;
            moment = tw_plus(moment, tw_times(tw_minus(middle, scan->box.low), area));
        }
    }
    for (int32_t row = 0; row < scan->rows; row++)
        scan->first[row + 1] += scan->first[row];
    scan->centroid = tw_plus(scan->box.low, tw_times(moment, scan->area > 0 ? 1 / scan->area : 0));
}

TwStatus tw_scan(TwJob *job, const TwShapes *shapes, double step, TwScan *scan) {
    *scan = (TwScan){.box = tw_bounds(shapes->points)};
    double height = scan->box.high.y - scan->box.low.y;
    TwList found = {0};
    if (height > 1e-100) {
        scan->rows =
            (int32_t)tw_min(tw_max(ceil(height / tw_max(step, 1e-110)), FEWEST_ROWS), MOST_ROWS);
        scan->step = height / scan->rows;
        for (const TwRing *ring = shapes->rings;
             ring < shapes->rings + shapes->first_ring[shapes->count]; ring++)
            TW_TRY(cross_ring(job, scan, tw_ring_points(shapes, ring), ring->hole, &found));
    }
    scan->first = TW_NEW(job, int32_t, scan->rows + 1);
    scan->x = TW_NEW(job, double, found.count);
    TW_TRY(job->status);
    if (found.items) {
        qsort(found.items, (size_t)found.count, sizeof(Crossing), by_row_then_x);
        keep_stretches(scan, found.items, found.count);
    }
    return scan->area > 1e-200 ? TW_OK : tw_fail(job, "the boundary has no area");
}

/* The row nearest to a height, or -1. */
static int32_t row_at(const TwScan *scan, double y) {
    double row = (y - scan->box.low.y) / scan->step;
    return row >= 0 && row < scan->rows ? (int32_t)row : -1;
}

bool tw_scan_contains(const TwScan *scan, TwPoint p) {
    int32_t row = row_at(scan, p.y), passed = 0;
    for (int32_t i = row < 0 ? 0 : scan->first[row]; row >= 0 && i < scan->first[row + 1]; i++)
        passed += scan->x[i] <= p.x;
    return passed % 2;
}

double tw_scan_cover(const TwScan *scan, TwPoints corners, TwPoint centre, double scale) {
    TwBox box = tw_bounds(corners);
    double land = 0, all = 0;
    for (int line = 0; line < COVER_LINES; line++) {
        double y = box.low.y + (box.high.y - box.low.y) * (line + 0.5) / COVER_LINES;
        double left = INFINITY, right = -INFINITY;
        for (int32_t i = 0, j = corners.count - 1; i < corners.count; j = i++) {
            TwPoint a = corners.at[j], b = corners.at[i];
            if ((a.y > y) != (b.y > y)) {
                double x = centre.x + scale * (a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y));
                left = tw_min(left, x);
                right = tw_max(right, x);
            }
        }
        int32_t row = row_at(scan, centre.y + scale * y);
        all += tw_max(right - left, 0);
        for (int32_t i = row < 0 ? 0 : scan->first[row]; row >= 0 && i < scan->first[row + 1];
             i += 2)
            land += tw_max(tw_min(right, scan->x[i + 1]) - tw_max(left, scan->x[i]), 0);
    }
    return all > 0 ? land / all : 0;
}
