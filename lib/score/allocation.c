/* The scorer's allocation: setting it, moving one row, and its prior. */
#include "base/arguments.h"
#include "base/memory.h"
#include "score/scorer_impl.h"

#include <math.h>
#include <string.h>

bgemix_status bgx_scorer_reserve(bgemix_scorer *scorer, int32_t components)
{
    TRY(RESERVE(scorer->start, scorer->start_capacity, components + 2));
    return bgx_statistics_reserve(&scorer->statistics, components);
}

static void sum_afresh(bgemix_scorer *scorer, int32_t components)
{
    bgx_statistics_clear(&scorer->statistics, components);
    for (int32_t k = 0; k < components; k++)
        bgx_statistics_update(&scorer->statistics, k, 1, scorer->values, bgx_members(scorer, k),
                              scorer->start[k + 1] - scorer->start[k]);
    scorer->updates = 0;
}

void bgx_scorer_rebuild(bgemix_scorer *scorer, int32_t components)
{
    /* A counting sort, in which start[k + 1] runs from the start of component k to its end. */
    int32_t *start = scorer->start;
    memset(start, 0, (size_t)(components + 2) * sizeof *start);
    for (int32_t row = 0; row < scorer->rows; row++)
        start[scorer->allocation[row] + 2]++;
    for (int32_t k = 2; k < components + 2; k++)
        start[k] += start[k - 1];
    for (int32_t row = 0; row < scorer->rows; row++) {
        scorer->position[row] = start[scorer->allocation[row] + 1]++;
        scorer->members[scorer->position[row]] = row;
    }
    sum_afresh(scorer, components);
}

static void trade_places(bgemix_scorer *scorer, int32_t row, int32_t position)
{
    int32_t other = scorer->members[position];
    scorer->position[other] = scorer->position[row];
    scorer->members[scorer->position[row]] = other;
    scorer->position[row] = position;
    scorer->members[position] = row;
}

/* Walks a row through the components between, trading places once at each border. */
static void relist(bgemix_scorer *scorer, int32_t row, int32_t component)
{
    for (int32_t k = scorer->allocation[row]; k < component; k++)
        trade_places(scorer, row, --scorer->start[k + 1]);
    for (int32_t k = scorer->allocation[row]; k > component; k--)
        trade_places(scorer, row, scorer->start[k]++);
    scorer->allocation[row] = component;
}

void bgx_scorer_move(bgemix_scorer *scorer, int32_t row, int32_t component)
{
    struct bgx_statistics *statistics = &scorer->statistics;
    int32_t old = scorer->allocation[row];
    if (component == old)
        return;
    if (component == statistics->components) {
        bgx_statistics_resize(statistics, component + 1);
        scorer->start[component + 2] = scorer->rows;
    }
    bgx_statistics_update(statistics, component, 1, scorer->values, &row, 1);
    bgx_statistics_update(statistics, old, -1, scorer->values, &row, 1);
    relist(scorer, row, component);
    int32_t left = statistics->size[old];
    if (left == 0) {
        int32_t last = statistics->components - 1;
        while (scorer->start[last] < scorer->rows)
            relist(scorer, scorer->members[scorer->start[last]], old);
        bgx_statistics_drop(statistics, old);
    }
    /* A matrix that shrinks keeps the rounding errors of its larger days. */
    if (statistics->separate && (left == 1 || left == 16 || left == 256)) {
        bgx_statistics_update(statistics, old, -1, scorer->values, bgx_members(scorer, old), left);
        bgx_statistics_update(statistics, old, 1, scorer->values, bgx_members(scorer, old), left);
    }
    /* Nor must they add up for ever. This rarely, the pass adds nothing to a move's
     * cost. */
    if (++scorer->updates > 10000 + 64 * (int64_t)scorer->rows)
        sum_afresh(scorer, statistics->components);
}

bgemix_status bgx_scorer_check_components(const bgemix_scorer *scorer, int32_t components)
{
    const struct bgx_hyper *hyper = scorer->hyper;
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

/* Sets `numbers` to a new array with each used component's number once the unused are closed up. */
static bgemix_status renumber(const bgemix_scorer *scorer, const int32_t *allocation,
                              int32_t **numbers, int32_t *components)
{
    int32_t largest = 0;
    for (int32_t row = 0; row < scorer->rows; row++) {
        if (allocation[row] < 0 || allocation[row] >= scorer->rows)
            return BGX_FAIL(
                BGEMIX_ERROR_ARGUMENT,
                "the component of row %d, %d, is out of range: it must be at least 0 and below %d",
                row, allocation[row], scorer->rows);
        largest = MAX(largest, allocation[row]);
    }
    TRY(ALLOCATE(*numbers, largest + 1));
    for (int32_t row = 0; row < scorer->rows; row++)
        (*numbers)[allocation[row]] = 1;
    *components = 0;
    for (int32_t k = 0; k <= largest; k++)
        (*numbers)[k] = (*numbers)[k] ? (*components)++ : -1;
    return BGEMIX_OK;
}

bgemix_status bgx_scorer_count_components(const bgemix_scorer *scorer, const int32_t *allocation,
                                          int32_t *components)
{
    int32_t *numbers;
    TRY(renumber(scorer, allocation, &numbers, components));
    free(numbers);
    return BGEMIX_OK;
}

bgemix_status bgx_scorer_set_state(bgemix_scorer *scorer, const int32_t *allocation,
                                   const double *imputed)
{
    int32_t *numbers, components;
    TRY(renumber(scorer, allocation, &numbers, &components));
    bgemix_status status = bgx_scorer_check_components(scorer, components);
    if (status == BGEMIX_OK)
        status = bgx_scorer_reserve(scorer, components);
    if (status == BGEMIX_OK) {
        for (int32_t row = 0; row < scorer->rows; row++)
            scorer->allocation[row] = numbers[allocation[row]];
        for (int64_t i = 0; imputed && i < scorer->dataset->missing_count; i++)
            scorer->completed[scorer->dataset->missing[i]] = imputed[i];
        bgx_scorer_rebuild(scorer, components);
    }
    free(numbers);
    return status;
}

const int32_t *bgx_scorer_allocation(const bgemix_scorer *scorer)
{
    return scorer->allocation;
}

void bgx_scorer_imputed(const bgemix_scorer *scorer, double *imputed)
{
    for (int64_t i = 0; i < scorer->dataset->missing_count; i++)
        imputed[i] = scorer->completed[scorer->dataset->missing[i]];
}

double bgx_count_log_prior(const bgemix_scorer *scorer, int32_t components)
{
    /* The K! labellings cancel the Poisson's 1 / K!. */
    double lambda = scorer->hyper->lambda, m = scorer->rows;
    return components * log(lambda) - lambda - bgx_log_gamma(m + 1) -
           bgx_log_choose(m - 1, components - 1);
}

double bgx_allocation_log_prior(const bgemix_scorer *scorer)
{
    double log_prior = bgx_count_log_prior(scorer, scorer->statistics.components);
    for (int32_t k = 0; k < scorer->statistics.components; k++)
        log_prior += bgx_log_gamma(scorer->statistics.size[k] + 1);
    return log_prior;
}

void bgx_scorer_weigh_row(const bgemix_scorer *scorer, struct bgx_network *network, int32_t row,
                          bool may_open, bool by_component)
{
    const int32_t *size = scorer->statistics.size;
    int32_t components = scorer->statistics.components, own = scorer->allocation[row];
    bool alone = size[own] == 1;
    bgx_network_weigh(network, bgx_row(scorer, row), own, components + may_open);

    /* With K counted after the row's removal, a component's prior weight is its size + 1, and a new
     * one's lambda K / (m - K). Picking by component multiplies each by the chance of picking the
     * row again, 1 / (K (size + 1)) or 1 / (K + 1): the paper's weights, up to a common factor. */
    double *weights = network->weights, others = components - alone;
    double opening = scorer->hyper->lambda * others / (scorer->rows - others);
    if (by_component)
        opening *= others / (others + 1);
    for (int32_t k = 0; !by_component && k < components; k++)
        weights[k] *= size[k] + (k != own);
    weights[components] = may_open && !alone ? weights[components] * opening : 0;
    if (alone)
        weights[own] *= opening;
}

int32_t bgemix_scorer_components(const bgemix_scorer *scorer)
{
    return scorer ? scorer->statistics.components : 0;
}

bgemix_status bgemix_scorer_allocation(const bgemix_scorer *scorer, int32_t *allocation,
                                       int64_t length)
{
    NEED(scorer);
    NEED(allocation);
    TRY(bgx_check_length("the allocation", length, scorer->rows));
    memcpy(allocation, scorer->allocation, (size_t)length * sizeof *allocation);
    return BGEMIX_OK;
}

bgemix_status bgemix_scorer_set_allocation(bgemix_scorer *scorer, const int32_t *allocation,
                                           int64_t length)
{
    NEED(scorer);
    NEED(allocation);
    TRY(bgx_check_length("the allocation", length, scorer->rows));
    return bgx_scorer_set_state(scorer, allocation, NULL);
}

bgemix_status bgemix_scorer_move_row(bgemix_scorer *scorer, int64_t row, int32_t component)
{
    NEED(scorer);
    int32_t components = scorer->statistics.components;
    TRY(bgx_check_index("row", row, scorer->rows));
    TRY(bgx_check_index("component", component, components + 1));
    int32_t old = scorer->allocation[row];
    bool opens = component == components, empties = scorer->statistics.size[old] == 1;
    if (component == old || (opens && empties))
        return BGEMIX_OK;
    TRY(bgx_scorer_check_components(scorer, components + opens - empties));
    TRY(bgx_scorer_reserve(scorer, components + opens));
    bgx_scorer_move(scorer, (int32_t)row, component);
    return BGEMIX_OK;
}

bgemix_status bgemix_scorer_allocation_log_prior(const bgemix_scorer *scorer, double *log_prior)
{
    NEED(scorer);
    NEED(log_prior);
    *log_prior = bgx_allocation_log_prior(scorer);
    return BGEMIX_OK;
}
