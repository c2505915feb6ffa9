/* Sparse systems, by SuiteSparse's LDL, in the order that AMD finds. */
#include "layout/sparse.h"

#include <suitesparse/amd.h>
#include <suitesparse/ldl.h>

/* Compressed columns, in which LDL allows rows in any order, and more than once. */
typedef struct {
    int *first, *row;
    double *value;
} Matrix;

static TwStatus compress(TwJob *job, const TwList *list, int size, Matrix *matrix) {
    const TwEntry *entries = list->items;
    *matrix = (Matrix){TW_NEW(job, int, (size_t)size + 2), TW_NEW(job, int, list->count),
                       TW_NEW(job, double, list->count)};
    TW_TRY(job->status);
    for (int32_t i = 0; i < list->count; i++)
        matrix->first[entries[i].column + 2]++;
    for (int i = 0; i < size; i++)
        matrix->first[i + 2] += matrix->first[i + 1];
    for (int32_t i = 0; i < list->count; i++) {
        int at = matrix->first[entries[i].column + 1]++;
        matrix->row[at] = entries[i].row;
        matrix->value[at] = entries[i].value;
    }
    return TW_OK;
}

TwStatus tw_solve(TwJob *job, const TwList *entries, TwPoints values) {
    TwMark mark = tw_mark(job);
    int n = values.count;
    Matrix a, l = {.first = TW_NEW(job, int, (size_t)n + 1)};
    int *order = TW_NEW(job, int, n), *inverse = TW_NEW(job, int, n), *parent = TW_NEW(job, int, n);
    int *filled = TW_NEW(job, int, n), *flag = TW_NEW(job, int, n), *pattern = TW_NEW(job, int, n);
    double *diagonal = TW_NEW(job, double, n), *x = TW_NEW(job, double, n);
    TW_TRY(compress(job, entries, n, &a));
    if (amd_order(n, a.first, a.row, order, NULL, NULL) < AMD_OK)
        return tw_out_of_memory(job);
    ldl_symbolic(n, a.first, a.row, l.first, parent, filled, flag, order, inverse);
    l.row = TW_NEW(job, int, l.first[n]);
    l.value = TW_NEW(job, double, l.first[n]);
    TW_TRY(tw_poll(job));
    bool solved = ldl_numeric(n, a.first, a.row, a.value, l.first, parent, filled, l.row, l.value,
                              diagonal, x, pattern, flag, order, inverse) == n;
    for (int axis = 0; solved && axis < 2; axis++) {
        for (int i = 0; i < n; i++)
            x[i] = axis ? values.at[order[i]].y : values.at[order[i]].x;
        ldl_lsolve(n, x, l.first, l.row, l.value);
        ldl_dsolve(n, x, diagonal);
        ldl_ltsolve(n, x, l.first, l.row, l.value);
        for (int i = 0; i < n; i++) {
            *(axis ? &values.at[order[i]].y : &values.at[order[i]].x) = x[i];
            solved = solved && fabs(x[i]) <= TW_MAX_COORDINATE;
        }
    }
    tw_release(job, mark);
    return solved ? TW_OK : tw_fail(job, "the system of equations has no single solution");
}
