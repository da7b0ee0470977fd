/* The problem of each release's posterior.bgx, checkpoint.bin and sampler.bin. It may not change.
 */
#ifndef TEST_COMPATIBILITY_SAVED_PROBLEM_H
#define TEST_COMPATIBILITY_SAVED_PROBLEM_H

#include "bgemix.h"

static const char saved_table[] =
    "gr\xC3\xB6\xC3\x9F"
    "e,b,c\n0.5,1.25,3\n0.75,1.5,2\n0.25,NA,2.5\n1,2.25,3.5\n0,0.5,2.75\n"
    "6,4.5,-1\n6.5,5.75,-2\n5.5,4,-1.25\n7,6.5,-0.5\n6.25,5,-1.75\n";
static const char saved_settings[] =
    "model=full sampler=mcmc graph_prior=fair alpha_mu=0.5 seed=11 "
    "chains=2 iterations=60 burn_in=10 draws=10";

static inline bgemix_status add_saved_knowledge(bgemix_graph_prior *prior)
{
    bgemix_status status = bgemix_graph_prior_forbid(prior, 2, 0);
    return status == BGEMIX_OK ? bgemix_graph_prior_set_odds(prior, 0, 1, 4) : status;
}

#endif
