/* Simulated annealing of a mosaic, as a cellular Potts model (Graner and Glazier 1992): one cell at
 * a time passes to a region beside it, or to the sea. Counts may stray while it is hot, against a
 * pressure that brings them back, and are exact at the end. */
#ifndef TW_ANNEAL_POTTS_H
#define TW_ANNEAL_POTTS_H

#include "anneal/rules.h"
#include "layout/mosaic_measures.h"

/* Prices that no measure has, and that keep a mosaic tidy. Their unit is that of heat. */
typedef struct {
    double seam, rim; /* for each tile width of border between regions, and with the sea */
    double stranger;  /* more for each side between regions that are no neighbours */
    double beach;     /* more for each bare side that faces where the region has no sea */
    double stray;     /* for each tile, times its distance from its region's true shape */
    double overreach; /* for each tile beyond the middle of a neighbour that its region stops short
                         of */
    double
        thin; /* for each row of one cell, of a region or the sea, and less up to `least_width` */
    double inertia; /* for each tile that leaves the region that held it at the start */
} TwPottsPrices;

/* A cell that a region must hold, or with a region of -1, that must be empty. */
typedef struct {
    TwPoint at;
    int32_t region;
} TwPin;

/* What it costs a region that its middle is away from a point, times the squared distance. */
typedef struct {
    TwPoint at;
    double weight;
} TwMooring;

/* The energy is the number of tiles times the weighted measures and terms, plus the prices. */
typedef struct {
    const TwMosaicGround *ground;
    TwHoldings start;      /* each region has a tile, but need not have its count */
    const int32_t *counts; /* each at least 1 */
    /* The first layer is each region's land mass. No flip breaks a region or a layer further, opens
     * a hole, or lets masses touch, unless a wish asks for it. A wish without a direction asks for
     * a shared side, and one with a direction is about the regions' middles. */
    TwRules rules;
    const TwPin *pins;
    int32_t pin_count;
    double urgency;        /* the price of a pin or of a place on the rim that is not granted */
    const int32_t *within; /* NULL, or a number for each region: only like ones trade cells */
    TwPoints frozen;       /* cells that keep what they hold */
    /* If it has tiles, no other cell is used. Terms over pairs count the regions that share a side,
     * at their middles. A table of places counts each region's mean over its tiles. */
    TwArena arena;
    TwTerm terms[TW_MAX_TERMS];
    int term_count;
    double weights[TW_MOSAIC_SEAMS]; /* of each measure's shortfall; the angle in right angles */
    /* From 0 to 1: the share of a contact's or a coast's worth that comes only with length. At 0
     * one side earns it all, as in the measures. */
    double breadth;
    /* The contacts of a region with fewer neighbours than this are together worth this many. */
    double least_degree;
    TwPottsPrices prices;
    int32_t least_width;       /* in tiles; less for a small region */
    const TwMooring *moorings; /* NULL, or one for each region */
    int32_t sweeps;            /* each tries a flip at each cell on a border */
    double first_heat, last_heat;
    uint64_t seed;
    bool sampling;     /* it only finds `change` */
    TwHoldings result; /* room for the sum of the counts */
    bool exact;        /* result: else the counts could not be reached, and `result` is not set */
    double change;     /* result of sampling: the mean change in energy that a flip makes */
} TwPotts;

TwStatus tw_potts(TwJob *job, TwPotts *problem);

#endif
