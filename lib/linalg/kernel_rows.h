/* Kernels that pass over many rows. */
#ifndef BGX_LINALG_KERNEL_ROWS_H
#define BGX_LINALG_KERNEL_ROWS_H

#include "base/bits.h"
#include "linalg/vector.h"

#include <string.h>

/* Rows go several at a time, so that they share the loads and the branches. */
enum {
    ROWS_AT_ONCE = 4
};

INLINE vector log_tail(const struct bgx_lane_tail *tail, vector distance)
{
    return tail->constant - tail->power * vector_log(1 + distance * (1 / tail->scale));
}

INLINE vector log_tails(const struct bgx_lane_model *model, vector distance)
{
    vector first = log_tail(&model->tails[0], distance),
           second = log_tail(&model->tails[1], distance);
    vector top = larger(first, second);
    return top + vector_log(1 + vector_exp((first + second) - 2 * top));
}

INLINE void log_densities(const struct bgx_lane_model *model, int32_t lane, const double *rows,
                          int32_t count, double *logs, double *distances)
{
    int64_t n = model->n;
    const vector *coefficient =
        (const vector *)(model->coefficient + bgx_lane_at(lane, model->first[n], 0));
    const vector *intercept = (const vector *)(model->intercept + bgx_lane_at(lane, n, 0));
    const vector *half_precision =
        (const vector *)(model->half_precision + bgx_lane_at(lane, n, 0));
    vector sum[ROWS_AT_ONCE], residual[ROWS_AT_ONCE];
    UNROLLED(4)
    for (int32_t r = 0; r < count; r++)
        sum[r] = splat(0);
    for (int64_t node = 0; node < n; node++) {
        UNROLLED(4)
        for (int32_t r = 0; r < count; r++)
            residual[r] = intercept[node * STEP] - rows[r * n + node];
        for (int64_t edge = model->first[node]; edge < model->first[node + 1]; edge++) {
            UNROLLED(4)
            for (int32_t r = 0; r < count; r++)
                residual[r] += coefficient[edge * STEP] * rows[r * n + model->parent[edge]];
        }
        UNROLLED(4)
        for (int32_t r = 0; r < count; r++)
            sum[r] += residual[r] * half_precision[node * STEP] * residual[r];
    }
    /* Each sum is half the squared Mahalanobis distance. */
    vector constant = load(model->log_constant + lane);
    UNROLLED(4)
    for (int32_t r = 0; r < count; r++) {
        int64_t at = r * bgx_padded(model->lanes) + lane;
        if (model->heavy) {
            *(vector *)(distances + at) = 2 * sum[r];
            *(vector *)(logs + at) = constant + log_tails(model, 2 * sum[r]);
        } else {
            *(vector *)(logs + at) = constant - sum[r];
        }
    }
}

/* For one or two `vectors` of lanes. Two make enough separate sums to keep the multipliers busy. */
INLINE void discriminants(const struct bgx_lane_model *model, int32_t lane, int32_t vectors,
                          const double *rows, int32_t count, double *logs)
{
    int64_t n = model->n;
    const vector *slopes[2];
    vector sums[2][ROWS_AT_ONCE];
    UNROLLED(2)
    for (int32_t v = 0; v < vectors; v++) {
        slopes[v] = (const vector *)(model->slope + bgx_lane_at(lane + v * WIDTH, n, 0));
        UNROLLED(4)
        for (int32_t r = 0; r < count; r++)
            sums[v][r] = load(model->log_constant + lane + (int64_t)v * WIDTH);
    }
    for (int64_t node = 0; node < n; node++) {
        UNROLLED(4)
        for (int32_t r = 0; r < count; r++) {
            UNROLLED(2)
            for (int32_t v = 0; v < vectors; v++)
                sums[v][r] += slopes[v][node * STEP] * rows[r * n + node];
        }
    }
    UNROLLED(4)
    for (int32_t r = 0; r < count; r++) {
        UNROLLED(2)
        for (int32_t v = 0; v < vectors; v++)
            ((vector *)(logs + r * bgx_padded(model->lanes) + lane))[v] = sums[v][r];
    }
}

/* The log weights in all lanes of `count` rows from row r. */
INLINE void weigh_some(const struct bgx_lane_model *model, const struct bgx_row_block *block,
                       int64_t r, int32_t count)
{
    const double *rows = block->rows + r * model->n;
    int64_t at = r * bgx_padded(model->lanes);
    int32_t lane = 0;
    for (; !model->slope && lane < model->lanes; lane += WIDTH)
        log_densities(model, lane, rows, count, block->weights + at, block->distances + at);
    for (; lane + WIDTH < model->lanes; lane += 2 * WIDTH)
        discriminants(model, lane, 2, rows, count, block->weights + at);
    if (lane < model->lanes)
        discriminants(model, lane, 1, rows, count, block->weights + at);
}

/* Whether the log weight of any other lane comes within `margin` of that of the row's own. */
INLINE bool has_rival(const double *logs, int32_t lanes, int32_t own, double margin)
{
    vector least = splat(logs[own] - margin), found = splat(0);
    for (int32_t lane = 0; lane < lanes; lane += WIDTH)
        found += blend((vector_bits)(counting(lane) < (double)lanes) &
                           ~(vector_bits)(load(logs + lane) < least),
                       splat(1), splat(0));
    return total(found) > 1;
}

KERNEL uint64_t weigh_rows(const struct bgx_lane_model *shared_model,
                           const struct bgx_row_block *shared_block)
{
    const struct bgx_lane_model model = *shared_model; /* which no store can then alias */
    const struct bgx_row_block block = *shared_block;
    int64_t stride = bgx_padded(model.lanes);
    int32_t first = 0;
    for (; first + ROWS_AT_ONCE <= block.count; first += ROWS_AT_ONCE)
        weigh_some(&model, &block, first, ROWS_AT_ONCE);
    for (; first < block.count; first++)
        weigh_some(&model, &block, first, 1);

    /* In separate passes, so that no row's step waits for its own step before. */
    uint64_t weighed = block.wanted & ~UINT64_C(0) >> (BGX_BLOCK_ROWS - block.count);
    for (int32_t r = 0; r < block.count; r++)
        weighed |=
            (uint64_t)has_rival(block.weights + r * stride, model.lanes, block.own[r], block.margin)
            << r;
    FOR_EACH_BIT (r, &weighed, 1)
        subtract_largest(block.weights + r * stride, model.lanes);
    for (int32_t lane = 0; lane < model.lanes; lane += WIDTH)
        FOR_EACH_BIT (r, &weighed, 1)
            *(vector *)(block.weights + r * stride + lane) =
                vector_exp(load(block.weights + r * stride + lane));
    return weighed;
}

KERNEL void gather(int32_t n, const double *values, const int32_t *rows, const double *weights,
                   int32_t count, double *x, double *sum)
{
    int64_t stride = bgx_padded(n);
    /* The last vector of a row overlaps the one before, so that nothing is read past its end. */
    for (int32_t j = 0; n >= WIDTH && j < n; j += WIDTH) {
        int32_t from = j + WIDTH <= n ? j : n - WIDTH;
        vector running = splat(0), part;
        for (int32_t r = 0; r < count; r++) {
            memcpy(&part, values + (int64_t)rows[r] * n + from, sizeof part);
            memcpy(x + r * stride + from, &part, sizeof part);
            running += (weights ? weights[r] : 1) * part;
        }
        memcpy(sum + from, &running, sizeof running);
    }
    for (int32_t j = 0; n < WIDTH && j < n; j++) {
        double running = 0;
        for (int32_t r = 0; r < count; r++) {
            double value = x[r * stride + j] = values[(int64_t)rows[r] * n + j];
            running += weights ? weights[r] * value : value;
        }
        sum[j] = running;
    }
}

KERNEL void subtract(int32_t n, const double *center, const double *weights, int32_t count,
                     double *x)
{
    int64_t stride = bgx_padded(n);
    for (int32_t j = 0; j < n; j += WIDTH)
        for (int32_t r = 0; r < count; r++)
            *(vector *)(x + r * stride + j) -= load(center + j);
    for (int32_t r = 0; weights && r < count; r++) {
        double root = sqrt(weights[r]);
        for (int32_t j = 0; j < n; j += WIDTH)
            *(vector *)(x + r * stride + j) *= root;
    }
}

/* The matrix is summed in tiles of 8 rows by one vector, which stay in registers. Its rows are
 * padded in number too. */
KERNEL void add_outer(int32_t n, const double *x, int32_t count, double sign, bool lower,
                      double *matrix)
{
    int64_t stride = bgx_padded(n);
    for (int32_t i = 0; i < n; i += BGX_LANES) {
        int32_t columns = lower && i + BGX_LANES < n ? i + BGX_LANES : n;
        for (int32_t j = 0; j < columns; j += WIDTH) {
            vector tile[BGX_LANES] = {{0}};
            for (const double *row = x; row < x + count * stride; row += stride) {
                UNROLLED(8)
                for (int32_t t = 0; t < BGX_LANES; t++)
                    tile[t] += row[i + t] * load(row + j);
            }
            UNROLLED(8)
            for (int32_t t = 0; t < BGX_LANES; t++)
                *(vector *)(matrix + (i + t) * stride + j) += sign * tile[t];
        }
    }
}

#endif
