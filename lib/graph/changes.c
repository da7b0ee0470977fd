/* The legal changes to a caller's graph. */
#include "base/arguments.h"
#include "graph/neighbourhood.h"
#include "graph/paths.h"

/* The neighbours of a caller's graph, in which the categories may be nodes. */
struct neighbours {
    struct bgx_parted parted;
    struct bgx_neighbourhood of_variables;
    int64_t count;
};

static bgemix_status part(const bgemix_dag *dag, const bgemix_graph_prior *prior,
                          struct bgx_parted *parted)
{
    return bgx_part_graph(dag, prior ? prior->nodes : dag->nodes, prior ? prior->categories : 0,
                          parted);
}

/* The categories whose edge into a variable may be added, or removed. */
static uint32_t free_categories(const struct bgx_parted *parted, const bgemix_graph_prior *prior,
                                int32_t to)
{
    if (!prior || !parted->acting)
        return 0;
    return (parted->acting[to] & ~prior->acting[to].required) |
           (~parted->acting[to] & prior->acting[to].allowed);
}

static void release(struct neighbours *neighbours)
{
    bgx_parted_release(&neighbours->parted);
    bgx_neighbourhood_release(&neighbours->of_variables);
}

/* Release them whatever the outcome. */
static bgemix_status survey_anew(struct neighbours *neighbours, const bgemix_dag *dag,
                                 const bgemix_graph_prior *prior)
{
    *neighbours = (struct neighbours){0};
    TRY(part(dag, prior, &neighbours->parted));
    dag = neighbours->parted.dag;
    TRY(bgx_neighbourhood_init(&neighbours->of_variables, dag->nodes));
    bgx_neighbourhood_survey(&neighbours->of_variables, dag, prior);
    neighbours->count = neighbours->of_variables.count;
    for (int32_t to = 0; to < dag->nodes; to++)
        neighbours->count += bgx_count_bits(free_categories(&neighbours->parted, prior, to));
    return BGEMIX_OK;
}

bgemix_status bgemix_dag_neighbour_count(const bgemix_dag *dag, const bgemix_graph_prior *prior,
                                         int64_t *count)
{
    NEED(dag);
    NEED(count);
    struct neighbours neighbours;
    bgemix_status status = survey_anew(&neighbours, dag, prior);
    if (status == BGEMIX_OK)
        *count = neighbours.count;
    release(&neighbours);
    return status;
}

static int32_t *list_change(const bgemix_dag *dag, int32_t from, int32_t to, int32_t *triples)
{
    bool reversal = bgx_has_edge(dag, to, from);
    *triples++ = reversal                      ? BGEMIX_CHANGE_REVERSE
                 : bgx_has_edge(dag, from, to) ? BGEMIX_CHANGE_REMOVE
                                               : BGEMIX_CHANGE_ADD;
    *triples++ = reversal ? to : from;
    *triples++ = reversal ? from : to;
    return triples;
}

static void list_changes(const struct neighbours *neighbours, const bgemix_dag *dag,
                         const bgemix_graph_prior *prior, int32_t *triples)
{
    int32_t n = neighbours->of_variables.nodes, words = neighbours->of_variables.words;
    for (int32_t to = 0; to < n; to++) {
        FOR_EACH_BIT (from, neighbours->of_variables.legal + (int64_t)to * words, words)
            triples = list_change(dag, from, to, triples);
        for (uint32_t rest = free_categories(&neighbours->parted, prior, to); rest;
             rest &= rest - 1)
            triples = list_change(dag, n + __builtin_ctz(rest), to, triples);
    }
}

bgemix_status bgemix_dag_neighbours(const bgemix_dag *dag, const bgemix_graph_prior *prior,
                                    int32_t *buffer, int64_t capacity, int64_t *size)
{
    NEED(dag);
    struct neighbours neighbours;
    bgemix_status status = survey_anew(&neighbours, dag, prior);
    if (status == BGEMIX_OK)
        status = bgx_check_buffer(buffer, capacity, size, 3 * neighbours.count);
    if (status == BGEMIX_OK && buffer)
        list_changes(&neighbours, dag, prior, buffer);
    release(&neighbours);
    return status;
}

static bool may_gain(const bgemix_dag *dag, const bgemix_graph_prior *prior, int32_t from,
                     int32_t to)
{
    if (!prior || to >= prior->nodes)
        return !prior;
    if (from >= prior->nodes)
        return prior->acting[to].allowed >> (from - prior->nodes) & 1;
    int32_t variables =
        dag->parent_count[to] - bgx_count_bits(bgx_acting_in(dag, prior->nodes, to));
    return bgx_is_allowed(prior, from, to) && variables < prior->max_parents;
}

static bool may_lose(const bgemix_dag *dag, const bgemix_graph_prior *prior, int32_t from,
                     int32_t to)
{
    return bgx_has_edge(dag, from, to) && !(prior && bgx_is_any_required(prior, from, to));
}

bgemix_status bgemix_dag_change_is_legal(const bgemix_dag *dag, const bgemix_graph_prior *prior,
                                         int32_t change, int32_t from, int32_t to, int32_t *legal)
{
    NEED(dag);
    NEED(legal);
    if (prior)
        TRY(bgx_dag_check_either(dag, prior->nodes, prior->categories));
    TRY(bgx_check_index("change", change, BGEMIX_CHANGE_REVERSE + 1));
    TRY(bgx_check_edge(dag->nodes, from, to));
    bool possible, cycle = false;
    if (change == BGEMIX_CHANGE_ADD) {
        possible = from != to && !bgx_has_edge(dag, from, to) && !bgx_has_edge(dag, to, from) &&
                   may_gain(dag, prior, from, to);
        if (possible)
            TRY(bgx_dag_find_detour(dag, to, from, &cycle));
    } else if (change == BGEMIX_CHANGE_REVERSE) {
        possible = may_lose(dag, prior, from, to) && may_gain(dag, prior, to, from);
        if (possible)
            TRY(bgx_dag_find_detour(dag, from, to, &cycle));
    } else {
        possible = may_lose(dag, prior, from, to);
    }
    *legal = possible && !cycle;
    return BGEMIX_OK;
}
