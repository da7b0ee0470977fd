/* The scores that the API offers. */
#include "base/arguments.h"
#include "scorer/scorer.h"

#include <string.h>

static const bgemix_dataset *dataset_of(const bgemix_scorer *scorer)
{
    return scorer->state->problem->dataset;
}

/* Checks that `nodes` are below `range`, and differ from each other and from `last`, a variable. */
static bgemix_status check_members(bgemix_scorer *scorer, const int32_t *nodes, int64_t count,
                                   int32_t last, int32_t range)
{
    TRY(bgx_scorer_check_scores(scorer, "a score"));
    if (last < 0 || last >= scorer->state->n)
        return bgx_check_index("node", last, scorer->state->n);
    int64_t checked = 0;
    for (; checked < count; checked++) {
        int32_t node = nodes[checked];
        if (node < 0 || node >= range || node == last || bgx_bit(scorer->marks, node))
            break;
        bgx_set_bit(scorer->marks, node);
    }
    for (int64_t i = 0; i < checked; i++)
        scorer->marks[nodes[i] / 64] = 0;
    if (checked == count)
        return BGEMIX_OK;
    TRY(bgx_check_index("node", nodes[checked], range));
    return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "node %d is repeated", nodes[checked]);
}

static bgemix_status check_count(const int32_t *nodes, int64_t count, int32_t range)
{
    if (count < 0 || count > range)
        return bgx_check_index("the count", count, range + 1);
    if (count > 0)
        NEED(nodes);
    return BGEMIX_OK;
}

bgemix_status bgemix_scorer_subset(bgemix_scorer *scorer, const int32_t *nodes, int64_t count,
                                   double *log_score)
{
    NEED(scorer);
    NEED(log_score);
    struct bgx_state *state = scorer->state;
    TRY(check_count(nodes, count, state->n));
    if (dataset_of(scorer)->targets)
        return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "with `targets` each variable has rows of its own, "
                                                "so a subset has no score: use local scores");
    if (count == 0)
        return bgx_deliver_score(0, log_score);
    TRY(check_members(scorer, nodes, count - 1, nodes[count - 1], state->n));
    TRY(bgx_family_list(&state->family, &state->statistics, nodes[count - 1], nodes,
                        (int32_t)count - 1));
    return bgx_deliver_score(bgx_family_subset_score(&state->family), log_score);
}

static void flip_mark(bgemix_scorer *scorer, int32_t node)
{
    scorer->marks[node / 64] ^= UINT64_C(1) << node % 64;
}

/* Adds a node's local score with the marked variables and categories as parents, and clears the
 * marks. */
static bgemix_status score_marked(bgemix_scorer *scorer, int32_t node, double *log_score)
{
    struct bgx_state *state = scorer->state;
    int32_t acting = 0, nodes = bgx_nodes_of(dataset_of(scorer));
    for (int32_t from = state->n; from < nodes; from++) {
        acting |= bgx_bit(scorer->marks, from) << (from - state->n);
        bgx_clear_bit(scorer->marks, from);
    }
    bgemix_status status = bgx_score_split(
        &state->family, bgx_split_of(&state->scores, node, acting), node, scorer->marks, log_score);
    memset(scorer->marks, 0, (size_t)bgx_words(nodes) * sizeof *scorer->marks);
    return status;
}

bgemix_status bgemix_scorer_local(bgemix_scorer *scorer, int32_t node, const int32_t *parents,
                                  int64_t count, double *log_score)
{
    NEED(scorer);
    NEED(log_score);
    struct bgx_state *state = scorer->state;
    TRY(check_count(parents, count, bgx_nodes_of(dataset_of(scorer))));
    TRY(check_members(scorer, parents, count, node, bgx_nodes_of(dataset_of(scorer))));
    if (!state->acting) {
        TRY(bgx_family_list(&state->family, state->scores.statistics[node], node, parents,
                            (int32_t)count));
        return bgx_deliver_score(bgx_family_score(&state->family), log_score);
    }
    double sum = 0;
    for (int64_t i = 0; i < count; i++)
        flip_mark(scorer, parents[i]);
    TRY(score_marked(scorer, node, &sum));
    return bgx_deliver_score(sum, log_score);
}

static bgemix_status check_graph(const bgemix_scorer *scorer, const bgemix_dag *dag,
                                 const char *caller)
{
    const bgemix_dataset *dataset = dataset_of(scorer);
    TRY(bgx_dag_check_either(dag, dataset->variables, dataset->categories));
    int32_t category = bgx_category_with_parent(dag, dataset->variables);
    if (category >= 0)
        return bgx_refuse_edge_into_category(bgx_node_name(dataset, category));
    return bgx_scorer_check_scores(scorer, caller);
}

bgemix_status bgx_scorer_part(const bgemix_scorer *scorer, const bgemix_dag *dag,
                              const char *caller, struct bgx_parted *parted)
{
    *parted = (struct bgx_parted){0};
    TRY(check_graph(scorer, dag, caller));
    return bgx_part_graph(dag, scorer->state->n, dataset_of(scorer)->categories, parted);
}

bgemix_status bgemix_scorer_dag(bgemix_scorer *scorer, const bgemix_dag *dag, double *log_score)
{
    NEED(scorer);
    NEED(log_score);
    struct bgx_parted parted;
    double sum = 0;
    bgemix_status status = bgx_scorer_part(scorer, dag, "a score", &parted);
    if (status == BGEMIX_OK)
        status = bgx_score_graph(&scorer->state->family, &scorer->state->scores, parted.dag,
                                 parted.acting, &sum);
    bgx_parted_release(&parted);
    TRY(status);
    return bgx_deliver_score(sum + bgx_weights_log_jacobian(scorer->state), log_score);
}

static bgemix_status check_change(const bgemix_scorer *scorer, const bgemix_dag *dag,
                                  int32_t change, int32_t from, int32_t to)
{
    const bgemix_dataset *dataset = dataset_of(scorer);
    TRY(check_graph(scorer, dag, "a score"));
    TRY(bgx_check_index("change", change, BGEMIX_CHANGE_REVERSE + 1));
    TRY(bgx_check_edge(dag->nodes, from, to));
    const char *tail = bgx_node_name(dataset, from), *head = bgx_node_name(dataset, to);
    bool present = bgx_has_edge(dag, from, to);
    if (change == BGEMIX_CHANGE_ADD && (from == to || present || bgx_has_edge(dag, to, from)))
        return BGX_FAIL(BGEMIX_ERROR_GRAPH, "cannot add '%s' -> '%s': %s", tail, head,
                        present ? "it is there already" : "it would close a cycle");
    if (change != BGEMIX_CHANGE_ADD && !present)
        return BGX_FAIL(BGEMIX_ERROR_GRAPH, "there is no edge '%s' -> '%s'", tail, head);
    int32_t child = change == BGEMIX_CHANGE_REVERSE ? from : to;
    return child < dataset->variables
               ? BGEMIX_OK
               : bgx_refuse_edge_into_category(bgx_node_name(dataset, child));
}

/* Adds what toggling from -> to does to the score. */
static bgemix_status add_gain(bgemix_scorer *scorer, const bgemix_dag *dag, int32_t from,
                              int32_t to, double *gain)
{
    struct bgx_state *state = scorer->state;
    if (!state->acting) {
        TRY(bgx_family_set(&state->family, state->scores.statistics[to], to, bgx_parents(dag, to)));
        *gain += bgx_family_gain(&state->family, from);
        return BGEMIX_OK;
    }
    double before = 0, after = 0;
    size_t size = (size_t)dag->words * sizeof *scorer->marks;
    memcpy(scorer->marks, bgx_parents(dag, to), size);
    TRY(score_marked(scorer, to, &before));
    memcpy(scorer->marks, bgx_parents(dag, to), size);
    flip_mark(scorer, from);
    TRY(score_marked(scorer, to, &after));
    *gain += after - before;
    return BGEMIX_OK;
}

bgemix_status bgemix_scorer_change(bgemix_scorer *scorer, const bgemix_dag *dag, int32_t change,
                                   int32_t from, int32_t to, double *log_ratio)
{
    NEED(scorer);
    NEED(log_ratio);
    TRY(check_change(scorer, dag, change, from, to));
    double gain = 0;
    TRY(add_gain(scorer, dag, from, to, &gain));
    if (change == BGEMIX_CHANGE_REVERSE)
        TRY(add_gain(scorer, dag, to, from, &gain));
    return bgx_deliver_score(gain, log_ratio);
}
