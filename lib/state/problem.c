#include "state/problem.h"

#include "base/memory.h"
#include "data/bulk.h"
#include "data/ties.h"
#include "graph/prior_format.h"
#include "score/strata.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* No unit is less than this times a cell's square, which conditioning.c would refuse to score. */
#define LEAST_UNIT_PER_SQUARE 2e-6

static bgemix_status begin(struct bgx_problem **problem)
{
    TRY(ALLOCATE(*problem, 1));
    atomic_init(&(*problem)->references, 1);
    (*problem)->least_components = 1;
    (*problem)->most_components = BGX_MOST_COMPONENTS;
    return BGEMIX_OK;
}

/* A wild cell squeezes the rest of a standardized column, perhaps below the least scale that can be
 * learnt. So scales are measured against the bulk of the column. */
static bgemix_status settle_units(struct bgx_problem *problem, const double *variances)
{
    const bgemix_dataset *dataset = problem->dataset;
    int32_t n = dataset->variables;
    TRY(ALLOCATE(problem->units, n));
    for (int32_t i = 0; i < n; i++)
        problem->units[i] = dataset->standardized && variances[i] > 0 ? fmin(variances[i], 1) : 1;
    for (int64_t row = 0; dataset->standardized && row < dataset->rows; row++)
        for (int32_t i = 0; i < n; i++)
            problem->units[i] = fmax(problem->units[i],
                                     LEAST_UNIT_PER_SQUARE * pow(problem->values[row * n + i], 2));
    return BGEMIX_OK;
}

static bgemix_status settle_with(struct bgx_problem *problem, double *variances)
{
    const struct bgx_extensions *extensions = &problem->hyper->extensions;
    TRY(bgx_bulk_variances(problem->dataset, variances));
    if (extensions->spreads_ties) {
        TRY(bgx_spread_ties(problem->dataset, variances, &problem->spread));
        problem->values = problem->spread;
    }
    return extensions->learns_scales ? settle_units(problem, variances) : BGEMIX_OK;
}

static bgemix_status settle_values(struct bgx_problem *problem)
{
    problem->values = problem->dataset->values;
    if (!problem->hyper->extensions.spreads_ties && !problem->hyper->extensions.learns_scales)
        return BGEMIX_OK;
    double *variances;
    TRY(ALLOCATE(variances, problem->dataset->variables));
    bgemix_status status = settle_with(problem, variances);
    free(variances);
    return status;
}

/* The option that asks for something to be learnt. */
static const char *learning_option(const struct bgx_extensions *extensions)
{
    return extensions->learns_alpha_mu  ? "alpha_mu=learn"
           : extensions->learns_alpha_w ? "alpha_w=learn"
           : extensions->learns_scales  ? "prior_scale=learn"
           : extensions->learns_model   ? "model=either"
                                        : "tails=student";
}

/* The option that gives nodes statistics of their own. */
static const char *stratifying_option(const struct bgx_problem *problem)
{
    return problem->dataset->targets ? "targets" : "category_model=conditional";
}

static const char *or_shifts(const struct bgx_problem *problem)
{
    return problem->dataset->targets ? "" : ", or use `category_model=shift`";
}

/* Strata are summed once, so all that they depend on must stay as it is. */
static bgemix_status check_stratifiable(const struct bgx_problem *problem)
{
    const bgemix_dataset *dataset = problem->dataset;
    const char *option = stratifying_option(problem);
    if (bgx_has_shifts(problem))
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`targets` cannot be combined with shifts: set "
                        "`category_model=conditional`, or leave `categories` out");
    if (bgx_problem_learns(problem))
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`%s` cannot be combined with anything learnt, as by `%s`: leave that out, "
                        "and `preset=adaptive`, which sets it%s",
                        option, learning_option(&problem->hyper->extensions), or_shifts(problem));
    if (dataset->missing_count > 0)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "`%s` cannot handle missing values, and the data has %" PRId64
                        ": leave their rows out with `missing=drop`%s",
                        option, dataset->missing_count, or_shifts(problem));
    if (problem->labels)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`%s` needs every row's class, and `missing_labels=sample` leaves %d open: "
                        "leave those rows out with `missing=drop` in its place%s",
                        option, dataset->unlabelled, or_shifts(problem));
    return BGEMIX_OK;
}

static bgemix_status weigh_choices(struct bgx_problem *problem)
{
    int32_t n = problem->dataset->variables,
            choices = bgx_choices_of(problem->dataset, problem->hyper);
    TRY(ALLOCATE(problem->choice_log_priors, (int64_t)n * choices));
    for (int32_t node = 0; node < n; node++) {
        double *own = problem->choice_log_priors + (int64_t)node * choices, log_total = -INFINITY;
        for (int32_t choice = 0; choice < choices; choice++) {
            own[choice] = bgx_acting_log_prior(problem->prior, node, (uint32_t)choice);
            log_total = bgx_log_add(log_total, own[choice]);
        }
        for (int32_t choice = 0; choice < choices; choice++)
            own[choice] -= log_total;
    }
    return BGEMIX_OK;
}

/* What follows from partial labels, categories and targets. */
static bgemix_status settle_design(struct bgx_problem *problem)
{
    const bgemix_dataset *dataset = problem->dataset;
    if (dataset->unlabelled > 0 && problem->hyper->model != BGEMIX_MODEL_HOMOGENEOUS)
        problem->labels = dataset->labels;
    if (dataset->targets || bgx_is_conditional(problem)) {
        TRY(check_stratifiable(problem));
        TRY(bgx_count_strata(dataset, problem->hyper, &problem->strata));
    }
    if (!problem->prior)
        return BGEMIX_OK;
    TRY(bgx_graph_prior_orient(problem->prior, dataset, bgx_is_conditional(problem)));
    return bgx_is_conditional(problem) ? weigh_choices(problem) : BGEMIX_OK;
}

static bgemix_status fill(struct bgx_problem *problem, const bgemix_dataset *dataset,
                          const struct bgx_hyper *hyper, const bgemix_graph_prior *prior)
{
    problem->dataset = bgx_dataset_share(dataset);
    TRY(bgx_hyper_copy(hyper, hyper->count, &problem->hyper));
    TRY(settle_values(problem));
    if (prior)
        TRY(bgemix_graph_prior_copy(prior, &problem->prior));
    return settle_design(problem);
}

bgemix_status bgx_problem_new(const bgemix_dataset *dataset, const struct bgx_hyper *hyper,
                              const bgemix_graph_prior *prior, struct bgx_problem **problem)
{
    struct bgx_problem *made;
    TRY(begin(&made));
    RETURN_MADE(fill(made, dataset, hyper, prior), made, problem, bgx_problem_free);
}

struct bgx_problem *bgx_problem_share(struct bgx_problem *problem)
{
    atomic_fetch_add(&problem->references, 1);
    return problem;
}

void bgx_problem_free(struct bgx_problem *problem)
{
    if (!problem || atomic_fetch_sub(&problem->references, 1) > 1)
        return;
    bgemix_graph_prior_free(problem->prior);
    bgx_hyper_free(problem->hyper);
    bgemix_dataset_free(problem->dataset);
    free(problem->spread);
    free(problem->units);
    free(problem->choice_log_priors);
    free(problem);
}

/* Each class is a component, and each other component needs an unlabelled row. */
static bgemix_status bound_by_labels(struct bgx_problem *problem, const char *option)
{
    const bgemix_dataset *dataset = problem->dataset;
    if (problem->most_components < dataset->classes)
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "`%s=%d` is fewer than the %d known classes: raise it",
                        option, problem->most_components, dataset->classes);
    if (problem->least_components > dataset->classes + dataset->unlabelled)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`%s=%d` is more than the %d known classes and the %d rows with no label "
                        "can fill: lower it",
                        option, problem->least_components, dataset->classes, dataset->unlabelled);
    problem->least_components = MAX(problem->least_components, dataset->classes);
    return BGEMIX_OK;
}

static bgemix_status bound_components(struct bgx_problem *problem, const bgemix_options *options)
{
    int32_t rows = problem->dataset->rows;
    int64_t fixed = options->components, cap = options->max_components;
    if (fixed != BGX_AUTO && cap != BGX_AUTO && fixed > cap)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`components=%" PRId64 "` contradicts `max_components=%" PRId64 "`", fixed,
                        cap);
    if (fixed > rows)
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "`components=%" PRId64 "` is more than the %d rows",
                        fixed, rows);
    problem->least_components = fixed == BGX_AUTO ? 1 : (int32_t)fixed;
    problem->most_components = (int32_t)MIN(rows, fixed != BGX_AUTO ? fixed
                                                  : cap != BGX_AUTO ? cap
                                                                    : BGX_MOST_COMPONENTS);
    return problem->labels
               ? bound_by_labels(problem, fixed != BGX_AUTO ? "components" : "max_components")
               : BGEMIX_OK;
}

/* Nothing for the paper's model. */
static void put_extensions(struct bgx_buffer *out, const struct bgx_extensions *extensions)
{
    const bool switches[] = {extensions->learns_alpha_mu, extensions->learns_alpha_w,
                             extensions->learns_scales,   extensions->learns_model,
                             extensions->student,         extensions->spreads_ties};
    for (int32_t i = 0; i < LENGTH(switches); i++)
        if (switches[i])
            bgx_put_integer(out, i);
    if (extensions->price > 0)
        bgx_put_real(out, extensions->price);
}

static bgemix_status fingerprint_target(struct bgx_problem *problem, const int32_t *allocation)
{
    struct bgx_buffer out = {0};
    bgx_put_array(&out, &problem->dataset->fingerprint, 1, sizeof(uint64_t));
    bgx_hyper_put(&out, problem->hyper);
    bgx_graph_prior_put(&out, problem->prior);
    bgx_put_integer(&out, problem->latent);
    if (problem->latent) {
        bgx_put_integer(&out, problem->least_components);
        bgx_put_integer(&out, problem->most_components);
    } else {
        bgx_put_array(&out, allocation, problem->dataset->rows, sizeof *allocation);
    }
    put_extensions(&out, &problem->hyper->extensions);
    if (bgx_is_conditional(problem))
        bgx_put_string(&out, "conditional");
    return bgx_put_fingerprint(&out, &problem->target);
}

bgemix_status bgx_problem_pose(struct bgx_problem *problem, const bgemix_options *options,
                               const int32_t *allocation)
{
    TRY(bound_components(problem, options));
    bool known = options->allocation == BGX_ALLOCATION_AUTO
                     ? problem->dataset->labels && !problem->labels
                     : options->allocation == BGX_ALLOCATION_FIXED;
    problem->latent = !known && problem->hyper->model != BGEMIX_MODEL_HOMOGENEOUS;
    if (problem->labels && !problem->latent)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`allocation=fixed` contradicts `missing_labels=sample`, which leaves %d "
                        "rows open: leave one of them out",
                        problem->dataset->unlabelled);
    if (problem->latent && problem->strata > 0)
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "`%s` needs a fixed allocation, and cannot learn groups: set "
                        "`model=homogeneous` for one group, or give known `labels`%s",
                        stratifying_option(problem), or_shifts(problem));
    if (problem->latent && problem->hyper->count > 1)
        return BGX_FAIL(
            BGEMIX_ERROR_OPTION,
            "components can have hyperparameters of their own only with `allocation=fixed`");
    return fingerprint_target(problem, allocation);
}

/* The most components that the rows of a dataset with labels can fill. */
static bgemix_status count_fillable(const bgemix_dataset *dataset, int32_t *count)
{
    bool *seen;
    TRY(ALLOCATE(seen, dataset->classes));
    *count = dataset->unlabelled;
    for (int32_t row = 0; row < dataset->rows; row++) {
        int32_t label = dataset->labels[row];
        *count += label >= 0 && !seen[label];
        if (label >= 0)
            seen[label] = true;
    }
    free(seen);
    return BGEMIX_OK;
}

bgemix_status bgx_problem_on_rows(const struct bgx_problem *problem, const double *cells,
                                  const int32_t *rows, int32_t count, struct bgx_problem **part)
{
    bgemix_dataset *dataset;
    TRY(bgx_dataset_of_rows(problem->dataset, problem->values, cells, rows, count, &dataset));
    struct bgx_hyper hyper = *problem->hyper;
    hyper.extensions.spreads_ties = false; /* they are spread already */
    hyper.price *= (double)count / problem->dataset->rows;
    int32_t fillable = count;
    bgemix_status status = problem->labels ? count_fillable(dataset, &fillable) : BGEMIX_OK;
    if (status == BGEMIX_OK)
        status = bgx_problem_new(dataset, &hyper, problem->prior, part);
    bgemix_dataset_free(dataset);
    TRY(status);
    if (problem->units)
        memcpy((*part)->units, problem->units, (size_t)hyper.n * sizeof *problem->units);
    (*part)->latent = true;
    (*part)->labels = problem->labels ? (*part)->dataset->labels : NULL;
    (*part)->least_components = MIN(problem->least_components, fillable);
    (*part)->most_components = MIN(problem->most_components, count);
    return BGEMIX_OK;
}

bgemix_status bgx_problem_check_components(const struct bgx_problem *problem, int32_t components)
{
    const struct bgx_hyper *hyper = problem->hyper;
    if (hyper->model == BGEMIX_MODEL_HOMOGENEOUS && components > 1)
        return BGX_FAIL(BGEMIX_ERROR_OPTION, "`model=homogeneous` has only one component");
    if (components > BGX_MOST_COMPONENTS)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT, "%d components are more than the limit of %d",
                        components, BGX_MOST_COMPONENTS);
    if (hyper->count > 1 && components != hyper->count - 1)
        return BGX_FAIL(
            BGEMIX_ERROR_OPTION,
            "components have hyperparameters of their own, so their number must stay %d",
            hyper->count - 1);
    return BGEMIX_OK;
}

bgemix_status bgx_problem_check_complete(const struct bgx_problem *problem, const char *caller)
{
    if (bgx_problem_learns(problem))
        return BGX_FAIL(BGEMIX_ERROR_OPTION,
                        "%s cannot take a learnt quantity, as `%s` asks (`preset=adaptive` sets "
                        "that too): leave it out, or fit with `sampler=mcmc`, which samples it",
                        caller, learning_option(&problem->hyper->extensions));
    if (bgx_has_shifts(problem))
        return BGX_FAIL(
            BGEMIX_ERROR_OPTION,
            "%s cannot take the shifts of `categories`, which have no closed form: set "
            "`category_model=conditional`, or fit with `sampler=mcmc`, which samples them",
            caller);
    if (problem->dataset->missing_count == 0)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_DATA,
                    "%s cannot handle missing values, and the data has %" PRId64
                    ": leave their rows out with `missing=drop`, or fit with `sampler=mcmc`, which "
                    "samples them",
                    caller, problem->dataset->missing_count);
}

void bgx_problem_put(struct bgx_buffer *out, const struct bgx_problem *problem)
{
    bgx_dataset_put(out, problem->dataset);
    bgx_hyper_put(out, problem->hyper);
    bgx_graph_prior_put(out, problem->prior);
}

static bgemix_status get_parts(struct bgx_input *in, const bgemix_options *options,
                               struct bgx_problem *problem)
{
    TRY(bgx_dataset_get(in, &problem->dataset));
    TRY(bgx_hyper_get(in, problem->dataset->variables, problem->dataset->rows, &problem->hyper));
    TRY(bgx_graph_prior_get(in, problem->dataset, &problem->prior));
    bgx_hyper_extend(problem->hyper, problem->dataset->rows, options);
    TRY(bgx_get_require(in, bgx_hyper_can_learn(problem->hyper), "a learnt prior is also given"));
    TRY(settle_values(problem));
    problem->latent = options->allocation == BGX_ALLOCATION_LATENT;
    bgemix_status status = settle_design(problem);
    if (status == BGEMIX_ERROR_MEMORY)
        return status;
    return bgx_get_require(in,
                           status == BGEMIX_OK && bound_components(problem, options) == BGEMIX_OK,
                           "a setting is not valid");
}

bgemix_status bgx_problem_get(struct bgx_input *in, uint64_t target, const bgemix_options *options,
                              struct bgx_problem **problem)
{
    struct bgx_problem *made;
    TRY(begin(&made));
    made->target = target;
    RETURN_MADE(get_parts(in, options, made), made, problem, bgx_problem_free);
}
