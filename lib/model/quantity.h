/* The BGEMIX_QUANTITY_* of a component, one row at a time, so that none needs n x n of memory. */
#ifndef BGX_MODEL_QUANTITY_H
#define BGX_MODEL_QUANTITY_H

#include "model/parameters.h"

/* Fails unless `quantity` exists and has this shape for n variables. */
bgemix_status bgx_quantity_check(int32_t quantity, int32_t n, int64_t rows, int64_t columns);

static inline bool bgx_quantity_is_symmetric(int32_t quantity)
{
    return quantity == BGEMIX_QUANTITY_COVARIANCE || quantity == BGEMIX_QUANTITY_PRECISION;
}

/* One row in the data's units, into room for n. What the graph makes zero is exactly zero.
 * O(n + E). */
void bgx_quantity_row(const bgemix_parameters *parameters, int32_t quantity, int32_t component,
                      int32_t row, double *values);

/* A row of the inverse of a component's scale matrix, on the model's scale. O(n + E). */
void bgx_precision_row(const bgemix_parameters *parameters, int32_t component, int32_t row,
                       double *values);

#endif
