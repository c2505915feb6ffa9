/* Poisson's equation on a grid with closed walls, by cosine transform. */
#ifndef TW_LAYOUT_POISSON_H
#define TW_LAYOUT_POISSON_H

#include "base/job.h"

/* The least size from `wanted` up that a side of the grid may have. */
int32_t tw_poisson_size(int32_t wanted);

/* Both arrays hold a value for each cell, row by row. Blurs `density` in place with a Gaussian of
 * `blur` cells, and writes the potential whose Laplacian is that less its mean. */
TwStatus tw_poisson(TwJob *job, int32_t columns, int32_t rows, double blur, float *density,
                    float *potential);

#endif
