/* Puts the land masses of a map together, each where its surroundings want it. */
#ifndef TW_LAYOUT_MOOR_H
#define TW_LAYOUT_MOOR_H

#include "layout/archipelago.h"

/* The first mass stays, and has the tiles `mainland`. Writes what to add to the tiles of each mass.
 * Two masses touch only if one is an islet, and then they shut in no water. */
TwStatus tw_moor(TwJob *job, const TwArchipelago *map, const TwPoint *mainland, TwPoint *moves);

#endif
