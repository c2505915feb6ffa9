/* Simulated annealing of who holds which tile, under an optional constraint. */
#ifndef TW_ANNEAL_ANNEAL_H
#define TW_ANNEAL_ANNEAL_H

#include "anneal/rules.h"

/* Every move swaps what two tiles hold, a region or nothing. They differ in how they choose. */
typedef enum {
    TW_MOVE_NEAR,  /* a tile and one close to it */
    TW_MOVE_ANY,   /* any two tiles */
    TW_MOVE_ALIKE, /* two regions with similar values in the first correlation term */
    TW_MOVE_HOME,  /* a region, and a tile beside one of its neighbours on the true map */
    TW_MOVE_KINDS
} TwMoveKind;

typedef struct {
    TwArena arena;
    /* For each tile, below the number of tiles: swaps stay within a group, and -1 is frozen. */
    const int32_t *group;
    TwRules rules;              /* which the start must keep, and every swap does */
    const int32_t *side_counts; /* the edges of each tile; for the rim, and to tell holes */
    TwTerm terms[TW_MAX_TERMS];
    int term_count;
    double slack; /* how far the constraint may rise above its value at the start; or infinity */
    double moves[TW_MOVE_KINDS]; /* how often each is tried, in proportion */
    double heat;                 /* scales the first temperature; 0 only goes downhill */
    /* Draws regions towards their sites with a force that fades with the temperature, so that the
     * layout does not freeze folded or mirrored. Per squared width of the tile set. */
    double pull;
    int64_t swaps; /* tried in each restart */
    int32_t restarts;
    uint64_t seed;
} TwAnnealing;

/* Replaces the layout in `holder` (each tile's region, or -1) by the one of least objective that
 * any restart met within the constraint, which is never worse than the start, and is as connected
 * (see cohesion.h). The result does not depend on the number of threads. A swap takes constant
 * time. */
TwStatus tw_anneal(TwJob *job, const TwAnnealing *problem, int32_t *holder);

#endif
