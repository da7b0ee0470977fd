/* The density of new rows under one set of parameters, on the model's scale. */
#ifndef BGX_MODEL_DENSITY_H
#define BGX_MODEL_DENSITY_H

#include "model/parameters.h"

/* The most rows in a block. */
enum {
    BGX_DENSITY_BLOCK = 128
};

struct bgx_density;

/* Work space for n variables and up to `components` components. */
bgemix_status bgx_density_new(int32_t variables, int32_t components, struct bgx_density **density);
void bgx_density_free(struct bgx_density *density);

/* Takes on `parameters`, which must stay as they are until the next such call. O(K n + E). */
bgemix_status bgx_density_set(struct bgx_density *density, const bgemix_parameters *parameters);

/* For a block of rows that all miss the same cells, which are integrated out: each row's log
 * density, and the count x K probabilities of its components. A log density below the range of a
 * double is minus infinity, with no probabilities. O(n + E) a row and covariance and O(n) a row and
 * component, after O(q^3) a covariance for q missing cells. */
bgemix_status bgx_density_block(struct bgx_density *density, const double *const *rows,
                                int32_t count, double *log_densities, double *probabilities);

#endif
