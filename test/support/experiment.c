#include "support/experiment.h"

#include "sample/sampler.h"
#include "support/dags.h"
#include "support/enumeration.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    N = EXPERIMENT_N,
    M = EXPERIMENT_M,
    C = EXPERIMENT_CATEGORIES,
    GRID = 24, /* points for each shift; more move no marginal by 0.001 */
    MOST_SHIFTS = 4
};

/* One state, but for its DAG. */
struct point {
    uint32_t acting[N];
    const int32_t *allocation;
    double first_shift;
};

struct enumeration {
    const struct experiment *experiment;
    int32_t n, m, c, dag_count, levels[C][M], level_count[C];
    struct small_dag *dags;
    struct oracle oracle;
    struct point point;
    double priors[EXPERIMENT_DAGS]; /* of each DAG together with the point's categories */
    struct design_marginals sum;
    double weight;
};

double experiment_local(const struct experiment *experiment, const struct oracle *oracle,
                        int32_t node, uint32_t parents, uint32_t acting)
{
    int32_t configuration[M] = {0}, configurations = 1, list[N], count = 0;
    for (int32_t k = 0; acting >> k; k++) {
        int32_t levels[M];
        OK(bgemix_dataset_levels(experiment->problem->dataset, k, levels, oracle->m));
        for (int32_t row = 0; row < oracle->m && acting >> k & 1; row++)
            configuration[row] = configuration[row] * M + levels[row];
        configurations *= M;
    }
    for (int32_t i = 0; i < oracle->n; i++)
        if (parents >> i & 1)
            list[count++] = i;
    double score = 0, values[M * N];
    for (int32_t which = 0; which < configurations; which++) {
        int32_t allocation[M];
        struct oracle stratum = *oracle;
        stratum.m = 0, stratum.values = values, stratum.allocation = allocation;
        for (int32_t row = 0; row < oracle->m; row++) {
            if (configuration[row] != which ||
                (experiment->targets && experiment->targets[row] >> node & 1))
                continue;
            memcpy(values + stratum.m * oracle->n, oracle->values + row * oracle->n,
                   (size_t)oracle->n * sizeof *values);
            allocation[stratum.m++] = oracle->allocation[row];
        }
        score += stratum.m > 0 ? oracle_local(&stratum, node, list, count) : 0;
    }
    return score;
}

static void begin(struct enumeration *e, const struct problem *problem)
{
    e->n = problem->n, e->m = problem->m, e->c = bgemix_dataset_categories(problem->dataset);
    assert_true(e->n <= N && e->m <= M && e->c <= C);
    e->dags = all_dags(e->n, &e->dag_count);
    for (int32_t k = 0; k < e->c; k++) {
        OK(bgemix_dataset_levels(problem->dataset, k, e->levels[k], e->m));
        while (bgemix_dataset_level_name(problem->dataset, k, e->level_count[k]))
            e->level_count[k]++;
    }
}

static void add_point(struct enumeration *e, double weight)
{
    const int32_t *allocation = e->point.allocation;
    int32_t last = 0;
    for (int32_t i = 0; i < e->m; i++) {
        last = allocation[i] > last ? allocation[i] : last;
        for (int32_t j = 0; j < e->m; j++)
            e->sum.coallocation[i][j] += weight * (allocation[i] == allocation[j]);
    }
    for (int32_t node = 0; node < e->n; node++)
        e->sum.choices[node][e->point.acting[node]] += weight;
    e->sum.components[last] += weight;
    e->sum.first_shift += weight * atan(e->point.first_shift);
    e->weight += weight;
}

enum {
    MARGINALS = (sizeof(struct design_marginals) - sizeof(double)) / sizeof(double)
};

/* All but the evidence, as one array. */
static void flatten(const struct design_marginals *marginals, double *flat)
{
    memcpy(flat, (const char *)marginals + sizeof(double), MARGINALS * sizeof *flat);
}

/* Derives the edges, and turns all weights into probabilities. */
static struct design_marginals finish(struct enumeration *e)
{
    for (int32_t to = 0; to < e->n; to++) {
        for (int32_t d = 0; d < e->dag_count; d++)
            for (int32_t from = 0; from < e->n; from++)
                e->sum.edges[from][to] += e->sum.dags[d] * (e->dags[d].parents[to] >> from & 1);
        for (int32_t acting = 0; acting < 1 << e->c; acting++)
            for (int32_t k = 0; k < e->c; k++)
                e->sum.edges[e->n + k][to] += e->sum.choices[to][acting] * (acting >> k & 1);
    }
    double flat[MARGINALS];
    flatten(&e->sum, flat);
    for (int32_t i = 0; i < MARGINALS; i++)
        flat[i] /= e->weight;
    memcpy((char *)&e->sum + sizeof(double), flat, sizeof flat);
    free(e->dags);
    return e->sum;
}

static void add_dags(struct enumeration *e, double locals[N][1 << N], double log_weight)
{
    double total = 0;
    for (int32_t d = 0; d < e->dag_count; d++) {
        double log_score = log_weight;
        for (int32_t node = 0; node < e->n; node++)
            log_score += locals[node][e->dags[d].parents[node]];
        e->sum.dags[d] += e->priors[d] * exp(log_score);
        total += e->priors[d] * exp(log_score);
    }
    add_point(e, total);
}

static void add_residuals(struct enumeration *e, const struct oracle *oracle, double log_weight)
{
    double locals[N][1 << N] = {0};
    for (int32_t node = 0; node < e->n; node++)
        for (uint32_t parents = 0; parents < 1U << e->n; parents++)
            if (!(parents >> node & 1))
                locals[node][parents] =
                    experiment_local(e->experiment, oracle, node, parents,
                                     e->experiment->conditional ? e->point.acting[node] : 0);
    add_dags(e, locals, log_weight);
}

struct shift {
    int32_t node, category, level;
};

static int32_t list_shifts(const struct enumeration *e, struct shift *shifts)
{
    int32_t count = 0;
    for (int32_t node = 0; node < e->n && !e->experiment->conditional; node++) {
        for (int32_t k = 0; k < e->c; k++) {
            for (int32_t level = 1; level < e->level_count[k] && e->point.acting[node] >> k & 1;
                 level++) {
                assert_true(count < MOST_SHIFTS);
                shifts[count++] = (struct shift){node, k, level};
            }
        }
    }
    return count;
}

/* Normal with one variance, which is inverse gamma (0.1, 0.1): together a multivariate t. */
static double shifts_log_prior(int32_t count, double squares)
{
    return lgamma(0.1 + count / 2.0) - lgamma(0.1) + 0.1 * log(0.1) - count / 2.0 * log(2 * M_PI) -
           (0.1 + count / 2.0) * log(0.1 + squares / 2);
}

/* By the midpoint rule in the arctangent of each shift. Without any, that is one point. */
static void integrate_shifts(struct enumeration *e, double log_weight)
{
    struct shift shifts[MOST_SHIFTS];
    int32_t count = list_shifts(e, shifts), grid = run_length(GRID) < GRID ? 3 : GRID;
    double values[M * N];
    struct oracle residuals = e->oracle;
    residuals.values = values;
    for (int32_t index = 0; index < (int32_t)lround(pow(grid, count)); index++) {
        double squares = 0, log_volume = 0;
        memcpy(values, e->oracle.values, (size_t)(e->m * e->n) * sizeof *values);
        e->point.first_shift = 0;
        for (int32_t i = 0, rest = index; i < count; i++, rest /= grid) {
            double size = tan(M_PI * ((rest % grid + 0.5) / grid - 0.5));
            squares += size * size;
            log_volume += log(M_PI / grid * (1 + size * size));
            for (int32_t row = 0; row < e->m; row++)
                if (e->levels[shifts[i].category][row] == shifts[i].level)
                    values[row * e->n + shifts[i].node] -= size;
            if (shifts[i].node == 0 && shifts[i].category == 0 && shifts[i].level == 1)
                e->point.first_shift = size;
        }
        add_residuals(e, &residuals, log_weight + log_volume + shifts_log_prior(count, squares));
    }
}

static bool obeys(const int32_t *allocation, const int32_t *labels, int32_t m)
{
    for (int32_t i = 0; i < m; i++)
        for (int32_t j = 0; j < i; j++)
            if (labels[i] >= 0 && labels[j] >= 0 &&
                (labels[i] == labels[j]) != (allocation[i] == allocation[j]))
                return false;
    return true;
}

static void add_partitions(struct enumeration *e)
{
    int32_t labels[M] = {0}, *allocation = e->oracle.allocation;
    memset(allocation, 0, (size_t)e->m * sizeof *allocation);
    if (e->experiment->labelled)
        OK(bgemix_dataset_labels(e->experiment->problem->dataset,
                                 e->experiment->latent ? labels : allocation, e->m));
    if (!e->experiment->latent) {
        integrate_shifts(e, 0);
        return;
    }
    do {
        if (!e->experiment->labelled || obeys(allocation, labels, e->m))
            integrate_shifts(e, oracle_allocation_log_prior(&e->oracle));
    } while (next_partition(allocation, e->m));
}

/* Returns their sum. */
static double set_priors(struct enumeration *e, bgemix_dag *whole)
{
    double total = 0;
    for (int32_t d = 0; d < e->dag_count; d++) {
        double log_prior;
        bgx_dag_clear(whole);
        for (int32_t to = 0; to < e->n; to++)
            for (int32_t from = 0; from < e->n + e->c; from++)
                if ((e->dags[d].parents[to] | e->point.acting[to] << e->n) >> from & 1)
                    bgx_link(whole, from, to);
        OK(bgemix_graph_prior_log_weight(e->experiment->problem->prior, whole, &log_prior));
        total += e->priors[d] = exp(log_prior);
    }
    return total;
}

struct design_marginals enumerate_experiment(const struct experiment *experiment)
{
    struct enumeration e = {.experiment = experiment};
    bgemix_dag *whole;
    double prior_total = 0;
    begin(&e, experiment->problem);
    e.oracle = oracle_new(experiment->problem->dataset, experiment->full);
    e.point.allocation = e.oracle.allocation;
    OK(bgemix_dag_new(e.n + e.c, &whole));
    for (uint32_t all = 0; all < 1U << e.n * e.c; all++) {
        for (int32_t node = 0; node < e.n; node++)
            e.point.acting[node] = all >> node * e.c & ((1U << e.c) - 1);
        double prior = set_priors(&e, whole);
        prior_total += prior;
        if (prior > 0)
            add_partitions(&e);
    }
    bgemix_dag_free(whole);
    oracle_free(&e.oracle);
    e.sum.log_evidence = log(e.weight / prior_total);
    return finish(&e);
}

struct design_marginals run_experiment(const struct problem *problem, bgemix_sampler *sampler,
                                       bgemix_status (*step)(bgemix_sampler *), int32_t steps)
{
    int32_t allocation[M];
    struct enumeration e = {.point.allocation = allocation};
    bgemix_dag *whole;
    begin(&e, problem);
    OK(bgemix_dag_new(e.n + e.c, &whole));
    for (int32_t done = 0; done < steps; done++) {
        if (step(sampler) || bgemix_sampler_dag(sampler, problem->dag) ||
            bgemix_sampler_dag(sampler, whole) ||
            bgemix_sampler_allocation(sampler, allocation, e.m))
            fail_msg("%s", bgemix_last_error());
        for (int32_t node = 0; node < e.n; node++)
            e.point.acting[node] = (uint32_t)(*bgx_parents(whole, node) >> e.n);
        const double *shifts = bgx_state_latent(sampler->state, BGX_LATENT_SHIFTS);
        e.point.first_shift = shifts ? shifts[0] : 0;
        e.sum.dags[dag_index(e.dags, e.dag_count, problem->dag)]++;
        add_point(&e, 1);
    }
    bgemix_dag_free(whole);
    return finish(&e);
}

double design_difference(const struct design_marginals *a, const struct design_marginals *b)
{
    double first[MARGINALS], second[MARGINALS], largest = 0;
    flatten(a, first);
    flatten(b, second);
    for (int32_t i = 0; i < MARGINALS; i++)
        largest =
            isfinite(first[i] - second[i]) ? fmax(largest, fabs(first[i] - second[i])) : INFINITY;
    return largest;
}
