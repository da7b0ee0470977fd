#include "graph/parted.h"

#include "base/memory.h"

bgemix_status bgx_dag_check_either(const bgemix_dag *dag, int32_t variables, int32_t categories)
{
    return dag && dag->nodes == variables + categories ? BGEMIX_OK
                                                       : bgx_dag_check_nodes(dag, variables);
}

uint32_t bgx_acting_in(const bgemix_dag *dag, int32_t variables, int32_t node)
{
    uint32_t acting = 0;
    for (int32_t from = variables; from < dag->nodes; from++)
        acting |= (uint32_t)bgx_has_edge(dag, from, node) << (from - variables);
    return acting;
}

int32_t bgx_category_with_parent(const bgemix_dag *dag, int32_t variables)
{
    for (int32_t node = variables; node < dag->nodes; node++)
        if (dag->parent_count[node] > 0)
            return node;
    return -1;
}

void bgx_dag_assign_shared(bgemix_dag *dag, const bgemix_dag *source)
{
    if (dag->nodes == source->nodes) {
        bgx_dag_assign(dag, source);
        return;
    }
    bgx_dag_clear(dag);
    for (int32_t to = 0; to < MIN(dag->nodes, source->nodes); to++)
        FOR_EACH_BIT (from, bgx_parents(source, to), source->words)
            if (from < dag->nodes)
                bgx_link(dag, from, to);
}

void bgx_dag_add_acting(bgemix_dag *dag, int32_t variables, int32_t node, uint32_t acting)
{
    for (int32_t from = variables; from < dag->nodes; from++)
        if (acting >> (from - variables) & 1)
            bgx_link(dag, from, node);
}

bgemix_status bgx_part_graph(const bgemix_dag *dag, int32_t variables, int32_t categories,
                             struct bgx_parted *parted)
{
    *parted = (struct bgx_parted){.dag = dag};
    TRY(bgx_dag_check_either(dag, variables, categories));
    if (dag->nodes == variables)
        return BGEMIX_OK;
    TRY(bgemix_dag_new(variables, &parted->copy));
    TRY(ALLOCATE(parted->acting, variables));
    bgx_dag_assign_shared(parted->copy, dag);
    parted->dag = parted->copy;
    for (int32_t node = 0; node < variables; node++)
        parted->acting[node] = bgx_acting_in(dag, variables, node);
    return BGEMIX_OK;
}

void bgx_parted_release(struct bgx_parted *parted)
{
    bgemix_dag_free(parted->copy);
    free(parted->acting);
}
