/* Symmetric matrices laid out for the kernels, and the factors of their submatrices. */
#ifndef BGX_LINALG_STACK_H
#define BGX_LINALG_STACK_H

#include <stdbool.h>
#include <stdint.h>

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

/* L D L' of the submatrix on `members`, for each matrix of a stack and laid out as it is. Row r
 * holds r entries of the unit triangle L and then 1 / D[r]. A family lists its parents and then its
 * node, so the factor of the parents alone is all rows but the last. */
struct bgx_factor {
    int32_t size;
    int64_t pitch; /* the items that each lane of `values` has room for */
    const int32_t *members;
    double *values;
};

static inline double bgx_factor_entry(const struct bgx_stack *stack,
                                      const struct bgx_factor *factor, int32_t matrix, int32_t row,
                                      int32_t column)
{
    int64_t index = bgx_triangle(row) + column;
    return factor->values[stack->in_lanes ? bgx_lane_at(matrix, factor->pitch, index) : index];
}

#endif
