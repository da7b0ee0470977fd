/* Our kernels beside LAPACK and BLAS-3, from small sizes to those at which the libraries win. */
#include "base/memory.h"
#include "base/random.h"
#include "bench/bench.h"
#include "linalg/kernels.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

void dpotrf_(const char *triangle, const int *n, double *a, const int *lda, int *info, size_t);
void dsyrk_(const char *triangle, const char *transpose, const int *n, const int *k,
            const double *alpha, const double *a, const int *lda, const double *beta, double *c,
            const int *ldc, size_t, size_t);
void dgemm_(const char *transpose_a, const char *transpose_b, const int *m, const int *n,
            const int *k, const double *alpha, const double *a, const int *lda, const double *b,
            const int *ldb, const double *beta, double *c, const int *ldc, size_t, size_t);

enum {
    ROWS = 64,
    SIDE = 1000
};

#define SECONDS 0.15

/* Arrays of SIDE x SIDE numbers, and the size of the case. */
struct arrays {
    double *matrix, *rows, *result, *work;
    int32_t members[SIDE];
    int size, components;
};

/* Each library call gets its members gathered, as ours gather their own. */
static void factorize(struct arrays *a, bool ours)
{
    int info;
    struct bgx_stack stack = {SIDE, 1, false, a->matrix, NULL};
    if (ours) {
        bgx_kernels(0)->factorize(&stack, &(struct bgx_factor){a->size, 0, a->members, a->result},
                                  0, a->work);
        return;
    }
    for (int64_t i = 0; i < a->size; i++)
        for (int64_t j = 0; j <= i; j++)
            a->result[i * a->size + j] = *bgx_stack_entry(&stack, 0, a->members[i], a->members[j]);
    dpotrf_("U", &a->size, a->result, &a->size, &info, 1);
}

static void scatter(struct arrays *a, bool ours)
{
    const double one = 1;
    const int rows = ROWS, stride = bgx_padded(a->size);
    if (ours)
        bgx_kernels(0)->add_outer(a->size, a->rows, ROWS, 1, true, a->result);
    else
        dsyrk_("U", "N", &a->size, &rows, &one, a->rows, &stride, &one, a->result, &stride, 1, 1);
}

/* Tied components, on any graph. The product is followed by the same exponentials as ours, which
 * are all that is left of ours with no variables. */
static void weigh(struct arrays *a, bool ours)
{
    const double one = 1, zero = 0;
    const int rows = ROWS;
    struct bgx_lane_model model = {ours ? a->size : 0, a->components, .log_constant = a->work,
                                   .slope = a->matrix};
    if (!ours)
        dgemm_("N", "N", &a->components, &rows, &a->size, &one, a->matrix, &a->components, a->rows,
               &a->size, &zero, a->result, &a->components, 1, 1);
    (void)bgx_kernels(0)->weigh_rows(
        &model, &(struct bgx_row_block){ROWS, a->rows, .weights = a->result, .distances = a->result,
                                        .own = (int32_t[ROWS]){0}, .wanted = UINT64_MAX});
}

static double microseconds(void (*work)(struct arrays *, bool), struct arrays *arrays, bool ours)
{
    /* The library's threads spin for a while after a call, which must not be charged to ours. */
    (void)nanosleep(&(struct timespec){.tv_nsec = 200000000}, NULL);
    double start = cpu_seconds(), calls = 0;
    for (int32_t batch = 1; cpu_seconds() - start < SECONDS; batch *= 2)
        for (int32_t call = 0; call < batch; call++, calls++)
            work(arrays, ours);
    return 1e6 * (cpu_seconds() - start) / calls;
}

static void compare(const char *name, void (*work)(struct arrays *, bool), struct arrays *arrays,
                    int size, int components)
{
    arrays->size = size;
    arrays->components = components;
    memset(arrays->work, 0, SIDE * sizeof *arrays->work);
    double ours = microseconds(work, arrays, true), theirs = microseconds(work, arrays, false);
    printf("%-18s %4d x %-3d ours %9.2f us of CPU, theirs %9.2f, %5.2f times ours\n", name, size,
           components, ours, theirs, theirs / ours);
}

int main(void)
{
    struct arrays arrays;
    double *all = bgx_allocate_aligned(4 * (int64_t)SIDE * SIDE, sizeof *all);
    if (!all)
        return 1;
    int64_t area = (int64_t)SIDE * SIDE;
    arrays = (struct arrays){all, all + area, all + 2 * area, all + 3 * area, .size = 0};
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int32_t i = 0; i < SIDE; i++) {
        arrays.members[i] = i;
        for (int64_t j = 0; j < SIDE; j++) {
            arrays.matrix[(int64_t)i * SIDE + j] = i == j ? 2 : 0.5;
            arrays.rows[(int64_t)i * SIDE + j] = bgx_random_normal(&random);
        }
    }
    for (int size = 4; size <= 256; size *= 2)
        compare("factorize, dpotrf", factorize, &arrays, size, 1);
    static const int variables[] = {16, 70, 200, 400, SIDE};
    for (int i = 0; i < LENGTH(variables); i++)
        compare("scatter, dsyrk", scatter, &arrays, variables[i], 1);
    for (int i = 0; i < LENGTH(variables); i++)
        for (int components = 8; components <= 128; components *= 16)
            compare("weigh rows, dgemm", weigh, &arrays, variables[i], components);
    free(all);
    return 0;
}
