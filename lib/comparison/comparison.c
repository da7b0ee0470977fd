/* Runs a comparison: each model is fitted to each split's training rows, and predicts the rest. */
#include "comparison/comparison.h"

#include "base/memory.h"
#include "base/number.h"
#include "bgemix/fit.h"
#include "bgemix/posterior.h"
#include "bgemix/scorer.h"
#include "bgemix/summary.h"
#include "budget/budget.h"
#include "data/dataset.h"
#include "fit/workers.h"
#include "graph/prior.h"
#include "sample/sampler.h"

#include <inttypes.h>
#include <math.h>

/* A short fit gives each chain this much nominal work, within these bounds on its iterations, and
 * is judged by this tolerance. */
#define SHORT_SECONDS 0.1
#define SHORT_TOLERANCE 0.25
enum {
    LEAST_SHORT_ITERATIONS = 100,
    MOST_SHORT_ITERATIONS = 250000
};

/* A short fit's chain plans for at most this share of the fit's time. That leaves room for four
 * chains on one thread, on a machine three times as slow as the nominal one. */
#define PLANNED_SHARE (1.0 / 12)

/* A fit's share of the work on one model and split, for a progress bar. The rest is prediction. */
#define FITTING_SHARE 0.8

static int32_t current_model(const bgemix_comparison *comparison)
{
    return (int32_t)(comparison->fits_done % BGX_MODELS);
}

/* The user's options as they apply to the current fit. */
static bgemix_status fit_options(const bgemix_comparison *comparison, bgemix_options **made)
{
    TRY(bgx_options_copy(comparison->options, made));
    bgemix_options *options = *made;
    options->model = current_model(comparison);
    options->seed = comparison->splits.seed;
    if (options->model == BGEMIX_MODEL_HOMOGENEOUS) {
        options->allocation = BGX_ALLOCATION_AUTO;
        options->components = options->max_components = options->initial_components = BGX_AUTO;
    }
    /* What earlier fits left unused goes to those that remain. */
    double fits_left = (double)(bgx_comparison_fits(comparison) - comparison->fits_done);
    options->max_time = fmax((options->max_time - comparison->seconds_spent) / fits_left,
                             options->max_time / (double)bgx_comparison_fits(comparison) / 2);
    return BGEMIX_OK;
}

/* Sets the length from the problem's size, never from a clock, so that results can be repeated. */
static bgemix_status shorten(const bgemix_comparison *comparison, const bgemix_scorer *scorer,
                             bgemix_options *options)
{
    bgemix_sampler *sampler;
    TRY(bgemix_sampler_new(scorer, NULL, comparison->prior, options, &sampler));
    double share = comparison->options->max_time / (double)bgx_comparison_fits(comparison);
    double iterations =
        fmin(SHORT_SECONDS, PLANNED_SHARE * share) / bgx_sampler_iteration_cost(sampler);
    bgemix_sampler_free(sampler);
    options->iterations =
        (int64_t)fmin(fmax(iterations, LEAST_SHORT_ITERATIONS), MOST_SHORT_ITERATIONS);
    if (options->burn_in != BGX_AUTO)
        options->iterations = options->burn_in + options->iterations / 2;
    options->tolerance = SHORT_TOLERANCE;
    return BGEMIX_OK;
}

static bgemix_status start_fit(bgemix_comparison *comparison)
{
    if (!comparison->training)
        TRY(bgx_dataset_split(comparison->dataset, comparison->splits.held_out,
                              &comparison->training, &comparison->test));
    bgemix_options dearest = *comparison->options;
    dearest.model = BGEMIX_MODEL_FULL;
    struct bgx_shape shape = bgx_dataset_shape(comparison->training, &dearest);
    TRY(bgx_check_budget(&shape, BGX_TASK_COMPARISON));
    bgemix_options *options;
    TRY(fit_options(comparison, &options));
    bgemix_scorer *scorer = NULL;
    bgemix_status status = bgemix_scorer_new(comparison->training, options, &scorer);
    if (status == BGEMIX_OK && comparison->short_fits)
        status = shorten(comparison, scorer, options);
    if (status == BGEMIX_OK)
        status = bgemix_fit_new(scorer, comparison->prior, options, &comparison->fit);
    bgemix_scorer_free(scorer);
    bgemix_options_free(options);
    return status;
}

static void record_scores(bgemix_comparison *comparison, double joint)
{
    struct bgx_held_out_scores *scores = &comparison->scores[current_model(comparison)];
    const double *log_density = comparison->log_densities;
    for (int32_t row = 0; row < comparison->splits.rows; row++) {
        if (!comparison->splits.held_out[row])
            continue;
        scores->split_mean[comparison->splits.index] += *log_density / comparison->test->rows;
        scores->row_sum[row] += *log_density++;
        comparison->times_held_out[row] += current_model(comparison) == 0;
    }
    scores->joint_sum += joint;
    scores->converged += comparison->converged;
    scores->out_of_time += bgemix_fit_state(comparison->fit) == BGEMIX_FIT_OUT_OF_TIME;
}

static bgemix_status judge_and_predict(bgemix_comparison *comparison, bgemix_posterior *posterior)
{
    TRY(bgemix_posterior_verdict(posterior, &comparison->converged, NULL, 0, NULL));
    bgemix_options *options;
    TRY(fit_options(comparison, &options));
    bgemix_status status = bgemix_summary_new_prediction(
        posterior, comparison->test, BGEMIX_PREDICT_DENSITIES, options, &comparison->prediction);
    bgemix_options_free(options);
    return status;
}

static void drop_split(bgemix_comparison *comparison)
{
    bgemix_dataset_free(comparison->training);
    bgemix_dataset_free(comparison->test);
    comparison->training = comparison->test = NULL;
}

static bgemix_status start_prediction(bgemix_comparison *comparison)
{
    bgemix_posterior *posterior;
    bgemix_status status = bgemix_fit_posterior(comparison->fit, &posterior);
    if (status == BGEMIX_ERROR_UNDEFINED)
        return BGX_FAIL(status,
                        "`max_time=%s`, shared by %" PRId64 " fits, ran out before one of them had "
                        "any draws: raise it",
                        BGX_REAL(comparison->options->max_time), bgx_comparison_fits(comparison));
    TRY(status);
    status = judge_and_predict(comparison, posterior);
    bgemix_posterior_free(posterior);
    return status;
}

static bgemix_status finish_fit(bgemix_comparison *comparison)
{
    double joint;
    TRY(bgemix_summary_get(comparison->prediction, BGEMIX_SUMMARY_LOG_DENSITY,
                           comparison->log_densities, comparison->test->rows, 1, 1, 1));
    TRY(bgemix_summary_get(comparison->prediction, BGEMIX_SUMMARY_JOINT_LOG_DENSITY, &joint, 1, 1,
                           1, 1));
    record_scores(comparison, joint);
    bgemix_summary_free(comparison->prediction);
    comparison->prediction = NULL;
    bgemix_fit_free(comparison->fit);
    comparison->fit = NULL;
    if (++comparison->fits_done % BGX_MODELS == 0) {
        drop_split(comparison);
        bgx_splits_next(&comparison->splits);
    }
    return BGEMIX_OK;
}

/* Works on one stage. Each is whole or can be resumed, so a call that failed can be made again. */
static bgemix_status proceed(bgemix_comparison *comparison, double seconds)
{
    if (!comparison->fit)
        return start_fit(comparison);
    if (bgemix_fit_state(comparison->fit) == BGEMIX_FIT_RUNNING)
        return bgemix_fit_advance(comparison->fit, seconds);
    if (!comparison->prediction)
        return start_prediction(comparison);
    TRY(bgemix_summary_advance(comparison->prediction, seconds));
    return bgemix_summary_progress(comparison->prediction) < 1 ? BGEMIX_OK : finish_fit(comparison);
}

bgemix_status bgemix_comparison_advance(bgemix_comparison *comparison, double seconds)
{
    NEED(comparison);
    TRY(bgx_check_seconds(seconds));
    while (comparison->fits_done < bgx_comparison_fits(comparison)) {
        double start = bgx_clock();
        TRY(proceed(comparison, seconds));
        double spent = bgx_clock() - start;
        comparison->seconds_spent += spent;
        seconds -= spent;
        if (seconds <= 0)
            break;
    }
    return BGEMIX_OK;
}

double bgemix_comparison_progress(const bgemix_comparison *comparison)
{
    if (!comparison)
        return 1;
    double current = comparison->fit ? FITTING_SHARE * bgemix_fit_progress(comparison->fit) : 0;
    if (comparison->prediction)
        current +=
            (1 - FITTING_SHARE) * fmin(bgemix_summary_progress(comparison->prediction), 0.99);
    return ((double)comparison->fits_done + current) / (double)bgx_comparison_fits(comparison);
}

static bgemix_status take_options(bgemix_comparison *comparison, const bgemix_options *options)
{
    bgemix_options *defaults;
    TRY(bgx_options_copy(options, &comparison->options));
    TRY(bgx_options_copy(NULL, &defaults));
    comparison->short_fits = comparison->options->iterations == BGX_AUTO &&
                             comparison->options->tolerance == defaults->tolerance;
    bgemix_options_free(defaults);
    return BGEMIX_OK;
}

static bgemix_status set_up(bgemix_comparison *comparison, const bgemix_dataset *dataset,
                            const bgemix_graph_prior *prior, const bgemix_options *options)
{
    comparison->dataset = bgx_dataset_share(dataset);
    if (prior)
        TRY(bgemix_graph_prior_copy(prior, &comparison->prior));
    TRY(take_options(comparison, options));
    TRY(bgx_splits_init(&comparison->splits, dataset, comparison->options));
    for (int32_t model = 0; model < BGX_MODELS; model++) {
        TRY(ALLOCATE(comparison->scores[model].row_sum, dataset->rows));
        TRY(ALLOCATE(comparison->scores[model].split_mean, comparison->splits.count));
    }
    TRY(ALLOCATE(comparison->times_held_out, dataset->rows));
    TRY(ALLOCATE(comparison->log_densities, dataset->rows));
    /* So that settings which no fit accepts are refused now. */
    return start_fit(comparison);
}

bgemix_status bgemix_comparison_new(const bgemix_dataset *dataset, const bgemix_graph_prior *prior,
                                    const bgemix_options *options, bgemix_comparison **comparison)
{
    NEED(dataset);
    NEED(comparison);
    bgemix_comparison *made;
    TRY(ALLOCATE(made, 1));
    RETURN_MADE(set_up(made, dataset, prior, options), made, comparison, bgemix_comparison_free);
}

void bgemix_comparison_free(bgemix_comparison *comparison)
{
    if (!comparison)
        return;
    bgemix_summary_free(comparison->prediction);
    bgemix_fit_free(comparison->fit);
    drop_split(comparison);
    for (int32_t model = 0; model < BGX_MODELS; model++) {
        free(comparison->scores[model].row_sum);
        free(comparison->scores[model].split_mean);
    }
    free(comparison->times_held_out);
    free(comparison->log_densities);
    bgx_splits_release(&comparison->splits);
    bgemix_options_free(comparison->options);
    bgemix_graph_prior_free(comparison->prior);
    bgemix_dataset_free(comparison->dataset);
    free(comparison);
}
