/* A normal density grows without bound as its variance shrinks, so a component can gain any amount
 * by closing in on rows that share one value. But such a value stands for an interval: the one it
 * was rounded from, or all that lay beyond a limit. So each of its cells is moved by normal noise
 * with the variance of a uniform on that interval. */
#include "data/ties.h"

#include "base/memory.h"
#include "base/random.h"

#include <math.h>
#include <stdlib.h>

/* A value that a share p of the rows have stands for at least this many times p standard
 * deviations of its column. It is then no denser than the column would be if it were normal. */
#define WIDTH_PER_SHARE 2.5

struct cell {
    double value;
    int32_t row;
};

static int compare_cells(const void *first, const void *second)
{
    const struct cell *a = first, *b = second;
    return a->value != b->value ? (a->value < b->value ? -1 : 1) : a->row - b->row;
}

/* Returns the number of a column's observed cells. */
static int32_t sort_column(const bgemix_dataset *dataset, int32_t column, struct cell *cells)
{
    int32_t count = 0;
    for (int32_t row = 0; row < dataset->rows; row++) {
        double value = dataset->values[(int64_t)row * dataset->variables + column];
        if (!isnan(value))
            cells[count++] = (struct cell){value, row};
    }
    qsort(cells, (size_t)count, sizeof *cells, compare_cells);
    return count;
}

/* The interval that the equal cells from `first` to before `end` stand for. */
static double width_of(const struct cell *cells, int32_t count, int32_t first, int32_t end,
                       double sd)
{
    double below = first > 0 ? cells[first].value - cells[first - 1].value : INFINITY;
    double above = end < count ? cells[end].value - cells[first].value : INFINITY;
    double gap = MIN(below, above), crowd = WIDTH_PER_SHARE * sd * (end - first - 1) / count;
    return isfinite(gap) ? MAX(gap, crowd) : crowd;
}

static void spread_column(const bgemix_dataset *dataset, int32_t column, double sd,
                          struct cell *cells, double *values)
{
    int32_t count = sort_column(dataset, column, cells);
    struct bgx_random random = bgx_random_seeded(-1 - column, 0, 0); /* as no user's seed is */
    for (int32_t first = 0, end; first < count; first = end) {
        for (end = first + 1; end < count && cells[end].value == cells[first].value;)
            end++;
        if (end - first == 1)
            continue;
        double width = width_of(cells, count, first, end, sd);
        for (int32_t at = first; at < end; at++)
            values[(int64_t)cells[at].row * dataset->variables + column] +=
                width / sqrt(12) * bgx_random_normal(&random);
    }
}

bgemix_status bgx_spread_ties(const bgemix_dataset *dataset, const double *variances,
                              double **values)
{
    struct cell *cells;
    TRY(ALLOCATE(cells, dataset->rows));
    *values = bgx_duplicate(dataset->values, (int64_t)dataset->rows * dataset->variables,
                            sizeof **values);
    for (int32_t column = 0; *values && column < dataset->variables; column++)
        spread_column(dataset, column, sqrt(variances[column]), cells, *values);
    free(cells);
    return *values ? BGEMIX_OK : BGEMIX_ERROR_MEMORY;
}
