/* Parameter draws for a chain, which has its families factorized already. */
#ifndef BGX_MODEL_DRAW_H
#define BGX_MODEL_DRAW_H

#include "model/parameters.h"
#include "score/network.h"

/* As bgx_parameters_draw(), leaving the transform alone. The weights are Dirichlet, with each
 * component's size plus `prior_count` as its shape. */
bgemix_status bgx_network_draw(bgemix_parameters *parameters, struct bgx_network *network,
                               double prior_count, struct bgx_random *random);

/* The log of a component's weight times its density's constant, up to a term that all share. */
double bgx_relative_log_constant(const bgemix_parameters *parameters, int32_t component);

#endif
