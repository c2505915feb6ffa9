/* How much a set of tiles looks like an outline. */
#ifndef TW_LAYOUT_LIKENESS_H
#define TW_LAYOUT_LIKENESS_H

#include "geometry/scan.h"
#include "layout/tiling.h"

enum { TW_HARMONICS = 8 };

typedef struct {
    TwScan scan;
    /* The Fourier coefficients of how the area is spread over the directions from its centroid. */
    TwPoint harmonics[TW_HARMONICS];
} TwSilhouette;

/* `tiles` says how many it will be compared with, and so how finely it must be known. */
TwStatus tw_silhouette(TwJob *job, const TwShapes *outline, int32_t tiles,
                       TwSilhouette *silhouette);

/* With the outline at the tiles' area and centroid, the share of each tile that it covers. */
void tw_cover(const TwSilhouette *outline, const TwTiling *tiling, TwPoints tiles, double *cover);

/* 1 less the distance between the two sets of harmonics, and at least 0. */
double tw_fourier_similarity(const TwSilhouette *outline, const TwTiling *tiling, TwPoints tiles);

#endif
