/* What version 1 of a checkpoint leaves unsaid: how release 1.0, which alone wrote it, settled
 * "auto". These numbers are part of that format, and are never retuned. */
#ifndef BGX_FIT_CHECKPOINT_V1_H
#define BGX_FIT_CHECKPOINT_V1_H

#include "fit/plan.h"

enum {
    BGX_CHAINS_CHOSEN_BY_1_0 = 4
};

int64_t bgx_sampler_chosen_by_1_0(const struct bgx_problem *problem);

/* Sets `tally_every` and `draws`, given the rest of the plan. */
void bgx_complete_plan_of_1_0(const struct bgx_problem *problem, const bgemix_options *options,
                              struct bgx_plan *plan);

#endif
