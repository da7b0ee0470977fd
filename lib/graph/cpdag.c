/* The edges that all equivalent DAGs share are found as by Chickering (1995). Constraints,
 * interventions and categories compel more, and the rules of Meek (1995) carry their consequences
 * through the rest. */
#include "graph/cpdag.h"

#include "base/memory.h"
#include "graph/paths.h"

#include <string.h>

struct bgx_cpdag {
    uint64_t *compelled; /* for each node, the parents that it has in every DAG of the class */
    uint64_t *pattern;
    int32_t *order, *position;
};

bgemix_status bgx_cpdag_new(int32_t nodes, struct bgx_cpdag **cpdag)
{
    struct bgx_cpdag *made;
    TRY(ALLOCATE(made, 1));
    int64_t size = (int64_t)nodes * bgx_words(nodes);
    if (ALLOCATE(made->compelled, size) || ALLOCATE(made->pattern, size) ||
        ALLOCATE(made->order, nodes) || ALLOCATE(made->position, nodes)) {
        bgx_cpdag_free(made);
        return BGEMIX_ERROR_MEMORY;
    }
    *cpdag = made;
    return BGEMIX_OK;
}

void bgx_cpdag_free(struct bgx_cpdag *cpdag)
{
    if (!cpdag)
        return;
    free(cpdag->compelled);
    free(cpdag->pattern);
    free(cpdag->order);
    free(cpdag->position);
    free(cpdag);
}

/* The parent that comes last in the order, or the node itself if it has none. */
BGX_HOT int32_t last_parent(const struct bgx_cpdag *cpdag, const bgemix_dag *dag, int32_t node,
                            int32_t words)
{
    int32_t last = -1;
    for (int32_t word = 0; word < words; word++)
        for (uint64_t rest = dag->parents[(int64_t)node * words + word]; rest; rest &= rest - 1)
            last = MAX(last, cpdag->position[word * 64 + __builtin_ctzll(rest)]);
    return last < 0 ? node : cpdag->order[last];
}

/* Let x be the last parent of y. All edges into y are compelled if x has a compelled parent that y
 * lacks, or y has another parent that x lacks. Otherwise y's compelled parents are those of x. */
BGX_HOT void compel_by_structure(struct bgx_cpdag *cpdag, const bgemix_dag *dag, int32_t words)
{
    (void)bgx_dag_sort(dag, cpdag->order, cpdag->position);
    for (int32_t place = 0; place < dag->nodes; place++) {
        int32_t y = cpdag->order[place], x = last_parent(cpdag, dag, y, words);
        cpdag->position[y] = place;
        const uint64_t *of_y = dag->parents + (int64_t)y * words,
                       *of_x = dag->parents + (int64_t)x * words;
        const uint64_t *inherited = cpdag->compelled + (int64_t)x * words;
        uint64_t witnesses = x == y;
        for (int32_t word = 0; word < words; word++) {
            uint64_t just_x = word == x >> 6 ? UINT64_C(1) << (x & 63) : 0;
            witnesses |= (inherited[word] & ~of_y[word]) | (of_y[word] & ~of_x[word] & ~just_x);
        }
        for (int32_t word = 0; word < words; word++)
            cpdag->compelled[(int64_t)y * words + word] = witnesses ? of_y[word] : inherited[word];
    }
}

/* Compels the edges that obey the prior and would not if reversed. False if none is new. */
BGX_HOT bool compel_by_constraints(uint64_t *compelled, const bgemix_dag *dag,
                                   const bgemix_graph_prior *prior, int32_t words)
{
    bool changed = false;
    for (int32_t to = 0; to < dag->nodes; to++)
        for (int32_t word = 0; word < words; word++) {
            int64_t at = (int64_t)to * words + word;
            uint64_t obedient = prior->allowed[at] & ~prior->required->children[at];
            for (uint64_t rest = dag->parents[at] & obedient & ~compelled[at]; rest;
                 rest &= rest - 1) {
                int32_t from = word * 64 + __builtin_ctzll(rest);
                if (bgx_is_required(prior, from, to) || !bgx_is_allowed(prior, to, from)) {
                    compelled[at] |= rest & -rest;
                    changed = true;
                }
            }
        }
    return changed;
}

/* Compels the edges whose ends were set in different rows (Hauser and Buehlmann 2012). So too those
 * whose ends have different categories as parents, since one direction makes a collider of the end
 * that has a category alone. False if none is new. */
static bool compel_by_design(uint64_t *compelled, const bgemix_dag *dag, const int32_t *set_pattern,
                             const uint32_t *acting)
{
    bool changed = false;
    for (int32_t to = 0; to < dag->nodes; to++) {
        uint64_t *into = compelled + (int64_t)to * dag->words;
        FOR_EACH_BIT (from, bgx_parents(dag, to), dag->words) {
            bool unlike = (set_pattern && set_pattern[from] != set_pattern[to]) ||
                          (acting && acting[from] != acting[to]);
            changed |= unlike && !bgx_bit(into, from);
            if (unlike)
                bgx_set_bit(into, from);
        }
    }
    return changed;
}

/* Whether Meek's rules orient a - b as a -> b, which is how the DAG has it. His third rule needs a
 * collider, and has nothing to add to a CPDAG since the others make no new ones. */
BGX_HOT bool follows(const uint64_t *compelled, const bgemix_dag *dag, int32_t a, int32_t b,
                     int32_t words)
{
    int64_t at_a = (int64_t)a * words, at_b = (int64_t)b * words;
    /* First rule: c -> a, with c and b not adjacent. */
    for (int32_t word = 0; word < words; word++)
        if (compelled[at_a + word] & ~dag->parents[at_b + word])
            return true;
    FOR_EACH_BIT (d, compelled + at_b, words) {
        const uint64_t *into_d = compelled + (int64_t)d * words;
        /* Second rule: a -> d -> b. */
        if (bgx_bit(into_d, a))
            return true;
        /* Fourth rule: c -> d -> b, with c adjacent to a but not to b. */
        for (int32_t word = 0; word < words; word++) {
            uint64_t beside_a = dag->parents[at_a + word] | dag->children[at_a + word];
            if (into_d[word] & beside_a & ~dag->parents[at_b + word])
                return true;
        }
    }
    return false;
}

/* One pass of the rules, in topological order since they mostly look upwards. False if idle. */
BGX_HOT bool compel_by_rules(struct bgx_cpdag *cpdag, const bgemix_dag *dag, int32_t words)
{
    bool changed = false;
    for (int32_t place = 0; place < dag->nodes; place++)
        for (int32_t to = cpdag->order[place], word = 0; word < words; word++) {
            int64_t at = (int64_t)to * words + word;
            for (uint64_t rest = dag->parents[at] & ~cpdag->compelled[at]; rest; rest &= rest - 1)
                if (follows(cpdag->compelled, dag, word * 64 + __builtin_ctzll(rest), to, words)) {
                    cpdag->compelled[at] |= rest & -rest;
                    changed = true;
                }
        }
    return changed;
}

BGX_HOT void find(struct bgx_cpdag *cpdag, const bgemix_dag *dag, const bgemix_graph_prior *prior,
                  const uint32_t *acting, int32_t words)
{
    compel_by_structure(cpdag, dag, words);
    bool changed =
        prior && prior->constrained && compel_by_constraints(cpdag->compelled, dag, prior, words);
    if (prior && (prior->set_pattern || prior->categories_orient))
        changed |= compel_by_design(cpdag->compelled, dag, prior->set_pattern,
                                    prior->categories_orient ? acting : NULL);
    while (changed)
        changed = compel_by_rules(cpdag, dag, words);

    memcpy(cpdag->pattern, dag->parents, (size_t)dag->nodes * (size_t)words * sizeof *dag->parents);
    for (int32_t to = 0; to < dag->nodes; to++)
        for (int32_t word = 0; word < words; word++) {
            int64_t at = (int64_t)to * words + word;
            for (uint64_t rest = dag->parents[at] & ~cpdag->compelled[at]; rest; rest &= rest - 1)
                bgx_set_bit(cpdag->pattern + (int64_t)(word * 64 + __builtin_ctzll(rest)) * words,
                            to);
        }
}

const uint64_t *bgx_cpdag_find(struct bgx_cpdag *cpdag, const bgemix_dag *dag,
                               const bgemix_graph_prior *prior, const uint32_t *acting)
{
    BGX_BY_WORDS(find, dag->words, cpdag, dag, prior, acting);
    return cpdag->pattern;
}

static bgemix_status link_class(const struct bgx_parted *parted, const bgemix_graph_prior *prior,
                                bgemix_dag *class)
{
    struct bgx_cpdag *cpdag;
    int32_t n = parted->dag->nodes, words = parted->dag->words;
    TRY(bgx_cpdag_new(n, &cpdag));
    const uint64_t *pattern = bgx_cpdag_find(cpdag, parted->dag, prior, parted->acting);
    for (int32_t to = 0; to < n; to++) {
        FOR_EACH_BIT (from, pattern + (int64_t)to * words, words)
            bgx_link(class, from, to);
        bgx_dag_add_acting(class, n, to, parted->acting ? parted->acting[to] : 0);
    }
    bgx_cpdag_free(cpdag);
    return BGEMIX_OK;
}

bgemix_status bgx_class_of(const bgemix_dag *dag, const bgemix_graph_prior *prior, int32_t nodes,
                           bgemix_dag **class)
{
    struct bgx_parted parted;
    bgemix_dag *made = NULL;
    bgemix_status status = bgx_part_graph(dag, prior ? prior->nodes : dag->nodes,
                                          prior ? prior->categories : 0, &parted);
    if (status == BGEMIX_OK)
        status = bgemix_dag_new(nodes, &made);
    if (status == BGEMIX_OK)
        status = link_class(&parted, prior, made);
    bgx_parted_release(&parted);
    RETURN_MADE(status, made, class, bgemix_dag_free);
}

bgemix_status bgemix_dag_cpdag(const bgemix_dag *dag, const bgemix_graph_prior *prior,
                               int32_t *adjacency, int64_t rows, int64_t columns,
                               int64_t row_stride, int64_t column_stride)
{
    NEED(dag);
    NEED(adjacency);
    bgemix_dag *class;
    TRY(bgx_class_of(dag, prior, dag->nodes, &class));
    bgemix_status status =
        bgemix_dag_adjacency(class, adjacency, rows, columns, row_stride, column_stride);
    bgemix_dag_free(class);
    return status;
}
