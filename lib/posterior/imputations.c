/* Summaries of the missing cells. */
#include "base/arguments.h"
#include "base/memory.h"
#include "posterior/interval.h"
#include "posterior/posterior_impl.h"

bgemix_status bgemix_posterior_imputations(const bgemix_posterior *posterior, double level,
                                           double *values, int64_t rows, int64_t columns,
                                           int64_t row_stride, int64_t column_stride)
{
    TRY(bgx_posterior_check_draws(posterior));
    const bgemix_dataset *dataset = posterior->problem->dataset;
    TRY(bgx_check_shape("the matrix of imputations", rows, columns, dataset->missing_count, 3));
    TRY(bgx_interval_check_level(level));
    if (rows == 0)
        return BGEMIX_OK;
    NEED(values);

    int64_t draws = bgemix_posterior_draws(posterior);
    double *sample;
    TRY(ALLOCATE(sample, draws));
    for (int64_t cell = 0; cell < rows; cell++) {
        for (int64_t r = 0; r < draws; r++)
            sample[r] = bgx_posterior_draw(posterior, r)->imputed[cell];
        struct bgx_interval interval = bgx_interval_of(sample, draws, draws, level);
        int64_t variable = dataset->missing[cell] % dataset->variables;
        double center = dataset->center[variable], scale = dataset->scale[variable];
        AT(values, cell, 0) = center + scale * interval.mean;
        AT(values, cell, 1) = center + scale * interval.lower;
        AT(values, cell, 2) = center + scale * interval.upper;
    }
    free(sample);
    return BGEMIX_OK;
}
