/* The routines of blas.h in plain loops, which need no memory but their arguments. Each takes the
 * arguments of its namesake there, already checked. */
#ifndef BGX_LINALG_PLAIN_H
#define BGX_LINALG_PLAIN_H

#include <stdbool.h>
#include <stdint.h>

void bgx_plain_multiply_transposed(int32_t rows, int32_t columns, int32_t depth, double alpha,
                                   const double *a, int32_t a_stride, const double *b,
                                   int32_t b_stride, double beta, double *c, int32_t c_stride);

void bgx_plain_add_scatter(int32_t rows, int32_t n, const double *x, double *scatter);

bool bgx_plain_cholesky(int32_t n, double *matrix);

bool bgx_plain_invert_from_cholesky(int32_t n, double *factor);

#endif
