/* What the unit tests share. Each file has one function that runs its group. */
#ifndef TW_TESTS_UNIT_H
#define TW_TESTS_UNIT_H

#include "base/graph.h"
#include "base/random.h"
#include "geometry/shapes.h"
#include "layout/tiling.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define assert_ok(call) assert_int_equal((call), TW_OK)
#define assert_near(a, b, tolerance) assert_true(fabs((double)(a) - (double)(b)) <= (tolerance))

/* Uniform in a square of that side, from the origin. */
TwPoints random_points(TwJob *job, TwRandom *random, int32_t count, double side);

/* Row by row, 1 apart. */
TwPoints grid_points(TwJob *job, int32_t columns, int32_t rows);
TwGraph grid_sides(TwJob *job, int32_t columns, int32_t rows);
TwShapes grid_shapes(TwJob *job, int32_t columns, int32_t rows);

TwTiling square_tiling(void);

/* Makes the allocation after that many more fail, or with -1, none. */
void fail_allocation(long after);

int test_assign(void);
int test_anneal(void);
int test_base(void);
int test_failures(void);
int test_mesh(void);
int test_reshape(void);
int test_shortcuts(void);
int test_zones(void);

#endif
