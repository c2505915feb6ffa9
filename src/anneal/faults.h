/* The blunders between pairs of regions, as costs that a move changes. */
#ifndef TW_ANNEAL_FAULTS_H
#define TW_ANNEAL_FAULTS_H

#include "layout/blunders.h"

/* A region's acquaintances are bits, by their number modulo this. In a larger map a few strangers
 * go unnoticed. */
enum { TW_ACQUAINTANCE_BITS = 2048 };

typedef struct {
    double stranger, torn, reversed, landfall;
} TwFaultSums;

/* Another region that one must lie near to, or on the right side of. */
typedef struct {
    int32_t other;
    float x, y;     /* the true direction, of length 1 */
    float longest2; /* infinite if they are no link */
    bool ordered;
} TwBond;

typedef struct {
    const TwSurroundings *around;
    const int32_t *mass;
    const bool *islets;       /* or NULL */
    const double *importance; /* or NULL */
    int32_t *first;           /* each region's first bond */
    TwBond *bonds;
    uint64_t (*acquaintances)[TW_ACQUAINTANCE_BITS / 64];
    double *spacing; /* of the regions around each, on the map */
    double *blame;   /* for each region, the sum of the faults that it has a part in */
} TwFaults;

/* Where the regions stand. */
typedef struct {
    const TwWindow *window;
    const int32_t *cell_of;
    const TwPoint *centres; /* of each cell */
} TwStanding;

TwStatus tw_faults(TwJob *job, const TwSurroundings *around, const int32_t *mass,
                   const bool *islets, const double *importance, TwFaults *faults);

/* Whether both are on islets, with less water between them than regions there lie apart. */
bool tw_may_touch(const TwFaults *faults, int32_t a, int32_t b);

/* The faults that the regions on some cells have a part in, each once. Adds `tally` times each to
 * the blame of its two. With no cells, it takes all regions. */
TwFaultSums tw_count_faults(TwFaults *faults, TwStanding standing, const int32_t *cells, int count,
                            int tally);

#endif
