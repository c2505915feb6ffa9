/* Moves islands as wholes. Tile by tile, the annealer would have to take them apart to do that. */
#ifndef TW_ANNEAL_DRIFT_H
#define TW_ANNEAL_DRIFT_H

#include "anneal/field.h"

/* Gives some masses of several tiles, other than the largest, the step into open water that lowers
 * the cost most, if any does. `sizes` has the tiles of each mass. Takes as long as some dozens of
 * refreshes, and leaves the field refreshed. */
TwStatus tw_drift(TwJob *job, TwField *field, const int32_t *sizes);

#endif
