#include "support/oracle.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void dpotrf_(const char *triangle, const int *n, double *a, const int *lda, int *info, size_t);

static void *zeros(int count, size_t size)
{
    void *block = calloc((size_t)count + 1, size);
    if (!block)
        abort();
    return block;
}

struct oracle oracle_new(const bgemix_dataset *dataset, bool full)
{
    int n = bgemix_dataset_variables(dataset), m = (int)bgemix_dataset_rows(dataset);
    struct oracle oracle = {n,
                            m,
                            full,
                            1,
                            zeros(m * n, sizeof(double)),
                            zeros(m, sizeof(int32_t)),
                            zeros(ORACLE_PRIORS, sizeof(struct oracle_prior)),
                            NULL};
    double *center = zeros(2 * n, sizeof(double)), *scale = center + n;
    if (bgemix_dataset_values(dataset, oracle.values, m, n, n, 1) ||
        bgemix_dataset_statistic(dataset, BGEMIX_VARIABLE_CENTER, center, n) ||
        bgemix_dataset_statistic(dataset, BGEMIX_VARIABLE_SCALE, scale, n))
        abort();
    for (int cell = 0; cell < m * n; cell++)
        oracle.values[cell] = (oracle.values[cell] - center[cell % n]) / scale[cell % n];
    free(center);
    for (int k = 0; k < ORACLE_PRIORS; k++) {
        oracle.priors[k] =
            (struct oracle_prior){n + 1, 1, zeros(n, sizeof(double)), zeros(n * n, sizeof(double))};
        for (int i = 0; i < n; i++)
            oracle.priors[k].matrix[i * n + i] = 1;
    }
    return oracle;
}

void oracle_free(struct oracle *oracle)
{
    for (int k = 0; k < ORACLE_PRIORS; k++) {
        free(oracle->priors[k].mean);
        free(oracle->priors[k].matrix);
    }
    free(oracle->priors);
    free(oracle->values);
    free(oracle->allocation);
}

static const struct oracle_prior *prior_of(const struct oracle *oracle, int component)
{
    return &oracle->priors[component < ORACLE_PRIORS ? component : ORACLE_PRIORS - 1];
}

int oracle_components(const struct oracle *oracle)
{
    int components = 0;
    for (int row = 0; row < oracle->m; row++)
        if (oracle->allocation[row] >= components)
            components = oracle->allocation[row] + 1;
    return components;
}

/* Destroys the matrix. */
static double log_determinant(int l, double *matrix)
{
    int info;
    dpotrf_("L", &l, matrix, &l, &info, 1);
    double sum = info == 0 ? 0 : NAN;
    for (int i = 0; i < l; i++)
        sum += 2 * log(matrix[i * l + i]);
    return sum;
}

/* Without its power of pi, which cancels. */
static double log_multivariate_gamma(int l, double x)
{
    double sum = 0;
    for (int j = 0; j < l; j++)
        sum += lgamma(x - j / 2.0);
    return sum;
}

static double weight_of(const struct oracle *oracle, int row)
{
    return oracle->weights ? oracle->weights[row] : 1;
}

/* Adds a component's T_k on the subset to `t`, and its other terms to `score`. Returns its size. */
static int add_component(const struct oracle *oracle, int component, const int32_t *nodes, int l,
                         double *t, double *score)
{
    const struct oracle_prior *prior = prior_of(oracle, component);
    double *mean = zeros(l, sizeof *mean), total = 0;
    int size = 0;
    for (int row = 0; row < oracle->m; row++) {
        if (oracle->allocation[row] != component)
            continue;
        size++;
        total += weight_of(oracle, row);
        *score += oracle->weights ? l / 2.0 * log(oracle->weights[row]) : 0;
        for (int i = 0; i < l; i++)
            mean[i] += weight_of(oracle, row) * oracle->values[row * oracle->n + nodes[i]];
    }
    for (int i = 0; i < l && size > 0; i++)
        mean[i] /= total;
    for (int row = 0; row < oracle->m; row++) {
        const double *x = oracle->values + row * oracle->n;
        for (int i = 0; i < l && oracle->allocation[row] == component; i++)
            for (int j = 0; j < l; j++)
                t[i * l + j] +=
                    weight_of(oracle, row) * (x[nodes[i]] - mean[i]) * (x[nodes[j]] - mean[j]);
    }
    double weight = prior->alpha_mu * total / (prior->alpha_mu + total);
    for (int i = 0; i < l; i++)
        for (int j = 0; j < l; j++)
            t[i * l + j] +=
                weight * (prior->mean[nodes[i]] - mean[i]) * (prior->mean[nodes[j]] - mean[j]);
    *score += l / 2.0 * log(prior->alpha_mu / (prior->alpha_mu + total));
    free(mean);
    return size;
}

/* The tied score of components `first` to before `end`. */
static double group_score(const struct oracle *oracle, int first, int end, const int32_t *nodes,
                          int l)
{
    const struct oracle_prior *prior = prior_of(oracle, first);
    double *t0 = zeros(2 * l * l, sizeof *t0), *t = t0 + l * l, score = 0;
    for (int i = 0; i < l; i++)
        for (int j = 0; j < l; j++)
            t[i * l + j] = t0[i * l + j] = prior->matrix[nodes[i] * oracle->n + nodes[j]];
    int m = 0;
    for (int k = first; k < end; k++)
        m += add_component(oracle, k, nodes, l, t, &score);
    double a = prior->alpha_w - oracle->n + l;
    score += -l * m / 2.0 * log(M_PI) + log_multivariate_gamma(l, (a + m) / 2) -
             log_multivariate_gamma(l, a / 2);
    score += a / 2 * log_determinant(l, t0) - (a + m) / 2 * log_determinant(l, t);
    free(t0);
    return score;
}

double oracle_subset(const struct oracle *oracle, const int32_t *nodes, int count)
{
    int components = oracle_components(oracle), step = oracle->full ? 1 : components;
    double score = 0;
    for (int k = 0; k < components && count > 0; k += step)
        score += group_score(oracle, k, k + step, nodes, count);
    return score;
}

double oracle_local(const struct oracle *oracle, int32_t node, const int32_t *parents, int count)
{
    int32_t *family = zeros(count + 1, sizeof *family);
    if (count > 0)
        memcpy(family, parents, (size_t)count * sizeof *family);
    family[count] = node;
    double score = oracle_subset(oracle, family, count + 1) - oracle_subset(oracle, family, count);
    free(family);
    return score;
}

double oracle_dag(const struct oracle *oracle, const bgemix_dag *dag)
{
    int32_t *parents = zeros(oracle->n, sizeof *parents);
    double score = 0;
    for (int32_t node = 0; node < oracle->n; node++) {
        int count = 0;
        for (int32_t from = 0; from < oracle->n; from++)
            if (bgemix_dag_has_edge(dag, from, node))
                parents[count++] = from;
        score += oracle_local(oracle, node, parents, count);
    }
    free(parents);
    return score;
}

double oracle_allocation_log_prior(const struct oracle *oracle)
{
    int components = oracle_components(oracle), m = oracle->m;
    double log_choose = lgamma(m) - lgamma(components) - lgamma(m - components + 1);
    double log_poisson = components * log(oracle->lambda) - oracle->lambda - lgamma(components + 1);
    double log_prior = lgamma(components + 1) + log_poisson - lgamma(m + 1) - log_choose;
    for (int k = 0; k < components; k++) {
        int size = 0;
        for (int row = 0; row < m; row++)
            size += oracle->allocation[row] == k;
        log_prior += lgamma(size + 1);
    }
    return log_prior;
}

double log_add(double a, double b)
{
    double larger = a > b ? a : b, smaller = a > b ? b : a;
    return smaller == -INFINITY ? larger : larger + log1p(exp(smaller - larger));
}
