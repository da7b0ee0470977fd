/* The chain with missing cells, against numerical integration over them. */
#include "model/impute.h"
#include "sample/sampler.h"
#include "support/dags.h"
#include "support/oracle.h"
#include "support/problem.h"

#include <math.h>
#include <string.h>

enum {
    M = 4,
    N = 2,
    GRID = 48,
    ITERATIONS = 200000
};
enum {
    FIRST_HOLE = 1,
    SECOND_HOLE = 6
};
enum {
    EDGE,
    FIRST_PAIR,
    LAST_PAIR,
    ONE_COMPONENT,
    FIRST_CELL,
    SECOND_CELL,
    SPREAD,
    STATISTICS
};

static const double table[M * N] = {1.6, NAN, 1.2, 1.4, -0.9, -1.3, NAN, -0.4};

static void add(double *sums, double weight, bool edge, const int32_t *allocation,
                const double *holes)
{
    sums[EDGE] += weight * edge;
    sums[FIRST_PAIR] += weight * (allocation[0] == allocation[1]);
    sums[LAST_PAIR] += weight * (allocation[2] == allocation[3]);
    sums[ONE_COMPONENT] +=
        weight * (allocation[0] + allocation[1] + allocation[2] + allocation[3] == 0);
    sums[FIRST_CELL] += weight * tanh(holes[0]);
    sums[SECOND_CELL] += weight * tanh(holes[1]);
    sums[SPREAD] += weight / (1 + holes[0] * holes[0]);
    sums[STATISTICS] += weight;
}

/* The midpoint rule after x = tan t, over both cells and the three DAGs, of which two are alike. */
static void integrate(struct oracle *oracle, double *sums)
{
    const int32_t nodes[] = {0, 1};
    for (int point = 0; point < GRID * GRID; point++) {
        int first = point / GRID, second = point % GRID;
        double holes[] = {tan(M_PI * ((first + 0.5) / GRID - 0.5)),
                          tan(M_PI * ((second + 0.5) / GRID - 0.5))};
        oracle->values[FIRST_HOLE] = holes[0];
        oracle->values[SECOND_HOLE] = holes[1];
        double weight = (1 + holes[0] * holes[0]) * (1 + holes[1] * holes[1]) *
                        exp(oracle_allocation_log_prior(oracle));
        add(sums, 2 * weight * exp(oracle_subset(oracle, nodes, 2)), true, oracle->allocation,
            holes);
        add(sums,
            weight * exp(oracle_subset(oracle, nodes, 1) + oracle_subset(oracle, nodes + 1, 1)),
            false, oracle->allocation, holes);
    }
}

static void check(const char *settings, bool full, const int32_t *labels)
{
    struct problem problem = problem_from_values(table, M, N, labels, labels ? 2 : 0, settings);
    struct oracle oracle = oracle_new(problem.dataset, full);
    double exact[STATISTICS + 1] = {0}, found[STATISTICS + 1] = {0};
    for (int code = 0; code < 2 * 3 * 4; code++) {
        int32_t allocation[M] = {0, code % 2, code / 2 % 3, code / 6};
        bool in_order = allocation[2] <= allocation[1] + 1 &&
                        (allocation[3] <= allocation[1] + 1 || allocation[3] <= allocation[2] + 1);
        memcpy(oracle.allocation, allocation, sizeof allocation);
        if (labels ? memcmp(labels, allocation, sizeof allocation) == 0 : in_order)
            integrate(&oracle, exact);
    }
    bgemix_sampler *sampler = problem_sampler(&problem);
    for (int left = run_length(ITERATIONS); left > 0; left--) {
        OK(bgemix_sampler_advance(sampler, 1));
        add(found, 1, bgemix_dag_edge_count(sampler->state->dag) > 0, sampler->state->allocation,
            sampler->state->latent);
    }
    for (int s = 0; s < STATISTICS; s++)
        NEAR_AT_FULL_LENGTH(found[s] / found[STATISTICS], exact[s] / exact[STATISTICS], 0.01);
    bgemix_sampler_free(sampler);
    oracle_free(&oracle);
    problem_free(&problem);
}

/* The unnormalized density of a row in one component. */
static double density(const bgemix_parameters *parameters, int32_t component, const double *row)
{
    struct bgx_regressions own = bgx_parameters_regressions(parameters, component);
    double value = parameters->weight[component];
    for (int32_t node = 0; node < parameters->variables; node++) {
        double residual = row[node] - own.intercept[node];
        for (int64_t edge = parameters->first[node]; edge < parameters->first[node + 1]; edge++)
            residual -= own.coefficient[edge] * row[parameters->parent[edge]];
        value *= exp(-residual * residual / own.variance[node] / 2) / sqrt(own.variance[node]);
    }
    return value;
}

static void add_moments(double *sums, double weight, int32_t component, const double *row)
{
    const double moments[] = {1, component, tanh(row[0]), tanh(row[2]), tanh(row[0] * row[2])};
    for (int i = 0; i < 5; i++)
        sums[i] += weight * moments[i];
}

/* In a chain the row moves would soon cover up a fault here, so the draw is also checked alone. */
TEST(one_row_given_the_parameters)
{
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    bgemix_dag *dag = random_dag(3, 1, &random);
    bgemix_parameters *parameters;
    struct bgx_imputer imputer = {0};
    OK(bgx_parameters_new(3, &parameters));
    for (int32_t groups = 1; groups <= 2; groups++) {
        OK(bgx_parameters_shape(parameters, dag, 2, groups));
        parameters->weight[0] = 1 - (parameters->weight[1] = 0.3);
        for (int32_t i = 0; i < 6; i++)
            parameters->intercept[i] = bgx_random_uniform(&random) * (i < 3 ? 1 : -1);
        for (int32_t i = 0; i < 3 * groups; i++) {
            parameters->coefficient[i] = bgx_random_uniform(&random) * (i % 2 ? 1 : -1);
            parameters->variance[i] = (0.5 + bgx_random_uniform(&random)) * (i < 3 ? 1 : 0.3);
        }
        double exact[5] = {0}, found[5] = {0};
        for (int point = 0; point < 2 * 200 * 200; point++) {
            int first = point / 400, second = point / 2 % 200;
            double row[] = {0.1 * first - 10, -0.2, 0.1 * second - 10};
            add_moments(exact, density(parameters, point % 2, row), point % 2, row);
        }
        OK(bgx_imputer_prepare(&imputer, parameters));
        for (int draw = 0; draw < ITERATIONS; draw++) {
            double row[] = {5, -0.2, -3};
            int32_t component = -1;
            OK(bgx_impute_row(&imputer, (double[]){NAN, -0.2, NAN}, row, &component, &random));
            add_moments(found, 1, component, row);
        }
        for (int i = 1; i < 5; i++)
            NEAR(found[i] / found[0], exact[i] / exact[0], 0.01);
    }
    bgx_imputer_release(&imputer);
    bgemix_parameters_free(parameters);
    bgemix_dag_free(dag);
}

TEST(with_latent_groups)
{
    check("standardize=false", false, NULL);
    check("standardize=false model=full", true, NULL);
}

TEST(with_known_groups)
{
    check("standardize=false", false, (int32_t[]){0, 0, 1, 1});
    check("standardize=false model=full", true, (int32_t[]){0, 0, 1, 1});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_row_given_the_parameters),
        cmocka_unit_test(with_latent_groups),
        cmocka_unit_test(with_known_groups),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
