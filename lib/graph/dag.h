/* The DAG as the rest of the library sees it. Nothing here checks its arguments. */
#ifndef BGX_GRAPH_DAG_H
#define BGX_GRAPH_DAG_H

#include "base/bits.h"
#include "base/bytes.h"
#include "bgemix/dag.h"

struct bgemix_dag {
    int32_t nodes, words;
    int64_t edges;
    uint64_t *parents, *children; /* a set of `words` words for each node */
    int32_t *parent_count;
    uint64_t version; /* rises with every change, so that what is derived can tell it is stale */
};

static inline uint64_t *bgx_parents(const bgemix_dag *dag, int32_t node)
{
    return dag->parents + (int64_t)node * dag->words;
}

static inline uint64_t *bgx_children(const bgemix_dag *dag, int32_t node)
{
    return dag->children + (int64_t)node * dag->words;
}

static inline bool bgx_has_edge(const bgemix_dag *dag, int32_t from, int32_t to)
{
    return bgx_bit(bgx_parents(dag, to), from);
}

/* Adds an edge that is absent. */
static inline void bgx_link(bgemix_dag *dag, int32_t from, int32_t to)
{
    bgx_set_bit(bgx_parents(dag, to), from);
    bgx_set_bit(bgx_children(dag, from), to);
    dag->parent_count[to]++;
    dag->edges++;
    dag->version++;
}

/* Removes an edge that is present. */
static inline void bgx_unlink(bgemix_dag *dag, int32_t from, int32_t to)
{
    bgx_clear_bit(bgx_parents(dag, to), from);
    bgx_clear_bit(bgx_children(dag, from), to);
    dag->parent_count[to]--;
    dag->edges--;
    dag->version++;
}

/* Makes a legal BGEMIX_CHANGE_*. */
static inline void bgx_apply_change(bgemix_dag *dag, int32_t change, int32_t from, int32_t to)
{
    if (change == BGEMIX_CHANGE_ADD)
        bgx_link(dag, from, to);
    else
        bgx_unlink(dag, from, to);
    if (change == BGEMIX_CHANGE_REVERSE)
        bgx_link(dag, to, from);
}

/* A hot body takes the number of words last. Called through BGX_BY_WORDS it is compiled twice, and
 * the copy for at most 64 nodes has no loops over words. */
#define BGX_HOT static inline __attribute__((always_inline))
#define BGX_BY_WORDS(body, words, ...)                                                             \
    ((words) == 1 ? body(__VA_ARGS__, 1) : body(__VA_ARGS__, words))

/* Copies the edges between graphs of one size. */
void bgx_dag_assign(bgemix_dag *dag, const bgemix_dag *source);

void bgx_dag_clear(bgemix_dag *dag);

/* Fails unless `dag` is there and has `nodes` nodes. */
bgemix_status bgx_dag_check_nodes(const bgemix_dag *dag, int32_t nodes);

/* Fails unless both ends are among `nodes` nodes. */
bgemix_status bgx_check_edge(int32_t nodes, int32_t from, int32_t to);

#endif
