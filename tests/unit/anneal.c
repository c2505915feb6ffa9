#include "anneal/board.h"
#include "unit.h"

enum { COLUMNS = 6, ROWS = 5, TILES = COLUMNS * ROWS, REGIONS = 26 };

/* The running sums after each swap, quick or not, must be what a fresh count gives. */
static void check_tallies(bool several_columns) {
    TwJob job = tw_job(NULL, 1);
    TwRandom random = tw_random(1, 0);
    double scores[REGIONS];
    int32_t holder[TILES], quick = 0;
    for (int32_t i = 0; i < TILES; i++)
        holder[i] = i < REGIONS ? i : -1;
    for (int32_t i = 0; i < REGIONS; i++)
        scores[i] = i % 9 == 0 ? NAN : tw_random_unit(&random);
    tw_standardise(scores, REGIONS);
    TwAnnealing problem = {.arena = {grid_points(&job, COLUMNS, ROWS),
                                     grid_sides(&job, COLUMNS, ROWS),
                                     random_points(&job, &random, REGIONS, 6)},
                           .terms = {{.kind = TW_DISTORTION, .limit_weight = 2},
                                     {.kind = TW_CORRELATION, .weight = -1, .scores = scores}},
                           .term_count = 2};
    if (several_columns) {
        double second[REGIONS], third[REGIONS], shares[] = {0.5, 0.3, 0.2};
        for (int32_t i = 0; i < REGIONS; i++) {
            second[i] = i % 3 == 0 ? NAN : tw_random_unit(&random);
            third[i] = i % 9 == 0 ? NAN : tw_random_unit(&random);
        }
        double *columns[] = {scores, second, third};
        assert_ok(tw_set_profiles(&job, &problem.terms[1], columns, shares, 3, REGIONS));
    }
    TwBoard board;
    assert_ok(tw_board(&job, &problem, &board));
    tw_board_set(&board, holder);
    for (int round = 0; round < 3000; round++) {
        TwPair swap = {tw_random_below(&random, TILES), 0};
        swap.b = (swap.a + 1 + tw_random_below(&random, TILES - 1)) % TILES;
        TwTally after[TW_MAX_TERMS];
        if (tw_board_is_quick(&board, swap)) {
            tw_board_quick_swap(&board, swap, tw_quick_change(&board, swap, false));
            quick++;
        } else {
            tw_board_try(&board, swap, after);
            tw_board_swap(&board, swap, after);
        }
        double space = tw_mean(tw_tally(&problem.arena, &problem.terms[0], board.holder));
        double data = tw_mean(tw_tally(&problem.arena, &problem.terms[1], board.holder));
        assert_near(board.cost.constraint, 2 * space, 1e-9);
        assert_near(board.cost.objective, -data, 1e-9);
    }
    assert_in_range(quick, 1000, 2500);
    tw_job_free(&job);
}

static void swaps_keep_the_tallies_true(void **state) {
    (void)state;
    check_tallies(false);
    check_tallies(true);
}

static void standardising_skips_missing_values(void **state) {
    (void)state;
    double values[] = {10, NAN, 30}, equal[] = {0.1, 0.1, 0.1};
    tw_standardise(values, 3);
    tw_standardise(equal, 3);
    assert_near(values[0], -1, 1e-12);
    assert_true(isnan(values[1]));
    assert_near(values[2], 1, 1e-12);
    assert_near(equal[1], 0, 0);
}

int test_anneal(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(swaps_keep_the_tallies_true),
                                       cmocka_unit_test(standardising_skips_missing_values)};
    return cmocka_run_group_tests_name("annealing", tests, NULL, NULL);
}
