/* The state that tw_potts works on: each region's patch of cells, and what a flip would cost. */
#ifndef TW_ANNEAL_PATCHES_H
#define TW_ANNEAL_PATCHES_H

#include "anneal/potts.h"
#include "base/random.h"
#include "geometry/stencil.h"

enum { TW_SEA = -1, TW_ANYONE = -2 };

typedef struct {
    float x, y;
    int32_t first_holder, wanted; /* a region or TW_SEA; `wanted` by a pin, or else TW_ANYONE */
    int32_t tile;                 /* in the arena */
    bool frozen, listed;
} TwCell;

typedef struct {
    int32_t size, count, least_width;
    TwPoint sum, middle; /* of its cells' centres */
    /* Where its true shape is laid, and what pairs are costed at. It follows the middle after each
     * sweep, so that a flip changes one summand only. */
    TwPoint anchor;
    TwPoint pull;  /* the energy falls by this for each tile width that the middle moves */
    TwPoint shove; /* the part of that which comes from neighbours: those that overreach, and those
                      lost */
    double strain; /* how long it has waited for a wish */
    bool waiting;
    double pressure; /* the price of one more cell */
    double give;     /* its share of the stiffness: a long border must be free to waver more */
    double importance, coast_wanted, per_width;
    int32_t usual_tile; /* one that it held at the start: prices of places count from that one's */
    TwStencil shape;
    int32_t bare[TW_BEARINGS]; /* its cells that have an empty one that way */
    float sea[TW_BEARINGS];
} TwPatch;

/* Two regions, or a region and the sea, that share sides or should. */
typedef struct {
    TwPair ends; /* a < b; equal in an unused slot */
    int32_t sides;
    bool neighbours;
    float per_side; /* the share of the wanted length that one side is */
    float weight;   /* of the contact, where the usual one is 1 */
    float reward;   /* for sharing a side at all, from wishes */
} TwMeeting;

/* From a region to a neighbour, on the true map. */
typedef struct {
    TwPoint bearing;
    TwPoint axis;    /* the nearest of north, south, east and west */
    double short_of; /* from 0 to 1: how clearly, that way, the region ends before the other's
                        middle */
} TwEdge;

/* The sums behind the measures and terms that are ratios. */
typedef struct {
    double contacts, false_contacts, coast_kept, coast_all;
    TwTally terms[TW_MAX_TERMS];
} TwRatios;

typedef struct {
    const TwPotts *problem;
    TwWindow window; /* holds regions */
    TwCell *cells;
    TwPatch *patches;
    int32_t count, tiles;
    int32_t *border, border_count; /* every cell on a border, and some that were */
    TwMeeting *meetings;           /* a hash table */
    int32_t meeting_slots, meeting_count;
    TwRatios ratios;
    TwRatios least; /* the start's, where a cost would gain by shedding contacts; else all 0 */
    TwStencil outline;
    TwPoint outline_anchor;
    TwEdge *edges; /* of the graph of neighbours */
    TwGraph wishes;
    double contact_unit, angle_unit, shape_unit, outline_unit, rough_unit, place_unit;
    double stiffness; /* the price of being one tile off, for a small region */
    uint8_t bearing[TW_MAX_KINDS][TW_MAX_TOUCHES], opposite[TW_MAX_KINDS][TW_MAX_TOUCHES];
    uint8_t onward[TW_MAX_KINDS][TW_BEARINGS];  /* the side that leads most nearly that way */
    float length[TW_MAX_KINDS][TW_MAX_TOUCHES]; /* that a border gains by parting the two cells */
    int32_t *queue, *seen, search;
} TwPatches;

/* A cell that would pass from one holder to another, with the holders of the cells it touches. */
typedef struct {
    int32_t cell, from, to;
    const TwKind *kind;
    int32_t around[TW_MAX_TOUCHES];
} TwFlip;

static inline TwFlip tw_flip_at(const TwPatches *p, int32_t cell) {
    TwFlip flip;
    flip.cell = cell;
    flip.from = flip.to = p->window.at[cell];
    flip.kind = tw_window_kind(&p->window, cell);
    const int32_t *steps = p->window.steps[p->window.kind[cell]];
    for (int k = 0; k < flip.kind->touches; k++)
        flip.around[k] = p->window.at[cell + steps[k]];
    return flip;
}

static inline TwPoint tw_cell_centre(const TwPatches *p, int32_t cell) {
    return (TwPoint){p->cells[cell].x, p->cells[cell].y};
}

/* How far a wish with a direction is from true, if that is above 0. `step` leads from its a to b.
 */
static inline double tw_direction_miss(const TwWish *wish, TwPoint step) {
    return wish->margin - tw_dot(step, wish->direction);
}

/* The slot of two different holders, which is unused if they have never met. */
static inline TwMeeting *tw_meeting(const TwPatches *p, int32_t a, int32_t b) {
    TwPair ends = a < b ? (TwPair){a, b} : (TwPair){b, a};
    uint32_t mask = (uint32_t)p->meeting_slots - 1;
    uint32_t slot = ((uint32_t)ends.a * 0x9E3779B1U + (uint32_t)ends.b) * 0x85EBCA6BU >> 8 & mask;
    for (;; slot = (slot + 1) & mask) {
        TwMeeting *meeting = &p->meetings[slot];
        if ((meeting->ends.a == ends.a && meeting->ends.b == ends.b) ||
            meeting->ends.a == meeting->ends.b)
            return meeting;
    }
}

/* patches.c */

TwStatus tw_patches(TwJob *job, const TwPotts *problem, TwPatches *p);

/* Whether a flip keeps the rules. Most that would break a piece show it in the cells around; with
 * `thorough`, a search looks for a way round. */
bool tw_may_flip(TwPatches *p, const TwFlip *flip, bool thorough);

void tw_flip(TwPatches *p, const TwFlip *flip);

/* Moves the anchors, and works out the sums and pulls afresh. */
TwStatus tw_patches_refresh(TwJob *job, TwPatches *p);

/* patch_energy.c */

/* The change in energy, without the pressure. May be infinity if it is far above `enough`. */
double tw_flip_energy(TwPatches *p, const TwFlip *flip, double enough);

/* Adds a flip's changes in bare directions to the patches and `ratios`. A `sense` of -1 undoes
 * them. */
void tw_count_coast(TwPatches *p, const TwFlip *flip, int sense, TwRatios *ratios);

/* Adds (1) or removes (-1) the contact of two regions. */
void tw_count_contact(const TwPatches *p, TwPair ends, bool neighbours, int sense,
                      TwRatios *ratios);

/* Works out each patch's `shove`, from the cells on borders. */
void tw_find_shoves(TwPatches *p);

/* patch_wishes.c */

/* Pulls regions towards what they have not been granted, harder each time. */
void tw_pull_for_wishes(TwPatches *p);

/* patch_counts.c */

/* Passes cells along the cheapest chains of regions until all have their counts, or none can. */
TwStatus tw_settle_counts(TwJob *job, TwPatches *p, TwRandom *random, bool *exact);

#endif
