/* One Markov chain: a state, the moves that change it, and how far it has run. */
#ifndef BGX_SAMPLE_SAMPLER_H
#define BGX_SAMPLE_SAMPLER_H

#include "bgemix/sampler.h"
#include "exact/exact.h"
#include "sample/schedule.h"

struct bgemix_sampler {
    struct bgx_random random;
    struct bgx_state *state;
    struct bgx_moves moves;

    /* With "sampler", "allocation", "burn_in" and "alpha_w" settled, and the model's and the graph
     * prior's as the problem has them. */
    bgemix_options *options;
    bool has_default_burn_in; /* whose length a release may retune, so a saved state's prevails */

    struct bgx_schedule schedule;
    struct bgx_agenda ordinary; /* an iteration that neither searches nor adapts, */
    int32_t structure_stages;   /* which starts with so many stages on the graph */
    struct bgx_agenda special;  /* the present iteration, early in a run of "mcmc" */

    int64_t iterations;       /* whole ones */
    struct bgx_cursor cursor; /* in the next */
    char message[BGX_MESSAGE_SIZE];
};

/* The problem that bgemix_sampler_new() would sample, given the same arguments. */
bgemix_status bgx_sampler_problem(const bgemix_scorer *scorer, const bgemix_graph_prior *prior,
                                  const bgemix_options *options, struct bgx_problem **problem);

/* Chain number `chain` of a fit: with its own random numbers and, unless "initial_components" is
 * set, a start unlike the other chains'. */
bgemix_status bgx_sampler_new_chain(struct bgx_problem *problem, const bgemix_scorer *scorer,
                                    const bgemix_options *options, int32_t chain,
                                    bgemix_sampler **sampler);

/* The two ends of making a sampler, between which its state is to be set: its settings, and then
 * its moves. Free *sampler whatever the outcome. */
bgemix_status bgx_sampler_begin(struct bgx_problem *problem, const bgemix_options *options,
                                bgemix_sampler **sampler);
bgemix_status bgx_sampler_complete(bgemix_sampler *sampler);

/* Fails, naming the option, unless K may be `components`. */
bgemix_status bgx_sampler_check_bounds(const bgemix_sampler *sampler, int32_t components);

/* The move of an "exact" sampler, else NULL. */
struct bgx_exact_move *bgx_sampler_exact_move(const bgemix_sampler *sampler);

/* Its engine, or NULL. The first iteration prepares the tables. */
const struct bgx_exact *bgx_sampler_exact(const bgemix_sampler *sampler);

/* A guess from the problem's size alone at the seconds an iteration takes. */
static inline double bgx_sampler_iteration_cost(const bgemix_sampler *sampler)
{
    return sampler->schedule.seconds;
}

#endif
