#include "geometry/mesh.h"
#include "geometry/scan.h"
#include "layout/snake.h"
#include "unit.h"

/* A ring around 5, 5 whose radius jumps about. */
static TwShapes star(TwJob *job, TwRandom *random, int32_t corners) {
    TwPoint ring[64];
    for (int32_t i = 0; i < corners; i++) {
        double radius = 1 + 4 * tw_random_unit(random), angle = 2 * TW_PI * i / corners;
        ring[i] = (TwPoint){5 + radius * cos(angle), 5 + radius * sin(angle)};
    }
    TwShapeBuilder builder = {0};
    TwShapes shape;
    assert_ok(tw_add_ring(job, &builder, (TwPoints){ring, corners}, false));
    assert_ok(tw_end_shape(job, &builder));
    assert_ok(tw_built_shapes(job, &builder, &shape));
    return shape;
}

static void the_mesh_fills_the_shape_and_is_delaunay(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 40; seed++) {
        TwJob job = tw_job(NULL, 1);
        TwRandom random = tw_random(seed, 0);
        TwShapes shape = star(&job, &random, 5 + (int32_t)seed);
        TwPoints sites =
            seed % 2 ? random_points(&job, &random, 60, 10) : grid_points(&job, 10, 10);
        TwMesh mesh;
        assert_ok(tw_mesh(&job, &shape, sites, &mesh));
        int32_t inside = 0;
        for (int32_t i = 0; i < sites.count; i++)
            inside += tw_shape_contains(&shape, 0, sites.at[i]);
        assert_int_equal(mesh.count, shape.points.count - 2 + 2 * inside);
        double area = 0;
        for (int32_t t = 0; t < mesh.count; t++) {
            const TwTriangle *own = &mesh.triangles[t];
            TwPoint corners[3], centre = tw_circumcentre(&mesh, t);
            for (int k = 0; k < 3; k++)
                corners[k] = mesh.points.at[own->corner[k]];
            area += fabs(tw_ring_area((TwPoints){corners, 3}));
            for (int k = 0; k < 9; k++)
                if (own->across[k / 3] >= 0)
                    assert_true(
                        tw_distance(
                            centre,
                            mesh.points.at[mesh.triangles[own->across[k / 3]].corner[k % 3]]) >
                        tw_distance(centre, corners[0]) - 1e-6);
        }
        assert_near(area, tw_ring_area(shape.points), 1e-9);
        tw_job_free(&job);
    }
}

static void a_scan_agrees_with_the_shape(void **state) {
    (void)state;
    TwJob job = tw_job(NULL, 1);
    TwRandom random = tw_random(1, 0);
    TwShapes shape = star(&job, &random, 30);
    TwScan scan;
    assert_ok(tw_scan(&job, &shape, 0.001, &scan));
    assert_near(scan.area, tw_ring_area(shape.points), 0.01);
    TwPoints probes = random_points(&job, &random, 500, 10);
    for (int32_t i = 0; i < probes.count; i++)
        assert_int_equal(tw_scan_contains(&scan, probes.at[i]),
                         tw_shape_contains(&shape, 0, probes.at[i]));
    tw_job_free(&job);
}

/* Three sites in a flat triangle: its long side has a witness, and is no link. */
static void the_network_holds_relative_neighbours_and_true_ones(void **state) {
    (void)state;
    TwJob job = tw_job(NULL, 1);
    TwShapes square = grid_shapes(&job, 1, 1);
    TwPoints sites = {(TwPoint[]){{0.4, 0.5}, {0.5, 0.55}, {0.6, 0.5}}, 3};
    for (int32_t given = 0; given < 2; given++) {
        TwPairs links;
        assert_ok(tw_network(&job, sites, &square, (TwPairs){(TwPair[]){{0, 2}}, given}, &links));
        int32_t between_sites = 0, on_boundary = 0;
        for (int32_t i = 0; i < links.count; i++) {
            between_sites += links.at[i].b < 3;
            on_boundary += links.at[i].a >= 3;
        }
        assert_int_equal(between_sites, 2 + given);
        assert_int_equal(on_boundary, 4);
    }
    tw_job_free(&job);
}

/* One element of length 1, with beta 0, pulled apart by 1 at each end. By symmetry its moves are -d
 * and d, and both slopes t. Its equations are (12/5 + 1/2) d - t/5 = 1/2 and t/10 - d/5 = -1/12. */
static void one_element_stretches_as_calculated_by_hand(void **state) {
    (void)state;
    TwJob job = tw_job(NULL, 1);
    TwPoint moves[2];
    assert_ok(tw_snake(&job, (TwSnake){1, 0, 1, 2}, (TwPoints){(TwPoint[]){{0, 0}, {1, 0}}, 2},
                       (TwPairs){(TwPair[]){{0, 1}}, 1},
                       (TwPoints){(TwPoint[]){{-1, 0}, {1, 0}}, 2}, moves));
    assert_near(moves[1].x, 2.0 / 15, 1e-6);
    assert_near(moves[0].x, -2.0 / 15, 1e-6);
    assert_near(moves[0].y, 0, 0);
    tw_job_free(&job);
}

static void the_iterative_snake_agrees_with_the_exact_one(void **state) {
    (void)state;
    enum { SIDE = 30, NODES = SIDE * SIDE };
    TwJob job = tw_job(NULL, 1);
    TwRandom random = tw_random(1, 0);
    TwPoints nodes = {TW_NEW(&job, TwPoint, NODES), NODES},
             forces = {TW_NEW(&job, TwPoint, NODES), NODES - SIDE};
    TwPairs links = {TW_NEW(&job, TwPair, 2 * NODES), 0};
    for (int32_t i = 0; i < NODES; i++) {
        int32_t row = i / SIDE;
        nodes.at[i] = (TwPoint){pow(i % SIDE, 1.5) / 3 + tw_random_unit(&random), row};
        forces.at[i] = (TwPoint){tw_random_unit(&random) - 0.5, sin(row / 5.0)};
        if (i % SIDE > 0)
            links.at[links.count++] = (TwPair){i - 1, i};
        if (row > 0)
            links.at[links.count++] = (TwPair){i - SIDE, i};
    }
    TwPoint *exact = TW_NEW(&job, TwPoint, NODES), *near = TW_NEW(&job, TwPoint, NODES);
    assert_ok(tw_snake(&job, (TwSnake){1, 0.2, 0.02, NODES}, nodes, links, forces, exact));
    assert_ok(tw_snake(&job, (TwSnake){1, 0.2, 0.02, 0}, nodes, links, forces, near));
    TwBox box = tw_bounds((TwPoints){exact, NODES});
    assert_true(box.high.y > 1);
    for (int32_t i = 0; i < NODES; i++)
        assert_near(tw_distance(exact[i], near[i]), 0, 1e-3 * box.high.y);
    tw_job_free(&job);
}

int test_mesh(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_mesh_fills_the_shape_and_is_delaunay),
        cmocka_unit_test(a_scan_agrees_with_the_shape),
        cmocka_unit_test(the_network_holds_relative_neighbours_and_true_ones),
        cmocka_unit_test(one_element_stretches_as_calculated_by_hand),
        cmocka_unit_test(the_iterative_snake_agrees_with_the_exact_one)};
    return cmocka_run_group_tests_name("meshes and snakes", tests, NULL, NULL);
}
