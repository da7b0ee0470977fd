/* Saves a scorer's state. The statistics go too, although the allocation implies them, because
 * their last bits depend on the moves that led there. */
#include "base/memory.h"
#include "score/scorer_impl.h"

#include <math.h>

static void put_statistics(struct bgx_buffer *out, const struct bgx_statistics *statistics)
{
    for (int32_t k = 0; k < statistics->components; k++)
        for (int32_t i = 0; i < statistics->n; i++)
            bgx_put_real(out, *bgx_mean(statistics, k, i));
    for (int32_t group = 0; group < statistics->posterior.count; group++)
        for (int32_t i = 0; i < statistics->n; i++)
            for (int32_t j = 0; j <= i; j++)
                bgx_put_real(out, *bgx_stack_entry(&statistics->posterior, group, i, j));
}

/* Replaces a value that was just computed by its saved form, which may differ only by rounding. */
static void get_rounded(struct bgx_input *in, double *value, double scale)
{
    double saved = bgx_get_real(in);
    if (bgx_get_check(in, fabs(saved - *value) <= 1e-3 * scale,
                      "its statistics do not fit its allocation"))
        *value = saved;
}

static void get_statistics(struct bgx_input *in, struct bgx_statistics *statistics)
{
    struct bgx_stack *stack = &statistics->posterior;
    for (int32_t k = 0; k < statistics->components; k++)
        for (int32_t i = 0; i < statistics->n; i++)
            get_rounded(in, bgx_mean(statistics, k, i),
                        sqrt(*bgx_stack_entry(stack, bgx_group_of(statistics, k), i, i)));
    for (int32_t group = 0; group < stack->count; group++) {
        for (int32_t i = 0; i < statistics->n; i++) {
            for (int32_t j = 0; j <= i; j++) {
                double *entry = bgx_stack_entry(stack, group, i, j);
                get_rounded(in, entry,
                            sqrt(*bgx_stack_entry(stack, group, i, i) *
                                 *bgx_stack_entry(stack, group, j, j)));
                bgx_stack_set(stack, group, i, j, *entry);
            }
        }
    }
    statistics->version++;
}

void bgx_scorer_put_state(struct bgx_buffer *out, const bgemix_scorer *scorer)
{
    bgx_put_array(out, scorer->allocation, scorer->rows, sizeof(int32_t));
    for (int64_t i = 0; i < scorer->dataset->missing_count; i++)
        bgx_put_real(out, scorer->completed[scorer->dataset->missing[i]]);
    bgx_put_array(out, scorer->members, scorer->rows, sizeof(int32_t));
    bgx_put_integer(out, scorer->updates);
    put_statistics(out, &scorer->statistics);
}

static void get_members(struct bgx_input *in, bgemix_scorer *scorer)
{
    bgx_get_array(in, scorer->members, scorer->rows, sizeof(int32_t));
    for (int32_t row = 0; row < scorer->rows; row++)
        scorer->position[row] = -1;
    for (int32_t k = 0; k < scorer->statistics.components; k++) {
        for (int32_t at = scorer->start[k]; at < scorer->start[k + 1]; at++) {
            int32_t row = scorer->members[at];
            bool fits = row >= 0 && row < scorer->rows && scorer->allocation[row] == k &&
                        scorer->position[row] < 0;
            if (!bgx_get_check(in, fits, "its rows do not fit its allocation"))
                return;
            scorer->position[row] = at;
        }
    }
}

bgemix_status bgx_scorer_get_state(struct bgx_input *in, bgemix_scorer *scorer)
{
    int32_t *allocation = bgx_get_new_array(in, scorer->rows, sizeof *allocation);
    for (int64_t i = 0; i < scorer->dataset->missing_count; i++)
        scorer->completed[scorer->dataset->missing[i]] = bgx_get_real(in);
    bgemix_status status =
        in->status == BGEMIX_OK ? bgx_scorer_set_state(scorer, allocation, NULL) : in->status;
    free(allocation);
    if (status == BGEMIX_ERROR_MEMORY)
        return status;
    if (bgx_get_check(in, status == BGEMIX_OK, "its allocation is not valid")) {
        get_members(in, scorer);
        scorer->updates = bgx_get_integer(in, 0, INT64_MAX / 2);
        get_statistics(in, &scorer->statistics);
    }
    return in->status;
}
