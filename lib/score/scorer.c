/* The scorer's life, and its hyperparameters. */
#include "base/arguments.h"
#include "base/memory.h"
#include "score/scorer_impl.h"

#include <math.h>
#include <string.h>

/* Missing cells start at their variable's mean. */
static bgemix_status complete(bgemix_scorer *scorer, const bgemix_scorer *like)
{
    const bgemix_dataset *dataset = scorer->dataset;
    int64_t n = scorer->n, cells = n * scorer->rows;
    scorer->values = dataset->values;
    if (dataset->missing_count == 0)
        return BGEMIX_OK;
    scorer->values = scorer->completed =
        bgx_duplicate(like ? like->values : dataset->values, cells, sizeof(double));
    if (!scorer->completed)
        return BGEMIX_ERROR_MEMORY;
    for (int64_t i = 0; !like && i < n; i++) {
        double mean = 0, count = 0;
        for (int64_t cell = i; cell < cells; cell += n)
            if (!isnan(dataset->values[cell]))
                mean += (dataset->values[cell] - mean) / ++count;
        for (int64_t cell = i; cell < cells; cell += n)
            if (isnan(dataset->values[cell]))
                scorer->completed[cell] = mean;
    }
    return BGEMIX_OK;
}

static bgemix_status fill(bgemix_scorer *scorer, const bgemix_scorer *like)
{
    const bgemix_dataset *dataset = scorer->dataset;
    scorer->rows = dataset->rows;
    scorer->n = dataset->variables;
    TRY(complete(scorer, like));
    TRY(ALLOCATE(scorer->allocation, scorer->rows));
    TRY(ALLOCATE(scorer->members, scorer->rows));
    TRY(ALLOCATE(scorer->position, scorer->rows));
    TRY(ALLOCATE(scorer->marks, bgx_words(scorer->n)));
    TRY(bgx_statistics_init(&scorer->statistics, scorer->hyper,
                            like ? like->statistics.kernels : bgx_kernels(0)));
    TRY(bgx_local_scores_init(&scorer->scores, &scorer->statistics));

    bool labelled = dataset->labels && scorer->hyper->model != BGEMIX_MODEL_HOMOGENEOUS;
    int32_t components = like ? like->statistics.components : labelled ? dataset->classes : 1;
    if (components > BGX_MOST_COMPONENTS)
        return bgx_scorer_check_components(scorer, components);
    if (like || labelled)
        memcpy(scorer->allocation, like ? like->allocation : dataset->labels,
               (size_t)scorer->rows * sizeof(int32_t));
    return bgx_scorer_reserve(scorer, components);
}

bgemix_status bgx_scorer_assign(bgemix_scorer *scorer, const bgemix_scorer *source)
{
    int32_t components = source->statistics.components;
    size_t row_bytes = (size_t)source->rows * sizeof(int32_t);
    TRY(bgx_scorer_reserve(scorer, components));
    for (int64_t i = 0; i < source->dataset->missing_count; i++)
        scorer->completed[source->dataset->missing[i]] =
            source->completed[source->dataset->missing[i]];
    memcpy(scorer->allocation, source->allocation, row_bytes);
    memcpy(scorer->members, source->members, row_bytes);
    memcpy(scorer->position, source->position, row_bytes);
    memcpy(scorer->start, source->start, (size_t)(components + 2) * sizeof(int32_t));
    bgx_statistics_extract(&scorer->statistics, &source->statistics, NULL, components);
    scorer->updates = source->updates;
    return BGEMIX_OK;
}

static bgemix_status deliver(bgemix_status status, bgemix_scorer *made, bgemix_scorer **scorer)
{
    if (status == BGEMIX_OK)
        *scorer = made;
    else
        bgemix_scorer_free(made);
    return status;
}

/* A scorer with no statistics yet, at the allocation of `like` if there is one. It takes `hyper`
 * over, and *made is to be freed even after a failure. */
static bgemix_status begin(const bgemix_dataset *dataset, struct bgx_hyper *hyper,
                           const bgemix_scorer *like, bgemix_scorer **made)
{
    *made = bgx_allocate_aligned(1, sizeof **made);
    if (!*made) {
        bgx_hyper_free(hyper);
        return BGEMIX_ERROR_MEMORY;
    }
    (*made)->dataset = bgx_dataset_share(dataset);
    (*made)->hyper = hyper;
    return fill(*made, like);
}

/* The same with its statistics. With `checked`, data it cannot score accurately is refused. */
static bgemix_status create(const bgemix_dataset *dataset, struct bgx_hyper *hyper,
                            const bgemix_scorer *like, bool checked, bgemix_scorer **scorer)
{
    bgemix_scorer *made;
    bgemix_status status = begin(dataset, hyper, like, &made);
    if (status == BGEMIX_OK) {
        int32_t components = 0;
        for (int32_t row = 0; row < made->rows; row++)
            components = MAX(components, made->allocation[row] + 1);
        bgx_scorer_rebuild(made, components);
        status = checked ? bgx_scorer_check_accuracy(made) : BGEMIX_OK;
    }
    return deliver(status, made, scorer);
}

bgemix_status bgemix_scorer_new(const bgemix_dataset *dataset, const bgemix_options *options,
                                bgemix_scorer **scorer)
{
    NEED(dataset);
    NEED(scorer);
    bgemix_options *settings;
    struct bgx_hyper *hyper;
    TRY(bgx_options_copy(options, &settings));
    bgemix_status status = bgx_hyper_new(dataset->variables, dataset->rows, settings, &hyper);
    bgemix_options_free(settings);
    return status == BGEMIX_OK ? create(dataset, hyper, NULL, true, scorer) : status;
}

bgemix_status bgemix_scorer_copy(const bgemix_scorer *scorer, bgemix_scorer **copy)
{
    NEED(scorer);
    NEED(copy);
    struct bgx_hyper *hyper;
    bgemix_scorer *made;
    TRY(bgx_hyper_copy(scorer->hyper, scorer->hyper->count, &hyper));
    bgemix_status status = begin(scorer->dataset, hyper, scorer, &made);
    return deliver(status == BGEMIX_OK ? bgx_scorer_assign(made, scorer) : status, made, copy);
}

bgemix_status bgx_scorer_new_on_rows(const bgemix_scorer *source, const int32_t *rows,
                                     int32_t count, bgemix_scorer **scorer)
{
    bgemix_dataset *dataset;
    struct bgx_hyper *hyper;
    TRY(bgx_dataset_of_rows(source->dataset, source->values, rows, count, &dataset));
    bgemix_status status = bgx_hyper_copy(source->hyper, source->hyper->count, &hyper);
    if (status == BGEMIX_OK)
        status = create(dataset, hyper, NULL, false, scorer);
    bgemix_dataset_free(dataset);
    return status;
}

void bgemix_scorer_free(bgemix_scorer *scorer)
{
    if (!scorer)
        return;
    bgx_network_release(&scorer->network);
    bgemix_dag_free(scorer->network_dag);
    bgx_family_release(&scorer->family);
    bgx_local_scores_release(&scorer->scores);
    bgx_statistics_release(&scorer->statistics);
    bgx_hyper_free(scorer->hyper);
    bgemix_dataset_free(scorer->dataset);
    free(scorer->completed);
    free(scorer->allocation);
    free(scorer->members);
    free(scorer->position);
    free(scorer->start);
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

/* Builds a whole new scorer and takes its place, so that a failure changes nothing. */
static bgemix_status change_prior(bgemix_scorer *scorer, int32_t component, struct setting setting)
{
    NEED(scorer);
    bool all = component == BGEMIX_ALL_COMPONENTS;
    if (!all)
        TRY(bgx_check_index("component", component, scorer->statistics.components));
    if (!all && (setting.alpha_w || setting.matrix) && scorer->hyper->model != BGEMIX_MODEL_FULL)
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "%s may differ by component only with `model=full`",
                        setting.matrix ? "the prior matrix T0" : "`alpha_w`");
    struct bgx_hyper *hyper;
    TRY(bgx_hyper_copy(scorer->hyper,
                       all ? scorer->hyper->count : scorer->statistics.components + 1, &hyper));
    bgemix_status status = BGEMIX_OK;
    for (int32_t k = 0; k < hyper->count && status == BGEMIX_OK; k++)
        if (all || k == component)
            status = apply(&hyper->priors[k], hyper->n, setting);
    if (status == BGEMIX_OK)
        status = bgx_hyper_check(hyper);
    if (status != BGEMIX_OK) {
        bgx_hyper_free(hyper);
        return status;
    }
    bgemix_scorer *changed;
    TRY(create(scorer->dataset, hyper, scorer, true, &changed));
    SWAP(bgemix_scorer, *scorer, *changed);
    SWAP(struct bgx_local_scores, scorer->scores, changed->scores);
    bgemix_scorer_free(changed);
    return BGEMIX_OK;
}

bgemix_status bgemix_scorer_set_prior_matrix(bgemix_scorer *scorer, int32_t component,
                                             const double *matrix, int64_t rows, int64_t columns,
                                             int64_t row_stride, int64_t column_stride)
{
    NEED(scorer);
    NEED(matrix);
    int64_t n = scorer->n;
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
    TRY(bgx_check_length("the prior mean", length, scorer->n));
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

const bgemix_dataset *bgx_scorer_dataset(const bgemix_scorer *scorer)
{
    return scorer->dataset;
}

int32_t bgx_scorer_model(const bgemix_scorer *scorer)
{
    return scorer->hyper->model;
}

void bgx_scorer_put_model(struct bgx_buffer *out, const bgemix_scorer *scorer)
{
    bgx_hyper_put(out, scorer->hyper);
}

bgemix_status bgx_scorer_get_model(struct bgx_input *in, const bgemix_dataset *dataset,
                                   bgemix_scorer **scorer)
{
    struct bgx_hyper *hyper;
    TRY(bgx_hyper_get(in, dataset->variables, dataset->rows, &hyper));
    bgemix_status status = create(dataset, hyper, NULL, true, scorer);
    if (status == BGEMIX_OK || status == BGEMIX_ERROR_MEMORY)
        return status;
    (void)bgx_get_check(in, false, "its data cannot be scored under its prior");
    return BGEMIX_ERROR_FORMAT;
}
