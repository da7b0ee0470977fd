/* Summaries of the missing cells. */
#include "base/arguments.h"
#include "base/memory.h"
#include "base/number.h"
#include "posterior/posterior_impl.h"

static int ascending(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double quantile(const double *sorted, int64_t count, double probability)
{
    double position = probability * (double)(count - 1);
    int64_t below = (int64_t)position, above = MIN(below + 1, count - 1);
    return sorted[below] + (position - (double)below) * (sorted[above] - sorted[below]);
}

bgemix_status bgemix_posterior_imputations(const bgemix_posterior *posterior, double level,
                                           double *values, int64_t rows, int64_t columns,
                                           int64_t row_stride, int64_t column_stride)
{
    TRY(bgx_posterior_check_draws(posterior));
    const bgemix_dataset *dataset = posterior->problem->dataset;
    TRY(bgx_check_shape("the matrix of imputations", rows, columns, dataset->missing_count, 3));
    if (!(level > 0 && level < 1))
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the level must be between 0 and 1, not %s",
                        BGX_REAL(level));
    if (rows == 0)
        return BGEMIX_OK;
    NEED(values);

    int64_t draws = bgemix_posterior_draws(posterior);
    double *sample;
    TRY(ALLOCATE(sample, draws));
    for (int64_t cell = 0; cell < rows; cell++) {
        double sum = 0;
        for (int64_t r = 0; r < draws; r++) {
            sample[r] = bgx_posterior_draw(posterior, r)->imputed[cell];
            sum += sample[r];
        }
        qsort(sample, (size_t)draws, sizeof *sample, ascending);
        int64_t variable = dataset->missing[cell] % dataset->variables;
        double center = dataset->center[variable], scale = dataset->scale[variable];
        AT(values, cell, 0) = center + scale * sum / (double)draws;
        AT(values, cell, 1) = center + scale * quantile(sample, draws, (1 - level) / 2);
        AT(values, cell, 2) = center + scale * quantile(sample, draws, (1 + level) / 2);
    }
    free(sample);
    return BGEMIX_OK;
}
