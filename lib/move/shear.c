/* Redraws a category's edge to one variable, and carries its shifts of the others along.
 *
 * Variables that are highly correlated have shifts that are too: no one of them can be dropped
 * while the rest stay. So the category's shifts are written as G + b v', where b are those of the
 * one variable, and v is 1 there and elsewhere the regression of the other shifts on b. That shear
 * keeps volumes, and v does not depend on b or on the edge. Given G and what shift_draft.h draws, b
 * is Gaussian, so the edge gets a Gibbs step with b integrated out, and then b is drawn. */
#include "base/memory.h"
#include "model/quantity.h"
#include "move/actions.h"
#include "move/shift_draft.h"

#include <string.h>

/* Its selection is b. */
struct shear {
    struct bgx_shift_draft draft;
    const int32_t *block;
    int32_t count;
    double *precisions; /* for each group, the block's rows of W */
    int64_t capacity;
    struct bgx_selection guide; /* W on the block, over all rows, swept where the category acts */
    double direction[BGX_SHIFT_BLOCK]; /* v */
    double *pull;                      /* W v */
};

static double *precision_row(const struct shear *shear, int64_t group, int32_t place)
{
    return shear->precisions + (group * shear->count + place) * shear->draft.sums.n;
}

static bool acts(const struct shear *shear, int32_t k, int32_t place)
{
    return (uint32_t)shear->draft.acting[shear->block[place]] >> k & 1;
}

static bool begin_guide(struct shear *shear, const struct bgx_state *state, int32_t k)
{
    struct bgx_selection *guide = &shear->guide;
    guide->size = shear->count;
    memset(guide->matrix, 0, (size_t)guide->size * (size_t)(guide->size + 1) * sizeof(double));
    for (int32_t group = 0; group < shear->draft.sums.groups; group++)
        for (int32_t a = 0; a < shear->count; a++)
            for (int32_t b = 0; b < shear->count; b++)
                bgx_selection_row(guide, a)[b] +=
                    state->statistics.size[group] * precision_row(shear, group, a)[shear->block[b]];
    bgx_selection_begin(guide);
    bool sound = true;
    for (int32_t place = 0; place < shear->count && sound; place++)
        sound = !acts(shear, k, place) || bgx_selection_toggle(guide, place, 1);
    return sound;
}

/* Adds one group's part of M, and of u for a change in b. */
static void add_group(struct shear *shear, int32_t group, int32_t first)
{
    const struct bgx_contrast_sums *sums = &shear->draft.sums;
    const struct bgx_selection *selection = &shear->draft.selection;
    double stiffness = 0;
    memset(shear->pull, 0, (size_t)sums->n * sizeof *shear->pull);
    for (int32_t place = 0; place < shear->count; place++)
        for (int64_t j = 0; shear->direction[place] != 0 && j < sums->n; j++)
            shear->pull[j] += shear->direction[place] * precision_row(shear, group, place)[j];
    for (int32_t place = 0; place < shear->count; place++)
        stiffness += shear->direction[place] * shear->pull[shear->block[place]];
    for (int32_t a = 0; a < selection->size; a++) {
        double *row = bgx_selection_row(selection, a);
        for (int32_t b = 0; b < selection->size; b++)
            row[b] += stiffness * bgx_contrast_scatter(sums, group, first + a)[first + b];
        for (int64_t j = 0; j < sums->n; j++)
            row[selection->size] += bgx_contrast_cross(sums, group, first + a)[j] * shear->pull[j];
    }
}

static double shift_at(const struct shear *shear, int32_t contrast, int32_t place)
{
    return shear->draft.shifts[contrast * shear->draft.sums.n + shear->block[place]];
}

static void pose(struct shear *shear, const struct bgx_category *category, int32_t own)
{
    struct bgx_selection *selection = &shear->draft.selection;
    int32_t size = selection->size = category->levels - 1, first = category->first_contrast;
    double prior_precision = exp(-shear->draft.log_variance), *v = shear->direction;
    for (int32_t place = 0; place < shear->count; place++)
        v[place] = shear->guide.included[place] ? -bgx_selection_row(&shear->guide, place)[own]
                                                : place == own;
    memset(selection->matrix, 0, (size_t)size * (size_t)(size + 1) * sizeof(double));
    for (int32_t group = 0; group < shear->draft.sums.groups; group++)
        add_group(shear, group, first);
    for (int32_t a = 0; a < size; a++) {
        double *row = bgx_selection_row(selection, a);
        for (int32_t place = 0; place < shear->count; place++) {
            row[a] += prior_precision * v[place] * v[place];
            row[size] -= prior_precision * v[place] * shift_at(shear, first + a, place);
        }
        for (int32_t b = 0; b < size; b++)
            row[size] += row[b] * shift_at(shear, first + b, own);
    }
    bgx_selection_begin(selection);
}

/* Leaves the edge as it is if rounding defeats it. */
static void redraw_edge(struct shear *shear, struct bgx_step *step, int32_t k, int32_t own)
{
    struct bgx_shift_draft *draft = &shear->draft;
    const struct bgx_category *category = &step->state->problem->dataset->category[k];
    int32_t node = shear->block[own];
    uint32_t acting = (uint32_t)draft->acting[node];
    pose(shear, category, own);
    if ((acts(shear, k, own) &&
         !bgx_selection_toggle(&draft->selection, 0, category->levels - 1)) ||
        !bgx_redraw_shift_edge(draft, step, 0, node, k, &acting) ||
        !bgx_selection_draw(&draft->selection, step->random, draft->drawn))
        return;
    draft->acting[node] = acting;
    for (int32_t a = 0; a < category->levels - 1; a++) {
        int32_t contrast = category->first_contrast + a;
        double change = draft->drawn[a] - shift_at(shear, contrast, own);
        for (int32_t place = 0; place < shear->count; place++)
            bgx_draft_set_shift(draft, contrast, shear->block[place],
                                place == own ? draft->drawn[a]
                                             : shift_at(shear, contrast, place) +
                                                   change * shear->direction[place]);
    }
}

static bgemix_status redraw_block(struct bgx_shift_draft *draft, struct bgx_step *step,
                                  const int32_t *block, int32_t count)
{
    struct shear *shear = (struct shear *)draft;
    TRY(RESERVE(shear->precisions, shear->capacity, draft->sums.groups * count * draft->sums.n));
    shear->block = block;
    shear->count = count;
    for (int32_t group = 0; group < draft->sums.groups; group++)
        for (int32_t place = 0; place < count; place++)
            bgx_precision_row(draft->parameters, group, block[place],
                              precision_row(shear, group, place));
    for (int32_t k = 0; k < step->state->problem->dataset->categories; k++) {
        bool sound = begin_guide(shear, step->state, k);
        for (int32_t own = 0; own < count && sound; own++) {
            if (acts(shear, k, own) && !bgx_selection_toggle(&shear->guide, own, 1))
                break;
            redraw_edge(shear, step, k, own);
            sound = !acts(shear, k, own) || bgx_selection_toggle(&shear->guide, own, 1);
        }
    }
    return BGEMIX_OK;
}

static bgemix_status redraw(struct bgx_move *move, struct bgx_step *step)
{
    return bgx_shift_pass((struct bgx_shift_draft *)move, step, BGX_SHIFT_BLOCK, redraw_block);
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct shear *shear = (struct shear *)move;
    TRY(ALLOCATE(shear->pull, state->n));
    TRY(bgx_selection_init(&shear->guide, BGX_SHIFT_BLOCK));
    return bgx_shift_draft_init(&shear->draft, state, state->problem->dataset->contrasts);
}

static void release(struct bgx_move *move)
{
    struct shear *shear = (struct shear *)move;
    bgx_shift_draft_release(&shear->draft);
    bgx_selection_release(&shear->guide);
    free(shear->precisions);
    free(shear->pull);
}

static const struct bgx_move_type type = {
    .tag = "sher",
    .counted = {"shear category"},
    .size = sizeof(struct shear),
    .reads_network = true,
    .init = init,
    .release = release,
};

const struct bgx_action bgx_shear_shifts = {&type, redraw};
