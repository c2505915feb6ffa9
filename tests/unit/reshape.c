#include "anneal/field.h"
#include "unit.h"

enum { SIDE = 5, COUNT = SIDE * SIDE };

typedef struct {
    TwTiling tiling;
    TwGround ground;
    double sea[COUNT * TW_BEARINGS];
    int32_t mass[COUNT], group[COUNT];
    TwHome homes[COUNT];
    TwReshaping problem;
} Case;

/* A grid of regions, each a little off its tile, in five groups that are its rows. */
static void set_up(TwJob *job, TwRandom *random, Case *c) {
    *c = (Case){.tiling = square_tiling()};
    TwShapes land = grid_shapes(job, SIDE, SIDE);
    c->ground = (TwGround){&c->tiling, random_points(job, random, COUNT, 0.9),
                           grid_sides(job, SIDE, SIDE), .sea = c->sea};
    c->problem = (TwReshaping){&c->tiling,
                               grid_points(job, SIDE, SIDE),
                               {{c->mass, c->group}, .layer_count = 2},
                               .ground = &c->ground,
                               .slack = INFINITY,
                               .weights = {{1, 0.5, 1, 5, 0, 1, 0.1, 0.1, 1, 1, 1, 1}}};
    for (int32_t i = 0; i < COUNT; i++) {
        c->ground.centroids.at[i] = tw_plus(c->ground.centroids.at[i], c->problem.tiles.at[i]);
        c->group[i] = i / SIDE;
        c->homes[i] = (TwHome){c->problem.tiles.at[i], 0.01, 0.02, 0.03};
    }
    for (int32_t i = 0; i < COUNT * TW_BEARINGS; i++)
        c->sea[i] = tw_random_unit(random);
    assert_ok(tw_silhouette(job, &land, COUNT, &c->ground.outline));
}

static void the_running_cost_stays_true_through_moves_made_and_refused(void **state) {
    (void)state;
    TwJob job = tw_job(NULL, 1);
    TwRandom random = tw_random(2, 0);
    Case c;
    set_up(&job, &random, &c);
    c.problem.rim = c.sea;
    c.problem.homes = c.homes;
    c.problem.rules.wishes =
        (TwWish[]){{{0, 24}, {0, 0}, 1.5, 1, false}, {{3, 4}, {0, 1}, 0.1, 2, true}};
    c.problem.rules.on_rim = (bool[COUNT]){[12] = true};
    c.problem.urgency = 3;
    c.problem.arena.importance = c.sea;
    c.problem.contacts = (TwContact[]){{{0, 1}, 3, false}, {{0, 4}, 1, false}};
    c.problem.rules.wish_count = c.problem.contact_count = 2;
    c.problem.strangers = c.problem.seams = 0.1;
    c.problem.tolls = &(TwToll){{2, 2}, 1};
    c.problem.toll_count = 1;
    TwField f;
    assert_ok(tw_field_create(&job, &c.problem, &f));
    int made = 0;
    for (int round = 0; round < 2000; round++) {
        int32_t first = tw_random_below(&random, COUNT),
                second = (first + 1 + tw_random_below(&random, COUNT - 1)) % COUNT;
        TwRotation move = {{f.cell_of[first], f.cell_of[second]}, 3};
        move.cells[2] = tw_window_cell(&f.window, random_points(&job, &random, 1, SIDE + 1).at[0]);
        move.count -= move.cells[2] == move.cells[0] || move.cells[2] == move.cells[1];
        made += tw_field_try(&f, &move, round % 2 ? 1e9 : 0);
        double running = f.priced;
        tw_field_refresh(&f);
        assert_near(running, tw_field_cost(&f, &f.sums).objective, 1e-3);
    }
    assert_in_range(made, 1000, 1900);
    tw_job_free(&job);
}

/* Without a refresh between moves, so that the blame which spares most counting must stay true. */
static void the_blunders_of_a_run_of_moves_add_up(void **state) {
    (void)state;
    TwJob job = tw_job(NULL, 1);
    TwRandom random = tw_random(3, 0);
    Case c;
    set_up(&job, &random, &c);
    bool islets[COUNT];
    for (int32_t i = 0; i < COUNT; i++) {
        islets[i] = i >= COUNT - SIDE;
        c.mass[i] = islets[i] ? i : 0;
    }
    TwShapes land = grid_shapes(&job, SIDE, SIDE);
    TwSurroundings around;
    assert_ok(tw_surroundings(&job, &land, (TwPairs){0}, c.mass, c.sea, &around));
    c.problem.around = &around;
    c.problem.islets = islets;
    c.problem.extremes = &(TwExtreme){7, {0, 1}, 2};
    c.problem.extreme_count = 1;
    for (int loss = 0; loss < TW_LOSSES; loss++)
        c.problem.weights.of[loss] = loss == TW_LOST_SHAPE ? 0 : 0.3 + 0.1 * loss;
    TwField f;
    assert_ok(tw_field_create(&job, &c.problem, &f));
    for (int round = 0; round < 40; round++) {
        for (int step = 0; step < 100; step++) {
            TwRotation move = {{f.cell_of[tw_random_below(&random, COUNT)]}, 2};
            move.cells[1] =
                tw_window_cell(&f.window, random_points(&job, &random, 1, SIDE + 1).at[0]);
            if (move.cells[0] != move.cells[1])
                tw_field_try(&f, &move, step % 8 ? 0 : 1e9);
        }
        double running = f.priced;
        tw_field_refresh(&f);
        assert_near(running, f.priced, 0.01);
        assert_true(f.sums.lost[TW_LOST_REVERSED] > 0 && f.sums.lost[TW_LOST_STRAITS] > 0);
    }
    tw_job_free(&job);
}

static void the_cost_is_that_of_the_measures_and_nothing_breaks(void **state) {
    (void)state;
    int reshaped = 0;
    for (uint64_t seed = 0; seed < 12; seed++) {
        TwJob job = tw_job(NULL, 1);
        TwRandom random = tw_random(seed, 0);
        Case c;
        set_up(&job, &random, &c);
        double papers = seed % 2 ? 0.2 : 0;
        c.problem.weights =
            (TwWeights){{0.1, 0.2, 0.3, 0.4, 0.5, 3, 0.01, 0, 0, papers, papers, papers}};
        c.problem.steps = 20000;
        c.problem.first_heat = 2;
        c.problem.last_heat = 0.01;
        assert_ok(tw_reshape(&job, &c.problem));
        TwMeasured measured = {.tiles = c.problem.tiles.at, .sites = c.problem.tiles.at};
        assert_ok(tw_measure(&job, &c.ground, &measured));
        const double *m = measured.total;
        assert_near(c.problem.cost,
                    0.1 * (1 - m[TW_ADJACENCY]) + 0.2 * m[TW_FALSE_NEIGHBOURS] +
                        0.3 * m[TW_ANGLE] / 90 + 0.4 * (1 - m[TW_ORDER]) + 0.5 * (1 - m[TW_SHAPE]) +
                        3 * (1 - m[TW_COAST]) + 0.01 * (1 + m[TW_ROUGH]) +
                        papers * (m[TW_MISSING] + m[TW_ORIENTATION] + 1 - m[TW_NEIGHBOUR_ORDER]),
                    0.002);
        reshaped += m[TW_ROUGH] > 0.2; /* the square that it was has 0.13 */
        assert_near(m[TW_BROKEN] + m[TW_HOLES], 0, 0);
        TwPairs sides = {TW_NEW(&job, TwPair, 2 * COUNT), 0};
        for (int32_t i = 0; i < COUNT * COUNT; i++)
            if (i / COUNT < i % COUNT &&
                tw_distance(c.problem.tiles.at[i / COUNT], c.problem.tiles.at[i % COUNT]) < 1.01)
                sides.at[sides.count++] = (TwPair){i / COUNT, i % COUNT};
        TwGraph graph;
        assert_ok(tw_graph(&job, COUNT, sides, &graph));
        assert_int_equal(tw_pieces(&graph, c.group, (int32_t[COUNT]){0}, (int32_t[COUNT]){0}),
                         SIDE);
        tw_job_free(&job);
    }
    assert_true(reshaped > 0);
}

int test_reshape(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_running_cost_stays_true_through_moves_made_and_refused),
        cmocka_unit_test(the_blunders_of_a_run_of_moves_add_up),
        cmocka_unit_test(the_cost_is_that_of_the_measures_and_nothing_breaks)};
    return cmocka_run_group_tests_name("reshaping", tests, NULL, NULL);
}
