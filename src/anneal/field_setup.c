/* Builds the tables that a field's costs are read from. */
#include "anneal/field.h"

/* How far the tiles may wander beyond their start, and their homes. */
enum { ROOM = 4 };

/* For each node, the items that have it as an end. Items are `stride` bytes, and start with a pair.
 */
static TwStatus index_pairs(TwJob *job, const void *items, int32_t count, size_t stride,
                            int32_t nodes, TwGraph *index) {
    *index = (TwGraph){nodes, TW_NEW(job, int32_t, (size_t)nodes + 2),
                       TW_NEW(job, int32_t, 2 * (size_t)count)};
    TW_TRY(job->status);
    for (int pass = 0; pass < 2; pass++) {
        for (int32_t i = 0; i < 2 * count; i++) {
            const TwPair *pair = (const TwPair *)((const char *)items + stride * (size_t)(i / 2));
            int32_t node = i % 2 ? pair->a : pair->b;
            if (pass == 0)
                index->first[node + 2]++;
            else
                index->to[index->first[node + 1]++] = i / 2;
        }
        for (int32_t node = 0; pass == 0 && node < nodes; node++)
            index->first[node + 2] += index->first[node + 1];
    }
    return TW_OK;
}

static TwStatus lay_out(TwJob *job, TwField *f) {
    const TwReshaping *problem = f->problem;
    TwBox box = tw_bounds(problem->tiles);
    for (int32_t i = 0; problem->homes && i < problem->tiles.count; i++)
        box = problem->homes[i].linear > 0 ? tw_extend(box, problem->homes[i].at) : box;
    TW_TRY(tw_window(job, problem->tiling, box, ROOM, &f->window));
    f->spots = TW_NEW(job, TwSpot, f->window.count);
    TW_TRY(job->status);
    for (int32_t cell = 0; cell < f->window.count; cell++) {
        TwPoint centre = tw_window_centre(&f->window, cell);
        f->spots[cell] = (TwSpot){.x = (float)centre.x, .y = (float)centre.y};
    }
    for (int32_t i = 0; i < problem->toll_count; i++) {
        int32_t cell = tw_window_cell(&f->window, problem->tolls[i].at);
        if (cell >= 0)
            f->spots[cell].toll += (float)problem->tolls[i].weight;
    }
    for (int32_t i = 0; i < problem->tiles.count; i++) {
        int32_t cell = f->cell_of[i] = tw_window_cell(&f->window, problem->tiles.at[i]);
        if (cell < 0 || f->window.at[cell] >= 0)
            return tw_fail(job, "region %d has no tile of its own", i + 1);
        f->window.at[cell] = i;
    }
    return TW_OK;
}

static TwStatus study_ground(TwJob *job, TwField *f) {
    const TwReshaping *problem = f->problem;
    const TwGround *ground = problem->ground;
    int32_t count = problem->tiles.count, edges = ground->neighbours.first[count];
    int kinds = problem->tiling->columns * problem->tiling->rows;
    f->views = TW_NEW(job, TwView, (size_t)count * kinds);
    f->bearings = TW_NEW(job, float, edges);
    TW_TRY(job->status);
    TwBox box = tw_bounds(ground->centroids);
    double size = tw_max(tw_distance(box.low, box.high), 1e-300);
    for (int32_t i = 0; i < count; i++) {
        TwPoint own = ground->centroids.at[i];
        f->true_x[i] = (float)((own.x - box.low.x) / size);
        f->true_y[i] = (float)((own.y - box.low.y) / size);
        TW_EACH_EDGE(&ground->neighbours, i, edge) {
            TwPoint step = tw_minus(ground->centroids.at[ground->neighbours.to[edge]], own);
            f->bearings[edge] = (float)atan2(step.y, step.x);
        }
        for (int k = 0; k < kinds; k++) {
            const TwKind *kind = &problem->tiling->kinds[k];
            TwView *view = &f->views[(size_t)i * kinds + k];
            for (int step = 0; step < kind->touches; step++) {
                view->sea[step] = (float)tw_openness(ground->sea, i, kind->towards[step]);
                view->rim[step] =
                    problem->rim
                        ? (float)(tw_openness(problem->rim, i, kind->towards[step]) / kind->touches)
                        : 0;
                view->all_sea += view->sea[step];
            }
        }
    }
    TwWeights w = problem->weights;
    double pairs = tw_max(edges / 2.0, 1);
    f->unit =
        (TwWeights){.adjacency = w.adjacency * count / pairs,
                    .false_neighbours = w.false_neighbours * count,
                    .angle = w.angle * count / pairs / (TW_PI / 2),
                    .order = count > 1 && count <= TW_MOST_ORDERED ? w.order / (count - 1) : 0,
                    .stretch = w.stretch * count / pairs,
                    .shape = w.shape * count,
                    .coast = w.coast * count};
    return TW_OK;
}

TwStatus tw_field_create(TwJob *job, const TwReshaping *problem, TwField *f) {
    int32_t count = problem->tiles.count;
    *f = (TwField){.problem = problem,
                   .cell_of = TW_NEW(job, int32_t, count),
                   .x = TW_NEW(job, float, count),
                   .y = TW_NEW(job, float, count),
                   .true_x = TW_NEW(job, float, count),
                   .true_y = TW_NEW(job, float, count),
                   .shared_sides = TW_NEW(job, int32_t, problem->contact_count)};
    TW_TRY(
        index_pairs(job, problem->wishes, problem->wish_count, sizeof(TwWish), count, &f->wishes));
    TW_TRY(index_pairs(job, problem->contacts, problem->contact_count, sizeof(TwContact), count,
                       &f->contacts));
    TW_TRY(lay_out(job, f));
    if (problem->ground)
        TW_TRY(study_ground(job, f));
    const TwKind *kind = &problem->tiling->kinds[0];
    double perimeter = 0;
    for (int k = 0; k < kind->touches; k++) {
        f->touch = tw_max(f->touch, tw_dot(kind->towards[k], kind->towards[k]) + 0.01);
        perimeter += k < kind->sides
                         ? tw_distance(kind->corners[k], kind->corners[(k + 1) % kind->sides])
                         : 0;
    }
    f->unit.rough = problem->weights.rough * count * perimeter / kind->sides /
                    (2 * sqrt(TW_PI * count * problem->tiling->area));
    f->unit.rough += problem->seams / 2;
    tw_field_refresh(f);
    return TW_OK;
}
