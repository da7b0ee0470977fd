/* Equivalence classes, found without allocating. */
#ifndef BGX_GRAPH_CPDAG_H
#define BGX_GRAPH_CPDAG_H

#include "graph/prior.h"

struct bgx_cpdag;

bgemix_status bgx_cpdag_new(int32_t nodes, struct bgx_cpdag **cpdag);
void bgx_cpdag_free(struct bgx_cpdag *cpdag);

/* The class of `dag` among the graphs that obey `prior`, given the categories `acting` on each
 * variable. Either may be NULL. Laid out as a DAG's parents: node j's set holds i for i -> j or
 * i - j. Valid until the next call. */
const uint64_t *bgx_cpdag_find(struct bgx_cpdag *cpdag, const bgemix_dag *dag,
                               const bgemix_graph_prior *prior, const uint32_t *acting);

/* The class of a caller's graph as a new graph, which has i - j as two edges. Its `nodes` are the
 * variables, or those and the categories. */
bgemix_status bgx_class_of(const bgemix_dag *dag, const bgemix_graph_prior *prior, int32_t nodes,
                           bgemix_dag **class);

#endif
