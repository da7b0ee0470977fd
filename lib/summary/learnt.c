/* Summaries of what a chain learnt beside the graph and the allocation. */
#include "state/learnt.h"

#include "base/arguments.h"
#include "base/memory.h"
#include "posterior/states.h"
#include "summary/interval.h"

_Static_assert(BGX_LATENT_SHIFTS - BGX_LATENT_ALPHA_MU == BGEMIX_LEARNT_SHIFT,
               "the public constants are in the order of the latent kinds");

bgemix_status bgemix_posterior_learnt(const bgemix_posterior *posterior, int32_t quantity,
                                      double level, double *values, int64_t rows, int64_t columns,
                                      int64_t row_stride, int64_t column_stride)
{
    NEED(values);
    TRY(bgx_posterior_check_draws(posterior));
    TRY(bgx_check_index("quantity", quantity, BGEMIX_LEARNT_SHIFT + 1));
    TRY(bgx_interval_check_level(level));
    const struct bgx_problem *problem = posterior->problem;
    enum bgx_latent_kind kind = (enum bgx_latent_kind)(BGX_LATENT_ALPHA_MU + quantity);
    TRY(bgx_learnt_require(problem, kind));
    TRY(bgx_check_shape("the learnt quantity", rows, columns, bgx_latent_count(problem, kind), 3));

    int64_t draws = bgemix_posterior_draws(posterior);
    double *sample;
    TRY(ALLOCATE(sample, draws));
    for (int64_t i = 0; i < rows; i++) {
        for (int64_t r = 0; r < draws; r++)
            sample[r] =
                bgx_learnt_value(problem, bgx_posterior_draw(posterior, r)->latent, kind, i);
        struct bgx_interval interval = bgx_interval_of(sample, draws, draws, level);
        AT(values, i, 0) = interval.mean;
        AT(values, i, 1) = interval.lower;
        AT(values, i, 2) = interval.upper;
    }
    free(sample);
    return BGEMIX_OK;
}
