/* A fit as bytes, laid out in docs/formats.md. A checkpoint holds both the options as they were
 * given and the plan that they came to. Only the first must match: what "auto" means may have been
 * retuned since, and a run is finished by the plan that it began with. */
#include "base/memory.h"
#include "fit/checkpoint_v1.h"
#include "fit/fit.h"
#include "record/record_format.h"
#include "sample/storage.h"

#include <string.h>

static const struct bgx_format format = {"FIT ", 2, "fit"};

/* The most that the options of those names allow. */
enum {
    MOST_CHAINS = 1024,
    MOST_DRAWS = 10000000
};

struct setting {
    const char *what;
    int64_t value;
};

enum {
    SAMPLER_SETTING = 2,
    CHAINS_SETTING = 3,
    SETTING_COUNT = 11
};

/* All that decides the draws. */
static void list_settings(const bgemix_fit *fit, struct setting settings[SETTING_COUNT])
{
    const bgemix_options *options = fit->options;
    int64_t tolerance;
    memcpy(&tolerance, &options->tolerance, sizeof tolerance);
    const struct setting listed[SETTING_COUNT] = {
        {"other data, labels, categories or targets", (int64_t)fit->problem->dataset->fingerprint},
        {"other settings: its model, its priors or its constraints differ",
         (int64_t)fit->problem->target},
        [SAMPLER_SETTING] = {"other settings: `sampler` differs", fit->plan.sampler},
        [CHAINS_SETTING] = {"other settings: `chains` differs", fit->plan.chains},
        {"other settings: `iterations` differs", options->iterations},
        {"other settings: `burn_in` differs", options->burn_in},
        {"other settings: `draws` differs", options->draws},
        {"other settings: `seed` differs", options->seed},
        {"other settings: `stream` differs", options->stream},
        {"other settings: `initial_components` differs", options->initial_components},
        {"other settings: `tolerance` differs", tolerance},
    };
    memcpy(settings, listed, sizeof listed);
}

bgemix_status bgemix_fit_save(const bgemix_fit *fit, void *buffer, int64_t capacity, int64_t *size)
{
    NEED(fit);
    struct bgx_buffer out = {.measuring = !buffer};
    struct setting settings[SETTING_COUNT];
    list_settings(fit, settings);
    bgx_put_begin(&out, &format);
    for (int32_t s = 0; s < SETTING_COUNT; s++)
        bgx_put_integer(&out, settings[s].value);
    bgx_put_integer(&out, fit->options->sampler == BGX_SAMPLER_AUTO);
    bgx_put_integer(&out, fit->options->chains == BGX_AUTO);
    bgx_put_integer(&out, fit->plan.tally_every);
    bgx_put_integer(&out, fit->plan.draws);
    bgx_put_integer(&out, fit->ended);
    bgx_put_integer(&out, fit->next_check);
    for (const struct bgx_chain *chain = fit->chains; chain < fit->chains + fit->plan.chains;
         chain++) {
        bgx_sampler_put(&out, chain->sampler);
        bgx_record_put(&out, &chain->kept, fit->problem);
        bgx_put_integer(&out, chain->past_early);
        if (!chain->past_early)
            bgx_record_put(&out, &chain->early, fit->problem);
    }
    bgx_put_end(&out);
    return bgx_buffer_deliver_bytes(&out, buffer, capacity, size);
}

/* Checks the settings, and sets the plan's sampler and chains. Those two may differ from the fit's
 * own if both runs left them to "auto". */
static bgemix_status get_settings(struct bgx_input *in, const bgemix_fit *fit,
                                  struct bgx_plan *plan)
{
    struct setting settings[SETTING_COUNT];
    int64_t saved[SETTING_COUNT];
    list_settings(fit, settings);
    bgx_get_array(in, saved, SETTING_COUNT, sizeof *saved);
    int64_t sampler = saved[SAMPLER_SETTING], chains = saved[CHAINS_SETTING];
    bool auto_sampler = in->version == 1 ? sampler == bgx_sampler_chosen_by_1_0(fit->problem)
                                         : bgx_get_integer(in, 0, 1);
    bool auto_chains =
        in->version == 1 ? chains == BGX_CHAINS_CHOSEN_BY_1_0 : bgx_get_integer(in, 0, 1);
    TRY(bgx_get_require(in,
                        sampler >= BGX_SAMPLER_MCMC && sampler <= BGX_SAMPLER_PAPER &&
                            chains >= 1 && chains <= MOST_CHAINS,
                        "a setting is not valid"));
    if (auto_sampler && fit->options->sampler == BGX_SAMPLER_AUTO)
        settings[SAMPLER_SETTING].value = sampler;
    /* The exact engine runs one chain, whatever was asked for. */
    if (sampler == BGX_SAMPLER_EXACT)
        settings[CHAINS_SETTING].value = 1;
    else if (fit->options->chains != BGX_AUTO)
        settings[CHAINS_SETTING].value = fit->options->chains;
    else if (auto_chains)
        settings[CHAINS_SETTING].value = chains;
    for (int32_t s = 0; s < SETTING_COUNT; s++)
        if (saved[s] != settings[s].value)
            return BGX_FAIL(BGEMIX_ERROR_FORMAT, "the saved fit has %s", settings[s].what);
    plan->sampler = sampler;
    plan->chains = (int32_t)chains;
    return BGEMIX_OK;
}

static bgemix_status get_chain(struct bgx_input *in, struct bgx_problem *problem,
                               const bgemix_options *options, struct bgx_chain *chain)
{
    TRY(bgx_sampler_get(in, problem, options, &chain->sampler));
    TRY(bgx_record_get(in, problem, &chain->kept));
    chain->past_early = bgx_get_integer(in, 0, 1);
    if (!chain->past_early)
        TRY(bgx_record_get(in, problem, &chain->early));
    int64_t iterations = chain->sampler->iterations;
    return bgx_get_require(
        in, chain->kept.iteration <= iterations && chain->early.iteration <= iterations,
        "a chain's iterations are out of order");
}

/* Completes the plan too, whose burn-in is saved with the samplers. */
static bgemix_status get_chains(struct bgx_input *in, const bgemix_fit *fit, struct bgx_plan *plan,
                                struct bgx_chain *chains)
{
    bgemix_options options = *fit->options;
    options.sampler = plan->sampler;
    for (int32_t c = 0; c < plan->chains; c++) {
        chains[c].index = c;
        TRY(get_chain(in, fit->problem, &options, &chains[c]));
        options.burn_in = plan->burn_in = chains[c].sampler->options->burn_in;
    }
    TRY(bgx_get_require(in, plan->end == BGX_AUTO || plan->end > plan->burn_in,
                        "it ends in burn-in"));
    if (in->version == 1)
        bgx_complete_plan_of_1_0(fit->problem, &options, plan);
    return bgx_get_end(in);
}

static bgemix_status restore(bgemix_fit *fit, const void *bytes, int64_t size)
{
    struct bgx_input in;
    struct bgx_plan plan = fit->plan;
    TRY(bgx_get_begin(&in, &format, bytes, size));
    TRY(get_settings(&in, fit, &plan));
    if (in.version > 1) {
        plan.tally_every = bgx_get_integer(&in, 1, INT32_MAX);
        plan.draws = bgx_get_integer(&in, 1, MOST_DRAWS);
    }
    bool ended = bgx_get_integer(&in, 0, 1);
    int64_t next_check = bgx_get_integer(&in, 1, BGX_MOST_ITERATIONS);
    TRY(in.status);
    /* A run of set length has one check, at its end. The exact engine's length is always set. */
    if (fit->options->iterations != BGX_AUTO)
        next_check = fit->options->iterations;
    plan.end = plan.sampler == BGX_SAMPLER_EXACT ? next_check : fit->options->iterations;

    /* New chains are read beside the old, which a failure thus leaves as they were. */
    struct bgx_chain *chains;
    TRY(ALLOCATE(chains, plan.chains));
    bgemix_status status = get_chains(&in, fit, &plan, chains);
    if (status == BGEMIX_OK) {
        SWAP(struct bgx_chain *, fit->chains, chains);
        SWAP(struct bgx_plan, fit->plan, plan);
        fit->ended = ended;
        fit->next_check = next_check;
        fit->expected_iterations = fit->progress = 0;
    }
    bgx_free_chains(chains, plan.chains);
    return status;
}

bgemix_status bgemix_fit_restore(bgemix_fit *fit, const void *bytes, int64_t size)
{
    NEED(fit);
    return bgx_keep_message(restore(fit, bytes, size), fit->message);
}
