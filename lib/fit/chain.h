/* One chain of a fit: a sampler, and what is kept of its run. */
#ifndef BGX_FIT_CHAIN_H
#define BGX_FIT_CHAIN_H

#include "fit/plan.h"
#include "record/record.h"

struct bgx_chain {
    int32_t index;
    bgemix_sampler *sampler;
    struct bgx_record kept; /* from after burn-in */

    /* The later half of the run, burn-in or not, for a fit that is stopped early. It is given up
     * once `kept` can take its place. */
    struct bgx_record early;
    bool past_early;

    bool busy; /* a thread is running it */
};

void bgx_chain_release(struct bgx_chain *chain);

/* Whether it has run `goal` iterations and observed the last. */
bool bgx_chain_has_reached(const struct bgx_chain *chain, int64_t goal);

/* Runs to the next iteration that is observed, and observes it, unless the deadline passes first. A
 * step that failed may be tried again. */
bgemix_status bgx_chain_step(struct bgx_chain *chain, const struct bgx_plan *plan,
                             struct bgx_deadline *deadline);

/* Whether it has begun, and has any state to show. */
bool bgx_chain_can_report(const struct bgx_chain *chain);

/* A record for a posterior: what is kept so far or, before the first tally, the state reached.
 * Release it whatever the outcome. */
bgemix_status bgx_chain_report(const struct bgx_chain *chain, const struct bgx_plan *plan,
                               struct bgx_record *record);

#endif
