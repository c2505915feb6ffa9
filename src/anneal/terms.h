/* Cost terms of a layout. Each is a mean, over the regions or over the pairs of regions whose tiles
 * share a side, so that a swap changes only a few of its summands. */
#ifndef TW_ANNEAL_TERMS_H
#define TW_ANNEAL_TERMS_H

#include "base/graph.h"
#include "geometry/point.h"

enum { TW_MAX_TERMS = 16 };

typedef enum {
    TW_DISTORTION,   /* pairs: S of van Beusekom et al. */
    TW_CORRELATION,  /* pairs: D, which is Moran's I */
    TW_PAIR_TABLE,   /* pairs: table[class of one * classes + class of the other], symmetric */
    TW_DISPLACEMENT, /* regions: squared distance from site to tile */
    TW_PLACE_TABLE,  /* regions: table[class * tiles + tile] */
    TW_MOVES         /* regions: 0 on the tile class_of[region], and 1 on any other */
} TwTermKind;

typedef struct {
    TwTermKind kind;
    double weight;       /* in the objective */
    double limit_weight; /* in the constraint */
    /* For TW_CORRELATION: each region's value after tw_standardise. NaN is missing. */
    const double *scores;
    /* For several columns: `width` numbers for each region, from tw_set_profiles. Then a score
     * is 0, or NaN if every column is missing. The width is even, and 0 for one column. */
    const double *profiles;
    int32_t width;
    const double *table;
    const int32_t *class_of;
    int32_t classes;
} TwTerm;

/* Where layouts take place. */
typedef struct {
    TwPoints tiles;
    TwGraph sides;
    TwPoints sites; /* each region's true position, in tile widths */
    /* NULL, or each region's weight in every mean. A pair weighs the mean of its two. */
    const double *importance;
} TwArena;

typedef struct {
    double sum, count;
} TwTally;

/* The two weighted sums of the terms, or a change in them. */
typedef struct {
    double objective, constraint;
} TwCost;

/* A mean over nothing, or over what rounding has left of it, is 0. */
static inline double tw_mean(TwTally tally) {
    return tally.count > 1e-9 ? tally.sum / tally.count : 0;
}

TwCost tw_weigh(const TwTerm *terms, int count, const TwTally *tallies);

/* Scales values in place to mean 0 and variance 1, skipping NaN. Equal values all become 0. */
void tw_standardise(double *values, int32_t count);

/* Gives a term the profiles of several columns, each of `regions` values, which are standardised in
 * place. The product of two profiles is the mean of their columns' products, weighted by `shares`.
 * Where a region lacks only some columns, those count as 0, and their other values make up for it.
 */
TwStatus tw_set_profiles(TwJob *job, TwTerm *term, double *const *columns, const double *shares,
                         int32_t count, int32_t regions);

static inline const double *tw_profile(const TwTerm *term, int32_t region) {
    return term->profiles + (size_t)region * term->width;
}

static inline double tw_profile_product(const TwTerm *term, int32_t a, int32_t b) {
    double sum = 0;
    for (int32_t k = 0; k < term->width; k++)
        sum += tw_profile(term, a)[k] * tw_profile(term, b)[k];
    return sum;
}

bool tw_over_pairs(const TwTerm *term);

/* Of two regions, where `step` leads from a to b. NaN if the pair does not count. */
double tw_pair_cost(const TwArena *arena, const TwTerm *term, int32_t a, int32_t b, TwPoint step);

/* `holder` gives each tile's region, or -1. */
TwTally tw_tally(const TwArena *arena, const TwTerm *term, const int32_t *holder);

/* The summands that involve one tile, leaving out its pair with the tile `except`. */
TwTally tw_tally_at(const TwArena *arena, const TwTerm *term, const int32_t *holder, int32_t tile,
                    int32_t except);

#endif
