/* The sampler's making and its state. schedule.c runs it. */
#include "base/arguments.h"
#include "base/memory.h"
#include "sample/ladder.h"

#include <inttypes.h>

enum {
    ALONE = -1,
    PAPER_COMPONENTS = 10
};

static bgemix_status check_bounds(const bgemix_sampler *sampler, int32_t components)
{
    if (components >= sampler->least_components && components <= sampler->most_components)
        return BGEMIX_OK;
    bool fixed = sampler->options->components != BGX_AUTO;
    return BGX_FAIL(BGEMIX_ERROR_OPTION,
                    "the allocation has %d components, which `%s=%d` rules out", components,
                    fixed ? "components" : "max_components", sampler->most_components);
}

/* Settles whether the allocation is sampled, and the bounds on K. */
static bgemix_status settle_allocation(bgemix_sampler *sampler)
{
    bgemix_options *options = sampler->options;
    const bgemix_scorer *scorer = sampler->scorer;
    int64_t fixed = options->components, cap = options->max_components;
    if (fixed != BGX_AUTO && cap != BGX_AUTO && fixed > cap)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`components=%" PRId64 "` contradicts `max_components=%" PRId64 "`", fixed,
                        cap);
    if (fixed > scorer->rows)
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "`components=%" PRId64 "` is more than the %d rows",
                        fixed, scorer->rows);
    sampler->least_components = fixed == BGX_AUTO ? 1 : (int32_t)fixed;
    sampler->most_components = (int32_t)MIN(scorer->rows, fixed != BGX_AUTO ? fixed
                                                          : cap != BGX_AUTO ? cap
                                                                            : BGX_MOST_COMPONENTS);

    bool known = options->allocation == BGX_ALLOCATION_AUTO
                     ? scorer->dataset->labels != NULL
                     : options->allocation == BGX_ALLOCATION_FIXED;
    sampler->latent = !known && scorer->hyper->model != BGEMIX_MODEL_HOMOGENEOUS;
    options->allocation = sampler->latent ? BGX_ALLOCATION_LATENT : BGX_ALLOCATION_FIXED;
    if (!sampler->latent)
        return check_bounds(sampler, scorer->statistics.components);
    if (scorer->hyper->count > 1)
        return BGX_FAIL(
            BGEMIX_ERROR_OPTION,
            "components can have hyperparameters of their own only with `allocation=fixed`");
    if (options->initial_components > scorer->rows)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`initial_components=%" PRId64 "` is more than the %d rows",
                        options->initial_components, scorer->rows);
    return options->initial_components == BGX_AUTO
               ? BGEMIX_OK
               : check_bounds(sampler, (int32_t)options->initial_components);
}

static bgemix_status settle_run(bgemix_sampler *sampler)
{
    bgemix_options *options = sampler->options;
    if (options->sampler == BGX_SAMPLER_AUTO)
        options->sampler = BGX_SAMPLER_MCMC;
    sampler->kind = (int32_t)options->sampler;
    if (sampler->kind == BGX_SAMPLER_EXACT && sampler->latent)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`sampler=exact` needs known `labels` or `model=homogeneous`; use "
                        "`sampler=mcmc` to learn the groups");
    if (sampler->kind != BGX_SAMPLER_MCMC)
        TRY(bgx_scorer_check_complete(sampler->scorer, sampler->kind == BGX_SAMPLER_EXACT
                                                           ? "`sampler=exact`"
                                                           : "`sampler=paper`"));
    sampler->schedule = bgx_schedule_of(sampler);
    if (options->burn_in == BGX_AUTO)
        options->burn_in = options->iterations == BGX_AUTO || sampler->kind == BGX_SAMPLER_EXACT
                               ? bgx_default_burn_in(sampler)
                               : options->iterations / 2;
    if (options->iterations != BGX_AUTO && options->burn_in >= options->iterations)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`burn_in=%" PRId64 "` leaves nothing of `iterations=%" PRId64 "`",
                        options->burn_in, options->iterations);
    return BGEMIX_OK;
}

/* Makes the options tell of the scorer and the prior that were given, whatever they were made from.
 */
static void settle_model(bgemix_sampler *sampler)
{
    bgemix_options *options = sampler->options;
    const struct bgx_hyper *hyper = sampler->scorer->hyper;
    const struct bgx_component_prior *prior = bgx_prior_of(hyper, hyper->count);
    options->model = hyper->model;
    options->lambda = hyper->lambda;
    options->alpha_w = prior->alpha_w;
    options->alpha_mu = prior->alpha_mu;
    options->prior_scale = prior->scale;
    options->prior_mean = prior->mean[0];
    options->graph_prior = sampler->prior->fair ? BGX_GRAPH_FAIR : BGX_GRAPH_UNIFORM;
    options->max_parents =
        sampler->prior->max_parents < hyper->n - 1 ? sampler->prior->max_parents : BGX_AUTO;
}

static bgemix_status fingerprint_target(bgemix_sampler *sampler)
{
    const bgemix_scorer *scorer = sampler->scorer;
    struct bgx_buffer out = {0};
    bgx_put_array(&out, &scorer->dataset->fingerprint, 1, sizeof(uint64_t));
    bgx_scorer_put_model(&out, scorer);
    bgx_graph_prior_put(&out, sampler->prior);
    bgx_put_integer(&out, sampler->latent);
    if (sampler->latent) {
        bgx_put_integer(&out, sampler->least_components);
        bgx_put_integer(&out, sampler->most_components);
    } else {
        bgx_put_array(&out, scorer->allocation, scorer->rows, sizeof(int32_t));
    }
    return bgx_put_fingerprint(&out, &sampler->target);
}

static bgemix_status start_allocation(bgemix_sampler *sampler, int32_t chain)
{
    int32_t components = sampler->scorer->statistics.components;
    if (sampler->options->initial_components != BGX_AUTO)
        return bgx_start_at_random(sampler, (int32_t)sampler->options->initial_components);
    if (chain != ALONE)
        components = sampler->kind == BGX_SAMPLER_PAPER ? PAPER_COMPONENTS : 1 << chain % 4;
    components = MIN(sampler->most_components, MAX(sampler->least_components, components));
    if (chain == ALONE && components == sampler->scorer->statistics.components)
        return BGEMIX_OK;
    return sampler->kind == BGX_SAMPLER_PAPER ? bgx_start_at_random(sampler, components)
                                              : bgx_start_spread(sampler, components);
}

static bgemix_status prepare_moves(bgemix_sampler *sampler)
{
    int32_t n = sampler->scorer->n;
    TRY(bgx_network_init(&sampler->network, &sampler->scorer->scores, sampler->dag));
    if (sampler->kind == BGX_SAMPLER_EXACT)
        return bgx_exact_new(&sampler->scorer->scores, sampler->prior, &sampler->exact);
    if (sampler->kind == BGX_SAMPLER_PAPER) {
        TRY(bgx_neighbourhood_init(&sampler->neighbours, n));
        return bgx_neighbourhood_init(&sampler->proposed_neighbours, n);
    }
    TRY(bgx_walk_init(&sampler->walk, sampler->prior, &sampler->random));
    TRY(bgemix_dag_new(n, &sampler->proposal));
    if (sampler->schedule.jumps > 0 || sampler->schedule.rungs > 0)
        TRY(bgemix_scorer_copy(sampler->scorer, &sampler->reference));
    if (sampler->schedule.rungs > 0)
        TRY(bgx_ladder_new(sampler, &sampler->ladder));
    if (!bgx_stands_still(sampler))
        TRY(bgx_sweep_new(sampler->scorer, &sampler->sweep));
    return sampler->latent ? bgx_regroup_new(sampler, &sampler->regroup) : BGEMIX_OK;
}

static bgemix_status fill(bgemix_sampler *sampler, const bgemix_scorer *scorer,
                          const bgemix_dag *dag, const bgemix_graph_prior *prior,
                          const bgemix_options *options, int32_t chain)
{
    TRY(bgx_options_copy(options, &sampler->options));
    if (prior && prior->nodes != scorer->n)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                        "the graph prior has %d nodes, and the data %d variables", prior->nodes,
                        scorer->n);
    TRY(prior ? bgx_graph_prior_copy(prior, &sampler->prior)
              : bgemix_graph_prior_new(scorer->dataset, options, &sampler->prior));
    if (dag) {
        TRY(bgx_dag_check_nodes(dag, scorer->n));
        TRY(bgx_graph_prior_check(sampler->prior, dag));
    }
    TRY(bgemix_dag_copy(dag ? dag : sampler->prior->required, &sampler->dag));
    TRY(bgemix_scorer_copy(scorer, &sampler->scorer));
    TRY(settle_allocation(sampler));
    TRY(settle_run(sampler));
    settle_model(sampler);
    TRY(fingerprint_target(sampler));
    sampler->random =
        bgx_random_seeded(sampler->options->seed, sampler->options->stream, MAX(chain, 0));
    if (sampler->latent)
        TRY(start_allocation(sampler, chain));
    return prepare_moves(sampler);
}

static bgemix_status create(const bgemix_scorer *scorer, const bgemix_dag *dag,
                            const bgemix_graph_prior *prior, const bgemix_options *options,
                            int32_t chain, bgemix_sampler **sampler)
{
    bgemix_sampler *made = bgx_allocate_aligned(1, sizeof *made);
    bgemix_status status =
        made ? fill(made, scorer, dag, prior, options, chain) : BGEMIX_ERROR_MEMORY;
    if (status == BGEMIX_OK)
        *sampler = made;
    else
        bgemix_sampler_free(made);
    return status;
}

bgemix_status bgemix_sampler_new(const bgemix_scorer *scorer, const bgemix_dag *dag,
                                 const bgemix_graph_prior *prior, const bgemix_options *options,
                                 bgemix_sampler **sampler)
{
    NEED(scorer);
    NEED(sampler);
    return create(scorer, dag, prior, options, ALONE, sampler);
}

bgemix_status bgx_sampler_new_chain(const bgemix_scorer *scorer, const bgemix_graph_prior *prior,
                                    const bgemix_options *options, int32_t chain,
                                    bgemix_sampler **sampler)
{
    return create(scorer, NULL, prior, options, chain, sampler);
}

void bgemix_sampler_free(bgemix_sampler *sampler)
{
    if (!sampler)
        return;
    bgx_exact_free(sampler->exact);
    bgx_regroup_free(sampler->regroup);
    bgx_sweep_free(sampler->sweep);
    bgx_ladder_free(sampler->ladder);
    bgx_exact_free(sampler->orders);
    bgemix_scorer_free(sampler->reference);
    bgemix_dag_free(sampler->proposal);
    bgx_walk_release(&sampler->walk);
    bgx_neighbourhood_release(&sampler->neighbours);
    bgx_neighbourhood_release(&sampler->proposed_neighbours);
    bgx_network_release(&sampler->network);
    bgemix_dag_free(sampler->dag);
    bgemix_scorer_free(sampler->scorer);
    bgemix_graph_prior_free(sampler->prior);
    bgemix_options_free(sampler->options);
    free(sampler);
}

bgemix_status bgemix_sampler_set_allocation(bgemix_sampler *sampler, const int32_t *allocation,
                                            int64_t length)
{
    NEED(sampler);
    NEED(allocation);
    int32_t components;
    TRY(bgx_check_length("the allocation", length, sampler->scorer->rows));
    if (sampler->exact)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`sampler=exact` keeps the allocation it was made with");
    TRY(bgx_scorer_count_components(sampler->scorer, allocation, &components));
    TRY(check_bounds(sampler, components));
    return bgx_scorer_set_state(sampler->scorer, allocation, NULL);
}
