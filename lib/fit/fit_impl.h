/* The inside of a fit. */
#ifndef BGX_FIT_FIT_IMPL_H
#define BGX_FIT_FIT_IMPL_H

#include "bgemix/fit.h"
#include "fit/chain.h"

struct bgemix_fit {
    struct bgx_problem *problem;
    bgemix_options *options; /* as given, with the sampler chosen */
    struct bgx_plan plan;
    struct bgx_chain *chains;
    int64_t next_check; /* every chain stops there, so that a check sees them all alike */
    bool ended;

    /* These belong to the handle, and no draw depends on them. */
    double seconds_spent, expected_iterations, progress;
    char message[BGX_MESSAGE_SIZE];
};

/* Gives each of the plan's chains that lacks one a sampler at its start. */
bgemix_status bgx_fit_start_chains(const bgemix_fit *fit, struct bgx_chain *chains);

void bgx_fit_free_chains(const bgemix_fit *fit, struct bgx_chain *chains);

#endif
