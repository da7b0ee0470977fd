/* The shifts of the mean-adjusted model (mBGe; Grzegorczyk 2025): a row is its levels' shifts plus
 * a residual, and the graph and the components are those of the residuals.
 *
 * The shifts of the categories that act are independent normals with mean 0 and one variance, whose
 * prior is inverse gamma. */
#ifndef BGX_STATE_SHIFTS_H
#define BGX_STATE_SHIFTS_H

#include "state/latent.h"

/* Both the shape and the scale of that prior. */
#define BGX_SHIFT_VARIANCE_PRIOR 0.1

/* Adds `sign` times a row's shifts to its n values. */
static inline void bgx_shift_row(const bgemix_dataset *dataset, const double *shifts, int64_t row,
                                 double sign, double *restrict x)
{
    int64_t n = dataset->variables;
    for (int32_t k = 0; k < dataset->categories; k++) {
        int64_t contrast = bgx_contrast_of(&dataset->category[k], dataset->category[k].of_row[row]);
        for (int64_t j = 0; contrast >= 0 && j < n; j++)
            x[j] += sign * shifts[contrast * n + j];
    }
}

/* The shift of one cell, by its position among the dataset's values; 0 if `shifts` is NULL. */
double bgx_cell_shift(const bgemix_dataset *dataset, const double *shifts, int64_t position);

/* The shifts that act, which are all that the variance bears on. */
struct bgx_shift_sums {
    double count, squares;
};
struct bgx_shift_sums bgx_sum_shifts(const struct bgx_problem *problem, const double *latent);

/* The log prior of the categories that act, and of any shifts with their variance integrated out.
 */
double bgx_categories_log_prior(const struct bgx_problem *problem, const double *latent);

/* Copies the shifts and the categories that act between the vectors of two problems that differ
 * only in their rows. */
void bgx_shifts_copy(const struct bgx_problem *problem, double *latent,
                     const struct bgx_problem *source_problem, const double *source);

/* Sets the shifts of the categories that act by least squares, as if the rows were one component,
 * and each missing cell to its fitted value. O(m n c) a pass. */
bgemix_status bgx_shifts_start(const struct bgx_problem *problem, double *latent);

#endif
