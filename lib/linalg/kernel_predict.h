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

/* One vector's worth of components, on its way through the families. */
struct strand {
    int32_t lane;
    const vector *means;
    vector shrink;
    vector_bits is_own;
    struct determinants so_far;
};

/* Under one matrix two strands go together, and share what concerns the row's own component. */
enum {
    MOST_STRANDS = 2
};

INLINE vector distance(const struct bgx_row_query *query, const struct strand *strand,
                       int32_t variable)
{
    return query->row[variable] - strand->means[variable * STEP];
}

/* Each lane has its own matrix. The row's own lane has a negative shrink: it is taken out. */
INLINE void predict_own_matrices(const struct bgx_row_query *query, const struct bgx_factor *factor,
                                 int32_t size, struct strand *strand, vector *restrict solved)
{
    const vector *row = lane_factor(factor, strand->lane);
    vector parents = splat(1), family = splat(1);
    UNROLLED(5)
    for (int32_t r = 0; r < size; row += ++r * STEP) {
        vector y = distance(query, strand, factor->members[r]);
        UNROLLED(4)
        for (int32_t c = 0; c < r; c++)
            y -= row[c * STEP] * solved[c];
        solved[r] = y;
        parents = family;
        family += y * y * (row[r * STEP] * strand->shrink);
    }
    strand->so_far.inverse_pivots.mantissa *= row[-STEP];
    multiply_in(&strand->so_far, size, parents, family);
}

/* One matrix serves all lanes, and the row leaves one component as it joins another: a change of
 * rank two, with u = (1 - own_shrink q_own)(1 + shrink q) + own_shrink shrink q_cross^2. */
INLINE void predict_one_matrix(const struct bgx_row_query *query, const struct bgx_factor *factor,
                               int32_t size, struct strand *strands, int32_t count,
                               vector *restrict solved)
{
    const double *own_mean =
        query->means + bgx_lane_at(query->own < 0 ? 0 : query->own, query->stack->n, 0);
    const double *row = factor->values;
    vector left = splat(1), form[MOST_STRANDS] = {{0}}, cross[MOST_STRANDS] = {{0}};
    vector parents[MOST_STRANDS] = {left, left}, family[MOST_STRANDS] = {left, left};
    UNROLLED(5)
    for (int32_t r = 0; r < size; row += ++r) {
        /* The own component's solution comes last, the same in every lane. */
        int32_t member = factor->members[r];
        vector y[MOST_STRANDS + 1];
        UNROLLED(3)
        for (int32_t s = 0; s <= count; s++)
            y[s] = s < count ? distance(query, &strands[s], member)
                             : splat(query->row[member] - own_mean[member * BGX_LANES]);
        UNROLLED(4)
        for (int32_t c = 0; c < r; c++) {
            UNROLLED(3)
            for (int32_t s = 0; s <= count; s++)
                y[s] -= row[c] * solved[c * (count + 1) + s];
        }
        vector scaled = (solved[r * (count + 1) + count] = y[count]) * row[r];
        left -= query->own_shrink * y[count] * scaled;
        UNROLLED(2)
        for (int32_t s = 0; s < count; s++) {
            solved[r * (count + 1) + s] = y[s];
            form[s] += y[s] * y[s] * row[r];
            cross[s] += y[s] * scaled;
            if (r >= size - 2) {
                parents[s] = family[s];
                family[s] = left + strands[s].shrink *
                                       (left * form[s] + query->own_shrink * cross[s] * cross[s]);
            }
        }
    }
    UNROLLED(2)
    for (int32_t s = 0; s < count; s++)
        multiply_in(&strands[s].so_far, size, parents[s], family[s]);
}

INLINE void predict_family(const struct bgx_row_query *query, bool in_lanes,
                           const struct bgx_factor *factor, int32_t size, bool small,
                           struct strand *strands, int32_t count)
{
    vector in_registers[SMALL_FAMILY * (MOST_STRANDS + 1)];
    vector *solved = small ? in_registers : (vector *)query->work;
    if (in_lanes)
        predict_own_matrices(query, factor, size, strands, solved);
    else
        predict_one_matrix(query, factor, size, strands, count, solved);
}

INLINE struct strand strand_start(const struct bgx_row_query *query, bool in_lanes, int32_t lane)
{
    vector_bits is_own = (vector_bits)(counting(lane) == (double)query->own);
    vector shrink = load(query->shrink + lane);
    if (in_lanes)
        shrink = blend(is_own, splat(-query->own_shrink), shrink);
    return (struct strand){lane,
                           (const vector *)(query->means + bgx_lane_at(lane, query->stack->n, 0)),
                           shrink,
                           is_own,
                           {product_start(), product_start(), product_start()}};
}

INLINE vector strand_log_weights(const struct bgx_row_query *query, bool in_lanes,
                                 const struct strand *strand)
{
    vector ratio = product_log(strand->so_far.ratio),
           remainder = product_log(strand->so_far.remainder);
    vector constant =
        blend(strand->is_own, splat(query->own_constant), load(query->constant + strand->lane));
    if (!in_lanes) {
        double degrees = query->stack->degrees[0] + (query->own < 0);
        return constant + blend(strand->is_own, splat(0), (degrees * ratio + remainder) * -0.5);
    }
    /* In its own lane the row is in already, and the same change is seen from the other side. */
    vector sign = blend(strand->is_own, splat(-1), splat(1));
    vector change = (load(query->stack->degrees + strand->lane) + sign) * ratio + remainder;
    return constant + (product_log(strand->so_far.inverse_pivots) - sign * change) * 0.5;
}

INLINE void predict_strands(const struct bgx_row_query *query, bool in_lanes, int32_t lane,
                            int32_t count, double *weights)
{
    struct strand strands[MOST_STRANDS];
    UNROLLED(2)
    for (int32_t s = 0; s < count; s++)
        strands[s] = strand_start(query, in_lanes, lane + s * WIDTH);
    for (int32_t node = 0, n = query->stack->n; node < n; node++) {
        const struct bgx_factor *factor = &query->families[node];
#define FAMILY_OF(size, small) predict_family(query, in_lanes, factor, size, small, strands, count)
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
        if (node % 4 != 3 || node == n - 1)
            continue;
        UNROLLED(2)
        for (int32_t s = 0; s < count; s++) {
            product_normalize(&strands[s].so_far.ratio);
            product_normalize(&strands[s].so_far.remainder);
            product_normalize(&strands[s].so_far.inverse_pivots);
        }
    }
    UNROLLED(2)
    for (int32_t s = 0; s < count; s++)
        *(vector *)(weights + strands[s].lane) = strand_log_weights(query, in_lanes, &strands[s]);
}

KERNEL void predict(const struct bgx_row_query *shared_query, double *weights)
{
    const struct bgx_row_query query = *shared_query; /* which no store can then alias */
    int32_t lane = 0;
    for (; query.stack->in_lanes && lane < query.lanes; lane += WIDTH)
        predict_strands(&query, true, lane, 1, weights);
    for (; lane + WIDTH < query.lanes; lane += 2 * WIDTH)
        predict_strands(&query, false, lane, 2, weights);
    if (lane < query.lanes)
        predict_strands(&query, false, lane, 1, weights);
    exponentiate(weights, query.lanes);
}

#endif
