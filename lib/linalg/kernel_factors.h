/* Kernels that factorize a family, and score it and its neighbours. */
#ifndef BGX_LINALG_KERNEL_FACTORS_H
#define BGX_LINALG_KERNEL_FACTORS_H

#include "linalg/vector.h"

#include <string.h>

/* Toggling a candidate multiplies the determinants of the parents and of the whole family by two
 * numbers that one forward substitution gives. To add it, solve for its column c of T: they are the
 * Schur complements T[j,j] - c' T^-1 c. To remove it, solve for its unit vector: they are the
 * diagonal entries of T^-1. */

INLINE const vector *lane_factor(const struct bgx_factor *factor, int32_t lane)
{
    return (const vector *)(factor->values + bgx_lane_at(lane, factor->pitch, 0));
}

INLINE vector lane_entry(const struct bgx_stack *stack, int32_t lane, int32_t i, int32_t j)
{
    return load(stack->entries + bgx_lane_at(lane, bgx_triangle(stack->n), bgx_packed_at(i, j)));
}

/* The sum of those lanes of x, from `lane` on, that hold a matrix. */
INLINE double lane_total(const struct bgx_stack *stack, int32_t lane, vector x)
{
    return total(WHERE(counting(lane) < (double)stack->count, x, splat(0)));
}

/* From so many members, the dot products of one matrix's factor are worth taking in vectors. */
enum {
    LONG_ROW = 2 * WIDTH + 4
};

/* `from`, less the dot product of two rows, which need not be aligned. */
INLINE double less_product(double from, const double *a, const double *b, int32_t length)
{
    int32_t at = 0;
    if (length >= LONG_ROW) {
        vector sum = splat(0), x, y;
        /* The last few of `b` have only just been written, and would stall a wider load. */
        for (; at + WIDTH + 2 <= length; at += WIDTH) {
            memcpy(&x, a + at, sizeof x);
            memcpy(&y, b + at, sizeof y);
            sum += x * y;
        }
        from -= total(sum);
    }
    for (; at < length; at++)
        from -= a[at] * b[at];
    return from;
}

INLINE void factorize_one(const struct bgx_stack *stack, const struct bgx_factor *factor,
                          int32_t first, int32_t size, double *restrict solved)
{
    const int32_t *members = factor->members;
    UNROLLED(4)
    for (int32_t r = first; r < size; r++) {
        const double *source = stack->entries + (int64_t)members[r] * bgx_padded(stack->n);
        double *row = factor->values + bgx_triangle(r), pivot = source[members[r]];
        const double *above = factor->values;
        UNROLLED(4)
        for (int32_t c = 0; c < r; above += ++c) {
            double y = less_product(source[members[c]], above, solved, c);
            solved[c] = y;
            row[c] = y * above[c];
            pivot -= row[c] * y;
        }
        row[r] = 1 / pivot;
    }
}

INLINE void factorize_lanes(const struct bgx_stack *stack, const struct bgx_factor *factor,
                            int32_t first, int32_t size, vector *restrict solved)
{
    const int32_t *members = factor->members;
    /* One lane more than there are matrices: that of a new component. */
    for (int32_t lane = 0; lane <= stack->count; lane += WIDTH) {
        vector *values = (vector *)lane_factor(factor, lane);
        UNROLLED(4)
        for (int32_t r = first; r < size; r++) {
            vector *row = values + bgx_triangle(r) * STEP;
            vector pivot = lane_entry(stack, lane, members[r], members[r]);
            const vector *above = values;
            UNROLLED(4)
            for (int32_t c = 0; c < r; above += ++c * STEP) {
                vector y = lane_entry(stack, lane, members[r], members[c]);
                for (int32_t e = 0; e < c; e++)
                    y -= above[e * STEP] * solved[e];
                solved[c] = y;
                row[c * STEP] = y * above[c * STEP];
                pivot -= row[c * STEP] * y;
            }
            row[r * STEP] = 1 / pivot;
        }
    }
}

INLINE void factorize_small(const struct bgx_stack *stack, const struct bgx_factor *factor,
                            int32_t size)
{
    vector solved[4];
    double solved_one[4];
    if (stack->in_lanes)
        factorize_lanes(stack, factor, 0, size, solved);
    else
        factorize_one(stack, factor, 0, size, solved_one);
}

KERNEL void factorize(const struct bgx_stack *stack, const struct bgx_factor *factor, int32_t first,
                      double *work)
{
    if (factor->size == 1)
        factorize_small(stack, factor, 1);
    else if (factor->size == 2)
        factorize_small(stack, factor, 2);
    else if (factor->size == 3)
        factorize_small(stack, factor, 3);
    else if (factor->size == 4)
        factorize_small(stack, factor, 4);
    else if (stack->in_lanes)
        factorize_lanes(stack, factor, first, factor->size, (vector *)work);
    else
        factorize_one(stack, factor, first, factor->size, work);
}

/* Without row and column i, the later rows of L D L' gain the rank-one term D[i] l l', where l is
 * column i of L. That update is made row by row,
 * and each row moves up into the place of the one before. `type` is a double or a vector of lanes,
 * and an entry is `step` of them from the next. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in them */
#define REMOVE_MEMBER(type, values, step, size, position, work)                                    \
    do {                                                                                           \
        type *solved = (work), *gain = solved + (size);                                            \
        type weight = 1 / (values)[(bgx_triangle((position) + 1) - 1) * (step)];                   \
        for (int32_t r = (position) + 1; r < (size); r++) {                                        \
            const type *row = (values) + bgx_triangle(r) * (step);                                 \
            type *moved = (values) + bgx_triangle(r - 1) * (step), y = row[(position) * (step)];   \
            for (int32_t c = 0; c < (position); c++)                                               \
                moved[c * (step)] = row[c * (step)];                                               \
            for (int32_t c = (position) + 1; c < r; c++) {                                         \
                y -= solved[c] * row[c * (step)];                                                  \
                moved[(c - 1) * (step)] = row[c * (step)] + gain[c] * y;                           \
            }                                                                                      \
            type pivot = 1 / row[r * (step)], inverse = 1 / (pivot + weight * y * y);              \
            moved[(r - 1) * (step)] = inverse;                                                     \
            solved[r] = y;                                                                         \
            gain[r] = y * weight * inverse;                                                        \
            weight *= pivot * inverse;                                                             \
        }                                                                                          \
    } while (0)
/* NOLINTEND(bugprone-macro-parentheses) */

KERNEL void remove_member(const struct bgx_stack *stack, const struct bgx_factor *factor,
                          int32_t position, double *work)
{
    if (!stack->in_lanes)
        REMOVE_MEMBER(double, factor->values, 1, factor->size, position, work);
    for (int32_t lane = 0; stack->in_lanes && lane <= stack->count; lane += WIDTH)
        REMOVE_MEMBER(vector, (vector *)lane_factor(factor, lane), STEP, factor->size, position,
                      (vector *)work);
}

KERNEL double penalty(const struct bgx_stack *stack, const struct bgx_factor *factor,
                      bool conditional)
{
    int32_t size = factor->size;
    int64_t last = bgx_triangle(size) - 1;
    if (!stack->in_lanes) {
        double product = 1, log_before = 0, power = stack->degrees[0] + size;
        for (int32_t r = 1; r < size; r++) {
            product *= factor->values[bgx_triangle(r) - 1];
            if (r % 4 == 0 || r == size - 1) {
                log_before += log(product);
                product = 1;
            }
        }
        return -(power * log(factor->values[last]) + (conditional ? 1 : power) * log_before) / 2;
    }
    double sum = 0;
    for (int32_t lane = 0; lane < stack->count; lane += WIDTH) {
        const vector *values = lane_factor(factor, lane);
        struct product before = product_start();
        for (int32_t r = 1; r < size; r++) {
            before.mantissa *= values[(bgx_triangle(r) - 1) * STEP];
            if (r % 4 == 0)
                product_normalize(&before);
        }
        vector power = load(stack->degrees + lane) + size;
        sum += lane_total(stack, lane,
                          power * vector_log(values[last * STEP]) +
                              (conditional ? splat(1) : power) * product_log(before));
    }
    return -sum / 2;
}

/* From the quadratic forms over the parents and over the whole family; `sign` is 1 to add and -1
 * to remove. */
INLINE vector toggle_change(vector sign, vector diagonal, vector parents_form, vector family_form,
                            vector inverse_pivot, vector power)
{
    vector_bits adding = (vector_bits)(sign > 0.0);
    vector parents = blend(adding, diagonal - parents_form, parents_form);
    vector family = blend(adding, diagonal - family_form, family_form);
    vector pivot_power = blend(adding, 1 / inverse_pivot, inverse_pivot);
    return ((power + sign) * vector_log(family / parents) + vector_log(parents * pivot_power)) / 2;
}

INLINE double toggle_one(const struct bgx_stack *stack, const struct bgx_factor *factor,
                         int32_t candidate, int32_t position, double *restrict solved)
{
    const double *column = stack->entries + (int64_t)candidate * bgx_padded(stack->n);
    bool adding = position < 0;
    int32_t size = factor->size, first = adding ? 0 : position;
    double parents = 0, family = 0;
    for (int32_t r = first; r < size; r++) {
        const double *row = factor->values + bgx_triangle(r);
        double y = adding ? column[factor->members[r]] : r == position;
        for (int32_t c = first; c < r; c++)
            y -= row[c] * solved[c];
        solved[r] = y;
        parents = family;
        family += y * y * row[r];
    }
    double inverse_pivot = factor->values[bgx_triangle(size) - 1], power = stack->degrees[0] + size;
    if (!adding)
        return ((power - 1) * log(family / parents) + log(parents * inverse_pivot)) / 2;
    parents = column[candidate] - parents;
    return ((power + 1) * log((column[candidate] - family) / parents) +
            log(parents / inverse_pivot)) /
           2;
}

KERNEL double toggle(const struct bgx_stack *stack, const struct bgx_factor *factor,
                     int32_t candidate, int32_t position, double *work)
{
    if (!stack->in_lanes)
        return toggle_one(stack, factor, candidate, position, work);
    bool adding = position < 0;
    int32_t size = factor->size, first = adding ? 0 : position;
    vector *restrict solved = (vector *)work;
    double sum = 0;
    for (int32_t lane = 0; lane < stack->count; lane += WIDTH) {
        const vector *values = lane_factor(factor, lane);
        vector parents = splat(0), family = splat(0);
        for (int32_t r = first; r < size; r++) {
            const vector *row = values + bgx_triangle(r) * STEP;
            vector y = adding ? lane_entry(stack, lane, candidate, factor->members[r])
                              : splat(r == position);
            for (int32_t c = first; c < r; c++)
                y -= row[c * STEP] * solved[c];
            solved[r] = y;
            parents = family;
            family += y * y * row[r * STEP];
        }
        vector change = toggle_change(
            splat(adding ? 1 : -1), lane_entry(stack, lane, candidate, candidate), parents, family,
            values[(bgx_triangle(size) - 1) * STEP], load(stack->degrees + lane) + size);
        sum += lane_total(stack, lane, change);
    }
    return sum;
}

KERNEL void toggle_block(const struct bgx_stack *stack, const struct bgx_factor *factor,
                         int32_t first, double *changes, double *work)
{
    int32_t size = factor->size, n = stack->n;
    int64_t stride = bgx_padded(n);
    vector *restrict solved = (vector *)work;
    for (int32_t from = first; from < first + BGX_LANES && from < n; from += WIDTH) {
        vector candidates = counting(from), diagonal = splat(1), sign = splat(1);
        UNROLLED(4)
        for (int32_t j = 0; j < WIDTH; j++)
            diagonal[j] = stack->entries[(from + j < n ? from + j : 0) * (stride + 1)];
        for (int32_t r = 0; r < size - 1; r++)
            sign = WHERE(candidates == (double)factor->members[r], splat(-1), sign);

        vector parents = splat(0), family = splat(0);
        const double *row = factor->values;
        for (int32_t r = 0; r < size; row += ++r) {
            int32_t member = factor->members[r];
            vector unit = WHERE(candidates == (double)member, splat(1), splat(0));
            vector y = WHERE(sign > 0.0, load(stack->entries + member * stride + from), unit);
            for (int32_t c = 0; c < r; c++)
                y -= row[c] * solved[c];
            solved[r] = y;
            parents = family;
            family += y * y * row[r];
        }
        *(vector *)(changes + from - first) = toggle_change(
            sign, diagonal, parents, family, splat(row[-1]), splat(stack->degrees[0] + size));
    }
}

#endif
