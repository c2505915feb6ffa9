#include "base/parallel.h"
#include "geometry/tree.h"
#include "unit.h"

static void a_list_that_grows_outlives_a_later_mark(void **state) {
    (void)state;
    TwJob job = tw_job(NULL, 1);
    TwList list = {0};
    assert_ok(TW_PUSH(&job, &list, int, 0));
    for (int i = 1; i < 5000; i++) {
        TwMark mark = tw_mark(&job);
        assert_non_null(TW_NEW(&job, double, 10));
        assert_ok(TW_PUSH(&job, &list, int, i));
        tw_release(&job, mark);
    }
    for (int i = 0; i < 5000; i++)
        assert_int_equal(((int *)list.items)[i], i);
    assert_null(tw_alloc(&job, SIZE_MAX / 2, 4));
    assert_int_equal(job.status, TW_NO_MEMORY);
    tw_job_free(&job);
}

static TwStatus square_or_fail(TwJob *job, int32_t index, void *data) {
    ((int32_t *)data)[index] = index * index;
    return index >= 40 ? tw_fail(job, "task %d", index) : TW_OK;
}

static void the_first_failure_is_reported_at_any_thread_count(void **state) {
    (void)state;
    for (int threads = 1; threads <= 8; threads++) {
        TwJob job = tw_job(NULL, threads);
        int32_t squares[64] = {0};
        assert_ok(tw_parallel(&job, 40, square_or_fail, squares));
        assert_int_equal(squares[39], 1521);
        assert_int_equal(tw_parallel(&job, 64, square_or_fail, squares), TW_FAILED);
        assert_string_equal(job.message, "task 40");
        tw_job_free(&job);
    }
}

static void the_tree_finds_the_nearest_points(void **state) {
    (void)state;
    TwJob job = tw_job(NULL, 1);
    TwRandom random = tw_random(3, 0);
    TwPoints points = random_points(&job, &random, 300, 1),
             from = random_points(&job, &random, 50, 2);
    TwTree tree;
    assert_ok(tw_tree(&job, points, &tree));
    for (int32_t i = 0; i < from.count; i++) {
        int32_t found[5];
        assert_int_equal(tw_nearest(&tree, from.at[i], 5, found), 5);
        for (int k = 0; k < 5; k++) {
            int nearer = 0;
            for (int32_t j = 0; j < points.count; j++)
                nearer += tw_distance2(from.at[i], points.at[j]) <
                          tw_distance2(from.at[i], points.at[found[k]]);
            assert_int_equal(nearer, k);
        }
    }
    tw_job_free(&job);
}

int test_base(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_list_that_grows_outlives_a_later_mark),
        cmocka_unit_test(the_first_failure_is_reported_at_any_thread_count),
        cmocka_unit_test(the_tree_finds_the_nearest_points)};
    return cmocka_run_group_tests_name("base", tests, NULL, NULL);
}
