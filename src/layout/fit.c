/* Fits tiles into a boundary, by either paper's rule. */
#include "layout/fit.h"

#include "geometry/scan.h"
#include "layout/whole.h"

#include <stdlib.h>

/* The scale is searched within this factor of the one that gives equal areas. */
static const double SCALE_RANGE = 1.3;
enum { SCALE_STEPS = 24 };

typedef struct {
    TwScan scan;
    TwWindow window;
    TwPoint origin, shift; /* the boundary's `origin` lies at `shift` among the tiles */
    TwPoint *centres;
} Grid;

typedef struct {
    double score;
    int32_t cell;
} Ranked;

static int by_score(const void *left, const void *right) {
    const Ranked *a = left, *b = right;
    return a->score != b->score ? (a->score < b->score) - (a->score > b->score) : a->cell - b->cell;
}

static TwPoint on_boundary(const Grid *grid, int32_t cell, double scale) {
    return tw_plus(grid->origin, tw_times(tw_minus(grid->centres[cell], grid->shift), 1 / scale));
}

/* The count does not rise steadily with the scale, and can jump past its goal. Then the result
 * holds too many, and the least covered of them are left out. */
static double scale_for(const Grid *grid, double equal, int32_t wanted) {
    double low = equal / SCALE_RANGE, high = equal * SCALE_RANGE, scale = equal;
    for (int step = 0; step < SCALE_STEPS; step++) {
        int32_t count = 0;
        for (int32_t cell = 0; cell < grid->window.count; cell++)
            count += tw_scan_contains(&grid->scan, on_boundary(grid, cell, scale));
        if (count == wanted)
            return scale;
        *(count < wanted ? &low : &high) = scale;
        scale = sqrt(low * high);
    }
    return high;
}

static TwStatus choose_cells(TwJob *job, Grid *grid, double scale, int32_t wanted) {
    TwWindow *window = &grid->window;
    Ranked *ranked = TW_NEW(job, Ranked, window->count);
    double *merit = TW_NEW(job, double, window->count);
    int32_t count = 0;
    TW_TRY(job->status);
    for (int32_t cell = 0; cell < window->count; cell++) {
        TwPoint p = on_boundary(grid, cell, scale);
        if (!tw_window_usable(window, cell) ||
            tw_box_distance2(grid->scan.box, p) * scale * scale > 1)
            continue;
        double cover =
            tw_scan_cover(&grid->scan, tw_corners(tw_window_kind(window, cell)), p, 1 / scale);
        merit[cell] = (cover + tw_scan_contains(&grid->scan, p)) / 2;
        ranked[count++] = (Ranked){merit[cell], cell};
    }
    qsort(ranked, (size_t)count, sizeof *ranked, by_score);
    for (int32_t i = 0; i < count && i < wanted && (i == 0 || ranked[i].score > 0); i++)
        window->at[ranked[i].cell] = 0;
    return tw_make_whole(job, window, merit, wanted);
}

TwStatus tw_fit(TwJob *job, const TwTiling *tiling, TwFit *fit) {
    Grid grid = {.shift = tw_times(fit->shift, -1)};
    int32_t wanted = fit->tiles.count;
    TwBox box = tw_bounds(fit->boundary.points);
    TW_TRY(
        tw_scan(job, &fit->boundary, (box.high.y - box.low.y) / (24 * sqrt(wanted)), &grid.scan));
    double scale = sqrt(wanted * tiling->area / grid.scan.area);
    /* A thread of land must not get a window as long as it would be at equal area. */
    scale = tw_min(scale, (wanted + 1) / tw_max(box.high.x - box.low.x, box.high.y - box.low.y));
    grid.origin = grid.scan.centroid;
    if (fit->rule == TW_FIT_OVERLAP) { /* the first cell fills the top left corner of the box */
        grid.origin = (TwPoint){box.low.x, box.high.y};
        grid.shift = tw_plus(grid.shift, (TwPoint){-0.5, 0.5});
    }
    double widest = scale * (fit->rule == TW_FIT_CENTRES ? SCALE_RANGE : 1);
    TwBox reach = {tw_plus(grid.shift, tw_times(tw_minus(box.low, grid.origin), widest)),
                   tw_plus(grid.shift, tw_times(tw_minus(box.high, grid.origin), widest))};
    TW_TRY(tw_window(job, tiling, reach, 1, &grid.window));
    grid.centres = TW_NEW(job, TwPoint, grid.window.count);
    TW_TRY(job->status);
    for (int32_t cell = 0; cell < grid.window.count; cell++)
        grid.centres[cell] = tw_window_centre(&grid.window, cell);
    if (fit->rule == TW_FIT_CENTRES)
        scale = scale_for(&grid, scale, wanted);
    TW_TRY(choose_cells(job, &grid, scale, wanted));
    for (int32_t cell = 0, count = 0; cell < grid.window.count; cell++)
        if (grid.window.at[cell] >= 0)
            fit->tiles.at[count++] = grid.centres[cell];
    TwPoint offset = tw_minus(grid.shift, tw_times(grid.origin, scale));
    fit->to_tiles = (TwAffine){scale, 0, offset.x, 0, scale, offset.y};
    return TW_OK;
}
