#include "graph/paths.h"
#include "base/arguments.h"
#include "base/memory.h"
#include "data/names.h"

/* Adds the members of `word` that are new to `reached`, and stacks them. Returns the new height. */
BGX_HOT int32_t reach(uint64_t members, int32_t word, uint64_t *restrict reached, int32_t *stack,
                      int32_t height)
{
    uint64_t fresh = members & ~reached[word];
    reached[word] |= fresh;
    for (; fresh; fresh &= fresh - 1)
        stack[height++] = word * 64 + __builtin_ctzll(fresh);
    return height;
}

BGX_HOT void find_descendants(const bgemix_dag *dag, int32_t node, uint64_t *restrict reached,
                              int32_t *stack, int32_t words)
{
    for (int32_t word = 0; word < words; word++)
        reached[word] = word == node >> 6 ? UINT64_C(1) << (node & 63) : 0;
    stack[0] = node;
    for (int32_t height = 1; height > 0;) {
        const uint64_t *children = dag->children + (int64_t)stack[--height] * words;
        for (int32_t word = 0; word < words; word++)
            height = reach(children[word], word, reached, stack, height);
    }
}

void bgx_dag_descendants(const bgemix_dag *dag, int32_t node, uint64_t *reached, int32_t *stack)
{
    BGX_BY_WORDS(find_descendants, dag->words, dag, node, reached, stack);
}

/* A detour ends in a parent of `to` other than `from`, so the search stops on reaching one. */
BGX_HOT bool find_detour(const bgemix_dag *dag, int32_t from, int32_t to,
                         uint64_t *restrict reached, int32_t *stack, int32_t words)
{
    const uint64_t *goals = dag->parents + (int64_t)to * words;
    for (int32_t word = 0; word < words; word++)
        reached[word] = word == to >> 6 ? UINT64_C(1) << (to & 63) : 0;
    stack[0] = from;
    for (int32_t height = 1; height > 0;) {
        const uint64_t *children = dag->children + (int64_t)stack[--height] * words;
        for (int32_t word = 0; word < words; word++) {
            if (children[word] & goals[word])
                return true;
            height = reach(children[word], word, reached, stack, height);
        }
    }
    return false;
}

bool bgx_dag_has_detour(const bgemix_dag *dag, int32_t from, int32_t to, uint64_t *reached,
                        int32_t *stack)
{
    return dag->parent_count[to] > 0 &&
           BGX_BY_WORDS(find_detour, dag->words, dag, from, to, reached, stack);
}

bgemix_status bgx_dag_find_detour(const bgemix_dag *dag, int32_t from, int32_t to, bool *found)
{
    uint64_t *reached = NULL;
    int32_t *stack = NULL;
    bgemix_status status = ALLOCATE(reached, dag->words);
    if (status == BGEMIX_OK)
        status = ALLOCATE(stack, dag->nodes);
    if (status == BGEMIX_OK)
        *found = bgx_dag_has_detour(dag, from, to, reached, stack);
    free(reached);
    free(stack);
    return status;
}

/* Kahn's algorithm. It leaves in `waiting` each node's number of parents that were not placed. */
BGX_HOT bool sort(const bgemix_dag *dag, int32_t *restrict order, int32_t *restrict waiting,
                  int32_t words)
{
    int32_t placed = 0;
    for (int32_t node = 0; node < dag->nodes; node++) {
        waiting[node] = dag->parent_count[node];
        order[placed] = node;
        placed += waiting[node] == 0;
    }
    /* A child is written whether or not it is ready, which spares a branch hard to predict. */
    for (int32_t next = 0; next < placed; next++) {
        const uint64_t *children = dag->children + (int64_t)order[next] * words;
        for (int32_t word = 0; word < words; word++)
            for (uint64_t rest = children[word]; rest; rest &= rest - 1) {
                int32_t child = word * 64 + __builtin_ctzll(rest);
                order[placed] = child;
                placed += --waiting[child] == 0;
            }
    }
    return placed == dag->nodes;
}

bool bgx_dag_sort(const bgemix_dag *dag, int32_t *order, int32_t *scratch)
{
    return BGX_BY_WORDS(sort, dag->words, dag, order, scratch);
}

static int32_t unplaced_parent(const bgemix_dag *dag, const int32_t *waiting, int32_t node)
{
    FOR_EACH_BIT (parent, bgx_parents(dag, node), dag->words)
        if (waiting[parent] > 0)
            return parent;
    return node;
}

static void print_node(struct bgx_buffer *out, char *const *names, int32_t node)
{
    if (names)
        bgx_buffer_print(out, "'%s'", BGX_SHOWN(names[node]));
    else
        bgx_buffer_print(out, "%d", node);
}

/* Every node that the sort left has a parent that it left, so n steps up from one end on a cycle.
 */
static bgemix_status report_cycle(const bgemix_dag *dag, char *const *names, const char *subject,
                                  const int32_t *waiting, int32_t *successor)
{
    int32_t start = 0;
    while (waiting[start] == 0)
        start++;
    for (int32_t step = 0; step < dag->nodes; step++) {
        int32_t parent = unplaced_parent(dag, waiting, start);
        successor[parent] = start;
        start = parent;
    }
    struct bgx_buffer cycle = {0};
    int32_t node = start;
    print_node(&cycle, names, node);
    do {
        node = successor[node];
        bgx_buffer_print(&cycle, " -> ");
        print_node(&cycle, names, node);
    } while (node != start);
    bgemix_status status = cycle.status;
    if (status == BGEMIX_OK)
        status = BGX_FAIL(BGEMIX_ERROR_GRAPH, "%s form a cycle: %s", subject, cycle.bytes);
    bgx_buffer_release(&cycle);
    return status;
}

bgemix_status bgx_dag_check_acyclic(const bgemix_dag *dag, char *const *names, const char *subject)
{
    int32_t *order;
    TRY(ALLOCATE(order, 2 * (int64_t)dag->nodes));
    int32_t *waiting = order + dag->nodes;
    bgemix_status status = BGEMIX_OK;
    if (!bgx_dag_sort(dag, order, waiting))
        status = report_cycle(dag, names, subject, waiting, order);
    free(order);
    return status;
}

bgemix_status bgemix_dag_order(const bgemix_dag *dag, int32_t *order, int64_t length)
{
    NEED(dag);
    NEED(order);
    TRY(bgx_check_length("the order", length, dag->nodes));
    int32_t *scratch;
    TRY(ALLOCATE(scratch, dag->nodes));
    (void)bgx_dag_sort(dag, order, scratch);
    free(scratch);
    return BGEMIX_OK;
}
