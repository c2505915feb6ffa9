/* Sparse systems, by SuiteSparse's LDL, in the order that AMD finds. */
#include "layout/sparse.h"

#include <suitesparse/amd.h>
#include <suitesparse/ldl.h>

/* Adds up the entries for one place. */
static TwStatus merge(TwJob *job, TwMatrix *m) {
    int *place = TW_NEW(job, int, m->size), count = 0;
    TW_TRY(job->status);
    for (int row = 0, k = 0; row < m->size; row++) {
        m->first[row] = count;
        for (; k < m->first[row + 1]; k++) {
            int *end = &place[m->column[k]];
            if (*end > m->first[row]) {
                m->value[*end - 1] += m->value[k];
            } else {
                m->column[count] = m->column[k];
                m->value[count++] = m->value[k];
                *end = count;
            }
        }
    }
    m->first[m->size] = count;
    return TW_OK;
}

TwStatus tw_matrix(TwJob *job, const TwList *entries, int size, TwMatrix *matrix) {
    const TwEntry *all = entries->items;
    *matrix = (TwMatrix){size, TW_NEW(job, int, (size_t)size + 2), TW_NEW(job, int, entries->count),
                         TW_NEW(job, double, entries->count)};
    TW_TRY(job->status);
    for (int32_t i = 0; i < entries->count; i++)
        matrix->first[all[i].row + 2]++;
    for (int i = 0; i < size; i++)
        matrix->first[i + 2] += matrix->first[i + 1];
    for (int32_t i = 0; i < entries->count; i++) {
        int at = matrix->first[all[i].row + 1]++;
        matrix->column[at] = all[i].column;
        matrix->value[at] = all[i].value;
    }
    return merge(job, matrix);
}

TwStatus tw_factorise(TwJob *job, const TwMatrix *matrix, TwFactors *factors) {
    int n = matrix->size;
    *factors = (TwFactors){{.size = n, .first = TW_NEW(job, int, (size_t)n + 1)},
                           TW_NEW(job, int, n),
                           TW_NEW(job, double, n),
                           TW_NEW(job, double, n)};
    TwMatrix *l = &factors->lower;
    int *inverse = TW_NEW(job, int, n), *parent = TW_NEW(job, int, n);
    int *filled = TW_NEW(job, int, n), *flag = TW_NEW(job, int, n), *pattern = TW_NEW(job, int, n);
    TW_TRY(job->status);
    if (amd_order(n, matrix->first, matrix->column, factors->order, NULL, NULL) < AMD_OK)
        return tw_out_of_memory(job);
    ldl_symbolic(n, matrix->first, matrix->column, l->first, parent, filled, flag, factors->order,
                 inverse);
    l->column = TW_NEW(job, int, l->first[n]);
    l->value = TW_NEW(job, double, l->first[n]);
    TW_TRY(tw_poll(job));
    int done = ldl_numeric(n, matrix->first, matrix->column, matrix->value, l->first, parent,
                           filled, l->column, l->value, factors->diagonal, factors->scratch,
                           pattern, flag, factors->order, inverse);
    return done == n ? TW_OK : tw_fail(job, "the system of equations has no single solution");
}

void tw_substitute(const TwFactors *factors, TwPoint *values) {
    const TwMatrix *l = &factors->lower;
    double *x = factors->scratch;
    for (int axis = 0; axis < 2; axis++) {
        for (int i = 0; i < l->size; i++)
            x[i] = axis ? values[factors->order[i]].y : values[factors->order[i]].x;
        ldl_lsolve(l->size, x, l->first, l->column, l->value);
        ldl_dsolve(l->size, x, factors->diagonal);
        ldl_ltsolve(l->size, x, l->first, l->column, l->value);
        for (int i = 0; i < l->size; i++)
            *(axis ? &values[factors->order[i]].y : &values[factors->order[i]].x) = x[i];
    }
}

TwStatus tw_check_solution(TwJob *job, TwPoints values) {
    for (int32_t i = 0; i < values.count; i++)
        if (!tw_in_range(values.at[i]))
            return tw_fail(job, "the system of equations has no single solution");
    return job->status;
}

TwStatus tw_solve_matrix(TwJob *job, const TwMatrix *matrix, TwPoints values) {
    TwFactors factors;
    TW_TRY(tw_factorise(job, matrix, &factors));
    tw_substitute(&factors, values.at);
    return tw_check_solution(job, values);
}

TwStatus tw_solve(TwJob *job, const TwList *entries, TwPoints values) {
    TwMark mark = tw_mark(job);
    TwMatrix matrix;
    TW_TRY(tw_matrix(job, entries, values.count, &matrix));
    TW_TRY(tw_solve_matrix(job, &matrix, values));
    tw_release(job, mark);
    return TW_OK;
}
