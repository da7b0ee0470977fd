/* Equivalence classes, found without allocating. */
#ifndef BGX_GRAPH_CPDAG_H
#define BGX_GRAPH_CPDAG_H

#include "graph/prior.h"

struct bgx_cpdag;

bgemix_status bgx_cpdag_new(int32_t nodes, struct bgx_cpdag **cpdag);
void bgx_cpdag_free(struct bgx_cpdag *cpdag);

/* The class of `dag` among the graphs that obey `prior`, which may be NULL. Laid out as a DAG's
 * parents: node j's set holds i for i -> j or i - j. Valid until the next call. */
const uint64_t *bgx_cpdag_find(struct bgx_cpdag *cpdag, const bgemix_dag *dag,
                               const bgemix_graph_prior *prior);

#endif
