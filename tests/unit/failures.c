/* Each operation must fail cleanly whichever allocation fails, and when it is cancelled. */
#include "anneal/anneal.h"
#include "anneal/potts.h"
#include "anneal/reshape.h"
#include "formats/csv.h"
#include "geometry/areas.h"
#include "geometry/cuts.h"
#include "geometry/generalise.h"
#include "geometry/polygons.h"
#include "geometry/simplify.h"
#include "layout/assign.h"
#include "layout/deform.h"
#include "layout/fit.h"
#include "layout/measures.h"
#include "layout/mosaic.h"
#include "layout/mosaic_start.h"
#include "layout/snake.h"
#include "layout/zones.h"
#include "unit.h"

enum { SIDE = 3, COUNT = SIDE * SIDE, MANY = 300 };

typedef struct {
    TwPoints tiles, sites, many;
    TwGraph sides;
    TwShapes shapes;
} Input;

typedef TwStatus (*Operation)(TwJob *job, const Input *in);

static TwStatus assign(TwJob *job, const Input *in) {
    return tw_assign(job, in->many, in->many, (int32_t[MANY]){0});
}

static TwStatus connect(TwJob *job, const Input *in) {
    TwZones zones = {in->tiles, in->sides, .count = 2};
    return tw_connect_zones(job, &zones, (int32_t[COUNT]){0, 1, 0, 1, 0, 1, 0, 1, 0}, &(bool){0});
}

static TwStatus anneal(TwJob *job, const Input *in) {
    TwAnnealing problem = {.arena = {in->tiles, in->sides, in->sites},
                           .group = (int32_t[COUNT]){0},
                           .terms = {{.kind = TW_DISTORTION, .weight = 1}},
                           .term_count = 1,
                           .slack = INFINITY,
                           .moves = {1},
                           .swaps = 100,
                           .restarts = 2};
    return tw_anneal(job, &problem, (int32_t[COUNT]){0, 1, 2, 3, 4, 5, 6, 7, 8});
}

static TwStatus borders(TwJob *job, const Input *in) {
    return tw_borders(job, &in->shapes, 0.01, &(TwList){0}, &(double){0});
}

static TwStatus simplify(TwJob *job, const Input *in) {
    TW_TRY(tw_generalise(job, &in->shapes, (TwDetail){0.1, 0.4, 4}, &(TwShapes){0}, &(double){0}));
    return tw_simplify(job, &in->shapes, 0.1, &(TwShapes){0});
}

static TwStatus repair(TwJob *job, const Input *in) {
    TW_TRY(tw_find_invalid(job, &in->shapes, (bool[COUNT]){0}));
    return tw_repair(job, &in->shapes, (bool[COUNT]){true}, &(TwShapes){0});
}

static TwStatus dissolve(TwJob *job, const Input *in) {
    return tw_dissolve(job, &in->shapes, (int32_t[COUNT]){1}, 2, &(TwShapes){0});
}

static TwStatus interior(TwJob *job, const Input *in) {
    return tw_interior_points(job, &in->shapes, (TwPoint[COUNT]){0});
}

static TwStatus cells(TwJob *job, const Input *in) {
    TwShapes hull;
    TW_TRY(tw_hull(job, in->sites, 1, 1, &hull));
    return tw_voronoi(job, in->sites, &hull, &(TwShapes){0});
}

static TwStatus network(TwJob *job, const Input *in) {
    TwShapes hull, smooth;
    TwPairs links;
    TW_TRY(tw_hull(job, in->sites, 1, 1, &hull));
    TW_TRY(tw_smooth(job, &hull, 6, &smooth));
    TW_TRY(tw_network(job, in->sites, &smooth, (TwPairs){0}, &links));
    return tw_snake(job, (TwSnake){1, 1, 1, 0}, in->sites, (TwPairs){(TwPair[]){{0, 1}}, 1},
                    in->tiles, (TwPoint[COUNT]){0});
}

static TwStatus fit_and_measure(TwJob *job, const Input *in) {
    TwTiling squares = square_tiling();
    TwPoint tiles[COUNT];
    TwFit fit = {.boundary = in->shapes, .tiles = {tiles, COUNT}};
    double sea[COUNT * TW_BEARINGS] = {0};
    TwGround ground = {&squares, in->sites, in->sides, .sea = sea};
    TW_TRY(tw_fit(job, &squares, &fit));
    TW_TRY(tw_sea(job, &in->shapes, &in->shapes, 1, 0.003, sea));
    TW_TRY(tw_silhouette(job, &in->shapes, COUNT, &ground.outline));
    return tw_measure(job, &ground, &(TwMeasured){.tiles = fit.tiles.at, .sites = in->sites.at});
}

static TwStatus cut(TwJob *job, const Input *in) {
    TwShapes hull;
    TwSkeleton skeleton;
    TW_TRY(tw_hull(job, in->sites, 1, 0.2, &hull));
    TW_TRY(tw_skeleton(job, &hull, in->sites, &skeleton));
    TW_TRY(tw_candidate_cuts(job, &skeleton, &(TwList){0}));
    return tw_partition(job, &skeleton, (TwCutRules){.dilation = 1}, &(TwPartition){0});
}

static TwStatus anneal_mosaic(TwJob *job, const TwTiling *tiling, const TwMosaic *mosaic) {
    TwPoint centroids[] = {{0.5, 0.5}, {1.5, 0.5}}, guides[5], tiles[20];
    TwMosaicGround ground = {{tiling, {centroids, 2}, .sea = (double[2 * TW_BEARINGS]){0}},
                             .mainland = (bool[]){true, true}};
    TwPotts problem = {&ground, .counts = (int32_t[]){11, 9},
                       .rules = {{(int32_t[2]){0}}, .layer_count = 1}, .sweeps = 2,
                       .result = {{tiles, 20}, (int32_t[20]){0}}};
    TW_TRY(tw_spread_over(job, &mosaic->parts, mosaic->counts, guides));
    TW_TRY(tw_graph(job, 2, (TwPairs){(TwPair[]){{0, 1}}, 1}, &ground.map.neighbours));
    TW_TRY(tw_silhouette(job, &mosaic->parts, 2, &ground.map.outline));
    TW_TRY(tw_scan_regions(job, &mosaic->parts, &ground.shapes));
    TwHoldings coarse = {mosaic->tiles, (int32_t[]){0, 0, 0, 1, 1}};
    TwHoldings painted = {{tiles, 10}, (int32_t[10]){0}};
    TW_TRY(tw_paint_regions(job, &ground.map, coarse, &painted));
    TW_TRY(tw_enlarge(job, tiling, coarse, 2, &problem.start));
    TW_TRY(tw_potts(job, &problem));
    return tw_measure_mosaic(job, &ground, problem.result, &(TwMosaicMeasures){0});
}

static TwStatus mosaic(TwJob *job, const Input *in) {
    TwTiling squares = square_tiling();
    TwPoint tiles[5], guides[5];
    TwMosaic mosaic = {
        in->shapes, (int32_t[]){3, 2},   (int32_t[]){0, 0}, &(TwBorder){{0, 1}, 1, {1, 0.5}},
        1,          .tiles = {tiles, 5}, .guides = guides};
    mosaic.parts.count = 2;
    TW_TRY(tw_mosaic(job, &squares, &mosaic));
    TW_TRY(anneal_mosaic(job, &squares, &mosaic));
    return tw_reshape(
        job, &(TwReshaping){
                 &squares, mosaic.tiles, {{(int32_t[5]){0}}, .layer_count = 1}, .steps = 100});
}

static TwStatus areas(TwJob *job, const Input *in) {
    TwMerging merging = {in->shapes,
                         .neighbours = {(TwPair[]){{0, 1}}, 1},
                         .inside = in->sites.at,
                         .zone = (int32_t[COUNT]){1},
                         .values = (double[COUNT]){0},
                         .variables = 1};
    TwAreaTree tree;
    TW_TRY(tw_arcs(job, &in->shapes, 0.01, &merging.arcs));
    TW_TRY(tw_area_tree(job, &merging, &tree));
    return tw_anchor_areas(job, &merging, &tree);
}

static TwStatus csv(TwJob *job, const Input *in) {
    (void)in;
    return tw_parse_csv(job, "a,\"b\"\n1,2", 9, ',', &(TwRecords){0});
}

static void fails_cleanly(void **state) {
    Operation operation = *(Operation *)*state;
    TwJob owner = tw_job(NULL, 1);
    TwRandom random = tw_random(1, 0);
    Input in = {.tiles = grid_points(&owner, SIDE, SIDE),
                .sites = random_points(&owner, &random, COUNT, SIDE),
                .sides = grid_sides(&owner, SIDE, SIDE),
                .shapes = grid_shapes(&owner, SIDE, SIDE)};
    in.many = random_points(&owner, &random, MANY, 1);
    TwStatus status = TW_NO_MEMORY;
    for (long allowed = 0; status != TW_OK; allowed++) {
        TwJob job = tw_job(NULL, 1);
        fail_allocation(allowed);
        status = operation(&job, &in);
        fail_allocation(-1);
        assert_int_equal(status, job.status);
        assert_true(status == TW_NO_MEMORY || (status == TW_OK && allowed > 0));
        tw_job_free(&job);
    }
    TwJob cancelled = tw_job(&(TwControl){.cancel = 1}, 2);
    assert_int_equal(operation(&cancelled, &in), TW_CANCELLED);
    tw_job_free(&cancelled);
    tw_job_free(&owner);
}

#define CASE(operation)                                       \
    {                                                         \
#operation, fails_cleanly, NULL, NULL, &(Operation) { \
            operation                                         \
        }                                                     \
    }

int test_failures(void) {
    const struct CMUnitTest tests[] = {
        CASE(assign), CASE(connect),  CASE(anneal),   CASE(borders), CASE(simplify),
        CASE(repair), CASE(dissolve), CASE(interior), CASE(cells),   CASE(csv),
        CASE(areas),  CASE(cut),      CASE(mosaic),   CASE(network), CASE(fit_and_measure)};
    return cmocka_run_group_tests_name("failures", tests, NULL, NULL);
}
