#include "move/selection.h"

#include "base/memory.h"
#include "linalg/plain.h"

#include <math.h>

/* Of a pivot to its diagonal entry: it then has about four good digits. */
#define LEAST_PIVOT_SHARE 1e-12

bgemix_status bgx_selection_init(struct bgx_selection *selection, int32_t most)
{
    TRY(ALLOCATE(selection->matrix, (int64_t)most * (most + 1)));
    TRY(ALLOCATE(selection->factor, (int64_t)most * most));
    TRY(ALLOCATE(selection->included, most));
    TRY(ALLOCATE(selection->floors, most));
    TRY(ALLOCATE(selection->vector, most));
    return ALLOCATE(selection->list, most);
}

void bgx_selection_release(struct bgx_selection *selection)
{
    free(selection->matrix);
    free(selection->factor);
    free(selection->included);
    free(selection->floors);
    free(selection->vector);
    free(selection->list);
}

void bgx_selection_begin(struct bgx_selection *selection)
{
    for (int32_t i = 0; i < selection->size; i++) {
        selection->included[i] = false;
        selection->floors[i] = LEAST_PIVOT_SHARE * bgx_selection_row(selection, i)[i];
    }
}

/* The Cholesky factor of `sign` times the matrix on the first `count` of the list. */
static bool factorize(const struct bgx_selection *selection, int32_t count, double sign)
{
    for (int64_t a = 0; a < count; a++)
        for (int64_t b = 0; b <= a; b++)
            selection->factor[a * count + b] =
                sign * bgx_selection_row(selection, selection->list[a])[selection->list[b]];
    return bgx_plain_cholesky(count, selection->factor);
}

double bgx_selection_log_odds(const struct bgx_selection *selection, int32_t first, int32_t count)
{
    bool included = selection->included[first];
    for (int32_t a = 0; a < count; a++)
        selection->list[a] = first + a;
    if (!factorize(selection, count, included ? -1 : 1))
        return NAN;
    double log_odds = 0, *solved = selection->vector;
    for (int32_t a = 0; a < count; a++) {
        const double *row = selection->factor + (int64_t)a * count;
        if (!included && row[a] * row[a] < selection->floors[first + a])
            return NAN;
        solved[a] = bgx_selection_row(selection, first + a)[selection->size];
        for (int32_t b = 0; b < a; b++)
            solved[a] -= row[b] * solved[b];
        solved[a] /= row[a];
        log_odds += solved[a] * solved[a] / 2 + (included ? log(row[a]) : -log(row[a]));
    }
    return log_odds;
}

static void subtract_multiple(double *restrict row, const double *restrict pivot_row,
                              double multiple, int32_t length)
{
    for (int32_t j = 0; j < length; j++)
        row[j] -= multiple * pivot_row[j];
}

static bool sweep(struct bgx_selection *selection, int32_t k)
{
    double *pivot_row = bgx_selection_row(selection, k), pivot = pivot_row[k];
    double sign = selection->included[k] ? -1 : 1;
    if (!(selection->included[k] ? pivot < 0 : pivot > selection->floors[k]))
        return false;
    for (int32_t i = 0; i < selection->size; i++) {
        double *row = bgx_selection_row(selection, i), multiple = row[k] / pivot;
        if (i == k || multiple == 0)
            continue;
        subtract_multiple(row, pivot_row, multiple, selection->size + 1);
        row[k] = sign * multiple;
    }
    for (int32_t j = 0; j <= selection->size; j++)
        pivot_row[j] *= sign / pivot;
    pivot_row[k] = -1 / pivot;
    selection->included[k] = !selection->included[k];
    return true;
}

bool bgx_selection_toggle(struct bgx_selection *selection, int32_t first, int32_t count)
{
    for (int32_t k = first; k < first + count; k++)
        if (!sweep(selection, k))
            return false;
    return true;
}

bool bgx_selection_draw(const struct bgx_selection *selection, struct bgx_random *random,
                        double *coefficients)
{
    int32_t count = 0;
    for (int32_t i = 0; i < selection->size; i++) {
        coefficients[i] = 0;
        if (selection->included[i])
            selection->list[count++] = i;
    }
    if (!factorize(selection, count, -1))
        return false;
    for (int32_t a = 0; a < count; a++) {
        double value = bgx_selection_row(selection, selection->list[a])[selection->size];
        selection->vector[a] = bgx_random_normal(random);
        for (int32_t b = 0; b <= a; b++)
            value += selection->factor[(int64_t)a * count + b] * selection->vector[b];
        coefficients[selection->list[a]] = value;
    }
    return true;
}
