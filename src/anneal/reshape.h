/* Simulated annealing of both who goes where and which cells are used. Where tw_anneal swaps on
 * fixed tiles, this also moves tiles along the rim, and keeps land masses and groups whole. */
#ifndef TW_ANNEAL_RESHAPE_H
#define TW_ANNEAL_RESHAPE_H

#include "layout/measures.h"

enum { TW_MAX_LAYERS = 3, TW_MOST_ORDERED = 1000 };

/* Of 1 less each measure that is better high, and of the others as they are. The angle counts in
 * right angles. `order` is left out beyond TW_MOST_ORDERED regions, where it is slow and weak. */
typedef struct {
    double adjacency, false_neighbours, angle, order, shape, coast, rough;
    double stretch; /* of the mean, over neighbours, of how far their squared distance exceeds a
                       touch */
} TwWeights;

/* What it costs a region to be away from a point. */
typedef struct {
    TwPoint at;
    double squared, linear; /* times that power of the distance */
    double flat;            /* for being on another tile at all */
} TwHome;

/* With no direction, b should touch a. Otherwise it should lie at least `margin` that way from a.
 * The cost grows with how far that is from true. */
typedef struct {
    TwPair regions;
    TwPoint direction;
    double margin, weight;
} TwWish;

/* Two groups that may touch, and what it costs if they share no side. */
typedef struct {
    TwPair groups;
    double weight;
    bool kept; /* result */
} TwContact;

/* What it costs to use a cell. */
typedef struct {
    TwPoint at;
    double weight;
} TwToll;

/* Every cost but the weighted measures is a sum, divided by the number of regions. */
typedef struct {
    const TwTiling *tiling;
    TwPoints tiles; /* each region's: the start, and then the result */
    /* Each region's land mass, and then its groups, all below the number of regions. No move breaks
     * any of them further, opens a hole, or lets masses touch. */
    const int32_t *layers[TW_MAX_LAYERS];
    int layer_count;
    const TwGround *ground; /* may be NULL if only `rough` has weight */
    TwWeights weights;
    const double *rim;   /* NULL, or for each region and bearing, the cost of an empty cell there */
    const TwHome *homes; /* NULL, or one for each region */
    const TwWish *wishes;
    TwContact *contacts; /* between groups of the last layer; each pair once */
    int32_t wish_count, contact_count;
    double strangers; /* for each two tiles that touch, of groups without a contact */
    double seams;     /* for each side between two of those groups, and half for each bare one */
    const TwToll *tolls;
    int32_t toll_count;
    int64_t steps;
    double first_heat, last_heat; /* as changes in the cost times the number of regions */
    uint64_t seed;
    double cost; /* result: never above that of the start */
} TwReshaping;

TwStatus tw_reshape(TwJob *job, TwReshaping *problem);

#endif
