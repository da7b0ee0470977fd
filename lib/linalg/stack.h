/* Symmetric matrices laid out for the kernels, and the factors of their submatrices. */
#ifndef BGX_LINALG_STACK_H
#define BGX_LINALG_STACK_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

/* Values that differ by component sit side by side in blocks of this many lanes. */
enum {
    BGX_LANES = 8
};

static inline int32_t bgx_padded(int32_t count)
{
    return (count + BGX_LANES - 1) & -BGX_LANES;
}

/* Where item `index` of `lane` is, in an array with `length` items a lane. */
static inline int64_t bgx_lane_at(int32_t lane, int64_t length, int64_t index)
{
    return (lane & -BGX_LANES) * length + index * BGX_LANES + (lane & (BGX_LANES - 1));
}

/* Replaces an aligned array by one of `length`, which starts with `kept` of its entries. */
bgemix_status bgx_grow_lanes(double **array, int64_t kept, int64_t length);

/* The entries in the first `rows` rows of a lower triangle. */
static inline int64_t bgx_triangle(int64_t rows)
{
    return rows * (rows + 1) >> 1;
}

static inline int64_t bgx_packed_at(int32_t i, int32_t j)
{
    return i > j ? bgx_triangle(i) + j : bgx_triangle(j) + i;
}

/* Either one n x n matrix, whole and with padded rows, so that a vector spans variables; or several
 * lower triangles in lanes, so that a vector spans matrices. Spare lanes are positive definite too.
 */
struct bgx_stack {
    int32_t n, count;
    bool in_lanes;
    double *entries;
    double *degrees; /* a subset of l variables enters the score as det^(-(degrees + l) / 2) */
};

static inline double *bgx_stack_entry(const struct bgx_stack *stack, int32_t matrix, int32_t i,
                                      int32_t j)
{
    if (stack->in_lanes)
        return stack->entries + bgx_lane_at(matrix, bgx_triangle(stack->n), bgx_packed_at(i, j));
    return stack->entries + (int64_t)i * bgx_padded(stack->n) + j;
}

static inline void bgx_stack_set(struct bgx_stack *stack, int32_t matrix, int32_t i, int32_t j,
                                 double value)
{
    *bgx_stack_entry(stack, matrix, i, j) = *bgx_stack_entry(stack, matrix, j, i) = value;
}

/* The stack's one matrix, for the kernels that take padded rows; NULL if it is in lanes. */
static inline double *bgx_stack_whole(const struct bgx_stack *stack)
{
    return stack->in_lanes ? NULL : stack->entries;
}

/* A stack for one n x n matrix or for several, with room for none yet. */
struct bgx_stack bgx_stack_empty(int32_t n, bool several);
void bgx_stack_release(struct bgx_stack *stack);

/* Makes room for one matrix, or for whole blocks of several, keeping the first `kept`. */
bgemix_status bgx_stack_grow(struct bgx_stack *stack, int32_t kept, int32_t capacity);

/* Copies the entries of one matrix between stacks of one kind. */
void bgx_stack_copy(struct bgx_stack *stack, int32_t to, const struct bgx_stack *source,
                    int32_t from);

/* Sets one matrix to `scale` times the identity. */
void bgx_stack_set_scalar(struct bgx_stack *stack, int32_t matrix, double scale);

/* Adds a symmetric matrix, given by the lower triangle of padded rows, which is left zero. */
void bgx_stack_absorb(struct bgx_stack *stack, int32_t matrix, double *addend);

/* L D L' of the submatrix on `members`, for each matrix of a stack and laid out as it is. Row r
 * holds r entries of the unit triangle L and then 1 / D[r]. A family lists its parents and then its
 * node, so the factor of the parents alone is all rows but the last. */
struct bgx_factor {
    int32_t size;
    int64_t pitch; /* the items that each lane of `values` has room for */
    const int32_t *members;
    double *values;
};

/* The length of `values`, for a stack with room for `capacity` components. */
static inline int64_t bgx_factor_length(const struct bgx_stack *stack, int64_t pitch,
                                        int32_t capacity)
{
    return stack->in_lanes ? pitch * capacity : pitch;
}

/* Copies the `size` rows of a factor to one with another pitch. */
void bgx_factor_copy(const struct bgx_stack *stack, const struct bgx_factor *factor,
                     const struct bgx_factor *source);

static inline double bgx_factor_entry(const struct bgx_stack *stack,
                                      const struct bgx_factor *factor, int32_t matrix, int32_t row,
                                      int32_t column)
{
    int64_t index = bgx_triangle(row) + column;
    return factor->values[stack->in_lanes ? bgx_lane_at(matrix, factor->pitch, index) : index];
}

#endif
