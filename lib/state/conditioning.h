/* What double precision can score. */
#ifndef BGX_STATE_CONDITIONING_H
#define BGX_STATE_CONDITIONING_H

#include "state/state.h"

/* Fails unless the data can be scored accurately under the state's hyperparameters. */
bgemix_status bgx_check_conditioning(const struct bgx_state *state);

/* How far from a component's prior mean a value can lie and still be scored accurately. */
double bgx_scorable_distance(const struct bgx_state *state, int32_t component, int32_t variable);

#endif
