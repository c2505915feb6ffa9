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

void tw_cover(const TwSilhouette *outline, const TwTiling *tiling, TwPoints tiles, double *cover) {
    TwPoint middle = tw_mean_point(tiles);
    double scale = sqrt(outline->scan.area / (tiles.count * tiling->area));
    for (int32_t i = 0; i < tiles.count; i++) {
        TwPoint p = tw_plus(outline->scan.centroid, tw_times(tw_minus(tiles.at[i], middle), scale));
        cover[i] =
            tw_scan_cover(&outline->scan,
                          tw_corners(tw_kind(tiling, tw_place_at(tiling, tiles.at[i]))), p, scale);
    }
}

/* From near the middle a tile spans many directions, and is taken in four pieces for each side. */
static void add_tile(TwPoint *harmonics, TwPoints corners, TwPoint offset, double area,
                     double weight) {
    static const double pieces[4][2] = {{1, 1}, {4, 1}, {1, 4}, {2, 2}}; /* sixths of two corners */
    if (tw_dot(offset, offset) > 16) {
        add_harmonics(harmonics, offset, weight);
        return;
    }
    for (int32_t i = 0; i < 4 * corners.count; i++) {
        TwPoint a = corners.at[i / 4], b = corners.at[(i / 4 + 1) % corners.count];
        TwPoint piece =
            tw_plus(tw_times(a, pieces[i % 4][0] / 6), tw_times(b, pieces[i % 4][1] / 6));
        add_harmonics(harmonics, tw_plus(offset, piece), weight * tw_cross(a, b) / 8 / area);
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
