#include "layout/assign.h"
#include "unit.h"

static double assigned_cost(TwJob *job, TwPoints sites, TwPoints tiles) {
    int32_t *tile_of = TW_NEW(job, int32_t, sites.count);
    bool *used = TW_NEW(job, bool, tiles.count);
    assert_ok(tw_assign(job, sites, tiles, tile_of));
    double cost = 0;
    for (int32_t i = 0; i < sites.count; i++) {
        assert_in_range(tile_of[i], 0, tiles.count - 1);
        assert_false(used[tile_of[i]]);
        used[tile_of[i]] = true;
        cost += tw_distance2(sites.at[i], tiles.at[tile_of[i]]);
    }
    return cost;
}

static double brute_force(TwPoints sites, TwPoints tiles, int32_t site, unsigned used) {
    double least = site == sites.count ? 0 : INFINITY;
    for (int32_t tile = 0; site < sites.count && tile < tiles.count; tile++)
        if (!(used >> tile & 1))
            least = tw_min(least, tw_distance2(sites.at[site], tiles.at[tile]) +
                                      brute_force(sites, tiles, site + 1, used | 1U << tile));
    return least;
}

/* Shortest augmenting paths over the whole matrix. Column 0 stands for the row being added. */
static double hungarian(TwJob *job, TwPoints sites, TwPoints tiles) {
    int32_t size = tiles.count + 1, *row_of = TW_NEW(job, int32_t, size),
            *from = TW_NEW(job, int32_t, size);
    double *u = TW_NEW(job, double, size), *v = TW_NEW(job, double, size),
           *slack = TW_NEW(job, double, size);
    bool *done = TW_NEW(job, bool, size);
    for (int32_t row = 1; row <= sites.count; row++) {
        int32_t at = 0;
        row_of[0] = row;
        for (int32_t j = 0; j < size; j++) {
            slack[j] = INFINITY;
            done[j] = false;
        }
        while (row_of[at]) {
            int32_t next = 0, i = row_of[at];
            done[at] = true;
            for (int32_t j = 1; j < size; j++) {
                double reduced = tw_distance2(sites.at[i - 1], tiles.at[j - 1]) - u[i] - v[j];
                from[j] = !done[j] && reduced < slack[j] ? at : from[j];
                slack[j] = done[j] ? slack[j] : tw_min(slack[j], reduced);
                next = !done[j] && (!next || slack[j] < slack[next]) ? j : next;
            }
            double step = slack[next];
            for (int32_t j = 0; j < size; j++) {
                u[row_of[j]] += done[j] ? step : 0;
                *(done[j] ? &v[j] : &slack[j]) -= step;
            }
            at = next;
        }
        for (; at; at = from[at])
            row_of[at] = row_of[from[at]];
    }
    return -v[0];
}

static void small_cases_match_brute_force(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 400; seed++) {
        TwJob job = tw_job(NULL, 1);
        TwRandom random = tw_random(seed, 0);
        int32_t count = tw_random_below(&random, 7);
        TwPoints sites = random_points(&job, &random, count, 3);
        TwPoints tiles = random_points(&job, &random, count + tw_random_below(&random, 3), 3);
        for (int32_t i = 0; seed % 2 && i < count; i++) /* ties */
            sites.at[i] = (TwPoint){floor(sites.at[i].x), floor(sites.at[i].y / 2)};
        assert_near(assigned_cost(&job, sites, tiles), brute_force(sites, tiles, 0, 0), 1e-9);
        tw_job_free(&job);
    }
}

/* Large enough to be solved coarse to fine: clusters, coincident points, lines, spare tiles. */
static void hard_cases_match_the_hungarian_method(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 20; seed++) {
        TwJob job = tw_job(NULL, 1);
        TwRandom random = tw_random(seed, 1);
        TwPoints tiles = seed % 7 == 0 ? grid_points(&job, 110, 3) : grid_points(&job, 22, 15);
        TwPoints sites = random_points(&job, &random, seed % 2 ? 330 : 130 + (int32_t)seed * 9, 20);
        for (int32_t i = 5; i < sites.count; i++) {
            double tightness = (double[]){1, 0.05, 1e-6, 0, 1}[seed % 5];
            TwPoint home = sites.at[i % 5];
            sites.at[i] = tw_plus(home, tw_times(tw_minus(sites.at[i], home), tightness));
            sites.at[i].y *= seed % 5 != 4;
        }
        assert_near(assigned_cost(&job, sites, tiles), hungarian(&job, sites, tiles), 1e-6);
        tw_job_free(&job);
    }
}

/* No exchange of two tiles, and no move to a spare one, can be an improvement. */
static void deep_trees_give_one_optimum_on_any_processor(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 4; seed++) {
        TwJob job = tw_job(NULL, 1);
        TwRandom random = tw_random(seed, 2);
        TwPoints tiles = seed == 3 ? grid_points(&job, 700, 3) : grid_points(&job, 50, 42);
        TwPoints sites = random_points(&job, &random, seed % 2 ? 2100 : 1301, 45);
        for (int32_t i = 9; seed < 2 && i < sites.count; i += 2)
            sites.at[i] = sites.at[i % 9];
        int32_t *ours = TW_NEW(&job, int32_t, sites.count),
                *plain = TW_NEW(&job, int32_t, sites.count);
        bool *used = TW_NEW(&job, bool, tiles.count);
        assert_ok(tw_assign(&job, sites, tiles, ours));
        job.portable = true;
        assert_ok(tw_assign(&job, sites, tiles, plain));
        assert_memory_equal(ours, plain, sizeof *ours * (size_t)sites.count);
        double gain = 0;
        for (int32_t i = 0; i < sites.count; i++) {
            assert_false(used[ours[i]]);
            used[ours[i]] = true;
            for (int32_t j = 0; j < i; j++)
                gain = tw_max(gain, -tw_dot(tw_minus(sites.at[i], sites.at[j]),
                                            tw_minus(tiles.at[ours[i]], tiles.at[ours[j]])));
        }
        for (int32_t i = 0; i < sites.count; i++)
            for (int32_t t = 0; t < tiles.count; t++)
                gain = used[t] ? gain
                               : tw_max(gain, tw_distance2(sites.at[i], tiles.at[ours[i]]) -
                                                  tw_distance2(sites.at[i], tiles.at[t]));
        assert_true(gain < 1e-6);
        tw_job_free(&job);
    }
}

int test_assign(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_cases_match_brute_force),
        cmocka_unit_test(hard_cases_match_the_hungarian_method),
        cmocka_unit_test(deep_trees_give_one_optimum_on_any_processor)};
    return cmocka_run_group_tests_name("assignment", tests, NULL, NULL);
}
