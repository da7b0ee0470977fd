/* Every inner loop runs along rows, two doubles at a time, and over four rows at once so that what
 * it loads is used four times. Sums are made in an order that depends on the sizes alone. */
#include "linalg/plain.h"

#include <math.h>
#include <string.h>

enum {
    GROUP = 4
};

typedef double pair __attribute__((vector_size(2 * sizeof(double))));

static inline pair load(const double *values)
{
    pair loaded;
    memcpy(&loaded, values, sizeof loaded);
    return loaded;
}

/* Points at the rows from `first` on. Past the last row, at the last again. */
static inline void take_group(const double *matrix, int64_t stride, int64_t first, int64_t rows,
                              const double *group[GROUP])
{
    for (int64_t g = 0; g < GROUP; g++)
        group[g] = matrix + (first + g < rows ? first + g : rows - 1) * stride;
}

/* The inner product of x with each row of a group. */
static inline void inner_products(int64_t length, const double *x, const double *const group[GROUP],
                                  double products[GROUP])
{
    pair sums[GROUP] = {{0}};
    for (int64_t k = 0; k + 1 < length; k += 2) {
        pair values = load(x + k);
        sums[0] += values * load(group[0] + k);
        sums[1] += values * load(group[1] + k);
        sums[2] += values * load(group[2] + k);
        sums[3] += values * load(group[3] + k);
    }
    for (int64_t g = 0; g < GROUP; g++)
        products[g] =
            sums[g][0] + sums[g][1] + (length % 2 ? x[length - 1] * group[g][length - 1] : 0);
}

/* Adds to y each row of a group times its weight. */
static inline void add_group(int64_t length, const double *const group[GROUP],
                             const double weights[GROUP], double *y)
{
    double w0 = weights[0], w1 = weights[1], w2 = weights[2], w3 = weights[3];
    const double *x0 = group[0], *x1 = group[1], *x2 = group[2], *x3 = group[3];
    int64_t k = 0;
    for (; k + 1 < length; k += 2) {
        pair sum = load(y + k) + ((w0 * load(x0 + k) + w1 * load(x1 + k)) +
                                  (w2 * load(x2 + k) + w3 * load(x3 + k)));
        memcpy(y + k, &sum, sizeof sum);
    }
    if (k < length)
        y[k] += (w0 * x0[k] + w1 * x1[k]) + (w2 * x2[k] + w3 * x3[k]);
}

/* Adds to y one row times its weight. */
static inline void add_row(int64_t length, const double *x, double weight, double *y)
{
    int64_t k = 0;
    for (; k + 1 < length; k += 2) {
        pair sum = load(y + k) + weight * load(x + k);
        memcpy(y + k, &sum, sizeof sum);
    }
    if (k < length)
        y[k] += weight * x[k];
}

void bgx_plain_multiply_transposed(int32_t rows, int32_t columns, int32_t depth, double alpha,
                                   const double *a, int32_t a_stride, const double *b,
                                   int32_t b_stride, double beta, double *c, int32_t c_stride)
{
    for (int64_t first = 0; first < columns; first += GROUP) {
        const double *group[GROUP];
        take_group(b, b_stride, first, columns, group);
        for (int64_t i = 0; i < rows; i++) {
            double products[GROUP], *entries = c + i * c_stride + first;
            inner_products(depth, a + i * a_stride, group, products);
            /* As in the BLAS, c need not be set when beta is 0. */
            for (int64_t g = 0; g < GROUP && first + g < columns; g++)
                entries[g] = alpha * products[g] + (beta == 0 ? 0 : beta * entries[g]);
        }
    }
}

void bgx_plain_add_scatter(int32_t rows, int32_t n, const double *x, double *scatter)
{
    for (int64_t first = 0; first < rows; first += GROUP) {
        const double *group[GROUP];
        take_group(x, n, first, rows, group);
        for (int64_t i = 0; i < n; i++) {
            double weights[GROUP];
            for (int64_t g = 0; g < GROUP; g++)
                weights[g] = first + g < rows ? group[g][i] : 0;
            add_group(i + 1, group, weights, scatter + i * n);
        }
    }
}

/* A column at a time: L[i][j] L[j][j] is A[i][j] less the inner product of rows i and j so far. */
bool bgx_plain_cholesky(int32_t n, double *matrix)
{
    for (int64_t j = 0; j < n; j++) {
        double *row = matrix + j * n;
        for (int64_t first = j; first < n; first += GROUP) {
            const double *group[GROUP];
            double products[GROUP];
            take_group(matrix, n, first, n, group);
            inner_products(j, row, group, products);
            for (int64_t g = 0; g < GROUP && first + g < n; g++)
                matrix[(first + g) * n + j] -= products[g];
        }
        if (!(row[j] > 0))
            return false;
        row[j] = sqrt(row[j]);
        for (int64_t i = j + 1; i < n; i++)
            matrix[i * n + j] /= row[j];
    }
    return true;
}

/* Row i of M = L^-1 is a combination of the rows of M above it, by forward substitution. Row k
 * ends at column k, so each weight L[i][k] is read before anything is added in its place. */
static bool invert_triangle(int64_t n, double *factor)
{
    for (int64_t i = 0; i < n; i++) {
        double *row = factor + i * n;
        if (row[i] == 0)
            return false;
        row[i] = 1 / row[i];
        for (int64_t k = 0; k < i; k++) {
            double weight = -row[k] * row[i];
            row[k] = 0;
            add_row(k + 1, factor + k * n, weight, row);
        }
    }
    return true;
}

/* The inverse is M' M, whose row i needs only the rows of M from i on. */
bool bgx_plain_invert_from_cholesky(int32_t n, double *factor)
{
    if (!invert_triangle(n, factor))
        return false;
    for (int64_t i = 0; i < n; i++) {
        double *row = factor + i * n, diagonal = row[i];
        for (int64_t j = 0; j <= i; j++)
            row[j] *= diagonal;
        for (int64_t k = i + 1; k < n; k++)
            add_row(i + 1, factor + k * n, factor[k * n + i], row);
    }
    return true;
}
