/* The cells that tw_reshape works on, and the cost of what stands on them. */
#ifndef TW_ANNEAL_FIELD_H
#define TW_ANNEAL_FIELD_H

#include "anneal/faults.h"
#include "anneal/links.h"
#include "anneal/means.h"

enum { TW_LONGEST_MOVE = 14 };

/* What each cell holds passes to the next, and the last one's to the first. Only the last may be
 * empty. */
typedef struct {
    int32_t cells[TW_LONGEST_MOVE];
    int count;
} TwRotation;

/* The cost is not a sum, but a function of these. */
typedef struct {
    double lost[TW_LOSSES]; /* the summands of the losses that are sums */
    double sides, true_sides, coast_kept, coast_all, cover;
    double penalty;
    TwBox frame, mainland; /* around the centres of all tiles, and of the mass with the extremes */
    TwCost means;
} TwSums;

typedef struct {
    float x, y, toll;
    float cover;    /* by the outline; below 0 until it is needed */
    uint16_t empty; /* a bit for each touching cell */
    uint8_t mark;
    bool frozen;
} TwSpot;

/* Towards each cell that a region touches. */
typedef struct {
    float sea[TW_MAX_TOUCHES], rim[TW_MAX_TOUCHES], all_sea, importance;
    float open[TW_MAX_TOUCHES], all_open; /* the same, at sides and for much sea only */
    float inland, coastal;                /* what it counts to be beached, and to be buried */
} TwView;

typedef struct {
    const TwReshaping *problem;
    TwWindow window; /* holds regions */
    TwSpot *spots;
    int32_t *cell_of;
    TwView *views;  /* for each region, on each kind of cell */
    TwWhere *where; /* of each region */
    TwLink *edges;  /* of the neighbour graph */
    TwGraph crossings;
    TwLinks borders, straits;
    TwFaults faults;
    bool *on_mainland; /* NULL unless extremes are weighed */
    /* Where straits are weighed, they alone say whether islets touch: to the coast, the rim and the
     * false neighbours an islet is then always in open water. */
    const bool *afloat;
    TwPoint *centres;               /* of each cell */
    float *x, *y, *true_x, *true_y; /* of each region, for the order */
    TwGraph wishes, contacts;       /* to the wish, and to the contact, that each edge stands for */
    int32_t *shared_sides;          /* for each contact */
    TwMeans means;
    /* The weights of single summands: in the objective, in the constraint, and in their sum. */
    TwWeights unit, limit_unit, priced_unit;
    double price;   /* of the constraint */
    double ceiling; /* a move that takes the constraint above this is refused */
    bool by_region; /* a loss is weighed that needs each region's own neighbours counted */
    bool ordered, shaped, framed, faulted; /* the slower losses that are weighed */
    float side, touch; /* the largest squared distances between cells that share a side, or touch */
    double half_column; /* half the square root of the number of regions */
    TwPoint middle;     /* where the outline's centroid lies */
    TwSums sums;
    double priced; /* the cost of `sums`, with the constraint at its price */
    TwSums tried;  /* after the last move that was tried */
} TwField;

TwStatus tw_field_create(TwJob *job, const TwReshaping *problem, TwField *field);

/* Centres the outline on the tiles again and computes all afresh, which rounding makes necessary.
 */
void tw_field_refresh(TwField *field);

/* Takes a layout on its cells, and leaves the costs to a refresh. */
void tw_field_place(TwField *field, TwPoints tiles);

/* The same, with the refresh. */
void tw_field_set(TwField *field, TwPoints tiles);

/* Times the number of regions. */
TwCost tw_field_cost(const TwField *field, const TwSums *sums);

void tw_field_set_price(TwField *field, double price);

/* Makes the move if it raises the priced cost by less than `allowed`. */
bool tw_field_try(TwField *field, const TwRotation *move, double allowed);

#endif
