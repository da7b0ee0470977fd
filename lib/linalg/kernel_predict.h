/* The kernel that sets one row against every component, writing nothing. */
#ifndef BGX_LINALG_KERNEL_PREDICT_H
#define BGX_LINALG_KERNEL_PREDICT_H

#include "linalg/kernel_factors.h"

/* A row that joins a component multiplies the determinant of a subset by u = 1 + shrink d' T^-1 d,
 * with d its distance from the mean. A node with p parents then changes the penalty by
 *
 *     degrees / 2 log(u_family / u_parents) + 1 / 2 log(u_family^(p + 1) / u_parents^p),
 *
 * so two running products over the nodes take the place of 2n logs. */
struct determinants {
    struct product ratio, remainder, inverse_pivots;
};

enum {
    SMALL_FAMILY = 5
};

INLINE void multiply_in(struct determinants *so_far, int32_t size, vector parents, vector family)
{
    vector ratio = family;
    if (size > 1)
        ratio /= parents;
    so_far->ratio.mantissa *= ratio;
    if (size <= SMALL_FAMILY) {
        UNROLLED(4)
        for (int32_t p = 1; p < size; p++)
            family *= ratio;
    } else {
        so_far->remainder.exponent += vector_log(ratio) * ((size - 1) / LOG_2);
    }
    so_far->remainder.mantissa *= family;
}

INLINE vector distance(const struct bgx_row_query *query, const vector *means, int32_t variable)
{
    return query->row[variable] - means[variable * STEP];
}

/* Each lane has its own matrix. The row's own lane has a negative shrink: it is taken out. */
INLINE void predict_own_matrices(const struct bgx_row_query *query, const struct bgx_factor *factor,
                                 int32_t size, int32_t lane, const vector *means, vector shrink,
                                 vector *restrict solved, struct determinants *so_far)
{
    const vector *row = lane_factor(factor, lane);
    vector parents = splat(1), family = splat(1);
    UNROLLED(5)
    for (int32_t r = 0; r < size; row += ++r * STEP) {
        vector y = distance(query, means, factor->members[r]);
        UNROLLED(4)
        for (int32_t c = 0; c < r; c++)
            y -= row[c * STEP] * solved[c];
        solved[r] = y;
        parents = family;
        family += y * y * (row[r * STEP] * shrink);
    }
    so_far->inverse_pivots.mantissa *= row[-STEP];
    multiply_in(so_far, size, parents, family);
}

/* One matrix serves all lanes, and the row leaves one component as it joins another: a change of
 * rank two, with u = (1 - own_shrink q_own)(1 + shrink q) + own_shrink shrink q_cross^2. */
INLINE void predict_one_matrix(const struct bgx_row_query *query, const struct bgx_factor *factor,
                               int32_t size, const double *own_mean, const vector *means,
                               vector shrink, vector *restrict solved, double *restrict own_solved,
                               struct determinants *so_far)
{
    const double *row = factor->values;
    vector form = splat(0), cross = splat(0), parents = splat(1), family = splat(1);
    double left = 1;
    UNROLLED(5)
    for (int32_t r = 0; r < size; row += ++r) {
        int32_t member = factor->members[r];
        vector y = distance(query, means, member);
        double own = query->row[member] - own_mean[member * BGX_LANES];
        UNROLLED(4)
        for (int32_t c = 0; c < r; c++) {
            y -= row[c] * solved[c];
            own -= row[c] * own_solved[c];
        }
        solved[r] = y;
        own_solved[r] = own;
        double scaled = own * row[r];
        left -= query->own_shrink * own * scaled;
        form += y * y * row[r];
        cross += y * scaled;
        if (r >= size - 2) {
            parents = family;
            family = left + shrink * (left * form + query->own_shrink * cross * cross);
        }
    }
    multiply_in(so_far, size, parents, family);
}

INLINE void predict_family(const struct bgx_row_query *query, bool in_lanes,
                           const struct bgx_factor *factor, int32_t size, bool small, int32_t lane,
                           const double *own_mean, const vector *means, vector shrink,
                           struct determinants *so_far)
{
    vector in_registers[SMALL_FAMILY];
    double own_in_registers[SMALL_FAMILY];
    vector *solved = small ? in_registers : (vector *)query->work;
    double *own_solved = small ? own_in_registers : query->work + (int64_t)size * BGX_LANES;
    if (in_lanes)
        predict_own_matrices(query, factor, size, lane, means, shrink, solved, so_far);
    else
        predict_one_matrix(query, factor, size, own_mean, means, shrink, solved, own_solved,
                           so_far);
}

INLINE vector predict_lanes(const struct bgx_row_query *query, bool in_lanes, int32_t lane)
{
    int32_t n = query->stack->n;
    const vector *means = (const vector *)(query->means + bgx_lane_at(lane, n, 0));
    const double *own_mean = query->means + bgx_lane_at(query->own < 0 ? 0 : query->own, n, 0);
    vector_bits is_own = (vector_bits)(counting(lane) == (double)query->own);
    vector shrink = load(query->shrink + lane);
    if (in_lanes)
        shrink = blend(is_own, splat(-query->own_shrink), shrink);

    struct determinants so_far = {product_start(), product_start(), product_start()};
    for (int32_t node = 0; node < n; node++) {
        const struct bgx_factor *factor = &query->families[node];
#define FAMILY_OF(size, small)                                                                     \
    predict_family(query, in_lanes, factor, size, small, lane, own_mean, means, shrink, &so_far)
        switch (factor->size) {
        case 1:
            FAMILY_OF(1, true);
            break;
        case 2:
            FAMILY_OF(2, true);
            break;
        case 3:
            FAMILY_OF(3, true);
            break;
        case 4:
            FAMILY_OF(4, true);
            break;
        case 5:
            FAMILY_OF(5, true);
            break;
        default:
            FAMILY_OF(factor->size, false);
        }
        if (node % 4 == 3 && node + 1 < n) {
            product_normalize(&so_far.ratio);
            product_normalize(&so_far.remainder);
            product_normalize(&so_far.inverse_pivots);
        }
    }
    vector ratio = product_log(so_far.ratio), remainder = product_log(so_far.remainder);
    vector constant = blend(is_own, splat(query->own_constant), load(query->constant + lane));
    if (!in_lanes) {
        double degrees = query->stack->degrees[0] + (query->own < 0);
        return constant + blend(is_own, splat(0), (degrees * ratio + remainder) * -0.5);
    }
    /* In its own lane the row is in already, and the same change is seen from the other side. */
    vector sign = blend(is_own, splat(-1), splat(1));
    vector change = (load(query->stack->degrees + lane) + sign) * ratio + remainder;
    return constant + (product_log(so_far.inverse_pivots) - sign * change) * 0.5;
}

KERNEL void predict(const struct bgx_row_query *query, double *weights)
{
    const struct bgx_row_query unaliased = *query;
    for (int32_t lane = 0; lane < unaliased.lanes; lane += WIDTH)
        *(vector *)(weights + lane) = unaliased.stack->in_lanes
                                          ? predict_lanes(&unaliased, true, lane)
                                          : predict_lanes(&unaliased, false, lane);
    exponentiate(weights, unaliased.lanes);
}

#endif
