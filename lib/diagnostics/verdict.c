/* Whether a posterior can be trusted, and what to do if not. rules.h holds the limits. */
#include "base/memory.h"
#include "base/number.h"
#include "diagnostics/coallocation_agreement.h"
#include "diagnostics/diagnostics.h"
#include "diagnostics/doubts.h"
#include "diagnostics/model_check.h"
#include "diagnostics/rules.h"
#include "posterior/edges.h"
#include "posterior/states.h"

#include <inttypes.h>
#include <math.h>

#define ROUGHLY(value) (bgx_format_real((value), 2).text)

/* From this many variables on, the uniform prior's pull towards dense graphs slows a chain. */
enum {
    MANY_VARIABLES = 30
};

struct trial {
    const bgemix_posterior *posterior;
    double error_limit; /* for an edge */
    bool exact;
    bool thorough; /* goes on after a failure, so as to tell them all */
    struct bgx_judgement judgement;
    struct bgx_buffer faults;
    bool measured;             /* there was enough to measure */
    bool stuck;                /* chains are far apart, and not merely noisy */
    double coallocation_error; /* where it passes only because few draws are kept; else 0 */
};

/* Counts a failure, and returns the buffer for its description. */
static struct bgx_buffer *fail(struct trial *trial, double shortfall)
{
    if (!trial->judgement.converged)
        bgx_buffer_print(&trial->faults, "; ");
    trial->judgement.converged = false;
    trial->judgement.shortfall = fmax(trial->judgement.shortfall, shortfall);
    return &trial->faults;
}

static bool is_open(const struct trial *trial)
{
    return trial->thorough || trial->judgement.converged;
}

static void check_agreement(struct trial *trial, const struct bgx_agreement *worst,
                            double error_limit, const char *what)
{
    double limit = bgx_most_disagreement(error_limit, (double)worst->parts);
    double excess = fmax(worst->error / error_limit, worst->disagreement / limit);
    if (worst->disagreement > limit && !trial->exact) {
        trial->stuck |= worst->disagreement > 0.5;
        bgx_buffer_print(fail(trial, excess * excess), "%s differ by %s on %s (limit %s)",
                         trial->posterior->chains > 1 ? "the chains" : "the halves of the chain",
                         ROUGHLY(worst->disagreement), what, ROUGHLY(limit));
    } else if (worst->error > error_limit) {
        bgx_buffer_print(fail(trial, excess * excess),
                         "the standard error of %s reaches %s (limit %s)", what,
                         bgx_format_real(worst->error, 3).text, ROUGHLY(error_limit));
    }
}

static bgemix_status check_trace(struct trial *trial, int32_t trace, const char *what)
{
    struct bgx_mixing mixing;
    TRY(bgx_trace_mixing(trial->posterior, trace, &mixing));
    double slack = bgx_tolerance_slack(trial->posterior->options->tolerance);
    double most_rhat = 1 + (BGX_MOST_RHAT - 1) * slack, least_ess = BGX_LEAST_ESS / slack;
    /* A few brief departures from one value give ranks nothing to measure, and are too rare to
     * move any probability by more than the error allowed. */
    if (!mixing.defined || 1 - mixing.commonest_share <= trial->error_limit)
        return BGEMIX_OK;
    if (mixing.rhat > most_rhat)
        bgx_buffer_print(fail(trial, (mixing.rhat - 1) / (most_rhat - 1)),
                         "R-hat of %s is %s (limit %s)", what, bgx_format_real(mixing.rhat, 4).text,
                         bgx_format_real(most_rhat, 4).text);
    else if (mixing.ess < least_ess)
        bgx_buffer_print(fail(trial, least_ess / mixing.ess),
                         "the effective sample size of %s is %d (%d needed)", what, (int)mixing.ess,
                         (int)ceil(least_ess));
    return BGEMIX_OK;
}

static bgemix_status check_coallocation(struct trial *trial)
{
    struct bgx_agreement worst;
    TRY(bgx_coallocation_agreement(trial->posterior, &worst));
    double draws = (double)bgemix_posterior_draws(trial->posterior);
    double asked = BGX_COALLOCATION_SLACK * trial->error_limit, limit = asked;
    bool thinned = (double)bgx_posterior_tallies(trial->posterior) >= 2 * draws;
    if (thinned)
        limit = fmax(asked, BGX_INDEPENDENT_DRAWS_SLACK * 0.5 / sqrt(fmax(draws, 1)));
    if (worst.defined)
        check_agreement(trial, &worst, limit, "a co-allocation probability");
    if (!worst.defined || worst.error > asked)
        trial->coallocation_error = worst.defined ? worst.error : 0.5;
    return BGEMIX_OK;
}

/* Whether there is enough to judge. Without it, even chains that stood still would pass. */
static bool check_length(struct trial *trial)
{
    const bgemix_posterior *posterior = trial->posterior;
    bool in_burn_in = false, brief = false;
    for (int32_t chain = 0; chain < posterior->chains; chain++) {
        const struct bgx_record *record = &posterior->records[chain];
        in_burn_in |= record->in_burn_in;
        brief |= record->tallies > 0 && record->trace_length < 8;
    }
    /* An event of probability p is missed by all of 3 / p independent tallies one time in 20. */
    double tallies = (double)bgx_posterior_tallies(posterior), needed = 3 / trial->error_limit;
    if (in_burn_in)
        bgx_buffer_print(fail(trial, 2), "the run was stopped before it had left burn-in behind");
    else if (brief || tallies < needed)
        bgx_buffer_print(fail(trial, needed / tallies), "the run is too short to judge");
    return trial->judgement.converged;
}

/* The checks come in order of cost. */
static bgemix_status run_checks(struct trial *trial)
{
    static const char *const traces[] = {
        [BGEMIX_TRACE_LOG_POSTERIOR] = "the log posterior",
        [BGEMIX_TRACE_COMPONENTS] = "the number of components",
        [BGEMIX_TRACE_EDGE_COUNT] = "the number of edges",
        [BGEMIX_TRACE_ALPHA_MU] = "alpha_mu",
        [BGEMIX_TRACE_ALPHA_W] = "alpha_w",
        [BGEMIX_TRACE_PRIOR_SCALE] = "the prior's scale",
        [BGEMIX_TRACE_FULL_MODEL] = "the choice of tied or full",
        [BGEMIX_TRACE_TAIL_DEGREES] = "the tails' degrees of freedom",
    };
    const bgemix_posterior *posterior = trial->posterior;
    trial->error_limit = posterior->options->tolerance / BGX_ERRORS_PER_TOLERANCE;
    trial->exact = bgx_exact_record(posterior->records, posterior->chains);
    trial->judgement = (struct bgx_judgement){true, 1};
    if (!check_length(trial))
        return BGEMIX_OK;

    struct bgx_agreement edges;
    TRY(bgx_edge_agreement(posterior, &edges));
    trial->measured = edges.defined;
    if (edges.defined)
        check_agreement(trial, &edges, trial->error_limit, "an edge probability");
    else
        bgx_buffer_print(fail(trial, 2), "there is too little to compare");
    if (trial->exact)
        return BGEMIX_OK;
    for (int32_t trace = 0; trace < LENGTH(traces) && is_open(trial); trace++)
        if (traces[trace] && bgx_is_traced(posterior->problem, trace))
            TRY(check_trace(trial, trace, traces[trace]));
    return is_open(trial) ? check_coallocation(trial) : BGEMIX_OK;
}

bgemix_status bgx_posterior_judge(const bgemix_posterior *posterior,
                                  struct bgx_judgement *judgement)
{
    TRY(bgx_posterior_check_tallies(posterior));
    struct trial trial = {.posterior = posterior, .faults.measuring = true};
    bgemix_status status = run_checks(&trial);
    *judgement = trial.judgement;
    return status;
}

static void describe_success(struct bgx_buffer *out, const struct trial *trial)
{
    const bgemix_posterior *posterior = trial->posterior;
    if (trial->exact) {
        bgx_buffer_print(out,
                         "Converged: the DAG's edge probabilities are exact, and the rest comes "
                         "from %" PRId64 " independent draws.",
                         bgx_posterior_tallies(posterior));
        return;
    }
    if (posterior->chains > 1)
        bgx_buffer_print(out, "Converged: the %d chains agree", posterior->chains);
    else
        bgx_buffer_print(out, "Converged: the halves of the one chain agree");
    bgx_buffer_print(out, ", and another run should match every edge probability within %s.",
                     ROUGHLY(posterior->options->tolerance));
    if (posterior->chains == 1)
        bgx_buffer_print(out, " One chain cannot reveal a mode it never found: more `chains` can.");
    if (trial->coallocation_error > 0)
        bgx_buffer_print(out,
                         " Co-allocation probabilities have standard errors up to %s, since few "
                         "draws are kept: raise `draws` if they matter.",
                         ROUGHLY(trial->coallocation_error));
}

static void advise_longer_run(struct bgx_buffer *out, const struct trial *trial)
{
    const bgemix_posterior *posterior = trial->posterior;
    const bgemix_options *options = posterior->options;
    bool cut_short = options->iterations == BGX_AUTO;
    for (int32_t chain = 0; chain < posterior->chains; chain++)
        cut_short |= posterior->records[chain].iteration < options->iterations;
    bgx_buffer_print(out, " Treat the results as provisional, and %s.",
                     cut_short ? "let it run longer, with a larger `max_time`"
                               : "run longer: raise `iterations`, or leave it unset to run until "
                                 "the chains agree");
    if (trial->measured && !trial->stuck)
        bgx_buffer_print(out, " At this rate it needs about %d times the length.",
                         (int)ceil(fmin(trial->judgement.shortfall, 1e9)));
}

static void advise(struct bgx_buffer *out, const struct trial *trial)
{
    const bgemix_posterior *posterior = trial->posterior;
    /* Chains disagree over how to patch a wrong model, and a longer run does not right it. */
    struct bgx_buffer misfit = {0};
    bgemix_status status = bgx_describe_misfit(&misfit, posterior);
    if (status != BGEMIX_OK)
        out->status = status;
    else if (misfit.size > 0)
        bgx_buffer_print(out, " Treat the results as provisional. %s", misfit.bytes);
    else
        advise_longer_run(out, trial);
    bgx_buffer_release(&misfit);
    if (posterior->options->sampler == BGX_SAMPLER_PAPER)
        bgx_buffer_print(out, " The published sampler sticks easily: `sampler=mcmc` has the same "
                              "posterior and mixes far better.");
    else if (trial->stuck)
        bgx_buffer_print(out, " The chains may be in different modes: compare their traces of the "
                              "log posterior.");
    if (posterior->problem->dataset->variables >= MANY_VARIABLES &&
        !posterior->problem->prior->fair)
        bgx_buffer_print(out, " With this many variables the uniform prior favours dense graphs, "
                              "which mix slowly: consider `graph_prior=fair`.");
}

static void describe(struct bgx_buffer *out, const struct trial *trial)
{
    if (trial->judgement.converged) {
        describe_success(out, trial);
    } else if (trial->faults.status == BGEMIX_OK) {
        bgx_buffer_print(out, "Not converged: %s.", trial->faults.bytes);
        bgemix_status status = bgx_describe_doubts(out, trial->posterior);
        if (status != BGEMIX_OK)
            out->status = status;
        advise(out, trial);
    } else {
        out->status = trial->faults.status;
    }
}

bgemix_status bgemix_posterior_verdict(const bgemix_posterior *posterior, int32_t *converged,
                                       char *buffer, int64_t capacity, int64_t *size)
{
    NEED(converged);
    TRY(bgx_posterior_check_tallies(posterior));
    bool in_words = buffer || size;
    struct trial trial = {.posterior = posterior, .thorough = in_words};
    bgemix_status status = run_checks(&trial);
    if (status == BGEMIX_OK && in_words) {
        struct bgx_buffer words = {0};
        describe(&words, &trial);
        status = bgx_buffer_deliver_text(&words, buffer, capacity, size);
    }
    if (status == BGEMIX_OK)
        *converged = trial.judgement.converged;
    bgx_buffer_release(&trial.faults);
    return status;
}
