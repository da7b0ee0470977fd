/* The posterior of a tiny table with categories, targets or partial labels, by summing over every
 * DAG, every choice of the categories that act and every partition, and integrating any shifts
 * numerically. */
#ifndef TEST_SUPPORT_EXPERIMENT_H
#define TEST_SUPPORT_EXPERIMENT_H

#include "support/oracle.h"
#include "support/problem.h"

enum {
    EXPERIMENT_N = 4, /* at most, as are the rest */
    EXPERIMENT_M = 12,
    EXPERIMENT_CATEGORIES = 2,
    EXPERIMENT_NODES = EXPERIMENT_N + EXPERIMENT_CATEGORIES,
    EXPERIMENT_DAGS = 543
};

/* The model, told apart from the library's options. */
struct experiment {
    const struct problem *problem;
    bool full, conditional, latent;
    bool labelled;          /* the dataset's labels hold */
    const uint8_t *targets; /* for each row, bit j if variable j was set; or NULL */
};

struct design_marginals {
    double log_evidence; /* of an enumeration, with the graph's prior normalized */
    double dags[EXPERIMENT_DAGS];
    double choices[EXPERIMENT_N][1 << EXPERIMENT_CATEGORIES];
    double edges[EXPERIMENT_NODES][EXPERIMENT_NODES];
    double coallocation[EXPERIMENT_M][EXPERIMENT_M], components[EXPERIMENT_M];
    double first_shift; /* the mean of atan() of the first category's, on the first variable */
};

/* A variable's score given a set of variables and one of categories, on the oracle's rows and
 * allocation, by the definition: over the strata of the rows in which it was not set. */
double experiment_local(const struct experiment *experiment, const struct oracle *oracle,
                        int32_t node, uint32_t parents, uint32_t acting);

struct design_marginals enumerate_experiment(const struct experiment *experiment);

/* The marginals after each of `steps` calls of `step`. */
struct design_marginals run_experiment(const struct problem *problem, bgemix_sampler *sampler,
                                       bgemix_status (*step)(bgemix_sampler *), int32_t steps);

/* The largest difference on any marginal. */
double design_difference(const struct design_marginals *a, const struct design_marginals *b);

#endif
