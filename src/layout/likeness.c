/* Compares tiles with an outline, by overlap and by Fourier descriptors. */
#include "layout/likeness.h"

enum { SAMPLE_ROWS = 160 };

static void add_harmonics(TwPoint *harmonics, TwPoint offset, double weight) {
    double length = sqrt(tw_dot(offset, offset));
    TwPoint unit = tw_times(offset, length > 0 ? 1 / length : 0), power = unit;
    for (int k = 0; k < TW_HARMONICS; k++) {
        harmonics[k] = tw_plus(harmonics[k], tw_times(power, weight));
        power = (TwPoint){power.x * unit.x - power.y * unit.y, power.x * unit.y + power.y * unit.x};
    }
}

TwStatus tw_silhouette(TwJob *job, const TwShapes *outline, int32_t tiles,
                       TwSilhouette *silhouette) {
    TwBox box = tw_bounds(outline->points);
    TwScan *scan = &silhouette->scan;
    *silhouette = (TwSilhouette){0};
    TW_TRY(tw_scan(job, outline, (box.high.y - box.low.y) / (64 * sqrt(tiles) + 512), scan));
    int32_t stride = scan->rows / SAMPLE_ROWS + 1;
    double total = 1e-300, spacing = tw_max(box.high.x - box.low.x, 1e-300) / SAMPLE_ROWS;
    for (int32_t row = stride / 2; row < scan->rows; row += stride) {
        for (int32_t i = scan->first[row]; i < scan->first[row + 1]; i += 2) {
            double length = scan->x[i + 1] - scan->x[i];
            int samples = (int)tw_min(length / spacing, SAMPLE_ROWS) + 1;
            for (int k = 0; k < samples; k++) {
                TwPoint p = {scan->x[i] + length * (k + 0.5) / samples,
                             box.low.y + (row + 0.5) * scan->step};
                add_harmonics(silhouette->harmonics, tw_minus(p, scan->centroid), length / samples);
            }
            total += length;
        }
    }
    for (int k = 0; k < TW_HARMONICS; k++)
        silhouette->harmonics[k] = tw_times(silhouette->harmonics[k], 1 / total);
    return TW_OK;
}

double tw_cover_of(const TwSilhouette *outline, const TwTiling *tiling, int32_t tiles,
                   TwPoint middle, TwPoint tile) {
    double scale = sqrt(outline->scan.area / (tiles * tiling->area));
    TwPoint p = tw_plus(outline->scan.centroid, tw_times(tw_minus(tile, middle), scale));
    return tw_scan_cover(&outline->scan, tw_corners(tw_kind(tiling, tw_place_at(tiling, tile))), p,
                         scale);
}

/* Near the middle a tile spans many directions, and is taken as thin wedges from there to its
 * edges. Those to an edge between two tiles cancel. */
static void add_tile(TwPoint *harmonics, TwPoints corners, TwPoint offset, double area,
                     double weight) {
    enum { WEDGES = 8 };
    if (tw_dot(offset, offset) > 9) {
        add_harmonics(harmonics, offset, weight);
        return;
    }
    for (int32_t i = 0; i < corners.count; i++) {
        TwPoint a = tw_plus(offset, corners.at[i]),
                b = tw_plus(offset, corners.at[(i + 1) % corners.count]);
        for (int k = 0; k < WEDGES; k++)
            add_harmonics(harmonics, tw_plus(a, tw_times(tw_minus(b, a), (k + 0.5) / WEDGES)),
                          weight * tw_cross(a, b) / (2 * WEDGES * area));
    }
}

double tw_fourier_similarity(const TwSilhouette *outline, const TwTiling *tiling, TwPoints tiles) {
    TwPoint middle = tw_mean_point(tiles), harmonics[TW_HARMONICS] = {0};
    for (int32_t i = 0; i < tiles.count; i++)
        add_tile(harmonics, tw_corners(tw_kind(tiling, tw_place_at(tiling, tiles.at[i]))),
                 tw_minus(tiles.at[i], middle), tiling->area, 1.0 / tiles.count);
    double sum = 0;
    for (int k = 0; k < TW_HARMONICS; k++)
        sum += tw_distance2(harmonics[k], outline->harmonics[k]);
    return tw_max(1 - sqrt(sum), 0);
}
