/* Runs the unit tests, and builds their inputs. */
#include "unit.h"

void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);

static atomic_long allocations_left = -1;

void fail_allocation(long after) {
    allocations_left = after;
}

void *__wrap_calloc(size_t count, size_t size) {
    return allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size) {
    return allocations_left-- == 0 ? NULL : __real_realloc(block, size);
}

TwPoints random_points(TwJob *job, TwRandom *random, int32_t count, double side) {
    TwPoints points = {TW_NEW(job, TwPoint, count), count};
    for (int32_t i = 0; i < count; i++) {
        points.at[i].x = side * tw_random_unit(random);
        points.at[i].y = side * tw_random_unit(random);
    }
    return points;
}

TwPoints grid_points(TwJob *job, int32_t columns, int32_t rows) {
    TwPoints points = {TW_NEW(job, TwPoint, columns * rows), 0};
    for (int32_t y = 0; y < rows; y++)
        for (int32_t x = 0; x < columns; x++)
            points.at[points.count++] = (TwPoint){x, y};
    return points;
}

TwGraph grid_sides(TwJob *job, int32_t columns, int32_t rows) {
    TwPairs pairs = {TW_NEW(job, TwPair, 2 * columns * rows), 0};
    for (int32_t i = 0; i < columns * rows; i++) {
        if (i % columns > 0)
            pairs.at[pairs.count++] = (TwPair){i - 1, i};
        if (i >= columns)
            pairs.at[pairs.count++] = (TwPair){i - columns, i};
    }
    TwGraph graph;
    assert_ok(tw_graph(job, columns * rows, pairs, &graph));
    return graph;
}

TwShapes grid_shapes(TwJob *job, int32_t columns, int32_t rows) {
    TwPoints corners = grid_points(job, columns, rows);
    TwShapeBuilder builder = {0};
    TwShapes shapes;
    for (int32_t i = 0; i < corners.count; i++) {
        TwPoint p = corners.at[i], ring[] = {p, {p.x + 1, p.y}, {p.x + 1, p.y + 1}, {p.x, p.y + 1}};
        assert_ok(tw_add_ring(job, &builder, (TwPoints){ring, 4}, false));
        assert_ok(tw_end_shape(job, &builder));
    }
    assert_ok(tw_built_shapes(job, &builder, &shapes));
    return shapes;
}

TwTiling square_tiling(void) {
    TwKind square = {
        .corners = {{0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}, {-0.5, -0.5}},
        .steps = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}},
        .sides = 4,
        .touches = 8};
    TwTiling tiling = {1, 1, {1, 1}, .kinds = {square}};
    TwJob job = tw_job(NULL, 1);
    assert_ok(tw_finish_tiling(&job, &tiling));
    return tiling;
}

int main(void) {
    return test_base() + test_assign() + test_mesh() + test_reshape() + test_zones() +
               test_anneal() + test_shortcuts() + test_failures() >
           0;
}
