/* The scorer's life, and its hyperparameters. */
#include "scorer/scorer.h"

#include "base/arguments.h"
#include "base/memory.h"
#include "budget/budget.h"
#include "state/conditioning.h"
#include "state/start.h"

#include <math.h>
#include <string.h>

/* Starts at the allocation of `like`, unless that is NULL. */
static bgemix_status start_state(struct bgx_state *state, const struct bgx_state *like)
{
    if (like)
        state->statistics.kernels = like->statistics.kernels;
    TRY(like ? bgx_state_set(state, like->allocation, like->latent) : bgx_state_reset(state));
    return bgx_check_conditioning(state);
}

static bgemix_status new_state(const bgemix_dataset *dataset, const struct bgx_hyper *hyper,
                               const struct bgx_state *like, struct bgx_state **state)
{
    struct bgx_problem *problem;
    struct bgx_state *made;
    TRY(bgx_problem_new(dataset, hyper, NULL, &problem));
    bgemix_status status = bgx_state_new(problem, &made);
    bgx_problem_free(problem);
    TRY(status);
    RETURN_MADE(start_state(made, like), made, state, bgx_state_free);
}

static bgemix_status fill(bgemix_scorer *scorer, const bgemix_dataset *dataset,
                          const bgemix_options *options)
{
    bgemix_options *settings;
    struct bgx_hyper *hyper;
    TRY(ALLOCATE(scorer->marks, bgx_words(bgx_nodes_of(dataset))));
    TRY(bgx_options_copy(options, &settings));
    bgemix_status status = bgx_hyper_new(dataset->variables, dataset->rows, settings, &hyper);
    bgemix_options_free(settings);
    TRY(status);
    status = new_state(dataset, hyper, NULL, &scorer->state);
    bgx_hyper_free(hyper);
    return status;
}

bgemix_status bgemix_scorer_new(const bgemix_dataset *dataset, const bgemix_options *options,
                                bgemix_scorer **scorer)
{
    NEED(dataset);
    NEED(scorer);
    struct bgx_shape shape = bgx_dataset_shape(dataset, options);
    TRY(bgx_check_budget(&shape, BGX_TASK_SCORER));
    bgemix_scorer *made;
    TRY(ALLOCATE(made, 1));
    RETURN_MADE(fill(made, dataset, options), made, scorer, bgemix_scorer_free);
}

static bgemix_status fill_from(bgemix_scorer *scorer, const struct bgx_state *state)
{
    TRY(ALLOCATE(scorer->marks, bgx_words(bgx_nodes_of(state->problem->dataset))));
    return bgx_state_copy(state, &scorer->state);
}

bgemix_status bgx_scorer_at(const struct bgx_state *state, bool holds_latent,
                            bgemix_scorer **scorer)
{
    bgemix_scorer *made;
    TRY(ALLOCATE(made, 1));
    made->holds_latent = holds_latent;
    RETURN_MADE(fill_from(made, state), made, scorer, bgemix_scorer_free);
}

bgemix_status bgemix_scorer_copy(const bgemix_scorer *scorer, bgemix_scorer **copy)
{
    NEED(scorer);
    NEED(copy);
    return bgx_scorer_at(scorer->state, scorer->holds_latent, copy);
}

bgemix_status bgx_scorer_check_scores(const bgemix_scorer *scorer, const char *caller)
{
    return scorer->holds_latent ? BGEMIX_OK
                                : bgx_problem_check_complete(scorer->state->problem, caller);
}

void bgemix_scorer_free(bgemix_scorer *scorer)
{
    if (!scorer)
        return;
    bgx_state_free(scorer->state);
    free(scorer->marks);
    free(scorer);
}

/* One hyperparameter's new value; the others are NULL. */
struct setting {
    const double *alpha_w, *alpha_mu, *mean, *matrix;
};

static bgemix_status apply(struct bgx_component_prior *prior, int64_t n, struct setting setting)
{
    if (setting.alpha_w)
        prior->alpha_w = *setting.alpha_w;
    if (setting.alpha_mu)
        prior->alpha_mu = *setting.alpha_mu;
    if (setting.mean)
        memcpy(prior->mean, setting.mean, (size_t)n * sizeof(double));
    if (!setting.matrix)
        return BGEMIX_OK;
    free(prior->matrix);
    prior->matrix = bgx_duplicate(setting.matrix, n * n, sizeof(double));
    return prior->matrix ? BGEMIX_OK : BGEMIX_ERROR_MEMORY;
}

static bgemix_status check_learning(const struct bgx_hyper *hyper, struct setting setting)
{
    if ((setting.alpha_w && hyper->extensions.learns_alpha_w) ||
        (setting.alpha_mu && hyper->extensions.learns_alpha_mu))
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "`%s` is learnt, so it cannot be set",
                        setting.alpha_w ? "alpha_w" : "alpha_mu");
    if (!bgx_hyper_can_learn(hyper))
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "where any of the prior is learnt, or with `model=either`, T0 cannot be "
                        "given as a matrix, and components cannot have values of their own");
    return BGEMIX_OK;
}

/* Other hyperparameters make another problem, so a whole new state takes the old one's place. */
static bgemix_status change_prior(bgemix_scorer *scorer, int32_t component, struct setting setting)
{
    NEED(scorer);
    struct bgx_state *old = scorer->state;
    bool all = component == BGEMIX_ALL_COMPONENTS;
    if (!all)
        TRY(bgx_check_index("component", component, old->statistics.components));
    if (!all && (setting.alpha_w || setting.matrix) && old->hyper->model != BGEMIX_MODEL_FULL)
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "%s may differ by component only with `model=full`",
                        setting.matrix ? "the prior matrix T0" : "`alpha_w`");
    struct bgx_hyper *hyper;
    TRY(bgx_hyper_copy(old->problem->hyper,
                       all ? old->hyper->count : old->statistics.components + 1, &hyper));
    bgemix_status status = BGEMIX_OK;
    for (int32_t k = 0; k < hyper->count && status == BGEMIX_OK; k++)
        if (all || k == component)
            status = apply(&hyper->priors[k], hyper->n, setting);
    if (status == BGEMIX_OK)
        status = check_learning(hyper, setting);
    if (status == BGEMIX_OK)
        status = bgx_hyper_check(hyper);
    if (status == BGEMIX_OK)
        status = new_state(old->problem->dataset, hyper, old, &scorer->state);
    if (status == BGEMIX_OK)
        bgx_state_free(old);
    bgx_hyper_free(hyper);
    return status;
}

bgemix_status bgemix_scorer_set_prior_matrix(bgemix_scorer *scorer, int32_t component,
                                             const double *matrix, int64_t rows, int64_t columns,
                                             int64_t row_stride, int64_t column_stride)
{
    NEED(scorer);
    NEED(matrix);
    int64_t n = scorer->state->n;
    TRY(bgx_check_shape("the prior matrix T0", rows, columns, n, n));
    double *dense;
    TRY(ALLOCATE(dense, n * n));
    bool symmetric = true;
    for (int64_t i = 0; i < n; i++) {
        for (int64_t j = 0; j < n; j++) {
            double entry = AT(matrix, i, j), mirrored = AT(matrix, j, i);
            symmetric &=
                !(fabs(entry - mirrored) > 1e-10 * sqrt(fabs(AT(matrix, i, i) * AT(matrix, j, j))));
            dense[i * n + j] = (entry + mirrored) / 2;
        }
    }
    bgemix_status status =
        symmetric ? change_prior(scorer, component, (struct setting){.matrix = dense})
                  : BGX_FAIL(BGEMIX_ERROR_NUMERIC, "the prior matrix T0 is not symmetric");
    free(dense);
    return status;
}

bgemix_status bgemix_scorer_set_prior_mean(bgemix_scorer *scorer, int32_t component,
                                           const double *mean, int64_t length)
{
    NEED(scorer);
    NEED(mean);
    TRY(bgx_check_length("the prior mean", length, scorer->state->n));
    return change_prior(scorer, component, (struct setting){.mean = mean});
}

bgemix_status bgemix_scorer_set_alpha_w(bgemix_scorer *scorer, int32_t component, double alpha_w)
{
    return change_prior(scorer, component, (struct setting){.alpha_w = &alpha_w});
}

bgemix_status bgemix_scorer_set_alpha_mu(bgemix_scorer *scorer, int32_t component, double alpha_mu)
{
    return change_prior(scorer, component, (struct setting){.alpha_mu = &alpha_mu});
}
