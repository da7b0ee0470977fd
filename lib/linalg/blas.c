/* The Fortran symbols are called directly, since R's LAPACK has no C interface. Fortran sees each
 * row-major matrix transposed, so our lower triangle is its upper. Empty and non-finite cases never
 * reach it: the reference library answers a bad argument by ending the process.
 *
 * Under a cap on memory the BLAS is not called at all. OpenBLAS maps 128 MB for each call under
 * way, and retries for ever if it cannot. Trying for that room first would not do: another thread
 * could take it, and the last digits of a result would depend on what happened to be free. */
#include "linalg/blas.h"

#include "base/room.h"
#include "linalg/plain.h"

#include <math.h>
#include <stddef.h>

void dgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n,
            const int *k, const double *alpha, const double *a, const int *lda, const double *b,
            const int *ldb, const double *beta, double *c, const int *ldc, size_t, size_t);
void dsyrk_(const char *triangle, const char *transpose, const int *n, const int *k,
            const double *alpha, const double *a, const int *lda, const double *beta, double *c,
            const int *ldc, size_t, size_t);
void dpotrf_(const char *triangle, const int *n, double *a, const int *lda, int *info, size_t);
void dpotri_(const char *triangle, const int *n, double *a, const int *lda, int *info, size_t);

/* Up to so many multiplications, the loops end sooner than asking about a cap would. */
#define SMALL_WORK 1000

static bool takes_plain_loops(double multiplications)
{
    return multiplications <= SMALL_WORK || bgx_memory_is_capped();
}

void bgx_multiply_transposed(int32_t rows, int32_t columns, int32_t depth, double alpha,
                             const double *a, int32_t a_stride, const double *b, int32_t b_stride,
                             double beta, double *c, int32_t c_stride)
{
    if (rows <= 0 || columns <= 0 || depth <= 0 || a_stride < depth || b_stride < depth ||
        c_stride < columns)
        return;
    if (takes_plain_loops((double)rows * columns * depth))
        bgx_plain_multiply_transposed(rows, columns, depth, alpha, a, a_stride, b, b_stride, beta,
                                      c, c_stride);
    else
        dgemm_("T", "N", &columns, &rows, &depth, &alpha, b, &b_stride, a, &a_stride, &beta, c,
               &c_stride, 1, 1);
}

void bgx_add_scatter(int32_t rows, int32_t n, const double *x, double *scatter)
{
    const double one = 1;
    if (rows <= 0 || n <= 0)
        return;
    if (takes_plain_loops((double)rows * n * n / 2))
        bgx_plain_add_scatter(rows, n, x, scatter);
    else
        dsyrk_("U", "N", &n, &rows, &one, x, &n, &one, scatter, &n, 1, 1);
}

bool bgx_cholesky(int32_t n, double *matrix)
{
    for (int64_t i = 0; i < n; i++)
        for (int64_t j = 0; j <= i; j++)
            if (!isfinite(matrix[i * n + j]))
                return false;
    if (takes_plain_loops((double)n * n * n / 6))
        return bgx_plain_cholesky(n, matrix);
    int info = 0;
    dpotrf_("U", &n, matrix, &n, &info, 1);
    return info == 0;
}

bool bgx_invert_from_cholesky(int32_t n, double *factor)
{
    if (takes_plain_loops((double)n * n * n / 3))
        return bgx_plain_invert_from_cholesky(n, factor);
    int info = 0;
    dpotri_("U", &n, factor, &n, &info, 1);
    return info == 0;
}
