#include "state/shifts.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Of backfitting, for several categories. It need only come close, since the chain does the rest.
 */
enum {
    PASSES = 12
};

double bgx_cell_shift(const bgemix_dataset *dataset, const double *shifts, int64_t position)
{
    int64_t n = dataset->variables;
    double sum = 0;
    for (int32_t k = 0; shifts && k < dataset->categories; k++) {
        int64_t contrast =
            bgx_contrast_of(&dataset->category[k], dataset->category[k].of_row[position / n]);
        sum += contrast >= 0 ? shifts[contrast * n + position % n] : 0;
    }
    return sum;
}

struct bgx_shift_sums bgx_sum_shifts(const struct bgx_problem *problem, const double *latent)
{
    const bgemix_dataset *dataset = problem->dataset;
    const double *shifts = latent + bgx_latent_start(problem, BGX_LATENT_SHIFTS);
    const double *acting = latent + bgx_latent_start(problem, BGX_LATENT_ACTING);
    struct bgx_shift_sums sums = {0};
    for (int32_t j = 0; j < dataset->variables; j++)
        for (uint32_t rest = (uint32_t)acting[j]; rest; rest &= rest - 1)
            sums.count += dataset->category[__builtin_ctz(rest)].levels - 1;
    for (int64_t i = bgx_latent_count(problem, BGX_LATENT_SHIFTS) - 1; i >= 0; i--)
        sums.squares += shifts[i] * shifts[i];
    return sums;
}

double bgx_categories_log_prior(const struct bgx_problem *problem, const double *latent)
{
    const double *acting = latent + bgx_latent_start(problem, BGX_LATENT_ACTING);
    double sum = 0, prior = BGX_SHIFT_VARIANCE_PRIOR;
    for (int32_t node = 0; node < problem->dataset->variables; node++)
        sum += bgx_acting_log_prior(problem->prior, node, (uint32_t)acting[node]);
    if (!bgx_has_shifts(problem))
        return sum;
    struct bgx_shift_sums sums = bgx_sum_shifts(problem, latent);
    double shape = prior + sums.count / 2;
    return sum + bgx_log_gamma(shape) - bgx_log_gamma(prior) + prior * log(prior) -
           shape * log(prior + sums.squares / 2) - sums.count / 2 * (BGX_LOG_2 + BGX_LOG_PI);
}

void bgx_shifts_copy(const struct bgx_problem *problem, double *latent,
                     const struct bgx_problem *source_problem, const double *source)
{
    int64_t first = bgx_latent_start(problem, BGX_LATENT_SHIFTS);
    int64_t count =
        bgx_latent_count(problem, BGX_LATENT_SHIFTS) + bgx_latent_count(problem, BGX_LATENT_ACTING);
    memcpy(latent + first, source + bgx_latent_start(source_problem, BGX_LATENT_SHIFTS),
           (size_t)count * sizeof *latent);
}

/* A least-squares fit under way. */
struct fit {
    const struct bgx_problem *problem;
    const double *acting;
    double *shifts;
    double *intercepts, *row; /* n each */
    double *sums, *counts;    /* levels x n: of the observed cells' residuals */
};

static void sum_residuals(const struct fit *fit, const struct bgx_category *category)
{
    const bgemix_dataset *dataset = fit->problem->dataset;
    int64_t n = dataset->variables;
    memset(fit->sums, 0, (size_t)(category->levels * n) * sizeof(double));
    memset(fit->counts, 0, (size_t)(category->levels * n) * sizeof(double));
    for (int64_t row = 0; row < dataset->rows; row++) {
        memcpy(fit->row, fit->problem->values + row * n, (size_t)n * sizeof(double));
        bgx_shift_row(dataset, fit->shifts, row, -1, fit->row);
        for (int64_t j = 0, at = category->of_row[row] * n; j < n; j++, at++) {
            fit->sums[at] += isnan(fit->row[j]) ? 0 : fit->row[j] - fit->intercepts[j];
            fit->counts[at] += !isnan(fit->row[j]);
        }
    }
}

static double mean_residual(const struct fit *fit, int64_t at)
{
    return fit->counts[at] > 0 ? fit->sums[at] / fit->counts[at] : 0;
}

/* Takes each level's mean residual into its shift, and the first level's into the intercept. */
static void refit(const struct fit *fit, int32_t k)
{
    const struct bgx_category *category = &fit->problem->dataset->category[k];
    int64_t n = fit->problem->dataset->variables;
    sum_residuals(fit, category);
    for (int64_t j = 0; j < n; j++) {
        double total = 0, count = 0, first = mean_residual(fit, j);
        bool acts = (uint32_t)fit->acting[j] >> k & 1;
        for (int32_t level = 0; level < category->levels; level++) {
            total += fit->sums[level * n + j];
            count += fit->counts[level * n + j];
            if (acts && level > 0)
                fit->shifts[bgx_contrast_of(category, level) * n + j] +=
                    mean_residual(fit, level * n + j) - first;
        }
        fit->intercepts[j] += acts ? first : total / fmax(count, 1);
    }
}

bgemix_status bgx_shifts_start(const struct bgx_problem *problem, double *latent)
{
    const bgemix_dataset *dataset = problem->dataset;
    int64_t n = dataset->variables, table = (dataset->contrasts + 1) * n;
    struct fit fit = {problem, latent + bgx_latent_start(problem, BGX_LATENT_ACTING),
                      .shifts = latent + bgx_latent_start(problem, BGX_LATENT_SHIFTS)};
    TRY(ALLOCATE(fit.intercepts, 2 * n + 2 * table));
    fit.row = fit.intercepts + n;
    fit.sums = fit.row + n;
    fit.counts = fit.sums + table;
    memset(fit.shifts, 0, (size_t)(dataset->contrasts * n) * sizeof(double));
    for (int32_t pass = 0; pass < (dataset->categories > 1 ? PASSES : 2); pass++)
        for (int32_t k = 0; k < dataset->categories; k++)
            refit(&fit, k);

    double *cells = latent + bgx_latent_start(problem, BGX_LATENT_CELLS);
    for (int64_t i = 0; i < dataset->missing_count; i++)
        cells[i] = fit.intercepts[dataset->missing[i] % n] +
                   bgx_cell_shift(dataset, fit.shifts, dataset->missing[i]);
    free(fit.intercepts);
    return BGEMIX_OK;
}
