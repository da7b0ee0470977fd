#include "fit/plan.h"

#include "base/memory.h"
#include "diagnostics/rules.h"

#include <math.h>

enum {
    USUAL_CHAINS = 4,           /* as Vehtari et al. (2021) advise for R-hat */
    USUAL_DRAWS = 4000,         /* enough for co-allocation errors well within their limit */
    LEAST_DRAWS = 8,            /* two a chain, for any error to be measured */
    DRAW_BYTES = 48000000,      /* what "auto" spends on all draws */
    EDGES_PER_NODE = 10,        /* a generous guess, for the size of a draw */
    PAPER_TALLY_EVERY = 100,    /* a tally costs about ten of the paper's iterations */
    LEAST_FIXED_TALLIES = 2000, /* per chain, where the run is that long */
    EXACT_ITERATIONS = 40000,   /* leaves standard errors of 0.0025 at most */
    EXACT_FASTER_UP_TO = 16,    /* variables, */
    MOST_EXACT_SCORES = 1 << 23 /* and subsets times strata, which take a few seconds */
};

int64_t bgx_plan_sampler(const struct bgx_problem *problem, const bgemix_options *options)
{
    if (options->sampler != BGX_SAMPLER_AUTO)
        return options->sampler;
    bool exact = bgx_only_graph_varies(problem) &&
                 problem->dataset->variables <= EXACT_FASTER_UP_TO &&
                 problem->strata <= MOST_EXACT_SCORES >> problem->dataset->variables;
    return exact ? BGX_SAMPLER_EXACT : BGX_SAMPLER_MCMC;
}

static int64_t affordable_draws(const struct bgx_problem *problem, const struct bgx_plan *plan)
{
    const bgemix_dataset *dataset = problem->dataset;
    int64_t bytes = (plan->fixed_allocation ? 0 : dataset->rows) +
                    bgx_latent_length(problem) * (int64_t)sizeof(double) +
                    dataset->variables * (int64_t)sizeof(int32_t) * EDGES_PER_NODE;
    int64_t per_chain = MIN(MAX(DRAW_BYTES / bytes, LEAST_DRAWS), USUAL_DRAWS) / plan->chains;
    return MAX(per_chain, 2) * plan->chains;
}

static int64_t exact_iterations(double tolerance)
{
    /* Independent draws leave a standard error of at most 1 / (2 sqrt(R)). */
    double needed = pow(BGX_ERRORS_PER_TOLERANCE / tolerance, 2) / 4;
    return (int64_t)fmin(fmax(1.1 * needed, EXACT_ITERATIONS), 1e15);
}

static int64_t first_check(const struct bgx_plan *plan, const bgemix_options *options, double cost)
{
    /* Draws that were asked for by number are all to be there. */
    double draws = options->draws == BGX_AUTO ? 0 : (double)bgx_plan_draws(plan, 0);
    double tallies = fmax(BGX_LEAST_TALLIES, draws / (1 - BGX_FORGOTTEN_SHARE));
    double least = plan->sampler == BGX_SAMPLER_PAPER ? BGX_LEAST_PAPER_SECONDS : BGX_LEAST_SECONDS;
    double seconds = least / bgx_tolerance_slack(options->tolerance);
    double run = fmax(fmax(seconds / cost, BGX_LEAST_BURN_INS * (double)plan->burn_in),
                      tallies * (double)plan->tally_every);
    return bgx_plan_next_tally(plan, plan->burn_in + (int64_t)fmin(run, 1e15) - 1);
}

void bgx_plan_make(const bgemix_sampler *sampler, struct bgx_plan *plan)
{
    const bgemix_options *options = sampler->options;
    *plan = (struct bgx_plan){
        .sampler = options->sampler,
        .chains = options->chains == BGX_AUTO ? USUAL_CHAINS : (int32_t)options->chains,
        .burn_in = bgemix_sampler_burn_in(sampler),
        .end = options->iterations,
        .tally_every = options->sampler == BGX_SAMPLER_PAPER ? PAPER_TALLY_EVERY : 1,
        .fixed_allocation = options->allocation == BGX_ALLOCATION_FIXED,
    };
    if (options->sampler == BGX_SAMPLER_EXACT) {
        plan->chains = 1;
        if (plan->end == BGX_AUTO)
            plan->end = plan->burn_in + exact_iterations(options->tolerance);
    }
    plan->draws = options->draws == BGX_AUTO ? affordable_draws(sampler->state->problem, plan)
                                             : options->draws;
    if (plan->end == BGX_AUTO) {
        plan->first_check = first_check(plan, options, bgx_sampler_iteration_cost(sampler));
        return;
    }

    int64_t kept = plan->end - plan->burn_in;
    plan->tally_every = MIN(plan->tally_every, MAX(kept / LEAST_FIXED_TALLIES, 1));
    plan->draws = MIN(plan->draws, kept * plan->chains);
    plan->first_check = plan->end;
}

int64_t bgx_plan_draws(const struct bgx_plan *plan, int32_t chain)
{
    return plan->draws / plan->chains + (chain < plan->draws % plan->chains);
}

int64_t bgx_plan_next_tally(const struct bgx_plan *plan, int64_t iteration)
{
    int64_t past = (iteration - plan->burn_in) % plan->tally_every;
    return past < 0 ? iteration - past : iteration - past + plan->tally_every;
}

int64_t bgx_plan_draw_iteration(const struct bgx_plan *plan, int32_t chain, int64_t draw)
{
    int64_t draws = bgx_plan_draws(plan, chain), kept = plan->end - plan->burn_in;
    if (plan->end == BGX_AUTO || draw >= draws)
        return INT64_MAX;
    /* (draw + 1) kept / draws, without overflow. */
    return plan->burn_in + (draw + 1) * (kept / draws) + (draw + 1) * (kept % draws) / draws;
}

int64_t bgx_plan_next_check(const struct bgx_plan *plan, int64_t iteration)
{
    return bgx_plan_next_tally(plan, (int64_t)(BGX_CHECK_GROWTH * (double)iteration));
}
