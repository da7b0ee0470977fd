#include "support/dense.h"

void draw_dense_rows(double *values, int64_t rows, int32_t stride, const int32_t *columns,
                     int32_t count, double degree, struct bgx_random *random, bgemix_dag *dag)
{
    for (int32_t to = 0; to < count; to++) {
        for (int64_t row = 0; row < rows; row++)
            values[row * stride + columns[to]] = bgx_random_normal(random);
        for (int32_t from = 0; from < to; from++) {
            if (bgx_random_uniform(random) * (count - 1) >= degree)
                continue;
            double weight =
                (0.25 + 0.75 * bgx_random_uniform(random)) * (bgx_random_below(random, 2) ? 1 : -1);
            for (int64_t row = 0; row < rows; row++)
                values[row * stride + columns[to]] += weight * values[row * stride + columns[from]];
            if (dag)
                (void)bgemix_dag_add_edge(dag, columns[from], columns[to]);
        }
    }
}
