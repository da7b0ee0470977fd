#include "fit/fit_impl.h"

#include "base/memory.h"
#include "fit/workers.h"
#include "posterior/diagnostics.h"
#include "posterior/posterior_impl.h"
#include "sample/sampler.h"
#include "score/scorer_impl.h"

#include <math.h>

bgemix_status bgx_fit_start_chains(const bgemix_fit *fit, struct bgx_chain *chains)
{
    for (int32_t c = 0; c < fit->plan.chains; c++) {
        chains[c].index = c;
        if (!chains[c].sampler)
            TRY(bgx_sampler_new_chain(fit->problem->scorer, fit->problem->prior, fit->options, c,
                                      &chains[c].sampler));
    }
    return BGEMIX_OK;
}

void bgx_fit_free_chains(const bgemix_fit *fit, struct bgx_chain *chains)
{
    for (int32_t c = 0; chains && c < fit->plan.chains; c++)
        bgx_chain_release(&chains[c]);
    free(chains);
}

/* The first chain's sampler, which settles the options. "auto" is settled in `options` too. */
static bgemix_status choose_sampler(const bgemix_scorer *scorer, const bgemix_graph_prior *prior,
                                    bgemix_options *options, bgemix_sampler **sampler)
{
    TRY(bgx_sampler_new_chain(scorer, prior, options, 0, sampler));
    if (options->sampler != BGX_SAMPLER_AUTO || !bgx_exact_is_faster(*sampler))
        return BGEMIX_OK;
    bgemix_sampler_free(*sampler);
    *sampler = NULL;
    options->sampler = BGX_SAMPLER_EXACT;
    return bgx_sampler_new_chain(scorer, prior, options, 0, sampler);
}

/* `*first` is the caller's to free unless the fit has taken it. */
static bgemix_status set_up(bgemix_fit *fit, const bgemix_scorer *scorer,
                            const bgemix_graph_prior *prior, const bgemix_options *options,
                            bgemix_sampler **first)
{
    TRY(bgx_options_copy(options, &fit->options));
    TRY(choose_sampler(scorer, prior, fit->options, first));
    TRY(bgx_problem_new(*first, scorer, &fit->problem));
    bgx_plan_make(fit->problem, *first, &fit->plan);
    fit->next_check = fit->plan.first_check;
    TRY(ALLOCATE(fit->chains, fit->plan.chains));
    SWAP(bgemix_sampler *, fit->chains[0].sampler, *first);
    return bgx_fit_start_chains(fit, fit->chains);
}

bgemix_status bgemix_fit_new(const bgemix_scorer *scorer, const bgemix_graph_prior *prior,
                             const bgemix_options *options, bgemix_fit **fit)
{
    NEED(scorer);
    NEED(fit);
    bgemix_fit *made;
    TRY(ALLOCATE(made, 1));
    bgemix_sampler *first = NULL;
    bgemix_status status = set_up(made, scorer, prior, options, &first);
    bgemix_sampler_free(first);
    if (status == BGEMIX_OK)
        *fit = made;
    else
        bgemix_fit_free(made);
    return status;
}

void bgemix_fit_free(bgemix_fit *fit)
{
    if (!fit)
        return;
    bgx_fit_free_chains(fit, fit->chains);
    bgx_problem_free(fit->problem);
    bgemix_options_free(fit->options);
    free(fit);
}

static bgemix_status report_chains(const bgemix_fit *fit, bgemix_posterior *posterior)
{
    for (int32_t c = 0; c < fit->plan.chains; c++)
        if (bgx_chain_record(&fit->chains[c])->tallies > 0)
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
    TRY(bgx_posterior_new(fit->problem, fit->plan.chains, &made));
    return bgx_posterior_deliver(report_chains(fit, made), made, posterior);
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
    struct bgx_exact *exact = bgx_sampler_exact(fit->chains[0].sampler);
    if (exact && bgx_exact_progress(exact) < 1) {
        TRY(bgx_exact_prepare(exact, &bgx_sampler_scorer(fit->chains[0].sampler)->scores,
                              &(struct bgx_deadline){.time = deadline}));
        if (bgx_exact_progress(exact) < 1)
            return BGEMIX_OK;
    }
    TRY(bgx_run_chains(fit->chains, &fit->plan, fit->next_check, deadline, fit->options->threads));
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
