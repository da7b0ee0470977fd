/* Redraws every row at once, given a draw of the parameters, which are then forgotten.
 *
 * Given parameters and weights, rows are independent, but a free redraw could empty a component. So
 * one member of each, picked uniformly, is held as its anchor. The chance of those picks,
 * prod 1 / m_k, turns the prior's prod m_k! into prod (m_k - 1)!, which is what flat Dirichlet
 * weights give the other rows. The weights are thus Dirichlet(m_k), and each step is a Gibbs step.
 * A row with missing cells draws its component with them integrated out, and then the cells. */
#include "base/memory.h"
#include "model/draw.h"
#include "model/impute.h"
#include "sample/sampler_impl.h"

enum {
    BLOCK = 64
};

struct bgx_sweep {
    bgemix_parameters *parameters;
    struct bgx_imputer imputer;
    int32_t *missing; /* the variables that one row lacks, */
    double *replaced; /* and their stand-ins before it is redrawn */
    int32_t *anchors;
    int64_t anchor_capacity, lane_capacity;
    struct bgx_lane_model model;
    double *weights; /* of a block of rows, followed by the model's arrays */
};

bgemix_status bgx_sweep_new(const bgemix_scorer *scorer, struct bgx_sweep **sweep)
{
    TRY(ALLOCATE(*sweep, 1));
    TRY(bgx_parameters_new(scorer->n, &(*sweep)->parameters));
    TRY(ALLOCATE((*sweep)->missing, scorer->n));
    TRY(ALLOCATE((*sweep)->replaced, scorer->n));
    return BGEMIX_OK;
}

void bgx_sweep_free(struct bgx_sweep *sweep)
{
    if (!sweep)
        return;
    bgemix_parameters_free(sweep->parameters);
    bgx_imputer_release(&sweep->imputer);
    free(sweep->missing);
    free(sweep->replaced);
    free(sweep->anchors);
    free(sweep->weights);
    free(sweep);
}

/* Lays the parameters out in lanes, for the kernel. */
static bgemix_status pack(struct bgx_sweep *sweep)
{
    const bgemix_parameters *parameters = sweep->parameters;
    int64_t n = parameters->variables, edges = parameters->edges,
            lanes = bgx_padded(parameters->components);
    int64_t length = lanes * (BLOCK + edges + 2 * n + 1);
    if (length > sweep->lane_capacity) {
        double *grown = bgx_allocate_aligned(2 * length, sizeof *grown);
        if (!grown)
            return BGEMIX_ERROR_MEMORY;
        free(sweep->weights);
        sweep->weights = grown;
        sweep->lane_capacity = 2 * length;
    }
    struct bgx_lane_model *model = &sweep->model;
    *model =
        (struct bgx_lane_model){parameters->variables, parameters->components, parameters->first,
                                parameters->parent, .coefficient = sweep->weights + lanes * BLOCK};
    model->intercept = model->coefficient + lanes * edges;
    model->half_precision = model->intercept + lanes * n;
    model->log_constant = model->half_precision + lanes * n;
    for (int32_t k = 0; k < parameters->components; k++) {
        struct bgx_regressions own = bgx_parameters_regressions(parameters, k);
        for (int64_t edge = 0; edge < edges; edge++)
            model->coefficient[bgx_lane_at(k, edges, edge)] = own.coefficient[edge];
        for (int64_t node = 0; node < n; node++) {
            model->intercept[bgx_lane_at(k, n, node)] = own.intercept[node];
            model->half_precision[bgx_lane_at(k, n, node)] = 0.5 / own.variance[node];
        }
        model->log_constant[k] = bgx_relative_log_constant(parameters, k);
    }
    return BGEMIX_OK;
}

/* Lists the variables that `row` lacks, moving `next` on through the dataset's missing cells. */
static int32_t list_missing(struct bgx_sweep *sweep, const bgemix_dataset *dataset, int32_t row,
                            int64_t *next)
{
    int64_t first = (int64_t)row * dataset->variables;
    int32_t count = 0;
    for (; *next < dataset->missing_count && dataset->missing[*next] < first + dataset->variables;
         ++*next)
        sweep->missing[count++] = (int32_t)(dataset->missing[*next] - first);
    return count;
}

/* A variable that a component has never seen is drawn from the prior, whose tails can be heavy
 * enough to leave what can be scored. Such a draw is refused, a Metropolis step on the posterior
 * cut off there. */
static int32_t impute(bgemix_sampler *sampler, int32_t row, int32_t count, bool held)
{
    struct bgx_sweep *sweep = sampler->sweep;
    bgemix_scorer *scorer = sampler->scorer;
    double *values = scorer->completed + (int64_t)row * scorer->n;
    int32_t own = scorer->allocation[row];
    for (int32_t i = 0; i < count; i++)
        sweep->replaced[i] = values[sweep->missing[i]];
    int32_t chosen = held ? own : -1;
    if (bgx_impute_row(&sweep->imputer, scorer->dataset->values + (int64_t)row * scorer->n, values,
                       &chosen, &sampler->random) != BGEMIX_OK)
        return own;
    const double *mean = bgx_prior_of(scorer->hyper, own)->mean;
    bool within = true;
    for (int32_t i = 0; i < count; i++)
        within &= fabs(values[sweep->missing[i]] - mean[sweep->missing[i]]) <=
                  bgx_scorer_reach(scorer, own, sweep->missing[i]);
    for (int32_t i = 0; !within && i < count; i++)
        values[sweep->missing[i]] = sweep->replaced[i];
    return within ? chosen : own;
}

static void redraw_rows(bgemix_sampler *sampler, bool latent)
{
    struct bgx_sweep *sweep = sampler->sweep;
    bgemix_scorer *scorer = sampler->scorer;
    int32_t components = scorer->statistics.components;
    int64_t next_missing = 0, moved = 0;
    /* While few rows move, moving each costs less than summing all afresh. */
    int64_t most_singly = scorer->completed ? 0 : scorer->rows / (4 + scorer->n / 4);
    for (int32_t row = 0; row < scorer->rows; row++) {
        if (latent && row % BLOCK == 0)
            scorer->statistics.kernels->weigh_rows(&sweep->model, bgx_row(scorer, row),
                                                   MIN(BLOCK, scorer->rows - row), sweep->weights);
        int32_t own = scorer->allocation[row];
        bool held = !latent || sweep->anchors[own] == row;
        int32_t count = list_missing(sweep, scorer->dataset, row, &next_missing);
        int32_t chosen = own;
        if (count > 0)
            chosen = impute(sampler, row, count, held);
        else if (!held)
            chosen = bgx_random_choice(&sampler->random,
                                       sweep->weights + row % BLOCK * bgx_padded(components),
                                       components);
        if (count == 0 && chosen == own)
            continue;
        if (++moved <= most_singly)
            bgx_scorer_move(scorer, row, chosen);
        else
            scorer->allocation[row] = chosen;
    }
    sampler->counts[BGX_MOVE_SWEEP].proposed += scorer->rows;
    sampler->counts[BGX_MOVE_SWEEP].accepted += moved;
    if (moved > most_singly)
        bgx_scorer_rebuild(scorer, components);
}

bgemix_status bgx_move_sweep(bgemix_sampler *sampler)
{
    struct bgx_sweep *sweep = sampler->sweep;
    const bgemix_scorer *scorer = sampler->scorer;
    int32_t components = scorer->statistics.components;
    bool latent = sampler->latent && components > 1;
    if (!latent && !scorer->completed)
        return BGEMIX_OK;
    TRY(bgx_network_draw(sweep->parameters, &sampler->network, 0, &sampler->random));
    if (scorer->completed)
        TRY(bgx_imputer_prepare(&sweep->imputer, sweep->parameters));
    if (latent) {
        TRY(pack(sweep));
        TRY(RESERVE(sweep->anchors, sweep->anchor_capacity, components));
        for (int32_t k = 0; k < components; k++)
            sweep->anchors[k] = bgx_members(
                scorer, k)[bgx_random_below(&sampler->random, scorer->statistics.size[k])];
    }
    redraw_rows(sampler, latent);
    return BGEMIX_OK;
}
