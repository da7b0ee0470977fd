/* The kernel that sets pooled rows against a few parts. Those are too few to fill a vector, so each
 * lane takes a row. */
#ifndef BGX_LINALG_KERNEL_PARTS_H
#define BGX_LINALG_KERNEL_PARTS_H

#include "linalg/vector.h"

/* Spare lanes repeat the last row. */
INLINE void transpose_rows(const struct bgx_part_model *model, const int32_t *rows, int32_t count,
                           vector *columns, vector *row_weights)
{
    const double *values[WIDTH];
    UNROLLED(8)
    for (int32_t lane = 0; lane < WIDTH; lane++) {
        int32_t row = rows[lane < count ? lane : count - 1];
        values[lane] = model->values + (int64_t)row * model->n;
        (*row_weights)[lane] = model->row_weights ? model->row_weights[row] : 1;
    }
    for (int32_t i = 0; i < model->n; i++) {
        vector column = splat(0);
        UNROLLED(8)
        for (int32_t lane = 0; lane < WIDTH; lane++)
            column[lane] = values[lane][i];
        columns[i] = column;
    }
}

INLINE void weigh_columns(const struct bgx_part_model *model, int32_t parts, const vector *columns,
                          vector row_weights, double *weights)
{
    int64_t n = model->n;
    vector squares[BGX_MOST_PARTS] = {{0}}, logs[BGX_MOST_PARTS];
    for (int64_t node = 0; node < n; node++) {
        vector residual = columns[node];
        for (int64_t edge = model->first[node]; edge < model->first[node + 1]; edge++)
            residual -= model->coefficient[edge] * columns[model->parent[edge]];
        UNROLLED(3)
        for (int32_t k = 0; k < parts; k++) {
            vector offset = residual - model->intercept[k * n + node];
            squares[k] += offset * model->precision[node] * offset;
        }
    }
    UNROLLED(3)
    for (int32_t k = 0; k < parts; k++)
        logs[k] = model->log_constant[k] - model->steepness[k] * row_weights * squares[k];
    vector top = larger(larger(logs[0], logs[1]), logs[parts - 1]);
    UNROLLED(3)
    for (int64_t k = 0; k < parts; k++)
        *(vector *)(weights + k * BGX_BLOCK_ROWS) = vector_exp(logs[k] - top);
}

KERNEL void weigh_parts(const struct bgx_part_model *model, const int32_t *rows, int32_t count,
                        double *weights, double *work)
{
    for (int32_t r = 0; r < count; r += WIDTH) {
        vector *columns = (vector *)work, row_weights = splat(1);
        transpose_rows(model, rows + r, count - r, columns, &row_weights);
        if (model->parts == 2)
            weigh_columns(model, 2, columns, row_weights, weights + r);
        else
            weigh_columns(model, 3, columns, row_weights, weights + r);
    }
}

#endif
