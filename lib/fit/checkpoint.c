/* A fit as bytes, laid out in docs/formats.md. */
#include "fit/fit_impl.h"

#include "base/memory.h"
#include "sample/sampler.h"

#include <string.h>

static const struct bgx_format format = {"FIT ", 1, "fit"};

#define MOST_ITERATIONS (INT64_C(1) << 56)

struct setting {
    const char *what;
    int64_t value;
};

enum {
    SETTING_COUNT = 11
};

/* All that decides the draws. What "auto" settles on is left out, so that retuning it spoils no
 * checkpoint, apart from the sampler and the number of chains, which shape the rest of the bytes.
 */
static void list_settings(const bgemix_fit *fit, struct setting settings[SETTING_COUNT])
{
    const bgemix_options *options = fit->options;
    int64_t tolerance;
    memcpy(&tolerance, &options->tolerance, sizeof tolerance);
    const struct setting listed[SETTING_COUNT] = {
        {"other data", (int64_t)fit->problem->dataset->fingerprint},
        {"other settings: its model, its priors or its constraints differ",
         (int64_t)fit->problem->target},
        {"other settings: `sampler` differs", fit->problem->options->sampler},
        {"other settings: `chains` differs", fit->plan.chains},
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
    bgx_put_integer(&out, fit->ended);
    bgx_put_integer(&out, fit->next_check);
    for (const struct bgx_chain *chain = fit->chains; chain < fit->chains + fit->plan.chains;
         chain++) {
        bgx_sampler_put(&out, chain->sampler);
        bgx_record_put(&out, &chain->kept, fit->problem->dataset);
        bgx_put_integer(&out, chain->past_early);
        if (!chain->past_early)
            bgx_record_put(&out, &chain->early, fit->problem->dataset);
    }
    bgx_put_end(&out);
    return bgx_buffer_deliver_bytes(&out, buffer, capacity, size);
}

static bgemix_status check_settings(struct bgx_input *in, const bgemix_fit *fit)
{
    struct setting settings[SETTING_COUNT];
    list_settings(fit, settings);
    for (int32_t s = 0; s < SETTING_COUNT; s++) {
        int64_t saved = bgx_get_integer(in, INT64_MIN, INT64_MAX);
        TRY(in->status);
        if (saved != settings[s].value)
            return BGX_FAIL(BGEMIX_ERROR_FORMAT, "the saved fit has %s", settings[s].what);
    }
    return BGEMIX_OK;
}

static bgemix_status get_chain(struct bgx_input *in, const struct bgx_problem *problem,
                               struct bgx_chain *chain)
{
    TRY(bgx_sampler_get(in, chain->sampler));
    TRY(bgx_record_get(in, problem->dataset, problem->prior, &chain->kept));
    chain->past_early = bgx_get_integer(in, 0, 1);
    if (!chain->past_early)
        TRY(bgx_record_get(in, problem->dataset, problem->prior, &chain->early));
    int64_t iterations = bgemix_sampler_iterations(chain->sampler);
    (void)bgx_get_check(in,
                        chain->kept.iteration <= iterations && chain->early.iteration <= iterations,
                        "a chain's iterations are out of order");
    return in->status;
}

static bgemix_status get_chains(struct bgx_input *in, const bgemix_fit *fit,
                                struct bgx_chain *chains)
{
    TRY(bgx_fit_start_chains(fit, chains));
    for (int32_t c = 0; c < fit->plan.chains; c++)
        TRY(get_chain(in, fit->problem, &chains[c]));
    return bgx_get_end(in);
}

static bgemix_status restore(bgemix_fit *fit, const void *bytes, int64_t size)
{
    struct bgx_input in;
    TRY(bgx_get_begin(&in, &format, bytes, size));
    TRY(check_settings(&in, fit));
    bool ended = bgx_get_integer(&in, 0, 1);
    int64_t next_check = bgx_get_integer(&in, 1, MOST_ITERATIONS);
    TRY(in.status);
    if (fit->plan.end != BGX_AUTO)
        next_check = fit->plan.end;

    /* New chains are read beside the old, which a failure thus leaves as they were. */
    struct bgx_chain *chains;
    TRY(ALLOCATE(chains, fit->plan.chains));
    bgemix_status status = get_chains(&in, fit, chains);
    if (status == BGEMIX_OK) {
        SWAP(struct bgx_chain *, fit->chains, chains);
        fit->ended = ended;
        fit->next_check = next_check;
        fit->expected_iterations = fit->progress = 0;
    }
    bgx_fit_free_chains(fit, chains);
    return status;
}

bgemix_status bgemix_fit_restore(bgemix_fit *fit, const void *bytes, int64_t size)
{
    NEED(fit);
    return bgx_keep_message(restore(fit, bytes, size), fit->message);
}
