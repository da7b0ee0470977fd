/* Redraws every row at once, given a draw of the parameters, which are then forgotten.
 *
 * Given parameters and weights, rows are independent, but a free redraw could empty a component. So
 * one member of each, picked uniformly, is held as its anchor. The chance of those picks,
 * prod 1 / m_k, turns the prior's prod m_k! into prod (m_k - 1)!, which is what flat Dirichlet
 * weights give the other rows. The weights are thus Dirichlet(m_k), and each step is a Gibbs step.
 * Labelled rows are held too, which only leaves fewer rows to that step.
 * A row with missing cells draws its component with them integrated out, and then the cells.
 * With Student-t components the rows' own weights are integrated out too, and drawn last. */
#include "base/memory.h"
#include "model/draw.h"
#include "model/impute.h"
#include "model/lanes.h"
#include "move/actions.h"
#include "move/tails.h"
#include "state/conditioning.h"
#include "state/shifts.h"

#include <string.h>

/* One row in 2^HIGH_BITS has its uniform variate in the highest such share of the range. */
enum {
    HIGH_BITS = 6
};
#define HIGH_SHARE (1.0 / (1 << HIGH_BITS))

struct sweep {
    struct bgx_move move;
    bgemix_parameters *parameters;
    struct bgx_imputer imputer;
    int32_t *anchors;
    int64_t anchor_capacity;
    struct bgx_lanes lanes;
    uint64_t high, weighed; /* rows of the present block: see weigh_block() */
    double *row;            /* one row, while its missing cells are drawn */

    /* The new state, as far as it has been drawn. */
    int32_t *allocation;
    double *latent;
    double *distances; /* in it, where the rows' weights will go; NULL if they have none */
    int32_t next_row;
    int64_t next_cell; /* among the dataset's missing ones */
    int64_t changed;   /* rows */
};

static bool has_missing_cells(const struct bgx_state *state)
{
    return state->problem->dataset->missing_count > 0;
}

static bool redraws_components(const struct bgx_state *state)
{
    return state->problem->latent && state->statistics.components > 1;
}

static bool keeps_component(const struct sweep *sweep, const struct bgx_state *state, int32_t row)
{
    return !redraws_components(state) || sweep->anchors[state->allocation[row]] == row ||
           bgx_is_labelled(state->problem, row);
}

static bgemix_status begin(struct sweep *sweep, struct bgx_state *state, struct bgx_random *random)
{
    int32_t components = state->statistics.components;
    TRY(bgx_state_draw(sweep->parameters, state, 0, random));
    if (has_missing_cells(state))
        TRY(bgx_imputer_prepare(&sweep->imputer, sweep->parameters));
    if (redraws_components(state)) {
        TRY(bgx_lanes_pack(&sweep->lanes, sweep->parameters));
        TRY(RESERVE(sweep->anchors, sweep->anchor_capacity, components));
        for (int32_t k = 0; k < components; k++)
            sweep->anchors[k] =
                bgx_members(state, k)[bgx_random_below(random, state->statistics.size[k])];
    }
    memcpy(sweep->allocation, state->allocation, (size_t)state->rows * sizeof *sweep->allocation);
    memcpy(sweep->latent, state->latent,
           (size_t)bgx_latent_length(state->problem) * sizeof *sweep->latent);
    sweep->next_row = 0;
    sweep->next_cell = sweep->changed = 0;
    return BGEMIX_OK;
}

/* How many of the dataset's missing cells, from `first` on, are in `row`. */
static int32_t count_missing(const bgemix_dataset *dataset, int64_t first, int32_t row)
{
    int64_t end = first, next_row = ((int64_t)row + 1) * dataset->variables;
    while (end < dataset->missing_count && dataset->missing[end] < next_row)
        end++;
    return (int32_t)(end - first);
}

/* Redraws a row with `count` missing cells. A variable that a component has never seen is drawn
 * from the prior, whose tails can be heavy enough to leave what can be scored. Such a draw is
 * refused, a Metropolis step on the posterior cut off there. */
static bgemix_status impute(struct sweep *sweep, struct bgx_step *step, int32_t row, int32_t count)
{
    const struct bgx_state *state = step->state;
    const bgemix_dataset *dataset = state->problem->dataset;
    const int64_t *cells = dataset->missing + sweep->next_cell, first = (int64_t)row * state->n;
    int32_t component = keeps_component(sweep, state, row) ? state->allocation[row] : -1;
    memcpy(sweep->row, bgx_row(state, row), (size_t)state->n * sizeof *sweep->row);
    TRY(bgx_impute_row(&sweep->imputer, dataset->values + first, sweep->row, &component,
                       step->random));

    const double *mean = bgx_prior_of(state->hyper, component)->mean;
    bool scorable = true;
    for (int32_t i = 0; i < count; i++) {
        int32_t variable = (int32_t)(cells[i] - first);
        scorable &= fabs(sweep->row[variable] - mean[variable]) <=
                    bgx_scorable_distance(state, component, variable);
    }
    if (scorable) {
        double *imputed = sweep->latent + bgx_latent_start(state->problem, BGX_LATENT_CELLS);
        for (int32_t i = 0; i < count; i++)
            imputed[sweep->next_cell + i] =
                sweep->row[cells[i] - first] + bgx_cell_shift(dataset, state->subtracted, cells[i]);
        sweep->allocation[row] = component;
    } else {
        memcpy(sweep->row, bgx_row(state, row), (size_t)state->n * sizeof *sweep->row);
    }
    sweep->next_cell += count;
    sweep->changed++;
    return BGEMIX_OK;
}

/* A row leaves its component when its uniform variate is above its chance of staying. Most rows are
 * so sure to stay that only a high variate could move them. So it is first drawn, for a whole
 * block, which variates are high, and the sure rows among the others need nothing more. */
static void weigh_block(struct sweep *sweep, struct bgx_step *step, int32_t first, int32_t end)
{
    const struct bgx_state *state = step->state;
    sweep->high = ~UINT64_C(0);
    for (int32_t bit = 0; bit < HIGH_BITS; bit++)
        sweep->high &= bgx_random_bits(step->random);
    struct bgx_row_block block = {
        .count = end - first,
        .rows = bgx_row(state, first),
        .weights = sweep->lanes.weights,
        .distances = sweep->lanes.distances,
        .own = state->allocation + first,
        .margin = log((state->statistics.components - 1) / HIGH_SHARE),
        .wanted = sweep->high,
    };
    sweep->weighed = state->statistics.kernels->weigh_rows(&sweep->lanes.model, &block);
}

/* For a complete row of the present block that has been weighed. */
static inline void redraw_component(struct sweep *sweep, struct bgx_step *step, int32_t row)
{
    const struct bgx_state *state = step->state;
    if (keeps_component(sweep, state, row))
        return;
    int32_t components = state->statistics.components, own = state->allocation[row];
    int32_t place = row % BGX_BLOCK_ROWS;
    double uniform = bgx_random_uniform(step->random);
    uniform = bgx_bit(&sweep->high, place) ? 1 - uniform * HIGH_SHARE : uniform * (1 - HIGH_SHARE);
    int32_t chosen = bgx_choice_mostly(
        uniform, sweep->lanes.weights + place * bgx_padded(components), components, own);
    if (chosen != own) {
        sweep->allocation[row] = chosen;
        sweep->changed++;
    }
}

/* For rows that may have missing cells or weights. Ends early if imputing them is slow. */
static bgemix_status redraw_each_row(struct sweep *sweep, struct bgx_step *step, int32_t end)
{
    const struct bgx_state *state = step->state;
    int32_t components = state->statistics.components;
    bool latent = redraws_components(state), complete = !has_missing_cells(state);
    for (int32_t row = sweep->next_row; row < end; sweep->next_row = ++row) {
        int32_t place = row % BGX_BLOCK_ROWS;
        int32_t count =
            complete ? 0 : count_missing(state->problem->dataset, sweep->next_cell, row);
        if (count > 0) {
            TRY(impute(sweep, step, row, count));
            if (bgx_deadline_charge(step->deadline, components * bgx_graph_work(state)))
                end = row + 1;
        } else if (latent && bgx_bit(&sweep->weighed, place)) {
            redraw_component(sweep, step, row);
        }
        if (sweep->distances && latent && count == 0)
            sweep->distances[row] =
                sweep->lanes.distances[place * bgx_padded(components) + sweep->allocation[row]];
        else if (sweep->distances)
            sweep->distances[row] =
                bgx_squared_distance(sweep->parameters, sweep->allocation[row],
                                     count > 0 ? sweep->row : bgx_row(state, row));
    }
    return BGEMIX_OK;
}

/* Redraws the rows from `next_row` to the end of its block, or fewer if imputing them is slow. */
static bgemix_status redraw_block(struct sweep *sweep, struct bgx_step *step)
{
    const struct bgx_state *state = step->state;
    int32_t first = sweep->next_row - sweep->next_row % BGX_BLOCK_ROWS;
    int32_t end = MIN(state->rows, first + BGX_BLOCK_ROWS);
    if (redraws_components(state) && sweep->next_row == first)
        weigh_block(sweep, step, first, end);
    if (has_missing_cells(state) || sweep->distances) {
        TRY(redraw_each_row(sweep, step, end));
    } else {
        FOR_EACH_BIT (place, &sweep->weighed, 1)
            redraw_component(sweep, step, first + place);
        sweep->next_row = end;
    }
    /* The kernel takes many edges in the time of one unit. */
    (void)bgx_deadline_charge(step->deadline,
                              BGX_BLOCK_ROWS + (sweep->distances ? BGX_BLOCK_ROWS : BGX_LANES) *
                                                   bgx_graph_work(state));
    return BGEMIX_OK;
}

/* Moving one row costs as much as summing about 4 + n / 4 rows in a batch. */
static bgemix_status install(const struct sweep *sweep, struct bgx_state *state)
{
    if (has_missing_cells(state) || sweep->distances ||
        sweep->changed > state->rows / (4 + state->n / 4))
        return bgx_state_set(state, sweep->allocation, sweep->latent);
    for (int32_t row = 0, moved = 0; moved < sweep->changed; row++) {
        if (sweep->allocation[row] != state->allocation[row]) {
            TRY(bgx_state_move_row(state, row, sweep->allocation[row]));
            moved++;
        }
    }
    return BGEMIX_OK;
}

static bgemix_status redraw_all(struct bgx_move *move, struct bgx_step *step)
{
    struct sweep *sweep = (struct sweep *)move;
    struct bgx_state *state = step->state;
    if (!redraws_components(state) && !has_missing_cells(state) && !sweep->distances)
        return BGEMIX_OK;
    if (!step->resuming)
        TRY(begin(sweep, state, step->random));
    do
        TRY(redraw_block(sweep, step));
    while (sweep->next_row < state->rows && !step->deadline->passed);
    step->paused = sweep->next_row < state->rows;
    if (step->paused)
        return BGEMIX_OK;
    if (sweep->distances)
        bgx_redraw_tails(state->problem, sweep->latent, step->random);
    TRY(install(sweep, state));
    move->counts->proposed += state->rows;
    move->counts->accepted += sweep->changed;
    return BGEMIX_OK;
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct sweep *sweep = (struct sweep *)move;
    TRY(ALLOCATE(sweep->row, state->n));
    TRY(ALLOCATE(sweep->allocation, state->rows));
    TRY(ALLOCATE(sweep->latent, bgx_latent_length(state->problem)));
    sweep->distances = bgx_latent_of(state->problem, sweep->latent, BGX_LATENT_ROW_WEIGHTS);
    return bgx_parameters_new(state->n, &sweep->parameters);
}

static void release(struct bgx_move *move)
{
    struct sweep *sweep = (struct sweep *)move;
    bgemix_parameters_free(sweep->parameters);
    bgx_imputer_release(&sweep->imputer);
    free(sweep->anchors);
    free(sweep->lanes.weights);
    free(sweep->row);
    free(sweep->allocation);
    free(sweep->latent);
}

static const struct bgx_move_type type = {
    .tag = "swep",
    .counted = {"all rows"},
    .size = sizeof(struct sweep),
    .reads_network = true,
    .init = init,
    .release = release,
};

const struct bgx_action bgx_sweep = {&type, redraw_all};
