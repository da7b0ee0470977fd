/* Running a sampler, a piece at a time. */
#ifndef BGX_SAMPLE_RUN_H
#define BGX_SAMPLE_RUN_H

#include "sample/sampler.h"

/* Runs until `goal` iterations are whole or the deadline passes, which may be within one. */
bgemix_status bgx_sampler_run(bgemix_sampler *sampler, int64_t goal, struct bgx_deadline *deadline);

/* The agenda that the cursor is in. It is out of date at the start of an iteration of burn-in,
 * until bgx_sampler_plan_iteration() is called. */
const struct bgx_agenda *bgx_sampler_agenda(const bgemix_sampler *sampler);
bgemix_status bgx_sampler_plan_iteration(bgemix_sampler *sampler);

/* Makes an iteration that has paused start again, from the state as it is. */
void bgx_sampler_abandon_iteration(bgemix_sampler *sampler);

/* A new state: the best that an unfinished iteration has to show. */
bgemix_status bgx_sampler_preview(const bgemix_sampler *sampler, struct bgx_state **state);

#endif
