/* Draws a row's missing cells, and with them its component, given the parameters. */
#ifndef BGX_MODEL_IMPUTE_H
#define BGX_MODEL_IMPUTE_H

#include "model/missing.h"

/* Starts as {0}. */
struct bgx_imputer {
    const bgemix_parameters *parameters;
    struct bgx_missing missing;
    double *scaled_residuals;    /* by node */
    double *constants, *weights; /* by component; they share the memory of the residuals */
    int64_t capacity;
};

void bgx_imputer_release(struct bgx_imputer *imputer);

/* Takes on the parameters, which must stay as they are while it is used. */
bgemix_status bgx_imputer_prepare(struct bgx_imputer *imputer, const bgemix_parameters *parameters);

/* Draws the cells that are NaN in `observed`, of which there must be some, into `row`. That starts
 * as the same row with any finite values in their place. If *component is -1, it is drawn first,
 * given the observed cells alone. The row's weight is integrated out. */
bgemix_status bgx_impute_row(struct bgx_imputer *imputer, const double *observed, double *row,
                             int32_t *component, struct bgx_random *random);

#endif
