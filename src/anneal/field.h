/* The cells that tw_reshape works on, and the cost of what stands on them. */
#ifndef TW_ANNEAL_FIELD_H
#define TW_ANNEAL_FIELD_H

#include "anneal/reshape.h"

enum { TW_LONGEST_MOVE = 14 };

/* What each cell holds passes to the next, and the last one's to the first. Only the last may be
 * empty. */
typedef struct {
    int32_t cells[TW_LONGEST_MOVE];
    int count;
} TwRotation;

/* The cost is not a sum, but a function of these. */
typedef struct {
    double linear, sides, true_sides, coast_kept, coast_all, cover;
} TwSums;

typedef struct {
    float x, y, toll;
    float cover;    /* by the outline; below 0 until it is needed */
    uint16_t empty; /* a bit for each touching cell */
    uint8_t mark;
} TwSpot;

/* Towards each cell that a region touches. */
typedef struct {
    float sea[TW_MAX_TOUCHES], rim[TW_MAX_TOUCHES], all_sea;
} TwView;

typedef struct {
    const TwReshaping *problem;
    TwWindow window; /* holds regions */
    TwSpot *spots;
    int32_t *cell_of;
    TwView *views;                  /* for each region, on each kind of cell */
    float *bearings;                /* for each edge of the neighbour graph */
    float *x, *y, *true_x, *true_y; /* of each region, for the order */
    TwGraph wishes, contacts;       /* to the wish, and to the contact, that each edge stands for */
    int32_t *shared_sides;          /* for each contact */
    TwWeights unit;                 /* the weights of single summands */
    double touch;                   /* the largest squared distance between cells that touch */
    TwPoint middle;                 /* where the outline's centroid lies */
    TwSums sums;
} TwField;

TwStatus tw_field_create(TwJob *job, const TwReshaping *problem, TwField *field);

/* Centres the outline on the tiles again and computes all afresh, which rounding makes necessary.
 */
void tw_field_refresh(TwField *field);

/* Times the number of regions. */
double tw_field_cost(const TwField *field, const TwSums *sums);

/* Makes the move if it raises that cost by less than `allowed`. */
bool tw_field_try(TwField *field, const TwRotation *move, double allowed);

#endif
