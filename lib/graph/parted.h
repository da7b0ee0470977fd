/* Graphs that cross the API may have the categories as further nodes. Inside the library a graph is
 * on the variables alone, and beside it each variable has the set of categories that act on it. */
#ifndef BGX_GRAPH_PARTED_H
#define BGX_GRAPH_PARTED_H

#include "graph/dag.h"

/* Fails unless `dag` is on the variables, with or without the categories. */
bgemix_status bgx_dag_check_either(const bgemix_dag *dag, int32_t variables, int32_t categories);

/* The categories among a variable's parents, as a bit mask. */
uint32_t bgx_acting_in(const bgemix_dag *dag, int32_t variables, int32_t node);

/* The first category that has a parent, as a node, or -1. */
int32_t bgx_category_with_parent(const bgemix_dag *dag, int32_t variables);

/* Overwrites `dag` by the edges of `source` among the nodes that both have. */
void bgx_dag_assign_shared(bgemix_dag *dag, const bgemix_dag *source);

/* Adds the edges from a set of categories to a variable, if `dag` has nodes for them. */
void bgx_dag_add_acting(bgemix_dag *dag, int32_t variables, int32_t node, uint32_t acting);

/* A caller's graph in the library's form. Edges into categories are left out. */
struct bgx_parted {
    const bgemix_dag *dag;
    uint32_t *acting; /* of each variable; NULL if the graph has no nodes for categories */
    bgemix_dag *copy; /* behind `dag`, unless that is the caller's own */
};

/* Checks the number of nodes. Release it whatever the outcome. */
bgemix_status bgx_part_graph(const bgemix_dag *dag, int32_t variables, int32_t categories,
                             struct bgx_parted *parted);
void bgx_parted_release(struct bgx_parted *parted);

#endif
