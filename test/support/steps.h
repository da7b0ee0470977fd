/* Single moves of a sampler, apart from its schedule. */
#ifndef TEST_SUPPORT_STEPS_H
#define TEST_SUPPORT_STEPS_H

#include "move/actions.h"
#include "sample/sampler.h"

/* Takes so many steps of one action, whose move is made if the sampler lacks it. */
bgemix_status take_steps(bgemix_sampler *sampler, const struct bgx_action *action, int32_t steps);

#endif
