/* The joint posterior of a tiny problem, by summing over every DAG and every partition. */
#ifndef TEST_SUPPORT_ENUMERATION_H
#define TEST_SUPPORT_ENUMERATION_H

#include "support/problem.h"

enum {
    TINY_N = 4,
    TINY_M = 7,
    TINY_DAGS = 543
};

struct marginals {
    double weight;
    double dag_edge[TINY_N][TINY_N], cpdag_edge[TINY_N][TINY_N];
    double coallocation[TINY_M][TINY_M], components[TINY_M];
    double dags[TINY_DAGS];
};

/* Steps through the partitions, as labellings in order of first appearance, from all zeros. */
bool next_partition(int32_t *allocation, int32_t rows);

/* The oracle's posterior under the problem's alpha_mu and graph prior, with K between the bounds.
 */
struct marginals enumerate(const struct problem *problem, bool full, int32_t least, int32_t most);

/* The marginals after each of `steps` calls of `step`. */
struct marginals run_chain(const struct problem *problem, bgemix_sampler *sampler,
                           bgemix_status (*step)(bgemix_sampler *), int32_t steps);

/* The largest difference on an edge, a pair of rows, a K or a single DAG. */
double largest_difference(const struct marginals *a, const struct marginals *b);

#endif
