/* Within a Gaussian component every linear combination of the variables is Gaussian. So one set of
 * slopes serves all components under any model, and a wrong graph costs power but raises no alarm.
 */
#include "diagnostics/residuals.h"

#include "base/memory.h"
#include "linalg/plain.h"
#include "state/shifts.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ROWS = 4000,    /* enough to make any departure that matters significant */
    MOST_CELLS = 200000, /* bounds the time with many variables */
    WIDEST = BGX_MOST_REGRESSORS + 1
};

bgemix_status bgx_residuals_init(struct bgx_residuals *residuals, const struct bgx_problem *problem)
{
    const bgemix_dataset *data = problem->dataset;
    int32_t rows = MIN(data->rows, MIN(MOST_ROWS, MOST_CELLS / data->variables));
    int32_t groups = rows / BGX_SMALLEST_GROUP + 1;
    *residuals = (struct bgx_residuals){
        .problem = problem, .sampled = rows, .random = bgx_random_seeded(0, 0, 0)};
    TRY(ALLOCATE(residuals->sample, rows));
    TRY(ALLOCATE(residuals->groups.values, rows));
    TRY(ALLOCATE(residuals->groups.blurred, rows));
    TRY(ALLOCATE(residuals->groups.start, groups + 1));
    TRY(ALLOCATE(residuals->component, groups));
    TRY(ALLOCATE(residuals->family, rows * WIDEST));
    return ALLOCATE(residuals->means, groups * WIDEST);
}

void bgx_residuals_release(struct bgx_residuals *residuals)
{
    free(residuals->sample);
    free(residuals->groups.values);
    free(residuals->groups.blurred);
    free(residuals->groups.start);
    free(residuals->component);
    free(residuals->family);
    free(residuals->means);
}

static int by_component(const void *first, const void *second)
{
    const struct bgx_sampled_row *a = first, *b = second;
    return a->component != b->component ? a->component - b->component : a->row - b->row;
}

void bgx_residuals_take_draw(struct bgx_residuals *residuals, const struct bgx_draw *draw)
{
    const struct bgx_problem *problem = residuals->problem;
    const struct bgx_allocation *allocation = draw->allocation;
    residuals->shifts = bgx_has_shifts(problem)
                            ? draw->latent + bgx_latent_start(problem, BGX_LATENT_SHIFTS)
                            : NULL;
    for (int64_t i = 0; i < residuals->sampled; i++) {
        int32_t row = (int32_t)(i * allocation->rows / residuals->sampled);
        residuals->sample[i] = (struct bgx_sampled_row){bgx_label(allocation, row), row};
    }
    qsort(residuals->sample, (size_t)residuals->sampled, sizeof *residuals->sample, by_component);
}

/* Copies a row's cells, and returns whether all are observed. */
static bool copy_cells(const struct bgx_residuals *residuals, int64_t row, const int32_t *variables,
                       int32_t size, double *cells)
{
    const bgemix_dataset *data = residuals->problem->dataset;
    bool observed = true;
    for (int32_t j = 0; j < size; j++) {
        int64_t position = row * data->variables + variables[j];
        cells[j] = data->values[position] - bgx_cell_shift(data, residuals->shifts, position);
        observed &= !isnan(cells[j]);
    }
    return observed;
}

static void centre(double *family, int32_t rows, int32_t size, double *mean)
{
    for (int32_t j = 0; j < size; j++) {
        double sum = 0;
        for (int32_t i = 0; i < rows; i++)
            sum += family[i * size + j];
        mean[j] = sum / rows;
        for (int32_t i = 0; i < rows; i++)
            family[i * size + j] -= mean[j];
    }
}

static void gather(struct bgx_residuals *residuals, const int32_t *variables, int32_t size)
{
    struct bgx_groups *groups = &residuals->groups;
    groups->count = 0;
    for (int32_t at = 0; at < residuals->sampled;) {
        int32_t component = residuals->sample[at].component, rows = 0;
        double *family = residuals->family + groups->start[groups->count] * size;
        for (; at < residuals->sampled && residuals->sample[at].component == component; at++)
            rows += copy_cells(residuals, residuals->sample[at].row, variables, size,
                               family + rows * size);
        if (rows < BGX_SMALLEST_GROUP)
            continue;
        centre(family, rows, size, residuals->means + groups->count * size);
        residuals->component[groups->count] = component;
        groups->start[groups->count + 1] = groups->start[groups->count] + rows;
        groups->count++;
    }
}

/* The weights of the combination that is the residual: minus the slopes, and then 1. The diagonal
 * of T0 is the ridge that lets collinear parents through. */
static bool regress(const struct bgx_residuals *residuals, const int32_t *variables, int32_t size,
                    double *weights)
{
    double factor[WIDEST * WIDEST];
    memset(factor, 0, (size_t)(size * size) * sizeof *factor);
    bgx_plain_add_scatter(residuals->groups.start[residuals->groups.count], size, residuals->family,
                          factor);
    for (int32_t j = 0; j < size; j++)
        factor[j * size + j] +=
            bgx_prior_entry(residuals->problem->hyper, 0, variables[j], variables[j]);
    if (!bgx_plain_cholesky(size, factor))
        return false;
    weights[size - 1] = 1;
    for (int32_t j = size - 2; j >= 0; j--) {
        double sum = 0;
        for (int32_t i = j + 1; i < size; i++)
            sum += factor[i * size + j] * weights[i];
        weights[j] = -sum / factor[j * size + j];
    }
    return true;
}

/* What T0 adds to the combination's sum of squares. */
static double prior_scatter(const struct bgx_hyper *hyper, int32_t component,
                            const int32_t *variables, int32_t size, const double *weights)
{
    double sum = 0;
    for (int32_t i = 0; i < size; i++)
        for (int32_t j = 0; j < size; j++)
            sum += weights[i] * weights[j] *
                   bgx_prior_entry(hyper, component, variables[i], variables[j]);
    return sum;
}

/* What a group's distance from the prior mean adds to it. */
static double mean_scatter(const struct bgx_residuals *residuals, int32_t group,
                           const int32_t *variables, int32_t size, const double *weights)
{
    const struct bgx_component_prior *prior =
        bgx_prior_of(residuals->problem->hyper, residuals->component[group]);
    double distance = 0, rows = bgx_group_size(&residuals->groups, group);
    for (int32_t j = 0; j < size; j++)
        distance += weights[j] * (residuals->means[group * size + j] - prior->mean[variables[j]]);
    return prior->alpha_mu * rows / (prior->alpha_mu + rows) * distance * distance;
}

/* The prior adds to every variance, and a fit is blind to what is finer: it joins tight clusters
 * that lie close, and misplaces rows between them. Gaussian noise of the variance added hides that
 * from the checks too, as it does rounding, and leaves Gaussian residuals Gaussian. */
static void blur(struct bgx_residuals *residuals, const int32_t *variables, int32_t size,
                 const double *weights)
{
    const struct bgx_hyper *hyper = residuals->problem->hyper;
    struct bgx_groups *groups = &residuals->groups;
    double rows_per_sampled = (double)residuals->problem->dataset->rows / residuals->sampled;
    double pooled = prior_scatter(hyper, 0, variables, size, weights);
    for (int32_t group = 0; group < groups->count; group++)
        pooled += mean_scatter(residuals, group, variables, size, weights);
    for (int32_t group = 0; group < groups->count; group++) {
        double added = pooled / groups->start[groups->count];
        if (hyper->model == BGEMIX_MODEL_FULL)
            added = (prior_scatter(hyper, residuals->component[group], variables, size, weights) +
                     mean_scatter(residuals, group, variables, size, weights)) /
                    bgx_group_size(groups, group);
        double sd = sqrt(added / rows_per_sampled);
        for (int32_t i = groups->start[group]; i < groups->start[group + 1]; i++)
            groups->blurred[i] = groups->values[i] + sd * bgx_random_normal(&residuals->random);
    }
}

void bgx_residuals_compute(struct bgx_residuals *residuals, const int32_t *variables, int32_t size)
{
    struct bgx_groups *groups = &residuals->groups;
    double weights[WIDEST];
    gather(residuals, variables, size);
    if (!regress(residuals, variables, size, weights)) {
        groups->count = 0;
        return;
    }
    for (int32_t i = 0; i < groups->start[groups->count]; i++) {
        groups->values[i] = 0;
        for (int32_t j = 0; j < size; j++)
            groups->values[i] += weights[j] * residuals->family[i * size + j];
    }
    blur(residuals, variables, size, weights);
}
