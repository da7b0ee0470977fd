#include "support/enumeration.h"

#include "support/dags.h"
#include "support/oracle.h"

#include <math.h>
#include <stdlib.h>

static void add_allocation(struct marginals *sum, const int32_t *allocation, double weight)
{
    int32_t last = 0;
    for (int i = 0; i < TINY_M; i++) {
        last = allocation[i] > last ? allocation[i] : last;
        for (int j = 0; j < TINY_M; j++)
            sum->coallocation[i][j] += weight * (allocation[i] == allocation[j]);
    }
    sum->components[last] += weight;
    sum->weight += weight;
}

/* Derives the edges from the DAGs' weights, and turns all weights into probabilities. */
static void finish(struct marginals *sum, const struct problem *problem,
                   const struct small_dag *dags)
{
    for (int d = 0; d < TINY_DAGS; d++) {
        int32_t cpdag[TINY_N][TINY_N];
        sum->dags[d] /= sum->weight;
        load_dag(problem->dag, &dags[d]);
        OK(bgemix_dag_cpdag(problem->dag, problem->prior, *cpdag, TINY_N, TINY_N, TINY_N, 1));
        for (int i = 0; i < TINY_N; i++) {
            for (int j = 0; j < TINY_N; j++) {
                sum->dag_edge[i][j] += sum->dags[d] * (dags[d].parents[j] >> i & 1);
                sum->cpdag_edge[i][j] += sum->dags[d] * cpdag[i][j];
            }
        }
    }
    for (int i = 0; i < TINY_M; i++) {
        sum->components[i] /= sum->weight;
        for (int j = 0; j < TINY_M; j++)
            sum->coallocation[i][j] /= sum->weight;
    }
}

bool next_partition(int32_t *allocation, int32_t rows)
{
    for (int i = rows - 1; i > 0; i--) {
        bool may_rise = false;
        for (int j = 0; j < i; j++)
            may_rise |= allocation[j] >= allocation[i];
        allocation[i] = may_rise ? allocation[i] + 1 : 0;
        if (may_rise)
            return true;
    }
    return false;
}

static void add_partition(struct marginals *sum, const struct oracle *oracle,
                          const struct small_dag *dags, const double *log_priors)
{
    double subsets[1 << TINY_N], total = 0, log_prior = oracle_allocation_log_prior(oracle);
    for (int set = 0; set < 1 << TINY_N; set++) {
        int32_t nodes[TINY_N], count = 0;
        for (int32_t i = 0; i < TINY_N; i++)
            if (set >> i & 1)
                nodes[count++] = i;
        subsets[set] = oracle_subset(oracle, nodes, count);
    }
    for (int d = 0; d < TINY_DAGS; d++) {
        double log_weight = log_prior + log_priors[d];
        for (int i = 0; i < TINY_N; i++)
            log_weight += subsets[dags[d].parents[i] | 1 << i] - subsets[dags[d].parents[i]];
        sum->dags[d] += exp(log_weight);
        total += exp(log_weight);
    }
    add_allocation(sum, oracle->allocation, total);
}

struct marginals enumerate(const struct problem *problem, bool full, int32_t least, int32_t most)
{
    struct marginals sum = {0};
    struct oracle oracle = oracle_new(problem->dataset, full);
    char alpha_mu[32];
    int64_t size;
    OK(bgemix_options_get_string(problem->options, "alpha_mu", alpha_mu, sizeof alpha_mu, &size));
    for (int k = 0; k < ORACLE_PRIORS; k++)
        oracle.priors[k].alpha_mu = strtod(alpha_mu, NULL);
    int32_t count;
    struct small_dag *dags = all_dags(TINY_N, &count);
    double log_priors[TINY_DAGS];
    for (int d = 0; d < TINY_DAGS; d++) {
        load_dag(problem->dag, &dags[d]);
        OK(bgemix_graph_prior_log_weight(problem->prior, problem->dag, &log_priors[d]));
    }
    do {
        if (oracle_components(&oracle) >= least && oracle_components(&oracle) <= most)
            add_partition(&sum, &oracle, dags, log_priors);
    } while (next_partition(oracle.allocation, TINY_M));
    finish(&sum, problem, dags);
    oracle_free(&oracle);
    free(dags);
    return sum;
}

struct marginals run_chain(const struct problem *problem, bgemix_sampler *sampler,
                           bgemix_status (*step)(bgemix_sampler *), int32_t steps)
{
    struct marginals sum = {0};
    int32_t count, allocation[TINY_M] = {0};
    struct small_dag *dags = all_dags(TINY_N, &count);
    for (int32_t done = 0; done < steps; done++) {
        if (step(sampler) || bgemix_sampler_dag(sampler, problem->dag) ||
            bgemix_sampler_allocation(sampler, allocation, TINY_M))
            fail_msg("%s", bgemix_last_error());
        sum.dags[dag_index(dags, count, problem->dag)]++;
        add_allocation(&sum, allocation, 1);
    }
    finish(&sum, problem, dags);
    free(dags);
    return sum;
}

double largest_difference(const struct marginals *a, const struct marginals *b)
{
    double largest = 0;
    for (int d = 0; d < TINY_DAGS; d++)
        largest = fmax(largest, fabs(a->dags[d] - b->dags[d]));
    for (int i = 0; i < TINY_M; i++) {
        largest = fmax(largest, fabs(a->components[i] - b->components[i]));
        for (int j = 0; j < TINY_M; j++) {
            largest = fmax(largest, fabs(a->coallocation[i][j] - b->coallocation[i][j]));
            if (i < TINY_N && j < TINY_N)
                largest = fmax(largest, fmax(fabs(a->dag_edge[i][j] - b->dag_edge[i][j]),
                                             fabs(a->cpdag_edge[i][j] - b->cpdag_edge[i][j])));
        }
    }
    return a->weight > 0 && b->weight > 0 ? largest : INFINITY;
}
