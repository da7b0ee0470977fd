#include "score/hyper.h"

#include "base/memory.h"
#include "base/number.h"
#include "linalg/blas.h"

#include <math.h>
#include <string.h>

/* The kernels multiply four pivots before they look at the exponent. */
#define LARGEST_SCALE 1e50

/* The first rows count only a tenth towards a component's price: in a small table, the cost of its
 * parameters is nearly price enough. */
enum {
    DISCOUNTED_ROWS = 150
};
#define DISCOUNT 0.9

enum {
    MOST_GAMMAS = 4096
};

/* Room for every count that can occur, unless the rows are many. */
static int32_t gammas_for(int32_t n, int32_t rows)
{
    int32_t count = 1;
    while (count < MOST_GAMMAS && count < (int64_t)rows + n + 3)
        count *= 2;
    return count;
}

static bgemix_status allocate(int32_t n, int32_t gamma_count, int32_t count,
                              struct bgx_hyper **made)
{
    TRY(ALLOCATE(*made, 1));
    struct bgx_hyper *hyper = *made;
    hyper->n = n;
    hyper->gamma_count = gamma_count;
    TRY(ALLOCATE(hyper->gammas, gamma_count));
    TRY(ALLOCATE(hyper->priors, count));
    hyper->count = count;
    return BGEMIX_OK;
}

struct bgx_extensions bgx_extensions_of(const bgemix_options *options)
{
    return (struct bgx_extensions){
        .learns_alpha_mu = options->alpha_mu == BGX_LEARN,
        .learns_alpha_w = options->alpha_w == BGX_LEARN,
        .learns_scales = options->prior_scale == BGX_LEARN,
        .learns_model = options->model == BGX_MODEL_EITHER,
        .student = options->tails == BGX_TAILS_STUDENT,
        .spreads_ties = options->ties == BGX_TIES_SPREAD,
        .conditional = options->category_model == BGX_CATEGORIES_CONDITIONAL,
        .price = options->component_price,
    };
}

void bgx_hyper_extend(struct bgx_hyper *hyper, int32_t rows, const bgemix_options *options)
{
    hyper->extensions = bgx_extensions_of(options);
    hyper->price = options->component_price * (rows - DISCOUNT * MIN(rows, DISCOUNTED_ROWS));
}

/* What is learnt has the paper's value here, until a state sets its own. */
static bgemix_status fill_from_options(struct bgx_hyper *hyper, int32_t rows,
                                       const bgemix_options *options)
{
    bgx_hyper_extend(hyper, rows, options);
    struct bgx_extensions extensions = hyper->extensions;
    hyper->model = extensions.learns_model ? BGEMIX_MODEL_TIED : (int32_t)options->model;
    hyper->lambda = options->lambda;
    struct bgx_component_prior *prior = hyper->priors;
    prior->alpha_w = isfinite(options->alpha_w) ? options->alpha_w : hyper->n + 1;
    prior->alpha_mu = extensions.learns_alpha_mu ? 1 : options->alpha_mu;
    prior->scale = extensions.learns_scales ? 1 : options->prior_scale;
    TRY(ALLOCATE(prior->mean, hyper->n));
    for (int32_t i = 0; i < hyper->n; i++)
        prior->mean[i] = options->prior_mean;
    return bgx_hyper_check(hyper);
}

bgemix_status bgx_hyper_new(int32_t n, int32_t rows, const bgemix_options *options,
                            struct bgx_hyper **hyper)
{
    struct bgx_hyper *made = NULL;
    bgemix_status status = allocate(n, gammas_for(n, rows), 1, &made);
    RETURN_MADE(status == BGEMIX_OK ? fill_from_options(made, rows, options) : status, made, hyper,
                bgx_hyper_free);
}

static bgemix_status fill_from(struct bgx_hyper *copy, const struct bgx_hyper *hyper)
{
    int64_t n = hyper->n;
    copy->extensions = hyper->extensions;
    copy->model = hyper->model;
    copy->lambda = hyper->lambda;
    copy->price = hyper->price;
    for (int32_t k = 0; k < copy->count; k++) {
        const struct bgx_component_prior *source = bgx_prior_of(hyper, k);
        struct bgx_component_prior *prior = &copy->priors[k];
        *prior = *source;
        prior->diagonal = NULL;
        prior->mean = bgx_duplicate(source->mean, n, sizeof(double));
        prior->matrix =
            source->matrix ? bgx_duplicate(source->matrix, n * n, sizeof(double)) : NULL;
        if (!prior->mean || (source->matrix && !prior->matrix))
            return BGEMIX_ERROR_MEMORY;
        if (hyper->extensions.learns_scales)
            TRY(ALLOCATE(prior->diagonal, n));
        for (int32_t i = 0; prior->diagonal && i < n; i++)
            prior->diagonal[i] = bgx_prior_entry(hyper, k, i, i);
    }
    return BGEMIX_OK;
}

bgemix_status bgx_hyper_copy(const struct bgx_hyper *hyper, int32_t count, struct bgx_hyper **copy)
{
    struct bgx_hyper *made = NULL;
    bgemix_status status = allocate(hyper->n, hyper->gamma_count, count, &made);
    RETURN_MADE(status == BGEMIX_OK ? fill_from(made, hyper) : status, made, copy, bgx_hyper_free);
}

void bgx_hyper_free(struct bgx_hyper *hyper)
{
    if (!hyper)
        return;
    for (int32_t k = 0; k < hyper->count; k++) {
        free(hyper->priors[k].mean);
        free(hyper->priors[k].diagonal);
        free(hyper->priors[k].matrix);
    }
    free(hyper->priors);
    free(hyper->gammas);
    free(hyper);
}

static bool is_scale(double value)
{
    return value >= 1 / LARGEST_SCALE && value <= LARGEST_SCALE;
}

static bgemix_status check_matrix(int32_t n, const double *matrix)
{
    double *factor = bgx_duplicate(matrix, (int64_t)n * n, sizeof *factor);
    if (!factor)
        return BGEMIX_ERROR_MEMORY;
    bool definite = bgx_cholesky(n, factor);
    free(factor);
    if (!definite)
        return BGX_FAIL(BGEMIX_ERROR_NUMERIC, "the prior matrix T0 is not positive definite");
    for (int64_t i = 0; i < n; i++)
        if (!is_scale(matrix[i * n + i]))
            return BGX_FAIL(BGEMIX_ERROR_NUMERIC,
                            "the diagonal of the prior matrix T0 must lie between 1e-50 and 1e50");
    return BGEMIX_OK;
}

static bgemix_status check_prior(int32_t n, const struct bgx_component_prior *prior)
{
    if (!(prior->alpha_w > n - 1 && prior->alpha_w <= 1e9))
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`alpha_w` must be above %d, one less than the number of variables, and at "
                        "most 1e9, not %s",
                        n - 1, BGX_REAL(prior->alpha_w));
    if (!(prior->alpha_mu > 1e-9 && prior->alpha_mu <= 1e12))
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`alpha_mu` must be above 1e-9 and at most 1e12, not %s",
                        BGX_REAL(prior->alpha_mu));
    for (int32_t i = 0; i < n; i++)
        if (!(fabs(prior->mean[i]) <= LARGEST_SCALE))
            return BGX_FAIL(BGEMIX_ERROR_OPTION,
                            "the prior mean of variable %d must be finite and at most 1e50 in size",
                            i);
    return prior->matrix ? check_matrix(n, prior->matrix) : BGEMIX_OK;
}

bgemix_status bgx_hyper_check(const struct bgx_hyper *hyper)
{
    for (int32_t k = 0; k < hyper->count; k++)
        TRY(check_prior(hyper->n, &hyper->priors[k]));
    return BGEMIX_OK;
}

void bgx_hyper_changed(struct bgx_hyper *hyper)
{
    memset(hyper->gammas, 0, (size_t)hyper->gamma_count * sizeof *hyper->gammas);
    hyper->version++;
}

bool bgx_hyper_is_general(const struct bgx_hyper *hyper)
{
    for (int32_t k = 0; k < hyper->count; k++)
        if (hyper->priors[k].matrix)
            return true;
    return false;
}

bool bgx_hyper_can_learn(const struct bgx_hyper *hyper)
{
    const struct bgx_extensions *extensions = &hyper->extensions;
    return !(bgx_learns_prior(extensions) || extensions->learns_model) ||
           (hyper->count == 1 && !bgx_hyper_is_general(hyper));
}

void bgx_hyper_put(struct bgx_buffer *out, const struct bgx_hyper *hyper)
{
    bgx_put_integer(out, hyper->count);
    bgx_put_integer(out, hyper->model);
    bgx_put_real(out, hyper->lambda);
    for (int32_t k = 0; k < hyper->count; k++) {
        const struct bgx_component_prior *prior = &hyper->priors[k];
        bgx_put_real(out, prior->alpha_w);
        bgx_put_real(out, prior->alpha_mu);
        bgx_put_real(out, prior->scale);
        bgx_put_array(out, prior->mean, hyper->n, sizeof(double));
        bgx_put_integer(out, prior->matrix != NULL);
        if (prior->matrix)
            bgx_put_array(out, prior->matrix, (int64_t)hyper->n * hyper->n, sizeof(double));
    }
}

static bgemix_status fill_from_input(struct bgx_hyper *hyper, struct bgx_input *in)
{
    int64_t n = hyper->n;
    hyper->model = (int32_t)bgx_get_integer(in, BGEMIX_MODEL_TIED, BGEMIX_MODEL_HOMOGENEOUS);
    hyper->lambda = bgx_get_real(in);
    for (int32_t k = 0; k < hyper->count; k++) {
        struct bgx_component_prior *prior = &hyper->priors[k];
        prior->alpha_w = bgx_get_real(in);
        prior->alpha_mu = bgx_get_real(in);
        prior->scale = bgx_get_real(in);
        prior->mean = bgx_get_new_array(in, n, sizeof(double));
        if (bgx_get_integer(in, 0, 1))
            prior->matrix = bgx_get_new_array(in, n * n, sizeof(double));
        (void)bgx_get_check(in, is_scale(prior->scale), "a prior is not proper");
    }
    TRY(in->status);
    bgemix_status status = bgx_hyper_check(hyper);
    if (status == BGEMIX_ERROR_MEMORY)
        return status;
    (void)bgx_get_check(in, status == BGEMIX_OK && hyper->lambda > 0, "a prior is not proper");
    return in->status;
}

bgemix_status bgx_hyper_get(struct bgx_input *in, int32_t n, int32_t rows, struct bgx_hyper **hyper)
{
    int32_t count = (int32_t)bgx_get_integer(in, 1, MIN(rows, BGX_MOST_COMPONENTS) + 1);
    TRY(in->status);
    struct bgx_hyper *made = NULL;
    bgemix_status status = allocate(n, gammas_for(n, rows), count, &made);
    RETURN_MADE(status == BGEMIX_OK ? fill_from_input(made, in) : status, made, hyper,
                bgx_hyper_free);
}
