#include "state/membership.h"

#include "base/memory.h"

#include <string.h>

bgemix_status bgx_membership_init(struct bgx_membership *membership, int32_t rows)
{
    *membership = (struct bgx_membership){.rows = rows};
    TRY(ALLOCATE(membership->component, rows));
    TRY(ALLOCATE(membership->members, rows));
    return ALLOCATE(membership->position, rows);
}

void bgx_membership_release(struct bgx_membership *membership)
{
    free(membership->component);
    free(membership->members);
    free(membership->position);
    free(membership->start);
}

bgemix_status bgx_membership_reserve(struct bgx_membership *membership, int32_t components)
{
    return RESERVE(membership->start, membership->start_capacity, components + 2);
}

void bgx_membership_set(struct bgx_membership *membership, const int32_t *allocation,
                        int32_t components)
{
    /* A counting sort, in which start[k + 1] runs from the start of component k to its end. */
    int32_t *start = membership->start, rows = membership->rows;
    memmove(membership->component, allocation, (size_t)rows * sizeof *allocation);
    memset(start, 0, (size_t)(components + 2) * sizeof *start);
    for (int32_t row = 0; row < rows; row++)
        start[allocation[row] + 2]++;
    for (int32_t k = 2; k < components + 2; k++)
        start[k] += start[k - 1];
    for (int32_t row = 0; row < rows; row++) {
        membership->position[row] = start[allocation[row] + 1]++;
        membership->members[membership->position[row]] = row;
    }
}

void bgx_membership_assign(struct bgx_membership *membership, const struct bgx_membership *source,
                           int32_t components)
{
    size_t row_bytes = (size_t)source->rows * sizeof(int32_t);
    memcpy(membership->component, source->component, row_bytes);
    memcpy(membership->members, source->members, row_bytes);
    memcpy(membership->position, source->position, row_bytes);
    memcpy(membership->start, source->start, (size_t)(components + 2) * sizeof(int32_t));
}

void bgx_membership_open(struct bgx_membership *membership, int32_t components)
{
    membership->start[components + 2] = membership->rows;
}

static void swap_into(struct bgx_membership *membership, int32_t row, int32_t position)
{
    int32_t other = membership->members[position];
    membership->position[other] = membership->position[row];
    membership->members[membership->position[row]] = other;
    membership->position[row] = position;
    membership->members[position] = row;
}

/* The row crosses each boundary between its old component and its new one by a single swap. */
void bgx_membership_move(struct bgx_membership *membership, int32_t row, int32_t component)
{
    for (int32_t k = membership->component[row]; k < component; k++)
        swap_into(membership, row, --membership->start[k + 1]);
    for (int32_t k = membership->component[row]; k > component; k--)
        swap_into(membership, row, membership->start[k]++);
    membership->component[row] = component;
}

void bgx_membership_close(struct bgx_membership *membership, int32_t empty, int32_t components)
{
    while (membership->start[components - 1] < membership->rows)
        bgx_membership_move(membership, membership->members[membership->start[components - 1]],
                            empty);
}

void bgx_membership_put_order(struct bgx_buffer *out, const struct bgx_membership *membership)
{
    bgx_put_array(out, membership->members, membership->rows, sizeof(int32_t));
}

void bgx_membership_get_order(struct bgx_input *in, struct bgx_membership *membership,
                              int32_t components)
{
    bgx_get_array(in, membership->members, membership->rows, sizeof(int32_t));
    for (int32_t row = 0; row < membership->rows; row++)
        membership->position[row] = -1;
    for (int32_t k = 0; k < components; k++) {
        for (int32_t at = membership->start[k]; at < membership->start[k + 1]; at++) {
            int32_t row = membership->members[at];
            bool fits = row >= 0 && row < membership->rows && membership->component[row] == k &&
                        membership->position[row] < 0;
            if (!bgx_get_check(in, fits, "its rows do not fit its allocation"))
                return;
            membership->position[row] = at;
        }
    }
}

bgemix_status bgx_compact_allocation(const int32_t *allocation, int32_t rows, int32_t **compact,
                                     int32_t *components)
{
    int32_t largest = 0;
    for (int32_t row = 0; row < rows; row++) {
        if (allocation[row] < 0 || allocation[row] >= rows)
            return BGX_FAIL(
                BGEMIX_ERROR_ARGUMENT,
                "the component of row %d, %d, is out of range: it must be at least 0 and below %d",
                row, allocation[row], rows);
        largest = MAX(largest, allocation[row]);
    }
    TRY(ALLOCATE(*compact, (int64_t)rows + largest + 1));
    int32_t *number = *compact + rows;
    for (int32_t row = 0; row < rows; row++)
        number[allocation[row]] = 1;
    *components = 0;
    for (int32_t k = 0; k <= largest; k++)
        number[k] = number[k] ? (*components)++ : -1;
    for (int32_t row = 0; row < rows; row++)
        (*compact)[row] = number[allocation[row]];
    return BGEMIX_OK;
}
