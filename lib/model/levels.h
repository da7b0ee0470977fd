/* The parameters of a row that has given levels of the categories, and given targets.
 *
 * Shifts only move the intercepts. Under the conditional model a node has a regression for each
 * configuration of its categories. That is drawn when it is asked for, with random numbers that the
 * node and the stratum decide, so it is the same every time. */
#ifndef BGX_MODEL_LEVELS_H
#define BGX_MODEL_LEVELS_H

#include "model/parameters.h"
#include "state/state.h"

/* Completes a fresh draw from `state`, on which `acting` act (none for NULL), and puts it at the
 * first levels. */
bgemix_status bgx_parameters_add_categories(bgemix_parameters *parameters,
                                            const struct bgx_state *state, const uint32_t *acting,
                                            struct bgx_random *random);

/* Puts such a draw at a level of each category, with no variable set. */
bgemix_status bgx_parameters_set_levels(bgemix_parameters *parameters, const int32_t *levels);

/* Cuts a variable off from its parents and its component, as a standard normal, until the levels
 * are set again. */
void bgx_parameters_intervene(bgemix_parameters *parameters, int32_t node);

#endif
