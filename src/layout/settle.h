/* Gives each site of a warped map a cell near it, and keeps the water between them. */
#ifndef TW_LAYOUT_SETTLE_H
#define TW_LAYOUT_SETTLE_H

#include "layout/tiling.h"

typedef struct {
    TwPoints sites;       /* about a tile apart on land; then the result, each one's tile */
    TwGraph neighbours;   /* whose pieces are the land masses */
    const bool *islets;   /* for each site: whether its mass may touch others of that sort */
    bool moats;           /* whether larger land must keep clear of those too */
    bool settled;         /* result: false if islands left some mass no room */
    const bool *lakeside; /* for each site: whether it may lie on the shore of a hole */
} TwSettling;

/* The smallest masses get their cells first, and the larger make room for them. Each is one piece.
 * It has a hole only around an island, or where a ring of neighbours encloses water. */
TwStatus tw_settle(TwJob *job, const TwTiling *tiling, TwSettling *problem);

#endif
