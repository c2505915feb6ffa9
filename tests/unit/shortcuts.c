/* The quick ways of reading, checking and uniting shapes agree with strtod and GEOS. */
#include "formats/number.h"
#include "geometry/borders.h"
#include "geometry/doubts.h"
#include "geometry/geos.h"
#include "geometry/polygons.h"
#include "unit.h"

#include <stdio.h>
#include <stdlib.h>

static void same_as_strtod(const char *text) {
    double ours = tw_parse_number(text, strlen(text)), theirs = strtod(text, NULL);
    assert_memory_equal(&ours, &theirs, sizeof ours);
}

static void numbers(void **state) {
    (void)state;
    const char *const hard[] = {"0",
                                "-0",
                                "-0.0",
                                "1e5",
                                "1.5E-3",
                                "9007199254740993",
                                "9999999999999999999",
                                "18446744073709551617",
                                "0.000000000000000001",
                                "4503599627370497.5",
                                "1e999"};
    for (size_t i = 0; i < sizeof hard / sizeof *hard; i++)
        same_as_strtod(hard[i]);
    TwRandom random = tw_random(1, 0);
    for (int i = 0; i < 200000; i++) {
        char text[64];
        double value = (tw_random_unit(&random) - 0.5) * pow(10, tw_random_below(&random, 9));
        long double halfway = ((long double)value + nextafter(value, INFINITY)) / 2;
        snprintf(text, sizeof text, "%.*Lf", tw_random_below(&random, 20), halfway);
        same_as_strtod(text);
    }
}

/* Rings on a coarse lattice touch and overlap themselves and each other in every way. */
static TwShapes lattice_shape(TwJob *job, TwRandom *random, int trial) {
    TwShapeBuilder builder = {0};
    TwShapes shape;
    int rings = 1 + tw_random_below(random, 1 + trial % 5);
    for (int r = 0; r < rings; r++) {
        TwPoint ring[40];
        bool large = r == 0 && rings > 1, hole = r > 0 && tw_random_below(random, 3) == 0;
        int count = 3 + tw_random_below(random, trial % 2 ? 4 : 37);
        int x = large ? 0 : tw_random_below(random, 40), y = tw_random_below(random, 20);
        double disorder = tw_random_below(random, rings) == 0 ? 1.6 : 0.5;
        for (int k = 0; k < count; k++) {
            double angle = 2 * TW_PI * (k + disorder * tw_random_unit(random)) / count;
            double radius = (1 + tw_random_unit(random)) * (large ? 18 : count / 4.0);
            ring[k] = (TwPoint){round(radius * cos(angle)) + x, round(radius * sin(angle)) + y};
        }
        assert_ok(tw_add_ring(job, &builder, (TwPoints){ring, count}, hole));
    }
    assert_ok(tw_end_shape(job, &builder));
    assert_ok(tw_built_shapes(job, &builder, &shape));
    return shape;
}

static bool geos_accepts(TwGeos *geos, const TwShapes *shape) {
    return GEOSisValid_r(geos->context, tw_geos_polygons(geos, shape, &(int32_t){0}, 1)) == 1;
}

static TwStatus check_validity(TwGeos *geos, void *data) {
    int *counts = data;
    TwRandom random = tw_random(2, 0);
    for (int trial = 0; trial < 6000; trial++) {
        TwMark mark = tw_mark(geos->job);
        TwShapes shape = lattice_shape(geos->job, &random, trial), repaired;
        bool valid = geos_accepts(geos, &shape), invalid = false;
        bool surely = tw_surely_valid(geos->job, &shape, 0);
        assert_true(valid || !surely);
        assert_ok(tw_find_invalid(geos->job, &shape, &invalid));
        assert_true(invalid != valid);
        assert_ok(tw_repair(geos->job, &shape, &invalid, &repaired));
        assert_true(geos_accepts(geos, &repaired));
        counts[valid + surely]++;
        tw_geos_release(geos, 0);
        tw_release(geos->job, mark);
    }
    return TW_OK;
}

static void validity(void **state) {
    (void)state;
    TwJob job = tw_job(NULL, 1);
    int counts[3] = {0};
    assert_ok(tw_with_geos(&job, check_validity, counts));
    assert_true(counts[0] > 1000 && counts[2] > 1000 && counts[2] > 4 * counts[1]);
    tw_job_free(&job);
}

/* Squares that run either way. With faults, some are doubled, overlap, or have a vertex of their
 * own. */
static TwShapes squares(TwJob *job, TwRandom *random, int faults) {
    TwShapeBuilder builder = {0};
    TwShapes shapes;
    for (int i = 0; i < 144; i++) {
        int fault = tw_random_below(random, 144) < faults ? 1 + tw_random_below(random, 3) : 0;
        int col = i % 12 - (fault == 1), row = i / 12, turn = tw_random_below(random, 2);
        double x = col + (fault == 2 ? 0.25 : 0), y = row;
        TwPoint ring[] = {{x, y},
                          {x + turn, y + !turn},
                          {x + 1, y + 1},
                          {x + !turn, y + turn},
                          {x + 0.5 * !turn, y + 0.5 * turn}};
        assert_ok(tw_add_ring(job, &builder, (TwPoints){ring, fault == 3 ? 5 : 4}, false));
        assert_ok(tw_end_shape(job, &builder));
    }
    assert_ok(tw_built_shapes(job, &builder, &shapes));
    return shapes;
}

static TwStatus check_unions(TwGeos *geos, void *data) {
    TwRandom *random = data;
    for (int trial = 0; trial < 120; trial++) {
        TwShapes shapes = squares(geos->job, random, trial % 3 * trial / 10), united;
        int32_t group[144], members[2][144], counts[2] = {0};
        for (int32_t i = 0; i < 144; i++) {
            group[i] = i < 2 ? i : tw_random_below(random, 2 + trial % 7) == 0;
            members[group[i]][counts[group[i]]++] = i;
        }
        assert_ok(tw_dissolve(geos->job, &shapes, group, 2, &united));
        for (int32_t k = 0; k < 2; k++) {
            const GEOSGeometry *ours = tw_geos_polygons(geos, &united, &k, 1);
            const GEOSGeometry *parts = tw_geos_polygons(geos, &shapes, members[k], counts[k]);
            const GEOSGeometry *theirs = tw_geos_keep(geos, GEOSUnaryUnion_r(geos->context, parts));
            assert_int_equal(GEOSisValid_r(geos->context, ours), 1);
            assert_int_equal(GEOSEquals_r(geos->context, ours, theirs), 1);
        }
    }
    return TW_OK;
}

static void unions(void **state) {
    (void)state;
    TwJob job = tw_job(NULL, 1);
    TwRandom random = tw_random(3, 0);
    assert_ok(tw_with_geos(&job, check_unions, &random));
    tw_job_free(&job);
}

static void borders_across_strips(void **state) {
    (void)state;
    TwJob job = tw_job(NULL, 1);
    TwShapes shapes = grid_shapes(&job, 200, 150);
    TwList borders;
    double shared;
    assert_ok(tw_borders(&job, &shapes, 0, &borders, &shared));
    assert_near(shared, 1 - 700.0 / (4 * 200 * 150), 1e-12);
    int sides = 0;
    for (int32_t i = 0; i < borders.count; i++)
        sides += ((TwBorder *)borders.items)[i].length == 1;
    assert_int_equal(sides, 199 * 150 + 200 * 149);
    tw_job_free(&job);
}

int test_shortcuts(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(numbers), cmocka_unit_test(validity),
                                       cmocka_unit_test(unions),
                                       cmocka_unit_test(borders_across_strips)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
