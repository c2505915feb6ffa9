/* Makes a set of cells one piece of a given size, without accidental holes. */
#ifndef TW_LAYOUT_WHOLE_H
#define TW_LAYOUT_WHOLE_H

#include "layout/tiling.h"

/* The set is the window's cells that are at least 0, and must not be empty; cells that join it get
 * 0. Cells of more `merit`, from 0 to 1, are the first to join and the last to leave. One
 * of merit below 0 never joins, and a hole that has one stays. */
TwStatus tw_make_whole(TwJob *job, TwWindow *window, const double *merit, int32_t size);

#endif
