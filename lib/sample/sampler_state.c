/* Reading, setting, saving and restoring a chain's state. */
#include "base/arguments.h"
#include "base/memory.h"
#include "sample/ladder.h"

#include <string.h>

static const struct bgx_format format = {"SMPL", 1, "sampler"};

static const char *const move_names[BGX_MOVE_KINDS] = {
    "single edge", "toggle parent", "replace parent", "reverse edge", "jump",    "tempered swap",
    "one row",     "all rows",      "split",          "merge",        "regroup",
};

const bgemix_scorer *bgx_sampler_scorer(const bgemix_sampler *sampler)
{
    return sampler->scorer;
}

const bgemix_dag *bgx_sampler_dag(const bgemix_sampler *sampler)
{
    return sampler->dag;
}

const bgemix_graph_prior *bgx_sampler_prior(const bgemix_sampler *sampler)
{
    return sampler->prior;
}

const bgemix_options *bgx_sampler_options(const bgemix_sampler *sampler)
{
    return sampler->options;
}

uint64_t bgx_sampler_target(const bgemix_sampler *sampler)
{
    return sampler->target;
}

struct bgx_exact *bgx_sampler_exact(const bgemix_sampler *sampler)
{
    return sampler->exact;
}

double bgx_sampler_iteration_cost(const bgemix_sampler *sampler)
{
    return sampler->schedule.seconds;
}

int64_t bgemix_sampler_iterations(const bgemix_sampler *sampler)
{
    return sampler ? sampler->iterations : 0;
}

int64_t bgemix_sampler_burn_in(const bgemix_sampler *sampler)
{
    return sampler ? sampler->options->burn_in : 0;
}

int32_t bgemix_sampler_components(const bgemix_sampler *sampler)
{
    return sampler ? sampler->scorer->statistics.components : 0;
}

const char *bgemix_sampler_last_error(const bgemix_sampler *sampler)
{
    return sampler ? sampler->message : NULL;
}

const char *bgemix_sampler_move_counts(const bgemix_sampler *sampler, int32_t index,
                                       int64_t *proposed, int64_t *accepted)
{
    if (!sampler || index < 0 || index >= BGX_MOVE_KINDS)
        return NULL;
    if (proposed)
        *proposed = sampler->counts[index].proposed;
    if (accepted)
        *accepted = sampler->counts[index].accepted;
    return move_names[index];
}

bgemix_status bgemix_sampler_dag(const bgemix_sampler *sampler, bgemix_dag *dag)
{
    NEED(sampler);
    TRY(bgx_dag_check_nodes(dag, sampler->scorer->n));
    bgx_dag_assign(dag, sampler->dag);
    return BGEMIX_OK;
}

bgemix_status bgemix_sampler_set_dag(bgemix_sampler *sampler, const bgemix_dag *dag)
{
    NEED(sampler);
    TRY(bgx_dag_check_nodes(dag, sampler->scorer->n));
    TRY(bgx_graph_prior_check(sampler->prior, dag));
    bgx_dag_assign(sampler->dag, dag);
    return BGEMIX_OK;
}

bgemix_status bgemix_sampler_allocation(const bgemix_sampler *sampler, int32_t *allocation,
                                        int64_t length)
{
    NEED(sampler);
    return bgemix_scorer_allocation(sampler->scorer, allocation, length);
}

bgemix_status bgemix_sampler_log_score(bgemix_sampler *sampler, double *log_score)
{
    NEED(sampler);
    NEED(log_score);
    double value;
    TRY(bgx_network_score(&sampler->network, &value));
    return bgx_deliver_score(value, log_score);
}

bgemix_status bgemix_sampler_log_posterior(bgemix_sampler *sampler, double *log_posterior)
{
    NEED(log_posterior);
    TRY(bgemix_sampler_log_score(sampler, log_posterior));
    *log_posterior += bgx_graph_log_prior(sampler->prior, sampler->dag);
    if (sampler->latent)
        *log_posterior += bgx_allocation_log_prior(sampler->scorer);
    return BGEMIX_OK;
}

void bgx_sampler_put(struct bgx_buffer *out, const bgemix_sampler *sampler)
{
    bgx_put_array(out, &sampler->target, 1, sizeof sampler->target);
    bgx_put_integer(out, sampler->kind);
    bgx_put_integer(out, sampler->options->burn_in);
    bgx_put_integer(out, sampler->iterations);
    bgx_put_array(out, sampler->random.state, LENGTH(sampler->random.state), sizeof(uint64_t));
    bgx_put_integer(out, BGX_MOVE_KINDS);
    for (int32_t move = 0; move < BGX_MOVE_KINDS; move++) {
        bgx_put_integer(out, sampler->counts[move].proposed);
        bgx_put_integer(out, sampler->counts[move].accepted);
    }
    bgx_dag_put(out, sampler->dag);
    bgx_scorer_put_state(out, sampler->scorer);
    bgx_put_integer(out, sampler->reference != NULL);
    if (sampler->reference)
        bgx_scorer_put_state(out, sampler->reference);
    bgx_ladder_put(out, sampler->ladder);
}

bgemix_status bgx_get_legal_dag(struct bgx_input *in, const bgemix_graph_prior *prior,
                                bgemix_dag *dag)
{
    TRY(bgx_dag_get(in, dag));
    (void)bgx_get_check(in, bgx_graph_prior_check(prior, dag) == BGEMIX_OK,
                        "a graph breaks the constraints");
    return in->status;
}

static bgemix_status get_settings(struct bgx_input *in, const bgemix_sampler *sampler)
{
    uint64_t target;
    bgx_get_array(in, &target, 1, sizeof target);
    int64_t kind = bgx_get_integer(in, 0, INT64_MAX), burn_in = bgx_get_integer(in, 0, INT64_MAX);
    if (in->status == BGEMIX_OK && (target != sampler->target || kind != sampler->kind ||
                                    burn_in != sampler->options->burn_in))
        in->status =
            BGX_FAIL(BGEMIX_ERROR_FORMAT,
                     "the saved %s is from a run with other data or other settings", in->name);
    return in->status;
}

bgemix_status bgx_sampler_get(struct bgx_input *in, bgemix_sampler *sampler)
{
    TRY(get_settings(in, sampler));
    sampler->iterations = bgx_get_integer(in, 0, INT64_MAX / 2);
    uint64_t *state = sampler->random.state;
    bgx_get_array(in, state, LENGTH(sampler->random.state), sizeof *state);
    (void)bgx_get_check(in, (state[0] | state[1] | state[2] | state[3]) != 0,
                        "its generator is stuck");
    int64_t kinds = bgx_get_integer(in, 0, BGX_MOVE_KINDS);
    for (int64_t move = 0; move < kinds; move++) {
        sampler->counts[move].proposed = bgx_get_integer(in, 0, INT64_MAX / 4096);
        sampler->counts[move].accepted = bgx_get_integer(in, 0, sampler->counts[move].proposed);
    }
    TRY(bgx_get_legal_dag(in, sampler->prior, sampler->dag));
    TRY(bgx_scorer_get_state(in, sampler->scorer));
    int32_t components = sampler->scorer->statistics.components;
    (void)bgx_get_check(
        in, components >= sampler->least_components && components <= sampler->most_components,
        "its number of components is out of bounds");
    bool has_reference = sampler->reference != NULL;
    if (bgx_get_integer(in, has_reference, has_reference))
        TRY(bgx_scorer_get_state(in, sampler->reference));
    return bgx_ladder_get(in, sampler);
}

bgemix_status bgemix_sampler_save(const bgemix_sampler *sampler, void *buffer, int64_t capacity,
                                  int64_t *size)
{
    NEED(sampler);
    struct bgx_buffer out = {0};
    bgx_put_begin(&out, &format);
    bgx_sampler_put(&out, sampler);
    bgx_put_end(&out);
    return bgx_buffer_deliver_bytes(&out, buffer, capacity, size);
}

/* Reads into a twin, and changes places with it only if all is well. */
static bgemix_status restore(bgemix_sampler *sampler, const void *bytes, int64_t size)
{
    struct bgx_input in;
    bgemix_sampler *twin;
    TRY(bgx_get_begin(&in, &format, bytes, size));
    TRY(bgemix_sampler_new(sampler->scorer, NULL, sampler->prior, sampler->options, &twin));
    twin->target = sampler->target;
    bgemix_status status = bgx_sampler_get(&in, twin);
    if (status == BGEMIX_OK)
        status = bgx_get_end(&in);
    if (status == BGEMIX_OK) {
        SWAP(struct bgx_exact *, sampler->exact, twin->exact);
        memcpy(twin->message, sampler->message, sizeof twin->message);
        SWAP(bgemix_sampler, *sampler, *twin);
        sampler->walk.random = &sampler->random;
    }
    bgemix_sampler_free(twin);
    return status;
}

bgemix_status bgemix_sampler_restore(bgemix_sampler *sampler, const void *bytes, int64_t size)
{
    NEED(sampler);
    return bgx_keep_message(restore(sampler, bytes, size), sampler->message);
}
