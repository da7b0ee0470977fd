/* One variable's residuals within the components of a draw, on a bounded sample of the rows. */
#ifndef BGX_DIAGNOSTICS_RESIDUALS_H
#define BGX_DIAGNOSTICS_RESIDUALS_H

#include "base/random.h"
#include "diagnostics/shape.h"
#include "record/draw.h"

enum {
    BGX_MOST_REGRESSORS = 16 /* a regression costs their square for each row */
};

struct bgx_sampled_row {
    int32_t component, row;
};

struct bgx_residuals {
    const struct bgx_problem *problem;
    const double *shifts;           /* of the draw; NULL without */
    struct bgx_sampled_row *sample; /* by component */
    int32_t sampled;
    struct bgx_random random;

    /* Of the variable last asked for. */
    struct bgx_groups groups;
    int32_t *component; /* of each group */
    double *family;     /* a row for each residual: the parents and the variable, centred */
    double *means;      /* a row for each group, likewise */
};

/* Release it whatever the outcome. */
bgemix_status bgx_residuals_init(struct bgx_residuals *residuals,
                                 const struct bgx_problem *problem);
void bgx_residuals_release(struct bgx_residuals *residuals);

/* Puts the sampled rows in the components of a draw, and takes its shifts. */
void bgx_residuals_take_draw(struct bgx_residuals *residuals, const struct bgx_draw *draw);

/* Fills `groups` for the last of `size` variables, regressed on those before it. Rows that lack any
 * of them are left out, and so are tiny components. */
void bgx_residuals_compute(struct bgx_residuals *residuals, const int32_t *variables, int32_t size);

#endif
