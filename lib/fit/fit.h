/* The inside of a fit. */
#ifndef BGX_FIT_FIT_H
#define BGX_FIT_FIT_H

#include "bgemix/fit.h"
#include "fit/chain.h"

struct bgemix_fit {
    struct bgx_problem *problem;
    bgemix_options *options; /* as given */
    struct bgx_plan plan;
    struct bgx_chain *chains;
    int64_t next_check; /* every chain stops there, so that a check sees them all alike */
    bool ended;

    /* These belong to the handle, and no draw depends on them. */
    int64_t threads; /* so many of those asked for as there is memory for */
    double step_seconds, seconds_spent, expected_iterations, progress;
    char message[BGX_MESSAGE_SIZE];
};

void bgx_free_chains(struct bgx_chain *chains, int32_t count);

#endif
