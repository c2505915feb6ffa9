/* Conjugate gradients, preconditioned on two levels: a sweep of Gauss and Seidel takes out the
 * rough error, an exact solution for whole clusters the smooth one, and a sweep back restores
 * symmetry. */
#include "layout/sparse.h"

enum { MOST_ITERATIONS = 200 };
static const double TOLERANCE = 1e-4;

typedef struct {
    TwMatrix matrix; /* each row has its columns before the diagonal first, and then that */
    int *diagonal;
    const int32_t *cluster;
    TwFactors coarse;
    TwPoint *coarse_values;
} System;

static TwPoint product(const TwMatrix *m, int from, int to, const TwPoint *x) {
    TwPoint sum = {0, 0};
    for (int k = from; k < to; k++)
        sum = tw_plus(sum, tw_times(x[m->column[k]], m->value[k]));
    return sum;
}

static void exchange(TwMatrix *m, int a, int b) {
    TwEntry kept = {0, m->column[a], m->value[a]};
    m->column[a] = m->column[b];
    m->value[a] = m->value[b];
    m->column[b] = kept.column;
    m->value[b] = kept.value;
}

static TwStatus prepare(TwJob *job, System *s, int32_t clusters) {
    TwMatrix *m = &s->matrix, coarse;
    TwList entries = {0};
    s->diagonal = TW_NEW(job, int, m->size);
    s->coarse_values = TW_NEW(job, TwPoint, clusters);
    TW_TRY(job->status);
    for (int row = 0; row < m->size; row++) {
        int place = m->first[row];
        for (int k = place; k < m->first[row + 1]; k++)
            if (m->column[k] < row)
                exchange(m, k, place++);
        s->diagonal[row] = place;
        for (int k = place; k < m->first[row + 1]; k++)
            if (m->column[k] == row)
                exchange(m, k, place);
        for (int k = m->first[row]; s->cluster[row] >= 0 && k < m->first[row + 1]; k++)
            if (s->cluster[m->column[k]] >= 0)
                TW_TRY(TW_PUSH(job, &entries, TwEntry,
                               {s->cluster[row], s->cluster[m->column[k]], m->value[k]}));
    }
    TW_TRY(tw_matrix(job, &entries, clusters, &coarse));
    return tw_factorise(job, &coarse, &s->coarse);
}

static void precondition(const System *s, const TwPoint *residual, TwPoint *z) {
    const TwMatrix *m = &s->matrix;
    for (int i = 0; i < m->size; i++)
        z[i] = tw_times(tw_minus(residual[i], product(m, m->first[i], s->diagonal[i], z)),
                        1 / m->value[s->diagonal[i]]);
    memset(s->coarse_values, 0, sizeof(TwPoint) * (size_t)s->coarse.lower.size);
    for (int i = 0; i < m->size; i++)
        if (s->cluster[i] >= 0)
            s->coarse_values[s->cluster[i]] =
                tw_minus(s->coarse_values[s->cluster[i]],
                         product(m, s->diagonal[i] + 1, m->first[i + 1], z));
    tw_substitute(&s->coarse, s->coarse_values);
    for (int i = 0; i < m->size; i++)
        if (s->cluster[i] >= 0)
            z[i] = tw_plus(z[i], s->coarse_values[s->cluster[i]]);
    for (int i = m->size; i-- > 0;)
        z[i] = tw_plus(z[i],
                       tw_times(tw_minus(residual[i], product(m, m->first[i], m->first[i + 1], z)),
                                1 / m->value[s->diagonal[i]]));
}

static double dot(const TwPoint *a, const TwPoint *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += tw_dot(a[i], b[i]);
    return sum;
}

TwStatus tw_solve_iteratively(TwJob *job, TwMatrix matrix, const int32_t *cluster, int32_t clusters,
                              TwPoints values) {
    int n = values.count;
    System s = {.matrix = matrix, .cluster = cluster};
    TwPoint *residual = TW_NEW(job, TwPoint, n), *way = TW_NEW(job, TwPoint, n),
            *z = TW_NEW(job, TwPoint, n);
    TW_TRY(prepare(job, &s, clusters));
    memcpy(residual, values.at, sizeof *residual * (size_t)n);
    memset(values.at, 0, sizeof *residual * (size_t)n);
    double first = 0, last = 1;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        precondition(&s, residual, z);
        double error = dot(residual, z, n);
        first = iteration == 0 ? error : first;
        if (!(error > TOLERANCE * TOLERANCE * first))
            break;
        for (int i = 0; i < n; i++)
            way[i] = tw_plus(z[i], tw_times(way[i], error / last));
        for (int i = 0; i < n; i++)
            z[i] = product(&s.matrix, s.matrix.first[i], s.matrix.first[i + 1], way);
        double length = error / dot(way, z, n);
        for (int i = 0; i < n; i++) {
            values.at[i] = tw_plus(values.at[i], tw_times(way[i], length));
            residual[i] = tw_minus(residual[i], tw_times(z[i], length));
        }
        last = error;
        TW_TRY(tw_poll(job));
    }
    return tw_check_solution(job, values);
}
