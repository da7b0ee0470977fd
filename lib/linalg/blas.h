/* Every BLAS and LAPACK call. Matrices are row-major, each with the distance between its rows.
 * Tiny cases, and all under a cap on memory, are done by the loops of plain.h. */
#ifndef BGX_LINALG_BLAS_H
#define BGX_LINALG_BLAS_H

#include <stdbool.h>
#include <stdint.h>

/* c = alpha a b' + beta c, for a of rows x depth and b of columns x depth. */
void bgx_multiply_transposed(int32_t rows, int32_t columns, int32_t depth, double alpha,
                             const double *a, int32_t a_stride, const double *b, int32_t b_stride,
                             double beta, double *c, int32_t c_stride);

/* Adds x' x to the lower triangle of the n x n `scatter`, for a dense x of rows x n. */
void bgx_add_scatter(int32_t rows, int32_t n, const double *x, double *scatter);

/* Overwrites the lower triangle of a dense n x n matrix by its Cholesky factor. False unless it
 * is finite and positive definite. */
bool bgx_cholesky(int32_t n, double *matrix);

/* Overwrites such a factor by the lower triangle of the matrix's inverse. */
bool bgx_invert_from_cholesky(int32_t n, double *factor);

#endif
