#include "layout/zones.h"
#include "unit.h"

enum { COLUMNS = 12, ROWS = 9, TILES = COLUMNS * ROWS, MOST_ZONES = 14 };

static void scattered_zones_are_connected_at_their_sizes(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 60; seed++) {
        TwJob job = tw_job(NULL, 1);
        TwRandom random = tw_random(seed, 0);
        TwZones zones = {grid_points(&job, COLUMNS, ROWS), grid_sides(&job, COLUMNS, ROWS),
                         .count = 2 + (int32_t)seed % (MOST_ZONES - 1), .seed = seed};
        int32_t zone_of[TILES], piece[TILES], queue[TILES], size[MOST_ZONES] = {0};
        for (int32_t tile = 0; tile < TILES; tile++) {
            zone_of[tile] = tile < zones.count ? tile : tw_random_below(&random, zones.count);
            size[zone_of[tile]]++;
        }
        bool connected;
        assert_ok(tw_connect_zones(&job, &zones, zone_of, &connected));
        assert_true(connected);
        assert_int_equal(tw_pieces(&zones.sides, zone_of, piece, queue), zones.count);
        for (int32_t tile = 0; tile < TILES; tile++)
            assert_true(size[zone_of[tile]]-- > 0);
        tw_job_free(&job);
    }
}

/* A cross of five tiles cannot hold a zone of two beside one of three. */
static void an_impossible_case_ends_and_says_so(void **state) {
    (void)state;
    TwJob job = tw_job(NULL, 1);
    TwPoint tiles[] = {{0, 0}, {1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    TwZones zones = {.tiles = {tiles, 5}, .count = 2};
    assert_ok(
        tw_graph(&job, 5, (TwPairs){(TwPair[]){{0, 1}, {0, 2}, {0, 3}, {0, 4}}, 4}, &zones.sides));
    int32_t zone_of[] = {0, 0, 1, 1, 1};
    bool connected;
    assert_ok(tw_connect_zones(&job, &zones, zone_of, &connected));
    assert_false(connected);
    assert_int_equal(zone_of[0] + zone_of[1] + zone_of[2] + zone_of[3] + zone_of[4], 3);
    tw_job_free(&job);
}

int test_zones(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scattered_zones_are_connected_at_their_sizes),
        cmocka_unit_test(an_impossible_case_ends_and_says_so)};
    return cmocka_run_group_tests_name("zones", tests, NULL, NULL);
}
