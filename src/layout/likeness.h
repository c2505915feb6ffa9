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

/* The share of a tile that the outline covers, at the area of so many tiles and centred on
 * `middle`. */
double tw_cover_of(const TwSilhouette *outline, const TwTiling *tiling, int32_t tiles,
                   TwPoint middle, TwPoint tile);

/* 1 less the distance between the two sets of harmonics, and at least 0. */
double tw_fourier_similarity(const TwSilhouette *outline, const TwTiling *tiling, TwPoints tiles);

#endif
