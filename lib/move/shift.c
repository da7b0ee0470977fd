/* Redraws which categories shift which variables, and by how much; see shift_draft.h. In a block,
 * each category's edge to each variable gets a Gibbs step with all the block's shifts integrated
 * out, and those are drawn last. */
#include "base/memory.h"
#include "model/quantity.h"
#include "move/actions.h"
#include "move/shift_draft.h"

#include <string.h>

/* Its selection is of a block's shifts, variable by variable. */
struct shift {
    struct bgx_shift_draft draft;
    double *precisions; /* a row of W */
};

int32_t bgx_shift_block_variables(const bgemix_dataset *dataset)
{
    return MIN(dataset->variables, MAX(BGX_SHIFT_BLOCK / dataset->contrasts, 1));
}

/* Adds one group's part of the rows of M and u that belong to the block's variable `v`. */
static void add_group(const struct shift *shift, int32_t group, const int32_t *block, int32_t count,
                      int32_t v)
{
    const struct bgx_contrast_sums *sums = &shift->draft.sums;
    int32_t d = (int32_t)sums->contrasts;
    bgx_precision_row(shift->draft.parameters, group, block[v], shift->precisions);
    for (int32_t a = 0; a < d; a++) {
        double *row = bgx_selection_row(&shift->draft.selection, v * d + a);
        const double *scatter = bgx_contrast_scatter(sums, group, a),
                     *cross = bgx_contrast_cross(sums, group, a);
        for (int32_t other = 0; other < count; other++)
            for (int32_t b = 0; shift->precisions[block[other]] != 0 && b < d; b++)
                row[other * d + b] += shift->precisions[block[other]] * scatter[b];
        for (int64_t j = 0; j < sums->n; j++)
            row[shift->draft.selection.size] += shift->precisions[j] * cross[j];
    }
}

/* The residuals are without the block's present shifts, which are therefore added back into u. */
static void pose_block(struct bgx_shift_draft *draft, const int32_t *block, int32_t count)
{
    struct bgx_selection *selection = &draft->selection;
    int32_t d = (int32_t)draft->sums.contrasts, size = selection->size = count * d;
    memset(selection->matrix, 0, (size_t)size * (size_t)(size + 1) * sizeof(double));
    for (int32_t v = 0; v < count; v++)
        for (int32_t group = 0; group < draft->sums.groups; group++)
            add_group((struct shift *)draft, group, block, count, v);
    for (int32_t i = 0; i < size; i++)
        draft->drawn[i] = draft->shifts[i % d * draft->sums.n + block[i / d]];
    double prior_precision = exp(-draft->log_variance);
    for (int32_t i = 0; i < size; i++) {
        double *row = bgx_selection_row(selection, i);
        for (int32_t j = 0; j < size; j++)
            row[size] += row[j] * draft->drawn[j];
        row[i] += prior_precision;
    }
    bgx_selection_begin(selection);
}

/* Leaves the block as it is if rounding defeats it, as it can where categories are confounded and
 * the variance is vast. */
static bgemix_status redraw_block(struct bgx_shift_draft *draft, struct bgx_step *step,
                                  const int32_t *block, int32_t count)
{
    const bgemix_dataset *dataset = step->state->problem->dataset;
    int32_t d = dataset->contrasts;
    uint32_t acting[BGX_SHIFT_BLOCK];
    bool sound = true;
    pose_block(draft, block, count);
    for (int32_t v = 0; v < count; v++) {
        acting[v] = (uint32_t)draft->acting[block[v]];
        for (uint32_t rest = acting[v]; rest && sound; rest &= rest - 1) {
            const struct bgx_category *category = &dataset->category[__builtin_ctz(rest)];
            sound = bgx_selection_toggle(&draft->selection, v * d + category->first_contrast,
                                         category->levels - 1);
        }
    }
    for (int32_t v = 0; v < count; v++)
        for (int32_t k = 0; k < dataset->categories && sound; k++)
            sound = bgx_redraw_shift_edge(draft, step, v * d + dataset->category[k].first_contrast,
                                          block[v], k, &acting[v]);
    if (!sound || !bgx_selection_draw(&draft->selection, step->random, draft->drawn))
        return BGEMIX_OK;

    for (int32_t i = 0; i < count * d; i++)
        bgx_draft_set_shift(draft, i % d, block[i / d], draft->drawn[i]);
    for (int32_t v = 0; v < count; v++)
        draft->acting[block[v]] = acting[v];
    return BGEMIX_OK;
}

static bgemix_status redraw(struct bgx_move *move, struct bgx_step *step)
{
    return bgx_shift_pass((struct bgx_shift_draft *)move, step,
                          bgx_shift_block_variables(step->state->problem->dataset), redraw_block);
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct shift *shift = (struct shift *)move;
    const bgemix_dataset *dataset = state->problem->dataset;
    TRY(ALLOCATE(shift->precisions, state->n));
    return bgx_shift_draft_init(&shift->draft, state,
                                bgx_shift_block_variables(dataset) * dataset->contrasts);
}

static void release(struct bgx_move *move)
{
    struct shift *shift = (struct shift *)move;
    bgx_shift_draft_release(&shift->draft);
    free(shift->precisions);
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
