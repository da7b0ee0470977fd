/* How the statistics depend on the shifts.
 *
 * With z a row's indicators of the contrasts and e its residuals, further shifts D turn a
 * covariance group's matrix T into T - D'R - R'D + D'SD. Here S is the scatter of z, and R that of
 * z with e. Both are taken about each component's posterior mean, in which the prior counts as rows
 * with z = 0, so the components' means stay integrated out. */
#ifndef BGX_MOVE_CONTRASTS_H
#define BGX_MOVE_CONTRASTS_H

#include "state/state.h"

/* Starts as {0}. */
struct bgx_contrast_sums {
    int64_t contrasts, n, groups;
    double *scatter; /* S: groups x contrasts x contrasts */
    double *cross;   /* R: groups x contrasts x n */
    double *totals;  /* scratch: of z in one component, and then a centred row */
    int64_t capacity;
};

static inline double *bgx_contrast_scatter(const struct bgx_contrast_sums *sums, int64_t group,
                                           int64_t contrast)
{
    return sums->scatter + (group * sums->contrasts + contrast) * sums->contrasts;
}

static inline double *bgx_contrast_cross(const struct bgx_contrast_sums *sums, int64_t group,
                                         int64_t contrast)
{
    return sums->cross + (group * sums->contrasts + contrast) * sums->n;
}

/* O(m c (n + c)), and the square of the contrasts for each component. Free `scatter` afterwards. */
bgemix_status bgx_sum_contrasts(struct bgx_contrast_sums *sums, const struct bgx_state *state);

/* Allows for a change in one contrast's shift of one variable. */
void bgx_contrast_sums_shift(struct bgx_contrast_sums *sums, int32_t contrast, int32_t variable,
                             double change);

#endif
