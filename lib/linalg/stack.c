#include "linalg/stack.h"

#include "base/memory.h"

#include <string.h>

static int64_t entries_length(const struct bgx_stack *stack, int32_t capacity)
{
    int64_t side = bgx_padded(stack->n);
    return stack->in_lanes ? capacity * bgx_triangle(stack->n) : side * side;
}

struct bgx_stack bgx_stack_empty(int32_t n, bool several)
{
    return (struct bgx_stack){.n = n, .in_lanes = several};
}

bgemix_status bgx_grow_lanes(double **array, int64_t kept, int64_t length)
{
    double *grown = bgx_allocate_aligned(length, sizeof *grown);
    if (!grown)
        return BGEMIX_ERROR_MEMORY;
    if (*array)
        memcpy(grown, *array, (size_t)kept * sizeof *grown);
    free(*array);
    *array = grown;
    return BGEMIX_OK;
}

bgemix_status bgx_stack_grow(struct bgx_stack *stack, int32_t kept, int32_t capacity)
{
    TRY(bgx_grow_lanes(&stack->entries, entries_length(stack, kept),
                       entries_length(stack, capacity)));
    return bgx_grow_lanes(&stack->degrees, kept, bgx_padded(capacity));
}

void bgx_stack_release(struct bgx_stack *stack)
{
    free(stack->entries);
    free(stack->degrees);
}

void bgx_stack_copy(struct bgx_stack *stack, int32_t to, const struct bgx_stack *source,
                    int32_t from)
{
    double *target = bgx_stack_entry(stack, to, 0, 0);
    const double *entries = bgx_stack_entry(source, from, 0, 0);
    if (!stack->in_lanes) {
        memcpy(target, entries, (size_t)entries_length(stack, 1) * sizeof *target);
        return;
    }
    for (int64_t at = 0; at < bgx_triangle(stack->n) * BGX_LANES; at += BGX_LANES)
        target[at] = entries[at];
}

void bgx_stack_set_scalar(struct bgx_stack *stack, int32_t matrix, double scale)
{
    double *entries = bgx_stack_entry(stack, matrix, 0, 0);
    if (!stack->in_lanes)
        memset(entries, 0, (size_t)entries_length(stack, 1) * sizeof *entries);
    for (int64_t at = 0; stack->in_lanes && at < bgx_triangle(stack->n); at++)
        entries[at * BGX_LANES] = 0;
    for (int32_t i = 0; i < stack->n; i++)
        *bgx_stack_entry(stack, matrix, i, i) = scale;
}

void bgx_stack_absorb(struct bgx_stack *stack, int32_t matrix, double *addend)
{
    int64_t stride = bgx_padded(stack->n);
    for (int32_t i = 0; i < stack->n; i++, addend += stride) {
        double *row = bgx_stack_entry(stack, matrix, i, 0);
        if (stack->in_lanes) {
            for (int64_t j = 0; j <= i; j++)
                row[j * BGX_LANES] += addend[j];
        } else {
            for (int64_t j = 0; j <= i; j++)
                stack->entries[j * stride + i] = row[j] += addend[j];
        }
        memset(addend, 0, (size_t)bgx_padded(i + 1) * sizeof *addend);
    }
}

void bgx_factor_copy(const struct bgx_stack *stack, const struct bgx_factor *factor,
                     const struct bgx_factor *source)
{
    size_t bytes = (size_t)bgx_triangle(source->size) * sizeof(double);
    if (!stack->in_lanes)
        memcpy(factor->values, source->values, bytes);
    for (int32_t lane = 0; stack->in_lanes && lane <= stack->count; lane += BGX_LANES)
        memcpy(factor->values + bgx_lane_at(lane, factor->pitch, 0),
               source->values + bgx_lane_at(lane, source->pitch, 0), bytes * BGX_LANES);
}
