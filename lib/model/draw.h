/* Parameter draws from the posterior given a graph and an allocation. */
#ifndef BGX_MODEL_DRAW_H
#define BGX_MODEL_DRAW_H

#include "model/parameters.h"
#include "state/state.h"

/* Overwrites `parameters`, transform included, by a draw given a network of that dataset. Missing
 * cells count at their imputed values. */
bgemix_status bgx_parameters_draw(bgemix_parameters *parameters, struct bgx_network *network,
                                  const bgemix_dataset *dataset, struct bgx_random *random);

/* The same, leaving the transform alone. The weights are
 * Dirichlet, with each component's size plus `prior_count` as its shape. */
bgemix_status bgx_network_draw(bgemix_parameters *parameters, struct bgx_network *network,
                               double prior_count, struct bgx_random *random);

/* The log of a component's weight times its density's constant, up to a term that all share. */
double bgx_relative_log_constant(const bgemix_parameters *parameters, int32_t component);

#endif
