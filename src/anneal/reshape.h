/* Simulated annealing of both who goes where and which cells are used. Where tw_anneal swaps on
 * fixed tiles, this also moves tiles along the rim, and keeps land masses and groups whole. */
#ifndef TW_ANNEAL_RESHAPE_H
#define TW_ANNEAL_RESHAPE_H

#include "anneal/rules.h"
#include "geometry/surroundings.h"
#include "layout/measures.h"

enum { TW_MOST_ORDERED = 1000 };

/* What a layout can lose of its map. Each is 1 less a measure that is better high, or else the
 * measure itself, but for these. */
typedef enum {
    TW_LOST_ADJACENCY,
    TW_LOST_FALSE,
    TW_LOST_ANGLE, /* in right angles */
    TW_LOST_ORDER, /* left out beyond TW_MOST_ORDERED regions, where it is slow and weak */
    TW_LOST_SHAPE,
    TW_LOST_COAST,
    TW_LOST_ROUGH,   /* 1 more than the measure */
    TW_LOST_STRETCH, /* the mean, over neighbours, of how far their squared distance exceeds a touch
                      */
    TW_LOST_LANDMARKS, /* `rim` and the wishes that are landmarks, over the number of regions */
    TW_LOST_MISSING,
    TW_LOST_ORIENTATION,
    TW_LOST_NEIGHBOUR_ORDER,
    TW_LOST_FILL,
    TW_LOST_TWIST, /* turns between neighbours beyond 30 degrees, most of those with few others */
    TW_LOST_LOOSE, /* neighbours with few others that share no side */
    TW_LOST_SEAS,  /* sides that face open sea and have a tile; each counts more in a large map */
    TW_LOST_EXTREMES, /* how far they lie from the edges, over the number of regions */
    /* The rest need surroundings. Each is a sum over the number of regions. */
    TW_LOST_STRANGER,
    TW_LOST_TORN,
    TW_LOST_REVERSED,
    TW_LOST_LANDFALL, /* contacts between land masses, but for islets that lie close */
    TW_LOST_BEACHED,  /* each counts less in a small map, and more in a large one */
    TW_LOST_BURIED,
    TW_LOST_BEARINGS, /* how far crossings turn, in right angles */
    TW_LOST_STRAITS,  /* how much longer they are than they need be */
    TW_LOSSES
} TwLoss;

typedef struct {
    double of[TW_LOSSES];
} TwWeights;

/* What it costs a region to be away from a point. */
typedef struct {
    TwPoint at;
    double squared, linear; /* times that power of the distance */
    double flat;            /* for being on another tile at all */
} TwHome;

/* Two groups that may touch, and what it costs if they share no side. */
typedef struct {
    TwPair groups;
    double weight;
    bool kept; /* result */
} TwContact;

/* A region that should lie as far one way as any of its land mass. All are of one mass. */
typedef struct {
    int32_t region;
    TwPoint direction; /* along an axis */
    double weight;
} TwExtreme;

/* What it costs to use a cell. */
typedef struct {
    TwPoint at;
    double weight;
} TwToll;

/* The cost is the weighted losses and terms, and the penalties: homes, wishes, contacts and tolls.
 * Those are sums, divided by the number of regions. */
typedef struct {
    const TwTiling *tiling;
    TwPoints tiles; /* each region's: the start, and then the result */
    /* The first layer is each region's land mass. No move breaks any layer further, opens a hole,
     * or lets masses touch, unless one is an islet. Wishes and the rim are priced, so the start
     * need not keep them. */
    TwRules rules;
    const bool *islets;    /* NULL, or for each region */
    double urgency;        /* the price of a region that should be on the rim, and is not */
    const int32_t *within; /* NULL, or a number for each region: only like ones change places */
    TwPoints frozen;       /* cells that keep what they hold */
    /* If it has tiles, no other cell is used. Its `importance` also counts without them, for the
     * losses that are sums over neighbours or over the coast. */
    TwArena arena;
    TwTerm terms[TW_MAX_TERMS];
    int term_count;
    const TwGround *ground;       /* may be NULL if only `rough` has weight */
    const TwSurroundings *around; /* may be NULL */
    double aspect; /* 0, or the width over the height of the frame that `fill` is a share of */
    TwWeights weights, limit_weights;
    double slack; /* how far the constraint may rise above its value at the start; or infinity */
    const double *rim; /* NULL, or for each region and bearing, the cost of an empty cell there */
    const TwExtreme *extremes;
    int32_t extreme_count;
    const TwHome *homes; /* NULL, or one for each region */
    TwContact *contacts; /* between groups of the last layer; each pair once */
    int32_t contact_count;
    double strangers; /* for each two tiles that touch, of groups without a contact */
    double seams;     /* for each side between two of those groups, and half for each bare one */
    const TwToll *tolls;
    int32_t toll_count;
    int64_t steps;
    double first_heat, last_heat; /* as changes in the cost times the number of regions */
    uint64_t seed;
    bool sampling; /* it only finds `cost` and `change` */
    double cost;   /* result: never above that of the start */
    double change; /* result of sampling: the mean change that a move makes, in units of heat */
} TwReshaping;

TwStatus tw_reshape(TwJob *job, TwReshaping *problem);

#endif
