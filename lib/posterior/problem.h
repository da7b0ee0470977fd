/* What was fitted: data, model, prior and settings. It never changes, so handles share it. */
#ifndef BGX_POSTERIOR_PROBLEM_H
#define BGX_POSTERIOR_PROBLEM_H

#include "base/options.h"
#include "data/dataset.h"
#include "graph/prior.h"

struct bgx_problem {
    atomic_long references;
    bgemix_dataset *dataset;
    bgemix_scorer *scorer;
    bgemix_graph_prior *prior;
    bgemix_options *options;
    uint64_t target; /* as bgx_sampler_target() */
};

/* The problem of `sampler`, with a copy of `scorer`, which has the same model. */
bgemix_status bgx_problem_new(const bgemix_sampler *sampler, const bgemix_scorer *scorer,
                              struct bgx_problem **problem);
struct bgx_problem *bgx_problem_share(struct bgx_problem *problem);
void bgx_problem_free(struct bgx_problem *problem);

void bgx_problem_put(struct bgx_buffer *out, const struct bgx_problem *problem);
bgemix_status bgx_problem_get(struct bgx_input *in, struct bgx_problem **problem);

#endif
