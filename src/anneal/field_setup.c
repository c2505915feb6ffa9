/* Builds the tables that a field's costs are read from. */
#include "anneal/field.h"

/* How far the tiles may wander beyond their start, and their homes. */
enum { ROOM = 4 };

static const float ENCLAVE_SHARE = 0.25F;
static const double ISLET_PULL = 3, COAST_SALIENCE = 0.6;

static TwStatus lay_out(TwJob *job, TwField *f) {
    const TwReshaping *problem = f->problem;
    TwBox box = tw_bounds(problem->tiles);
    for (int32_t i = 0; problem->homes && i < problem->tiles.count; i++)
        box = problem->homes[i].linear > 0 ? tw_extend(box, problem->homes[i].at) : box;
    for (int32_t i = 0; i < problem->arena.tiles.count; i++)
        box = tw_extend(box, problem->arena.tiles.at[i]);
    TW_TRY(tw_window(job, problem->tiling, box, ROOM, &f->window));
    f->spots = TW_NEW(job, TwSpot, f->window.count);
    f->centres = TW_NEW(job, TwPoint, f->window.count);
    TW_TRY(job->status);
    for (int32_t cell = 0; cell < f->window.count; cell++) {
        TwPoint centre = f->centres[cell] = tw_window_centre(&f->window, cell);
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

static TwStatus freeze(TwJob *job, TwField *f) {
    const TwReshaping *problem = f->problem;
    bool confined = problem->arena.tiles.count > 0;
    if (confined)
        TW_TRY(tw_means(job, problem, &f->window, &f->means));
    for (int32_t cell = 0; cell < f->window.count; cell++)
        f->spots[cell].frozen =
            !tw_window_usable(&f->window, cell) || (confined && f->means.tile_at[cell] < 0);
    for (int32_t i = 0; i < problem->frozen.count; i++) {
        int32_t cell = tw_window_cell(&f->window, problem->frozen.at[i]);
        if (cell >= 0)
            f->spots[cell].frozen = true;
    }
    return TW_OK;
}

static double importance_of(const TwReshaping *problem, int32_t region) {
    return problem->arena.importance ? problem->arena.importance[region] : 1;
}

/* A reader looks most at the borders of a region that has few, and at those along the coast. */
static double salience_of(const TwReshaping *problem, int32_t a, int32_t b) {
    const int32_t *first = problem->ground->neighbours.first;
    double salience = 2.0 / (first[a + 1] - first[a]) + 2.0 / (first[b + 1] - first[b]);
    if (!problem->around)
        return salience;
    double shore = tw_min(problem->around->shore[a], problem->around->shore[b]);
    return salience + COAST_SALIENCE * tw_min(shore / (TW_COASTAL / 2), 1);
}

static TwStatus study_ground(TwJob *job, TwField *f) {
    const TwReshaping *problem = f->problem;
    const TwGround *ground = problem->ground;
    int32_t count = problem->tiles.count, edges = ground->neighbours.first[count];
    int kinds = problem->tiling->columns * problem->tiling->rows;
    f->views = TW_NEW(job, TwView, (size_t)count * kinds);
    f->edges = TW_NEW(job, TwLink, edges);
    TW_TRY(job->status);
    TwBox box = tw_bounds(ground->centroids);
    double size = tw_max(tw_distance(box.low, box.high), 1e-300);
    for (int32_t i = 0; i < count; i++) {
        TwPoint own = ground->centroids.at[i];
        f->true_x[i] = (float)((own.x - box.low.x) / size);
        f->true_y[i] = (float)((own.y - box.low.y) / size);
        TW_EACH_EDGE(&ground->neighbours, i, edge) {
            int32_t other = ground->neighbours.to[edge];
            f->edges[edge] =
                (TwLink){tw_minus(ground->centroids.at[other], own),
                         (importance_of(problem, i) + importance_of(problem, other)) / 2,
                         salience_of(problem, i, other), 0,
                         !(f->afloat && (f->afloat[i] || f->afloat[other]))};
        }
        for (int k = 0; k < kinds; k++) {
            const TwKind *kind = &problem->tiling->kinds[k];
            TwView *view = &f->views[(size_t)i * kinds + k];
            view->importance = (float)importance_of(problem, i);
            if (problem->around) {
                /* An enclave can be kept from the rim only by parting its host from the rest. */
                bool enclave = ground->neighbours.first[i + 1] - ground->neighbours.first[i] == 1;
                if (problem->around->shore[i] == 0)
                    view->inland = enclave ? ENCLAVE_SHARE : 1;
                view->coastal = (float)tw_min(pow(problem->around->shore[i] / TW_COASTAL, 4), 1);
            }
            for (int step = 0; step < kind->touches; step++) {
                view->sea[step] = (float)tw_openness(ground->sea, i, kind->towards[step]);
                view->rim[step] =
                    problem->rim
                        ? (float)(tw_openness(problem->rim, i, kind->towards[step]) / kind->touches)
                        : 0;
                view->all_sea += view->sea[step];
                view->open[step] = step < kind->sides ? powf(view->sea[step], 3) : 0;
                view->all_open += view->open[step];
            }
        }
    }
    return tw_links(job, &ground->neighbours, f->edges, &f->borders);
}

/* Land has to keep a cell of water between it and other land. Islets that lie close need not,
 * and are drawn together more strongly. */
static TwStatus study_straits(TwJob *job, TwField *f) {
    const TwReshaping *problem = f->problem;
    const TwSurroundings *around = problem->around;
    TW_TRY(tw_graph(job, around->count, around->crossings, &f->crossings));
    TwLink *edges = TW_NEW(job, TwLink, 2 * (size_t)around->crossings.count);
    TW_TRY(job->status);
    for (int32_t i = 0; i < around->count; i++) {
        TW_EACH_EDGE(&f->crossings, i, edge) {
            int32_t other = f->crossings.to[edge];
            TwPoint step = tw_minus(around->middles[other], around->middles[i]);
            bool may_touch = tw_may_touch(&f->faults, i, other);
            edges[edge] =
                (TwLink){step, (importance_of(problem, i) + importance_of(problem, other)) / 2,
                         may_touch ? ISLET_PULL : 1, may_touch ? 1 : 2, false};
        }
    }
    return tw_links(job, &f->crossings, edges, &f->straits);
}

static TwStatus find_mainland(TwJob *job, TwField *f) {
    int32_t count = f->problem->tiles.count, *mass = TW_NEW(job, int32_t, count);
    int32_t *queue = TW_NEW(job, int32_t, count);
    f->on_mainland = TW_NEW(job, bool, count);
    TW_TRY(job->status);
    tw_pieces(&f->problem->ground->neighbours, NULL, mass, queue);
    for (int32_t region = 0; region < count; region++)
        f->on_mainland[region] = mass[region] == mass[f->problem->extremes[0].region];
    return TW_OK;
}

/* The mean length of a tile's edges. Also finds how far apart cells that meet can be. */
static double study_tiling(TwField *f) {
    const TwTiling *tiling = f->problem->tiling;
    double length = 0, edges = 0;
    for (int i = 0; i < tiling->columns * tiling->rows; i++) {
        const TwKind *kind = &tiling->kinds[i];
        for (int k = 0; k < kind->touches; k++) {
            float distance2 = (float)tw_dot(kind->towards[k], kind->towards[k]) + 0.01F;
            f->touch = fmaxf(f->touch, distance2);
            if (k < kind->sides) {
                f->side = fmaxf(f->side, distance2);
                length += tw_distance(kind->corners[k], kind->corners[(k + 1) % kind->sides]);
                edges++;
            }
        }
    }
    return length / edges;
}

/* What one summand adds to each loss, times the number of regions. */
static TwWeights summands(const TwField *f, double edge_length) {
    const TwReshaping *problem = f->problem;
    double count = problem->tiles.count, pairs = 0, connected = 0;
    TwWeights each = {{[TW_LOST_ROUGH] = count * edge_length /
                                         (2 * sqrt(TW_PI * count * problem->tiling->area))}};
    each.of[TW_LOST_FILL] = count;
    each.of[TW_LOST_EXTREMES] = each.of[TW_LOST_LOOSE] = 1;
    each.of[TW_LOST_TWIST] = 1 / (TW_PI / 2);
    if (!problem->ground)
        return each;
    for (int loss = TW_LOST_STRANGER; problem->around && loss < TW_LOSSES; loss++)
        each.of[loss] = loss == TW_LOST_BEARINGS ? 1 / (TW_PI / 2) : 1;
    /* In a large map a bay is many tiles deep, and the links of more regions pull it shut. */
    each.of[TW_LOST_SEAS] = tw_min(tw_max(sqrt(count / 100), 1), 3);
    /* In a small map most tiles are on the rim, whoever holds them. In a large one the price must
     * keep up with that of the seas. */
    each.of[TW_LOST_BEACHED] *= tw_min(count / 60, tw_min(each.of[TW_LOST_SEAS], 1.4));
    const TwGraph *neighbours = &problem->ground->neighbours;
    for (int32_t region = 0; region < problem->tiles.count; region++) {
        int32_t degree = neighbours->first[region + 1] - neighbours->first[region];
        TW_EACH_EDGE(neighbours, region, edge) {
            pairs += f->edges[edge].importance / 2;
            connected += f->edges[edge].importance / (double)degree;
        }
    }
    double per_pair = pairs > 0 ? count / pairs : 0, per_region = pairs > 0 ? count / connected : 0;
    each.of[TW_LOST_ADJACENCY] = each.of[TW_LOST_STRETCH] = per_pair;
    each.of[TW_LOST_NEIGHBOUR_ORDER] = per_pair;
    each.of[TW_LOST_ANGLE] = per_pair / (TW_PI / 2);
    each.of[TW_LOST_MISSING] = each.of[TW_LOST_ORIENTATION] = per_region;
    each.of[TW_LOST_FALSE] = each.of[TW_LOST_SHAPE] = each.of[TW_LOST_COAST] = count;
    each.of[TW_LOST_ORDER] = count > 1 && count <= TW_MOST_ORDERED ? 1 / (count - 1) : 0;
    each.of[TW_LOST_LANDMARKS] = 1;
    return each;
}

static bool is_weighed(const TwField *f, TwLoss loss) {
    return f->unit.of[loss] != 0 || f->limit_unit.of[loss] != 0;
}

TwStatus tw_field_create(TwJob *job, const TwReshaping *problem, TwField *f) {
    int32_t count = problem->tiles.count;
    *f = (TwField){.problem = problem,
                   .ceiling = INFINITY,
                   .half_column = sqrt(count) / 2,
                   .cell_of = TW_NEW(job, int32_t, count),
                   .where = TW_NEW(job, TwWhere, count),
                   .x = TW_NEW(job, float, count),
                   .y = TW_NEW(job, float, count),
                   .true_x = TW_NEW(job, float, count),
                   .true_y = TW_NEW(job, float, count),
                   .shared_sides = TW_NEW(job, int32_t, problem->contact_count)};
    TW_TRY(tw_index_pairs(job, problem->rules.wishes, problem->rules.wish_count, sizeof(TwWish),
                          count, &f->wishes));
    TW_TRY(tw_index_pairs(job, problem->contacts, problem->contact_count, sizeof(TwContact), count,
                          &f->contacts));
    TW_TRY(lay_out(job, f));
    TW_TRY(freeze(job, f));
    if (problem->around && (problem->weights.of[TW_LOST_STRAITS] != 0 ||
                            problem->limit_weights.of[TW_LOST_STRAITS] != 0))
        f->afloat = problem->islets;
    if (problem->ground)
        TW_TRY(study_ground(job, f));
    TwWeights each = summands(f, study_tiling(f));
    for (int loss = 0; loss < TW_LOSSES; loss++) {
        f->unit.of[loss] = each.of[loss] * problem->weights.of[loss];
        f->limit_unit.of[loss] = each.of[loss] * problem->limit_weights.of[loss];
    }
    f->ordered = is_weighed(f, TW_LOST_ORDER);
    f->shaped = is_weighed(f, TW_LOST_SHAPE);
    f->by_region = is_weighed(f, TW_LOST_MISSING) || is_weighed(f, TW_LOST_ORIENTATION) ||
                   is_weighed(f, TW_LOST_NEIGHBOUR_ORDER);
    f->framed = is_weighed(f, TW_LOST_FILL);
    f->faulted = is_weighed(f, TW_LOST_STRANGER) || is_weighed(f, TW_LOST_TORN) ||
                 is_weighed(f, TW_LOST_REVERSED) || is_weighed(f, TW_LOST_LANDFALL);
    if (f->faulted || is_weighed(f, TW_LOST_STRAITS) || is_weighed(f, TW_LOST_BEARINGS)) {
        TW_TRY(tw_faults(job, problem->around, problem->rules.layers[0], problem->islets,
                         problem->arena.importance, &f->faults));
        TW_TRY(study_straits(job, f));
    }
    if (problem->extreme_count > 0 && is_weighed(f, TW_LOST_EXTREMES))
        TW_TRY(find_mainland(job, f));
    tw_field_refresh(f);
    return TW_OK;
}
