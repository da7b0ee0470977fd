#include "fit/checkpoint_v1.h"

#include "base/memory.h"

enum {
    MOST_EXACT_VARIABLES = 16,
    PAPER_TALLY_EVERY = 100,
    LEAST_FIXED_TALLIES = 2000,
    DRAW_BYTES = 48000000,
    BYTES_PER_MISSING_CELL = 8,
    BYTES_PER_VARIABLE = 40,
    LEAST_DRAWS = 8,
    MOST_DRAWS = 4000
};

int64_t bgx_sampler_chosen_by_1_0(const struct bgx_problem *problem)
{
    bool exact =
        bgx_only_graph_varies(problem) && problem->dataset->variables <= MOST_EXACT_VARIABLES;
    return exact ? BGX_SAMPLER_EXACT : BGX_SAMPLER_MCMC;
}

void bgx_complete_plan_of_1_0(const struct bgx_problem *problem, const bgemix_options *options,
                              struct bgx_plan *plan)
{
    const bgemix_dataset *dataset = problem->dataset;
    int64_t bytes = (problem->latent ? dataset->rows : 0) +
                    dataset->missing_count * BYTES_PER_MISSING_CELL +
                    (int64_t)dataset->variables * BYTES_PER_VARIABLE;
    int64_t per_chain = MIN(MAX(DRAW_BYTES / bytes, LEAST_DRAWS), MOST_DRAWS) / plan->chains;
    plan->draws = options->draws == BGX_AUTO ? MAX(per_chain, 2) * plan->chains : options->draws;
    plan->tally_every = plan->sampler == BGX_SAMPLER_PAPER ? PAPER_TALLY_EVERY : 1;
    if (plan->end == BGX_AUTO)
        return;
    int64_t kept = plan->end - plan->burn_in;
    plan->tally_every = MIN(plan->tally_every, MAX(kept / LEAST_FIXED_TALLIES, 1));
    plan->draws = MIN(plan->draws, MIN(kept, plan->draws) * plan->chains);
}
