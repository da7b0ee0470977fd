/* Redraws which categories shift which variables, and by how much.
 *
 * Each group's precision matrix W is drawn, and the shifts' prior variance; both are forgotten
 * afterwards. Given them, the shifts are jointly Gaussian, with the components' means integrated
 * out (see contrasts.h). The variables are taken in blocks, which depend on the graph alone. In a
 * block, each category's edge to each variable gets a Gibbs step with all the block's shifts
 * integrated out, and those are drawn last. */
#include "base/memory.h"
#include "model/draw.h"
#include "model/quantity.h"
#include "move/actions.h"
#include "move/contrasts.h"
#include "move/selection.h"
#include "state/shifts.h"

#include <string.h>

/* A block costs the cube of its shifts. It has as many variables as fit in so many, or one. */
enum {
    SHIFTS_IN_A_BLOCK = 48
};

/* With no shift acting, the variance comes from its prior, which passes this once in 10^20 draws.
 */
#define MOST_LOG_VARIANCE 460.0

struct shift {
    struct bgx_move move;
    bgemix_parameters *parameters;
    struct bgx_contrast_sums sums;
    struct bgx_selection selection; /* a block's shifts, variable by variable */
    double log_variance;
    int32_t *order, next; /* of the variables, and the first that is still to be done */
    double *precisions;   /* a row of W */
    double *drawn;        /* a block's shifts */
    double *latent;       /* as it is being redrawn, with these two parts */
    double *shifts, *acting;
    struct bgx_move_count toggles;
};

static int32_t block_variables(const bgemix_dataset *dataset)
{
    return MIN(dataset->variables, MAX(SHIFTS_IN_A_BLOCK / dataset->contrasts, 1));
}

/* Breadth first from a random variable, since shifts are most correlated between neighbours. */
static void order_variables(struct shift *shift, const bgemix_dag *dag, struct bgx_random *random)
{
    int32_t n = dag->nodes, *order = shift->order, *listed = order + n, count = 0;
    int32_t root = bgx_random_below(random, n);
    memset(listed, 0, (size_t)n * sizeof *listed);
    for (int32_t place = 0; place < n; place++) {
        if (place == count) {
            while (listed[root])
                root = (root + 1) % n;
            listed[order[count++] = root] = true;
        }
        const uint64_t *sets[] = {bgx_parents(dag, order[place]), bgx_children(dag, order[place])};
        for (int32_t s = 0; s < LENGTH(sets); s++)
            FOR_EACH_BIT (other, sets[s], dag->words)
                if (!listed[other])
                    listed[order[count++] = other] = true;
    }
}

static bgemix_status begin(struct shift *shift, struct bgx_state *state, struct bgx_random *random)
{
    TRY(bgx_state_draw(shift->parameters, state, 1, random));
    TRY(bgx_sum_contrasts(&shift->sums, state));
    memcpy(shift->latent, state->latent,
           (size_t)bgx_latent_length(state->problem) * sizeof(double));
    struct bgx_shift_sums sums = bgx_sum_shifts(state->problem, state->latent);
    shift->log_variance =
        fmin(log(BGX_SHIFT_VARIANCE_PRIOR + sums.squares / 2) -
                 bgx_random_log_gamma(random, BGX_SHIFT_VARIANCE_PRIOR + sums.count / 2),
             MOST_LOG_VARIANCE);
    order_variables(shift, state->dag, random);
    shift->next = 0;
    shift->toggles = (struct bgx_move_count){0};
    return BGEMIX_OK;
}

/* Adds one group's part of the rows of M and u that belong to the block's variable `v`. */
static void add_group(const struct shift *shift, int32_t group, const int32_t *block, int32_t count,
                      int32_t v)
{
    const struct bgx_contrast_sums *sums = &shift->sums;
    int32_t d = (int32_t)sums->contrasts;
    bgx_precision_row(shift->parameters, group, block[v], shift->precisions);
    for (int32_t a = 0; a < d; a++) {
        double *row = bgx_selection_row(&shift->selection, v * d + a);
        const double *scatter = bgx_contrast_scatter(sums, group, a),
                     *cross = bgx_contrast_cross(sums, group, a);
        for (int32_t other = 0; other < count; other++)
            for (int32_t b = 0; shift->precisions[block[other]] != 0 && b < d; b++)
                row[other * d + b] += shift->precisions[block[other]] * scatter[b];
        for (int64_t j = 0; j < sums->n; j++)
            row[shift->selection.size] += shift->precisions[j] * cross[j];
    }
}

static double *shift_at(const struct shift *shift, const int32_t *block, int32_t index)
{
    int64_t d = shift->sums.contrasts;
    return &shift->shifts[index % d * shift->sums.n + block[index / d]];
}

/* The residuals are without the block's present shifts, which are therefore added back into u. */
static void pose_block(struct shift *shift, const int32_t *block, int32_t count)
{
    struct bgx_selection *selection = &shift->selection;
    int32_t size = selection->size = count * (int32_t)shift->sums.contrasts;
    memset(selection->matrix, 0, (size_t)size * (size_t)(size + 1) * sizeof(double));
    for (int32_t v = 0; v < count; v++)
        for (int32_t group = 0; group < shift->sums.groups; group++)
            add_group(shift, group, block, count, v);
    for (int32_t i = 0; i < size; i++)
        shift->drawn[i] = *shift_at(shift, block, i);
    double prior_precision = exp(-shift->log_variance);
    for (int32_t i = 0; i < size; i++) {
        double *row = bgx_selection_row(selection, i);
        for (int32_t j = 0; j < size; j++)
            row[size] += row[j] * shift->drawn[j];
        row[i] += prior_precision;
    }
    bgx_selection_begin(selection);
}

/* The Gibbs step of one category's edge to the block's variable `v`. */
static bool redraw_edge(struct shift *shift, struct bgx_step *step, int32_t v, int32_t node,
                        int32_t k, uint32_t *acting)
{
    const struct bgx_problem *problem = step->state->problem;
    const struct bgx_category *category = &problem->dataset->category[k];
    int32_t first = v * problem->dataset->contrasts + category->first_contrast,
            count = category->levels - 1;
    uint32_t bit = UINT32_C(1) << k;
    if (!bgx_may_act(problem->prior, node, *acting ^ bit))
        return true;
    double log_odds = bgx_selection_log_odds(&shift->selection, first, count) -
                      count * shift->log_variance / 2 +
                      bgx_acting_log_prior(problem->prior, node, *acting | bit) -
                      bgx_acting_log_prior(problem->prior, node, *acting & ~bit);
    bool acts = bgx_random_uniform(step->random) < 1 / (1 + exp(-log_odds));
    if (!bgx_count_move(&shift->toggles, !isnan(log_odds) && acts != ((*acting & bit) != 0)))
        return true;
    *acting ^= bit;
    return bgx_selection_toggle(&shift->selection, first, count);
}

/* Leaves the block as it is if rounding defeats it, as it can where categories are confounded and
 * the variance is vast. */
static void redraw_block(struct shift *shift, struct bgx_step *step, const int32_t *block,
                         int32_t count)
{
    const bgemix_dataset *dataset = step->state->problem->dataset;
    int32_t d = dataset->contrasts;
    uint32_t acting[SHIFTS_IN_A_BLOCK];
    bool sound = true;
    pose_block(shift, block, count);
    for (int32_t v = 0; v < count; v++) {
        acting[v] = (uint32_t)shift->acting[block[v]];
        for (uint32_t rest = acting[v]; rest && sound; rest &= rest - 1) {
            const struct bgx_category *category = &dataset->category[__builtin_ctz(rest)];
            sound = bgx_selection_toggle(&shift->selection, v * d + category->first_contrast,
                                         category->levels - 1);
        }
    }
    for (int32_t v = 0; v < count; v++)
        for (int32_t k = 0; k < dataset->categories && sound; k++)
            sound = redraw_edge(shift, step, v, block[v], k, &acting[v]);
    if (!sound || !bgx_selection_draw(&shift->selection, step->random, shift->drawn))
        return;

    for (int32_t i = 0; i < count * d; i++) {
        double *kept = shift_at(shift, block, i);
        bgx_contrast_sums_shift(&shift->sums, i % d, block[i / d], shift->drawn[i] - *kept);
        *kept = shift->drawn[i];
    }
    for (int32_t v = 0; v < count; v++)
        shift->acting[block[v]] = acting[v];
}

static bgemix_status redraw(struct bgx_move *move, struct bgx_step *step)
{
    struct shift *shift = (struct shift *)move;
    struct bgx_state *state = step->state;
    if (!step->resuming)
        TRY(begin(shift, state, step->random));
    do {
        int32_t count = MIN(block_variables(state->problem->dataset), state->n - shift->next);
        redraw_block(shift, step, shift->order + shift->next, count);
        shift->next += count;
        int64_t size = shift->selection.size;
        (void)bgx_deadline_charge(step->deadline, size * (size * size / 8 + bgx_graph_work(state)));
    } while (shift->next < state->n && !step->deadline->passed);
    step->paused = shift->next < state->n;
    if (step->paused)
        return BGEMIX_OK;

    bgx_state_set_latent(state, shift->latent);
    move->counts->proposed += shift->toggles.proposed;
    move->counts->accepted += shift->toggles.accepted;
    (void)bgx_deadline_charge(step->deadline, state->rows * (int64_t)state->n);
    return BGEMIX_OK;
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct shift *shift = (struct shift *)move;
    const struct bgx_problem *problem = state->problem;
    int32_t most = block_variables(problem->dataset) * problem->dataset->contrasts;
    TRY(bgx_selection_init(&shift->selection, most));
    TRY(ALLOCATE(shift->drawn, most));
    TRY(ALLOCATE(shift->order, 2 * state->n));
    TRY(ALLOCATE(shift->precisions, state->n));
    TRY(ALLOCATE(shift->latent, bgx_latent_length(problem)));
    shift->shifts = bgx_latent_of(problem, shift->latent, BGX_LATENT_SHIFTS);
    shift->acting = bgx_latent_of(problem, shift->latent, BGX_LATENT_ACTING);
    return bgx_parameters_new(state->n, &shift->parameters);
}

static void release(struct bgx_move *move)
{
    struct shift *shift = (struct shift *)move;
    bgemix_parameters_free(shift->parameters);
    bgx_selection_release(&shift->selection);
    free(shift->sums.scatter);
    free(shift->order);
    free(shift->precisions);
    free(shift->drawn);
    free(shift->latent);
}

static const struct bgx_move_type type = {
    .tag = "shft",
    .counted = {"toggle category"},
    .size = sizeof(struct shift),
    .reads_network = true,
    .init = init,
    .release = release,
};

const struct bgx_action bgx_redraw_shifts = {&type, redraw};
