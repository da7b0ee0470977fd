/* Draws a row's missing cells, and with them its component, given the parameters. */
#ifndef BGX_MODEL_IMPUTE_H
#define BGX_MODEL_IMPUTE_H

#include "model/parameters.h"

struct bgx_imputer;

/* For rows with at most `most_missing` cells missing. */
bgemix_status bgx_imputer_new(int32_t variables, int32_t most_missing,
                              struct bgx_imputer **imputer);
void bgx_imputer_free(struct bgx_imputer *imputer);

/* Takes on the parameters, which must stay as they are while it is used. */
bgemix_status bgx_imputer_prepare(struct bgx_imputer *imputer, const bgemix_parameters *parameters);

/* Draws the row's component given its observed cells alone, unless `component` gives it and is
 * not -1, and then the `count` cells whose variables are listed. They must hold finite stand-ins,
 * which the result does not depend on. Returns the component. */
int32_t bgx_impute_row(struct bgx_imputer *imputer, double *row, const int32_t *missing,
                       int32_t count, int32_t component, struct bgx_random *random);

#endif
