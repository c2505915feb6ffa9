/* Samples a shape, and spreads distances from its edge by two chamfer passes. */
#include "geometry/stencil.h"

enum { MOST_SAMPLES = 512, MARGIN = 2 };

/* Lowers each distance through the samples that come before it. `sense` is 1, or -1 for a pass from
 * the end. */
static void spread(TwStencil *stencil, const bool *inside, int sense) {
    static const int steps[][2] = {{-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    int32_t count = stencil->columns * stencil->rows;
    for (int32_t i = sense > 0 ? 0 : count - 1; i >= 0 && i < count; i += sense) {
        int32_t here_col = i % stencil->columns, here_row = i / stencil->columns;
        for (int k = 0; k < 4; k++) {
            int32_t col = here_col + sense * steps[k][0], row = here_row + sense * steps[k][1];
            if (col < 0 || row < 0 || col >= stencil->columns || row >= stencil->rows)
                continue;
            int32_t other = row * stencil->columns + col;
            float length = k % 2 ? 1.4142F : 1;
            float way =
                inside[other] == inside[i] ? stencil->distances[other] + length : length / 2;
            if (way < stencil->distances[i])
                stencil->distances[i] = way;
        }
    }
}

TwStatus tw_stencil(TwJob *job, const TwScan *shape, double area, double step, TwStencil *stencil) {
    double scale = sqrt(area / shape->area);
    TwPoint size = tw_times(tw_minus(shape->box.high, shape->box.low), scale);
    step = tw_max(step, tw_max(size.x, size.y) / MOST_SAMPLES);
    TwPoint corner = tw_times(tw_minus(shape->box.low, shape->centroid), scale);
    *stencil =
        (TwStencil){tw_minus(corner, (TwPoint){(MARGIN - 0.5) * step, (MARGIN - 0.5) * step}),
                    step,
                    1 / step,
                    (int32_t)(size.x / step) + 1 + 2 * MARGIN,
                    (int32_t)(size.y / step) + 1 + 2 * MARGIN,
                    NULL};
    int32_t count = stencil->columns * stencil->rows;
    stencil->distances = TW_NEW(job, float, count);
    TwMark mark = tw_mark(job);
    bool *inside = TW_NEW(job, bool, count);
    TW_TRY(job->status);
    for (int32_t row = 0, i = 0; row < stencil->rows; row++) {
        for (int32_t col = 0; col < stencil->columns; col++, i++) {
            TwPoint p = tw_plus(stencil->low, (TwPoint){col * step, row * step});
            inside[i] = tw_scan_contains(shape, tw_plus(shape->centroid, tw_times(p, 1 / scale)));
            stencil->distances[i] = (float)(stencil->columns + stencil->rows);
        }
    }
    spread(stencil, inside, 1);
    spread(stencil, inside, -1);
    for (int32_t i = 0; i < count; i++)
        if (inside[i])
            stencil->distances[i] = -stencil->distances[i];
    tw_release(job, mark);
    return tw_poll(job);
}
