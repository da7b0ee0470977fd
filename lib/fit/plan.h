/* When a fit's chains are tallied, kept and checked. All of it follows from the settings and the
 * problem's size, never from a clock or the number of threads. */
#ifndef BGX_FIT_PLAN_H
#define BGX_FIT_PLAN_H

#include "sample/sampler.h"

struct bgx_plan {
    int64_t sampler; /* a BGX_SAMPLER_*, never auto */
    int32_t chains;
    int64_t burn_in;
    int64_t end;         /* the last iteration, or BGX_AUTO to run until the chains agree */
    int64_t tally_every; /* counted from the end of burn-in, both ways */
    int64_t draws;       /* over all chains */
    int64_t first_check; /* `end`, if there is one */
    bool fixed_allocation;
};

/* What the option "sampler" comes to in a fit. */
int64_t bgx_plan_sampler(const struct bgx_problem *problem, const bgemix_options *options);

/* For chains like `sampler`. */
void bgx_plan_make(const bgemix_sampler *sampler, struct bgx_plan *plan);

/* One chain's share of the draws. */
int64_t bgx_plan_draws(const struct bgx_plan *plan, int32_t chain);

/* The first iteration after `iteration` that is tallied. */
int64_t bgx_plan_next_tally(const struct bgx_plan *plan, int64_t iteration);

/* In a run of set length, the iteration of a chain's draw, from 0; INT64_MAX past its last, and in
 * any other run. */
int64_t bgx_plan_draw_iteration(const struct bgx_plan *plan, int32_t chain, int64_t draw);

/* The check that follows one at `iteration`. */
int64_t bgx_plan_next_check(const struct bgx_plan *plan, int64_t iteration);

#endif
