/* Making a sampler: settling its options, and choosing its start. */
#include "sample/sampler.h"

#include "base/memory.h"
#include "budget/budget.h"
#include "move/actions.h"
#include "sample/burn_in.h"
#include "scorer/scorer.h"
#include "search/pilot.h"
#include "search/start.h"
#include "state/start.h"

#include <inttypes.h>

enum {
    ALONE = -1,            /* in place of a fit's chain number */
    PAPER_COMPONENTS = 10, /* the start in the paper's example */
    DISTINCT_STARTS = 4    /* from 1, 2, 4 and 8 components */
};

static bgemix_status pose(const struct bgx_state *state, const bgemix_graph_prior *prior,
                          const bgemix_options *options, struct bgx_problem **problem)
{
    if (prior->nodes != state->n)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                        "the graph prior has %d nodes, and the data %d variables", prior->nodes,
                        state->n);
    if (prior->categories != state->problem->dataset->categories)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the graph prior has %d categories, and the data %d",
                        prior->categories, state->problem->dataset->categories);
    struct bgx_problem *made;
    TRY(bgx_problem_new(state->problem->dataset, state->problem->hyper, prior, &made));
    RETURN_MADE(bgx_problem_pose(made, options, state->allocation), made, problem,
                bgx_problem_free);
}

bgemix_status bgx_sampler_problem(const bgemix_scorer *scorer, const bgemix_graph_prior *prior,
                                  const bgemix_options *options, struct bgx_problem **problem)
{
    bgemix_options *settings;
    bgemix_graph_prior *default_prior = NULL;
    TRY(bgx_options_copy(options, &settings));
    bgemix_status status =
        prior ? BGEMIX_OK
              : bgemix_graph_prior_new(scorer->state->problem->dataset, options, &default_prior);
    if (status == BGEMIX_OK)
        status = pose(scorer->state, prior ? prior : default_prior, settings, problem);
    bgemix_graph_prior_free(default_prior);
    bgemix_options_free(settings);
    return status;
}

/* Makes the options tell of the problem, whatever options its scorer and prior were made from. */
static void settle_model(bgemix_options *options, const struct bgx_problem *problem)
{
    const struct bgx_hyper *hyper = problem->hyper;
    const struct bgx_component_prior *prior = bgx_prior_of(hyper, hyper->count);
    const struct bgx_extensions *extensions = &hyper->extensions;
    options->model = extensions->learns_model ? BGX_MODEL_EITHER : hyper->model;
    options->category_model =
        extensions->conditional ? BGX_CATEGORIES_CONDITIONAL : BGX_CATEGORIES_SHIFT;
    options->allocation = problem->latent ? BGX_ALLOCATION_LATENT : BGX_ALLOCATION_FIXED;
    options->lambda = hyper->lambda;
    options->alpha_w = extensions->learns_alpha_w ? BGX_LEARN : prior->alpha_w;
    options->alpha_mu = extensions->learns_alpha_mu ? BGX_LEARN : prior->alpha_mu;
    options->prior_scale = extensions->learns_scales ? BGX_LEARN : prior->scale;
    options->component_price = extensions->price;
    options->tails = extensions->student ? BGX_TAILS_STUDENT : BGX_TAILS_NORMAL;
    options->ties = extensions->spreads_ties ? BGX_TIES_SPREAD : BGX_TIES_KEEP;
    options->prior_mean = prior->mean[0];
    options->graph_prior = problem->prior->fair ? BGX_GRAPH_FAIR : BGX_GRAPH_UNIFORM;
    options->max_parents =
        problem->prior->max_parents < hyper->n - 1 ? problem->prior->max_parents : BGX_AUTO;
}

static bgemix_status settle_run(bgemix_sampler *sampler, const struct bgx_problem *problem)
{
    bgemix_options *options = sampler->options;
    if (options->sampler == BGX_SAMPLER_AUTO)
        options->sampler = BGX_SAMPLER_MCMC;
    bool exact = options->sampler == BGX_SAMPLER_EXACT;
    if (options->sampler == BGX_SAMPLER_PAPER &&
        (problem->dataset->categories > 0 || problem->dataset->targets))
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`sampler=paper` is the published algorithm, which has no `categories` or "
                        "`targets`: use `sampler=mcmc`");
    if (exact && problem->labels)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`sampler=exact` needs every row's class, and `missing_labels=sample` "
                        "leaves %d open: use `sampler=mcmc`",
                        problem->dataset->unlabelled);
    if (exact && problem->latent)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`sampler=exact` needs known `labels` or `model=homogeneous`; use "
                        "`sampler=mcmc` to learn the groups");
    if (options->sampler != BGX_SAMPLER_MCMC)
        TRY(bgx_problem_check_complete(problem, exact ? "`sampler=exact`" : "`sampler=paper`"));
    sampler->schedule = bgx_schedule_of(problem, problem->dataset->rows, options->sampler);
    sampler->has_default_burn_in =
        options->burn_in == BGX_AUTO && (options->iterations == BGX_AUTO || exact);
    if (sampler->has_default_burn_in)
        options->burn_in = bgx_default_burn_in(options->sampler, &sampler->schedule);
    else if (options->burn_in == BGX_AUTO)
        options->burn_in = options->iterations / 2; /* as the option promises, so never retuned */
    if (options->iterations != BGX_AUTO && options->burn_in >= options->iterations)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`burn_in=%" PRId64 "` leaves nothing of `iterations=%" PRId64 "`",
                        options->burn_in, options->iterations);
    return BGEMIX_OK;
}

bgemix_status bgx_sampler_begin(struct bgx_problem *problem, const bgemix_options *options,
                                bgemix_sampler **sampler)
{
    bgemix_sampler *made = *sampler = bgx_allocate_aligned(1, sizeof *made);
    if (!made)
        return BGEMIX_ERROR_MEMORY;
    TRY(bgx_options_copy(options, &made->options));
    settle_model(made->options, problem);
    TRY(settle_run(made, problem));
    TRY(bgx_state_new(problem, &made->state));
    made->moves.state = made->state;
    return BGEMIX_OK;
}

bgemix_status bgx_sampler_complete(bgemix_sampler *sampler)
{
    TRY(bgx_agenda_add_structure(&sampler->ordinary, &sampler->moves, &sampler->schedule));
    sampler->structure_stages = sampler->ordinary.count;
    TRY(bgx_agenda_add_allocation(&sampler->ordinary, &sampler->moves, &sampler->schedule));
    /* Burn-in's first iteration has every search in it. So all the moves are made here, and a
     * restored sampler has the same ones, with their counts, as one that was never saved. */
    if (sampler->options->sampler != BGX_SAMPLER_MCMC || sampler->options->burn_in == 0)
        return BGEMIX_OK;
    return bgx_agenda_add_burn_in(&sampler->special, &sampler->moves, &sampler->schedule, 0,
                                  sampler->options->burn_in);
}

bgemix_status bgx_sampler_check_bounds(const bgemix_sampler *sampler, int32_t components)
{
    const struct bgx_problem *problem = sampler->state->problem;
    if (components >= problem->least_components && components <= problem->most_components)
        return BGEMIX_OK;
    bool fixed = sampler->options->components != BGX_AUTO;
    if (!fixed && components < problem->least_components)
        return BGX_FAIL(
            BGEMIX_ERROR_OPTION,
            "the allocation has %d components, which are too few for the %d known classes",
            components, problem->least_components);
    return BGX_FAIL(BGEMIX_ERROR_OPTION,
                    "the allocation has %d components, which `%s=%d` rules out", components,
                    fixed ? "components" : "max_components", problem->most_components);
}

static bgemix_status start_allocation(bgemix_sampler *sampler, int32_t chain)
{
    struct bgx_state *state = sampler->state;
    int64_t asked = sampler->options->initial_components;
    int32_t components = state->statistics.components;
    bool paper = sampler->options->sampler == BGX_SAMPLER_PAPER;
    if (!state->problem->latent)
        return bgx_sampler_check_bounds(sampler, components);
    if (asked > state->rows)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`initial_components=%" PRId64 "` is more than the %d rows", asked,
                        state->rows);
    if (asked != BGX_AUTO) {
        TRY(bgx_sampler_check_bounds(sampler, (int32_t)asked));
        return bgx_start_at_random(state, (int32_t)asked, &sampler->random);
    }
    if (chain != ALONE)
        components = paper ? PAPER_COMPONENTS : 1 << chain % DISTINCT_STARTS;
    components =
        MIN(state->problem->most_components, MAX(state->problem->least_components, components));
    if (chain == ALONE && components == state->statistics.components)
        return BGEMIX_OK;
    return (paper ? bgx_start_at_random : bgx_start_spread)(state, components, &sampler->random);
}

static bgemix_status start(bgemix_sampler *sampler, const bgemix_scorer *scorer,
                           const bgemix_dag *dag, int32_t chain)
{
    struct bgx_state *state = sampler->state;
    TRY(bgx_state_assign(state, scorer->state));
    TRY(bgx_state_set_graph(state, dag ? dag : state->problem->prior->required));
    sampler->random =
        bgx_random_seeded(sampler->options->seed, sampler->options->stream, MAX(chain, 0));
    TRY(start_allocation(sampler, chain));
    /* Shakes keep only what is better, so without a lean they would bring the chains together. */
    if (chain != ALONE && sampler->options->chains != 1 && bgx_pilot_shakes(state->problem))
        state->lean = chain % 2 == 0 ? -1 : 1;
    return bgx_sampler_complete(sampler);
}

static bgemix_status create(struct bgx_problem *problem, const bgemix_scorer *scorer,
                            const bgemix_dag *dag, const bgemix_options *options, int32_t chain,
                            bgemix_sampler **sampler)
{
    bgemix_sampler *made;
    bgemix_status status = bgx_sampler_begin(problem, options, &made);
    RETURN_MADE(status == BGEMIX_OK ? start(made, scorer, dag, chain) : status, made, sampler,
                bgemix_sampler_free);
}

bgemix_status bgemix_sampler_new(const bgemix_scorer *scorer, const bgemix_dag *dag,
                                 const bgemix_graph_prior *prior, const bgemix_options *options,
                                 bgemix_sampler **sampler)
{
    NEED(scorer);
    NEED(sampler);
    struct bgx_shape shape = bgx_state_shape(scorer->state, options);
    TRY(bgx_check_budget(&shape, BGX_TASK_SAMPLER));
    struct bgx_problem *problem;
    TRY(bgx_sampler_problem(scorer, prior, options, &problem));
    bgemix_status status = create(problem, scorer, dag, options, ALONE, sampler);
    bgx_problem_free(problem);
    return status;
}

bgemix_status bgx_sampler_new_chain(struct bgx_problem *problem, const bgemix_scorer *scorer,
                                    const bgemix_options *options, int32_t chain,
                                    bgemix_sampler **sampler)
{
    return create(problem, scorer, NULL, options, chain, sampler);
}

void bgemix_sampler_free(bgemix_sampler *sampler)
{
    if (!sampler)
        return;
    bgx_moves_release(&sampler->moves);
    bgx_state_free(sampler->state);
    bgemix_options_free(sampler->options);
    free(sampler);
}

struct bgx_exact_move *bgx_sampler_exact_move(const bgemix_sampler *sampler)
{
    return (struct bgx_exact_move *)bgx_moves_find(&sampler->moves, bgx_draw_exact_graph.type);
}

const struct bgx_exact *bgx_sampler_exact(const bgemix_sampler *sampler)
{
    const struct bgx_exact_move *move = bgx_sampler_exact_move(sampler);
    return move ? move->engine : NULL;
}
