/* Paths through a graph: descendants, topological orders and cycles. */
#ifndef BGX_GRAPH_PATHS_H
#define BGX_GRAPH_PATHS_H

#include "graph/dag.h"

/* Sets `reached` to `node` and its descendants. `stack` has room for n. */
void bgx_dag_descendants(const bgemix_dag *dag, int32_t node, uint64_t *reached, int32_t *stack);

/* Whether a path other than the edge itself leads from -> to, with scratch as above. */
bool bgx_dag_has_detour(const bgemix_dag *dag, int32_t from, int32_t to, uint64_t *reached,
                        int32_t *stack);

/* Writes a topological order, with scratch for n. False if there is a cycle. */
bool bgx_dag_sort(const bgemix_dag *dag, int32_t *order, int32_t *scratch);

/* Fails with BGEMIX_ERROR_GRAPH if there is a cycle, as "<subject> form a cycle: ...", spelt out
 * by name, or by index if `names` is NULL. */
bgemix_status bgx_dag_check_acyclic(const bgemix_dag *dag, char *const *names, const char *subject);

/* Sets *found as bgx_dag_has_detour() would, in scratch of its own. */
bgemix_status bgx_dag_find_detour(const bgemix_dag *dag, int32_t from, int32_t to, bool *found);

#endif
