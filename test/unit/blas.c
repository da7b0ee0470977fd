/* The plain loops against the BLAS, at sizes on both sides of every remainder. */
#include "linalg/blas.h"
#include "base/memory.h"
#include "base/random.h"
#include "linalg/plain.h"
#include "support/check.h"

#include <math.h>

/* Called directly, since blas.c itself takes the plain loops for small sizes. */
void dgemm_(const char *, const char *, const int *, const int *, const int *, const double *,
            const double *, const int *, const double *, const int *, const double *, double *,
            const int *, size_t, size_t);
void dsyrk_(const char *, const char *, const int *, const int *, const double *, const double *,
            const int *, const double *, double *, const int *, size_t, size_t);
void dpotrf_(const char *, const int *, double *, const int *, int *, size_t);
void dpotri_(const char *, const int *, double *, const int *, int *, size_t);

static const int sizes[] = {1, 2, 3, 4, 5, 8, 11, 38, 129};

/* Of the exact length, so that the sanitizers see any step outside. */
static double *random_values(int count, int64_t seed)
{
    struct bgx_random random = bgx_random_seeded(seed, 0, 0);
    double *values = bgx_allocate(count, sizeof *values);
    assert_non_null(values);
    for (int i = 0; i < count; i++)
        values[i] = 2 * bgx_random_uniform(&random) - 1;
    return values;
}

/* Every entry, so also those that neither should have written. */
static void assert_same(const double *values, const double *expected, int count)
{
    for (int i = 0; i < count; i++)
        CLOSE(values[i], expected[i], 1e-11);
}

static void compare_products(int rows, int columns, int depth, double beta)
{
    int a_stride = depth + 1, b_stride = depth + 2, c_stride = columns + 3;
    double alpha = -0.7, *a = random_values((rows - 1) * a_stride + depth, 1);
    double *b = random_values((columns - 1) * b_stride + depth, 2);
    double *c = random_values(rows * c_stride, 3), *expected = random_values(rows * c_stride, 3);
    if (beta == 0)
        c[0] = NAN;
    dgemm_("T", "N", &columns, &rows, &depth, &alpha, b, &b_stride, a, &a_stride, &beta, expected,
           &c_stride, 1, 1);
    bgx_plain_multiply_transposed(rows, columns, depth, alpha, a, a_stride, b, b_stride, beta, c,
                                  c_stride);
    assert_same(c, expected, rows * c_stride);
    free(a);
    free(b);
    free(c);
    free(expected);
}

TEST(products_agree)
{
    for (int i = 0; i < LENGTH(sizes); i++)
        for (int j = 0; j < LENGTH(sizes); j++)
            for (int k = 0; k < LENGTH(sizes); k++)
                compare_products(sizes[i], sizes[j], sizes[k], (i + j + k) % 3 / 2.0);
}

TEST(scatter_matrices_agree)
{
    for (int i = 0; i < LENGTH(sizes); i++) {
        for (int j = 0; j < LENGTH(sizes); j++) {
            int rows = sizes[i], n = sizes[j];
            double one = 1, *x = random_values(rows * n, 1);
            double *scatter = random_values(n * n, 2), *expected = random_values(n * n, 2);
            dsyrk_("U", "N", &n, &rows, &one, x, &n, &one, expected, &n, 1, 1);
            bgx_plain_add_scatter(rows, n, x, scatter);
            assert_same(scatter, expected, n * n);
            free(x);
            free(scatter);
            free(expected);
        }
    }
}

/* Positive definite in its lower triangle, with noise above. */
static double *definite_matrix(int n)
{
    double *matrix = random_values(n * n, 1), *x = random_values(2 * n * n, 2);
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++)
            matrix[i * n + j] = i == j;
    bgx_plain_add_scatter(2 * n, n, x, matrix);
    free(x);
    return matrix;
}

TEST(factors_and_inverses_agree)
{
    for (int i = 0; i < LENGTH(sizes); i++) {
        int n = sizes[i], info;
        double *matrix = definite_matrix(n), *expected = definite_matrix(n);
        dpotrf_("U", &n, expected, &n, &info, 1);
        assert_true(info == 0 && bgx_plain_cholesky(n, matrix));
        assert_same(matrix, expected, n * n);
        dpotri_("U", &n, expected, &n, &info, 1);
        assert_true(info == 0 && bgx_plain_invert_from_cholesky(n, matrix));
        assert_same(matrix, expected, n * n);
        free(matrix);
        free(expected);
    }
}

TEST(singular_and_empty_matrices)
{
    assert_false(bgx_plain_cholesky(2, (double[]){1, 0, 2, 1}));
    assert_false(bgx_plain_cholesky(2, (double[]){1, 0, 1, 1}));
    assert_false(bgx_plain_invert_from_cholesky(2, (double[]){1, 0, 1, 0}));
    assert_false(bgx_cholesky(1, (double[]){INFINITY}));
    assert_true(bgx_cholesky(0, (double[]){0}) && bgx_invert_from_cholesky(0, (double[]){0}));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(products_agree),
        cmocka_unit_test(scatter_matrices_agree),
        cmocka_unit_test(factors_and_inverses_agree),
        cmocka_unit_test(singular_and_empty_matrices),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
