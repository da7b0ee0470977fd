/* The handle: recording, merging, and access to what is kept. */
#include "posterior/handle.h"
#include "posterior/partition.h"

#include "base/arguments.h"
#include "base/memory.h"
#include "sample/sampler.h"
#include "state/log_posterior.h"

#include <inttypes.h>
#include <string.h>

bgemix_status bgx_posterior_new(struct bgx_problem *problem, const bgemix_options *options,
                                int32_t capacity, bgemix_posterior **posterior)
{
    bgemix_posterior *made;
    TRY(ALLOCATE(made, 1));
    made->problem = bgx_problem_share(problem);
    bgemix_status status = ALLOCATE(made->records, capacity);
    if (status == BGEMIX_OK)
        status = ALLOCATE(made->memos, 1);
    RETURN_MADE(status == BGEMIX_OK ? bgx_options_copy(options, &made->options) : status, made,
                posterior, bgemix_posterior_free);
}

bgemix_status bgemix_posterior_new(const bgemix_sampler *sampler, bgemix_posterior **posterior)
{
    NEED(sampler);
    NEED(posterior);
    TRY(bgx_posterior_new(sampler->state->problem, sampler->options, 1, posterior));
    bgx_record_describe(&(*posterior)->records[(*posterior)->chains++], sampler);
    return BGEMIX_OK;
}

static void free_records(struct bgx_record *records, int32_t first, int32_t end)
{
    for (int32_t chain = first; chain < end; chain++)
        bgx_record_release(&records[chain]);
    free(records);
}

void bgemix_posterior_free(bgemix_posterior *posterior)
{
    if (!posterior)
        return;
    free_records(posterior->records, 0, posterior->chains);
    bgx_posterior_forget_partition(posterior);
    free(posterior->memos);
    bgemix_options_free(posterior->options);
    bgx_problem_free(posterior->problem);
    free(posterior);
}

/* Names an option where one differs. Constraints, a fixed allocation and hyperparameters that were
 * set on the scorer need not show in any. */
static bgemix_status refuse_target(const char *what, const bgemix_options *options,
                                   const bgemix_options *own)
{
    const char *name = bgx_options_difference(options, own, "model");
    if (!name)
        name = bgx_options_difference(options, own, "graph");
    if (name)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "%s has other settings: `%s` differs", what, name);
    return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                    "%s has other settings: its allocation, its priors or its constraints differ",
                    what);
}

/* Fails unless `what`, described by the rest, samples the same distribution in the same way. */
static bgemix_status check_alike(const bgemix_posterior *posterior, const char *what,
                                 const struct bgx_problem *problem, const bgemix_options *options)
{
    const bgemix_dataset *own = posterior->problem->dataset, *dataset = problem->dataset;
    if (dataset->fingerprint != own->fingerprint || dataset->rows != own->rows ||
        dataset->variables != own->variables || dataset->missing_count != own->missing_count ||
        dataset->categories != own->categories || dataset->contrasts != own->contrasts)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                        "%s has other data, or other labels, categories or targets", what);
    if (problem->target != posterior->problem->target)
        return refuse_target(what, options, posterior->options);
    if (options->sampler != posterior->options->sampler)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "%s has other settings: `sampler` differs", what);
    return BGEMIX_OK;
}

static bgemix_status observe(bgemix_posterior *posterior, bgemix_sampler *sampler, bool keep)
{
    TRY(check_alike(posterior, "the sampler", sampler->state->problem, sampler->options));
    struct bgx_moment moment = {sampler->state, bgx_sampler_exact(sampler),
                                .iteration = sampler->iterations};
    TRY(bgx_state_log_posterior(sampler->state, &moment.log_posterior));
    *posterior->memos = (struct bgx_memos){0};
    TRY(bgx_record_observe(&posterior->records[0], &moment, true, keep));
    bgx_record_describe(&posterior->records[0], sampler);
    if (keep)
        bgx_posterior_forget_partition(posterior);
    return BGEMIX_OK;
}

bgemix_status bgemix_posterior_record(bgemix_posterior *posterior, bgemix_sampler *sampler)
{
    NEED(posterior);
    NEED(sampler);
    return observe(posterior, sampler, true);
}

bgemix_status bgemix_posterior_tally(bgemix_posterior *posterior, bgemix_sampler *sampler)
{
    NEED(posterior);
    NEED(sampler);
    return observe(posterior, sampler, false);
}

static bgemix_status check_independent(const bgemix_posterior *posterior,
                                       const struct bgx_record *record)
{
    for (int32_t chain = 0; chain < posterior->chains; chain++) {
        const struct bgx_record *own = &posterior->records[chain];
        if (own->seed == record->seed && own->stream == record->stream)
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                            "both runs used `seed=%" PRId64 "` with `stream=%" PRId64
                            "`, so they repeat each other: give each run its own `stream`",
                            record->seed, record->stream);
    }
    return BGEMIX_OK;
}

bgemix_status bgemix_posterior_merge(bgemix_posterior *posterior, const bgemix_posterior *other)
{
    NEED(posterior);
    NEED(other);
    const struct bgx_problem *problem = other->problem;
    TRY(check_alike(posterior, "the other run", problem, other->options));
    for (int32_t chain = 0; chain < other->chains; chain++)
        TRY(check_independent(posterior, &other->records[chain]));

    int32_t own = posterior->chains, chains = own + other->chains;
    struct bgx_record *records;
    TRY(ALLOCATE(records, chains));
    for (int32_t chain = own; chain < chains; chain++) {
        bgemix_status status =
            bgx_record_copy(&other->records[chain - own], bgx_nodes_of(problem->dataset), INT64_MAX,
                            &records[chain]);
        if (status != BGEMIX_OK) {
            free_records(records, own, chains);
            return status;
        }
    }
    memcpy(records, posterior->records, (size_t)own * sizeof *records);
    free(posterior->records);
    posterior->records = records;
    posterior->chains = chains;
    *posterior->memos = (struct bgx_memos){0};
    bgx_posterior_forget_partition(posterior);
    return BGEMIX_OK;
}

static bgemix_status share_draws(const bgemix_posterior *posterior, bgemix_posterior *copy)
{
    for (int32_t chain = 0; chain < posterior->chains; chain++) {
        const struct bgx_record *record = &posterior->records[chain];
        struct bgx_record draws = {.draws = record->draws, .draw_count = record->draw_count};
        TRY(bgx_record_copy(&draws, bgx_nodes_of(posterior->problem->dataset), INT64_MAX,
                            &copy->records[copy->chains++]));
    }
    bgx_posterior_share_partition(posterior, copy);
    return BGEMIX_OK;
}

bgemix_status bgx_posterior_snapshot(const bgemix_posterior *posterior, bgemix_posterior **snapshot)
{
    bgemix_posterior *made;
    TRY(bgx_posterior_new(posterior->problem, posterior->options, posterior->chains, &made));
    RETURN_MADE(share_draws(posterior, made), made, snapshot, bgemix_posterior_free);
}

bgemix_status bgemix_posterior_dataset(const bgemix_posterior *posterior, bgemix_dataset **dataset)
{
    NEED(posterior);
    NEED(dataset);
    *dataset = bgx_dataset_share(posterior->problem->dataset);
    return BGEMIX_OK;
}

bgemix_status bgemix_posterior_options(const bgemix_posterior *posterior, bgemix_options **options)
{
    NEED(posterior);
    NEED(options);
    bgemix_options *settled;
    TRY(bgx_options_copy(posterior->options, &settled));
    settled->chains = posterior->chains;
    settled->draws = MAX(bgemix_posterior_draws(posterior), 1);
    if (settled->iterations == BGX_AUTO) {
        settled->iterations = 2;
        for (int32_t chain = 0; chain < posterior->chains; chain++)
            settled->iterations = MAX(settled->iterations, posterior->records[chain].iteration);
    }
    *options = settled;
    return BGEMIX_OK;
}

bgemix_status bgemix_posterior_graph_prior(const bgemix_posterior *posterior,
                                           bgemix_graph_prior **prior)
{
    NEED(posterior);
    NEED(prior);
    return bgemix_graph_prior_copy(posterior->problem->prior, prior);
}

int32_t bgemix_posterior_chains(const bgemix_posterior *posterior)
{
    return posterior ? posterior->chains : 0;
}

const char *bgemix_posterior_move_counts(const bgemix_posterior *posterior, int32_t index,
                                         int64_t *proposed, int64_t *accepted)
{
    if (!posterior || index < 0 || index >= posterior->records[0].move_kinds)
        return NULL;
    /* Kinds are matched by name, since merged chains may come from different releases. */
    const char *name = posterior->records[0].moves[index].name;
    uint64_t all_proposed = 0, all_accepted = 0;
    for (int32_t chain = 0; chain < posterior->chains; chain++) {
        const struct bgx_record *record = &posterior->records[chain];
        for (int32_t kind = 0; kind < record->move_kinds; kind++) {
            if (strcmp(record->moves[kind].name, name) == 0) {
                all_proposed += (uint64_t)record->moves[kind].count.proposed;
                all_accepted += (uint64_t)record->moves[kind].count.accepted;
            }
        }
    }
    if (proposed)
        *proposed = (int64_t)all_proposed;
    if (accepted)
        *accepted = (int64_t)all_accepted;
    return name;
}
