/* Finds columns that are linear in others. Two cheap searches propose relations: one for pairs, at
 * any size, and one for larger sets, on a sample of rows. A relation is reported only if it holds
 * in every row. */
#include "data/collinear.h"
#include "base/memory.h"
#include "data/names.h"
#include "data/notice.h"
#include "linalg/blas.h"

#include <math.h>

enum {
    SPARE_ROWS = 5, /* with fewer rows than this beyond its columns, a relation may be chance */
    WIDEST_SEARCH = 1000, /* the search for larger sets is cubic in the columns */
    SAMPLE_ROWS = 1500,
    MOST_TRIALS = 64,
    MOST_SETS = 10
};

/* The share of a column's variance below which what is unexplained counts as rounding. */
static const double negligible = 1e-10;

struct projection {
    double value;
    int32_t column;
};

struct search {
    const bgemix_dataset *dataset;
    struct bgx_buffer *out;
    double *per_sd;  /* 0 for a constant */
    bool *redundant; /* already reported as following from others */
    struct projection *projections;
    int32_t *members; /* a relation: the sum of weight times standardized member is constant */
    double *weights;
    double *sample, *gram;
    int32_t trials, sets;
};

static double standard(const struct search *search, int64_t row, int32_t column)
{
    const bgemix_dataset *dataset = search->dataset;
    return (dataset->values[row * dataset->variables + column] - dataset->mean[column]) *
           search->per_sd[column];
}

static bool relation_holds(const struct search *search, int32_t size)
{
    double count = 0, mean = 0, squares = 0;
    for (int32_t i = 0; i < search->dataset->rows; i++) {
        double sum = 0;
        for (int32_t k = 0; k < size; k++)
            sum += search->weights[k] * standard(search, i, search->members[k]);
        if (isnan(sum))
            continue;
        double step = sum - mean;
        mean += step / ++count;
        squares += step * (sum - mean);
        if (squares > negligible * search->dataset->rows)
            return false;
    }
    return squares <= negligible * count;
}

/* Reports the relation of `size` members if it holds. The last member is the redundant one. */
static void try_relation(struct search *search, int32_t size)
{
    if (search->sets > MOST_SETS || search->trials++ >= MOST_TRIALS ||
        !relation_holds(search, size))
        return;
    search->redundant[search->members[size - 1]] = true;
    bgx_buffer_print(search->out, "%s",
                     search->sets == 0 ? "These columns are duplicated or collinear: " : "; ");
    if (++search->sets > MOST_SETS) {
        bgx_buffer_print(search->out, "and others");
        return;
    }
    for (int32_t k = 0; k < size; k++)
        if (bgx_list_item(search->out, k, size))
            bgx_buffer_print(search->out, "'%s'",
                             BGX_SHOWN(search->dataset->names[search->members[k]]));
}

static int by_size(const void *left, const void *right)
{
    const struct projection *a = left, *b = right;
    if (fabs(a->value) != fabs(b->value))
        return fabs(a->value) < fabs(b->value) ? -1 : 1;
    return a->column - b->column;
}

static void try_pair(struct search *search, struct projection a, struct projection b)
{
    const bgemix_dataset *dataset = search->dataset;
    int32_t first = MIN(a.column, b.column), second = MAX(a.column, b.column);
    bool same_sign = a.value * b.value >= 0;
    bool is_copy = same_sign && dataset->mean[first] == dataset->mean[second] &&
                   dataset->sd[first] == dataset->sd[second];
    if (search->per_sd[first] == 0 || search->per_sd[second] == 0 ||
        (!is_copy && dataset->observed[first] < 2 + SPARE_ROWS))
        return;
    search->members[0] = first;
    search->members[1] = second;
    search->weights[0] = 1;
    search->weights[1] = same_sign ? -1 : 1;
    try_relation(search, 2);
}

/* Standardized columns that are equal up to sign have the same projection on any direction, so
 * sorting by one arbitrary projection makes them neighbours. */
static void search_pairs(struct search *search)
{
    int32_t m = search->dataset->rows, n = search->dataset->variables;
    struct projection *projections = search->projections;
    for (int32_t j = 0; j < n; j++)
        projections[j].column = j;
    uint64_t congruential = 1;
    for (int32_t i = 0; i < m; i++) {
        congruential = congruential * UINT64_C(6364136223846793005) + 1;
        double direction = (double)(congruential >> 11) * 0x1p-53 - 0.5;
        for (int32_t j = 0; j < n; j++) {
            double term = direction * standard(search, i, j);
            projections[j].value += isnan(term) ? 0 : term;
        }
    }
    qsort(projections, (size_t)n, sizeof *projections, by_size);
    /* Among many columns, chance neighbours must not use up the trials. */
    double near = sqrt(m) * fmin(sqrt(negligible), 1.0 / n / n);
    for (int32_t j = 1; j < n; j++)
        if (fabs(projections[j].value) - fabs(projections[j - 1].value) <= near)
            try_pair(search, projections[j - 1], projections[j]);
}

/* Fills `sample` with complete rows from all over the table, centred, and returns their number. */
static int32_t take_sample(struct search *search, int32_t wanted)
{
    int32_t m = search->dataset->rows, n = search->dataset->variables, taken = 0;
    for (int64_t i = 0; i < m; i++) {
        bool complete = i * wanted >= (int64_t)taken * m;
        for (int32_t j = 0; j < n && complete; j++)
            complete = !isnan(search->sample[taken * n + j] = standard(search, i, j));
        taken += complete;
    }
    for (int32_t j = 0; j < n; j++) {
        double sum = 0;
        for (int32_t i = 0; i < taken; i++)
            sum += search->sample[i * n + j];
        for (int32_t i = 0; i < taken; i++)
            search->sample[i * n + j] -= sum / taken;
    }
    return taken;
}

/* Regresses column j on the independent columns before it, by back substitution in the factor. */
static void try_regression(struct search *search, int32_t j)
{
    int32_t n = search->dataset->variables, size = 0;
    double *slopes = search->gram + j * n;
    for (int32_t k = j - 1; k >= 0; k--) {
        const double *row = search->gram + k * n;
        if (row[k] == 0)
            continue;
        slopes[k] /= row[k];
        for (int32_t l = 0; l < k; l++)
            slopes[l] -= slopes[k] * row[l];
    }
    for (int32_t k = 0; k < j; k++) {
        if (slopes[k] * slopes[k] > negligible) {
            search->members[size] = k;
            search->weights[size++] = slopes[k];
        }
    }
    search->members[size] = j;
    search->weights[size] = -1;
    if (size > 0)
        try_relation(search, size + 1);
}

/* A Cholesky factorization in which a column explained by those before it gets a zero pivot. */
static void factorize(struct search *search, int32_t rows)
{
    int32_t n = search->dataset->variables;
    for (int32_t j = 0; j < n; j++) {
        double *row = search->gram + j * n, unexplained = row[j];
        for (int32_t k = 0; k < j; k++) {
            const double *above = search->gram + k * n;
            double sum = row[k];
            for (int32_t l = 0; l < k; l++)
                sum -= row[l] * above[l];
            row[k] = above[k] > 0 ? sum / above[k] : 0;
            unexplained -= row[k] * row[k];
        }
        bool explained = search->redundant[j] || !(unexplained > negligible * rows);
        row[j] = explained ? 0 : sqrt(unexplained);
        if (explained && !search->redundant[j])
            try_regression(search, j);
    }
}

static bgemix_status search_sets(struct search *search)
{
    int32_t n = search->dataset->variables, wanted = MIN(search->dataset->rows, SAMPLE_ROWS);
    if (n > WIDEST_SEARCH || wanted < n + SPARE_ROWS)
        return BGEMIX_OK;
    TRY(ALLOCATE(search->sample, wanted * n));
    TRY(ALLOCATE(search->gram, n * n));
    int32_t rows = take_sample(search, wanted);
    if (rows >= n + SPARE_ROWS) {
        bgx_add_scatter(rows, n, search->sample, search->gram);
        factorize(search, rows);
    }
    return BGEMIX_OK;
}

static bgemix_status run(struct search *search)
{
    int32_t n = search->dataset->variables;
    TRY(ALLOCATE(search->per_sd, n));
    TRY(ALLOCATE(search->redundant, n));
    TRY(ALLOCATE(search->projections, n));
    TRY(ALLOCATE(search->members, n));
    TRY(ALLOCATE(search->weights, n));
    for (int32_t j = 0; j < n; j++)
        search->per_sd[j] = isnormal(search->dataset->sd[j]) ? 1 / search->dataset->sd[j] : 0;
    search_pairs(search);
    search->trials = 0;
    TRY(search_sets(search));
    if (search->sets > 0)
        BGX_NOTICE(search->out, ". Their edges will show that relation and little else, so "
                                "consider leaving out one column of each set.");
    return BGEMIX_OK;
}

bgemix_status bgx_notice_collinear(bgemix_dataset *dataset)
{
    struct search search = {.dataset = dataset, .out = &dataset->notices};
    bgemix_status status = run(&search);
    free(search.per_sd);
    free(search.redundant);
    free(search.projections);
    free(search.members);
    free(search.weights);
    free(search.sample);
    free(search.gram);
    return status;
}
