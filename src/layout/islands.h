/* Puts the tiles of separate land masses together, apart and in the right direction. */
#ifndef TW_LAYOUT_ISLANDS_H
#define TW_LAYOUT_ISLANDS_H

#include "layout/tiling.h"

/* An island's own tiles, and where it wants to be. */
typedef struct {
    TwPoints tiles;
    int32_t tile;                /* one of them, which should lie ... */
    TwPoint offset;              /* ... this far from ... */
    int32_t anchor, anchor_tile; /* ... this tile of an earlier island */
    TwPoint moved;               /* result: what to add to its tiles */
} TwIsland;

/* The first island stays. Each other takes the nearest spot at which it touches none before it, not
 * even at a corner. */
TwStatus tw_place_islands(TwJob *job, const TwTiling *tiling, TwIsland *islands, int32_t count);

#endif
