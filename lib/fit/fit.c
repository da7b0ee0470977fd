#include "fit/fit.h"

#include "base/memory.h"
#include "budget/budget.h"
#include "diagnostics/diagnostics.h"
#include "fit/workers.h"
#include "posterior/handle.h"
#include "scorer/scorer.h"

#include <math.h>

/* An iteration that takes longer than this comes in pieces. Most are far shorter, so that even the
 * least work of a call is a whole one. */
#define STEP_SECONDS 0.05

void bgx_free_chains(struct bgx_chain *chains, int32_t count)
{
    for (int32_t c = 0; chains && c < count; c++)
        bgx_chain_release(&chains[c]);
    free(chains);
}

/* The first chain settles the options, and with them how many others there are. */
static bgemix_status start_chains(bgemix_fit *fit, const bgemix_scorer *scorer)
{
    bgemix_options options = *fit->options;
    bgemix_sampler *first;
    options.sampler = bgx_plan_sampler(fit->problem, &options);
    TRY(bgx_sampler_new_chain(fit->problem, scorer, &options, 0, &first));
    bgx_plan_make(first, &fit->plan);
    if (ALLOCATE(fit->chains, fit->plan.chains) != BGEMIX_OK) {
        bgemix_sampler_free(first);
        return BGEMIX_ERROR_MEMORY;
    }
    fit->chains[0].sampler = first;
    for (int32_t c = 1; c < fit->plan.chains; c++) {
        fit->chains[c].index = c;
        TRY(bgx_sampler_new_chain(fit->problem, scorer, &options, c, &fit->chains[c].sampler));
    }
    return BGEMIX_OK;
}

static bgemix_status set_up(bgemix_fit *fit, const bgemix_scorer *scorer,
                            const bgemix_graph_prior *prior, const bgemix_options *options)
{
    TRY(bgx_options_copy(options, &fit->options));
    struct bgx_shape shape = bgx_state_shape(scorer->state, options);
    TRY(bgx_check_budget(&shape, BGX_TASK_FIT));
    fit->threads = bgx_threads_in_budget(&shape, fit->options->threads);
    fit->step_seconds = STEP_SECONDS;
    TRY(bgx_sampler_problem(scorer, prior, options, &fit->problem));
    TRY(start_chains(fit, scorer));
    fit->next_check = fit->plan.first_check;
    return BGEMIX_OK;
}

bgemix_status bgemix_fit_check_memory(const bgemix_dataset *dataset, const bgemix_options *options)
{
    NEED(dataset);
    struct bgx_shape shape = bgx_dataset_shape(dataset, options);
    return bgx_check_budget(&shape, BGX_TASK_SCORER_AND_FIT);
}

bgemix_status bgemix_fit_new(const bgemix_scorer *scorer, const bgemix_graph_prior *prior,
                             const bgemix_options *options, bgemix_fit **fit)
{
    NEED(scorer);
    NEED(fit);
    bgemix_fit *made;
    TRY(ALLOCATE(made, 1));
    RETURN_MADE(set_up(made, scorer, prior, options), made, fit, bgemix_fit_free);
}

void bgemix_fit_free(bgemix_fit *fit)
{
    if (!fit)
        return;
    bgx_free_chains(fit->chains, fit->plan.chains);
    bgx_problem_free(fit->problem);
    bgemix_options_free(fit->options);
    free(fit);
}

static bgemix_status report_chains(const bgemix_fit *fit, bgemix_posterior *posterior)
{
    for (int32_t c = 0; c < fit->plan.chains; c++)
        if (bgx_chain_can_report(&fit->chains[c]))
            TRY(bgx_chain_report(&fit->chains[c], &fit->plan,
                                 &posterior->records[posterior->chains++]));
    if (bgemix_posterior_draws(posterior) == 0)
        return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "the fit has no draws yet: %s",
                        bgemix_fit_state(fit) == BGEMIX_FIT_OUT_OF_TIME ? "raise `max_time`"
                                                                        : "let it run longer");
    return BGEMIX_OK;
}

bgemix_status bgemix_fit_posterior(const bgemix_fit *fit, bgemix_posterior **posterior)
{
    NEED(fit);
    NEED(posterior);
    bgemix_posterior *made;
    TRY(bgx_posterior_new(fit->problem, fit->chains[0].sampler->options, fit->plan.chains, &made));
    RETURN_MADE(report_chains(fit, made), made, posterior, bgemix_posterior_free);
}

/* With every chain at the check: ends the fit, or sets the next one. */
static bgemix_status check(bgemix_fit *fit)
{
    if (fit->plan.end != BGX_AUTO) {
        fit->ended = true;
        return BGEMIX_OK;
    }
    bgemix_posterior *posterior;
    struct bgx_judgement judgement;
    TRY(bgemix_fit_posterior(fit, &posterior));
    bgemix_status status = bgx_posterior_judge(posterior, &judgement);
    bgemix_posterior_free(posterior);
    TRY(status);
    fit->ended = judgement.converged;
    fit->expected_iterations = judgement.shortfall * (double)fit->next_check;
    if (!fit->ended)
        fit->next_check = bgx_plan_next_check(&fit->plan, fit->next_check);
    return BGEMIX_OK;
}

/* Does a piece of the work, which stops soon after the deadline. */
static bgemix_status proceed(bgemix_fit *fit, double deadline)
{
    struct bgx_stop stop = {fit->next_check, deadline, fit->step_seconds};
    TRY(bgx_run_chains(fit->chains, &fit->plan, stop, fit->threads));
    for (int32_t c = 0; c < fit->plan.chains; c++)
        if (!bgx_chain_has_reached(&fit->chains[c], fit->next_check))
            return BGEMIX_OK;
    return check(fit);
}

static double share_done(const bgemix_fit *fit)
{
    double share = (double)bgemix_fit_iterations(fit) /
                   fmax((double)fit->next_check, fit->expected_iterations);
    const struct bgx_exact *exact = bgx_sampler_exact(fit->chains[0].sampler);
    if (exact)
        share = (bgx_exact_progress(exact) + share) / 2;
    else if (fit->plan.end == BGX_AUTO)
        share *= fit->expected_iterations > 0 ? 0.9 : 0.25; /* any check may fail, the first most */
    return fmin(fmax(share, fit->seconds_spent / fit->options->max_time), 0.99);
}

static bgemix_status advance(bgemix_fit *fit, double seconds)
{
    TRY(bgx_check_seconds(seconds));
    if (bgemix_fit_state(fit) != BGEMIX_FIT_RUNNING)
        return BGEMIX_OK;
    double start = bgx_clock(), now;
    double allowed = fmin(seconds, fit->options->max_time - fit->seconds_spent);
    bgemix_status status;
    do {
        status = proceed(fit, start + allowed);
        now = bgx_clock();
    } while (status == BGEMIX_OK && !fit->ended && now - start < allowed);
    fit->seconds_spent += now - start;
    fit->progress = fmax(fit->progress, share_done(fit));
    return status;
}

bgemix_status bgemix_fit_advance(bgemix_fit *fit, double seconds)
{
    NEED(fit);
    return bgx_keep_message(advance(fit, seconds), fit->message);
}

int32_t bgemix_fit_state(const bgemix_fit *fit)
{
    /* A null fit has ended, so that a loop on its state does. */
    if (!fit)
        return BGEMIX_FIT_COMPLETED;
    if (fit->ended)
        return fit->options->iterations == BGX_AUTO ? BGEMIX_FIT_CONVERGED : BGEMIX_FIT_COMPLETED;
    return fit->seconds_spent >= fit->options->max_time ? BGEMIX_FIT_OUT_OF_TIME
                                                        : BGEMIX_FIT_RUNNING;
}

int64_t bgemix_fit_iterations(const bgemix_fit *fit)
{
    if (!fit)
        return 0;
    int64_t least = INT64_MAX;
    for (int32_t c = 0; c < fit->plan.chains; c++)
        least = MIN(least, bgemix_sampler_iterations(fit->chains[c].sampler));
    return least;
}

double bgemix_fit_progress(const bgemix_fit *fit)
{
    return bgemix_fit_state(fit) == BGEMIX_FIT_RUNNING ? fit->progress : 1;
}

const char *bgemix_fit_last_error(const bgemix_fit *fit)
{
    return fit ? fit->message : NULL;
}
