/* The score as the model page writes it, from scratch with LAPACK, sharing nothing with the
 * library. It is what every fast path is held to, and the benchmark's baseline. */
#ifndef TEST_SUPPORT_ORACLE_H
#define TEST_SUPPORT_ORACLE_H

#include "bgemix.h"

#include <stdbool.h>

enum {
    ORACLE_PRIORS = 64
};

struct oracle_prior {
    double alpha_w, alpha_mu;
    double *mean, *matrix; /* n, and n x n */
};

struct oracle {
    int n, m;
    bool full;
    double lambda;
    double *values; /* row-major, on the model's scale */
    int32_t *allocation;
    struct oracle_prior *priors; /* of the first components; the last serves the rest too */
    const double *weights;       /* of the rows, or NULL; borrowed */
};

/* With one component and the default prior. */
struct oracle oracle_new(const bgemix_dataset *dataset, bool full);
void oracle_free(struct oracle *oracle);

int oracle_components(const struct oracle *oracle);
double oracle_subset(const struct oracle *oracle, const int32_t *nodes, int count);
double oracle_local(const struct oracle *oracle, int32_t node, const int32_t *parents, int count);
double oracle_dag(const struct oracle *oracle, const bgemix_dag *dag);

/* log of K! p(z | K) p(K). */
double oracle_allocation_log_prior(const struct oracle *oracle);

/* log(exp(a) + exp(b)), where either may be minus infinity. */
double log_add(double a, double b);

#endif
