/* Parameter draws from the posterior given a graph and an allocation. */
#ifndef BGX_MODEL_DRAW_H
#define BGX_MODEL_DRAW_H

#include "model/parameters.h"
#include "state/state.h"

/* Overwrites `parameters`, transform and categories included, by a draw given all of a state. */
bgemix_status bgx_parameters_draw(bgemix_parameters *parameters, struct bgx_state *state,
                                  struct bgx_random *random);

/* The same, leaving the transform alone, for the residuals of any shifts. The components' weights
 * are Dirichlet, with each one's size plus `prior_count` as its shape. */
bgemix_status bgx_state_draw(bgemix_parameters *parameters, struct bgx_state *state,
                             double prior_count, struct bgx_random *random);

/* The log of a component's weight times its density's constant, up to a term that all share. */
double bgx_relative_log_constant(const bgemix_parameters *parameters, int32_t component);

#endif
