/* Graphs to test on: every DAG on a few nodes, random ones, and priors over them. */
#ifndef TEST_SUPPORT_DAGS_H
#define TEST_SUPPORT_DAGS_H

#include "base/random.h"
#include "bgemix.h"

enum {
    MOST_ENUMERATED_NODES = 5
};

/* Bit i of parents[j] is the edge i -> j. */
struct small_dag {
    uint8_t parents[MOST_ENUMERATED_NODES];
};

/* A new array of all 1, 3, 25, 543 or 29,281 DAGs, in the order that dag_index() searches. */
struct small_dag *all_dags(int32_t nodes, int32_t *count);

/* Replaces the edges of `dag`, which has at most five nodes. */
void load_dag(bgemix_dag *dag, const struct small_dag *small);

/* The position of `dag` in an array from all_dags(). */
int32_t dag_index(const struct small_dag *dags, int32_t count, const bgemix_dag *dag);

/* Replaces the edges: each that agrees with a random order is there with probability `density`. */
void scramble_dag(bgemix_dag *dag, double density, struct bgx_random *random);

/* The same as a new DAG, of any size. */
bgemix_dag *random_dag(int32_t nodes, double density, struct bgx_random *random);

/* A new prior from settings such as "max_parents=2", on variables with these names or X1, X2, ...
 */
bgemix_graph_prior *prior_on(int32_t nodes, const char *const *names, const char *settings);

/* Forbids each absent edge and requires each present one with this probability. */
void constrain_around(bgemix_graph_prior *prior, const bgemix_dag *dag, double share,
                      struct bgx_random *random);

#endif
