/* The scores that the API offers. */
#include "base/arguments.h"
#include "scorer/scorer.h"

/* Checks that `nodes` are in range, and differ from each other and from `last`. */
static bgemix_status check_members(bgemix_scorer *scorer, const int32_t *nodes, int64_t count,
                                   int32_t last)
{
    TRY(bgx_problem_check_complete(scorer->state->problem, "a score"));
    if (last < 0 || last >= scorer->state->n)
        return bgx_check_index("node", last, scorer->state->n);
    int64_t checked = 0;
    for (; checked < count; checked++) {
        int32_t node = nodes[checked];
        if (node < 0 || node >= scorer->state->n || node == last || bgx_bit(scorer->marks, node))
            break;
        bgx_set_bit(scorer->marks, node);
    }
    for (int64_t i = 0; i < checked; i++)
        scorer->marks[nodes[i] / 64] = 0;
    if (checked == count)
        return BGEMIX_OK;
    TRY(bgx_check_index("node", nodes[checked], scorer->state->n));
    return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "node %d is repeated", nodes[checked]);
}

static bgemix_status check_count(const bgemix_scorer *scorer, const int32_t *nodes, int64_t count)
{
    if (count < 0 || count > scorer->state->n)
        return bgx_check_index("the count", count, scorer->state->n + 1);
    if (count > 0)
        NEED(nodes);
    return BGEMIX_OK;
}

bgemix_status bgemix_scorer_subset(bgemix_scorer *scorer, const int32_t *nodes, int64_t count,
                                   double *log_score)
{
    NEED(scorer);
    NEED(log_score);
    TRY(check_count(scorer, nodes, count));
    if (count == 0)
        return bgx_deliver_score(0, log_score);
    TRY(check_members(scorer, nodes, count - 1, nodes[count - 1]));
    TRY(bgx_family_list(&scorer->family, &scorer->state->statistics, nodes[count - 1], nodes,
                        (int32_t)count - 1));
    return bgx_deliver_score(bgx_family_subset_score(&scorer->family), log_score);
}

bgemix_status bgemix_scorer_local(bgemix_scorer *scorer, int32_t node, const int32_t *parents,
                                  int64_t count, double *log_score)
{
    NEED(scorer);
    NEED(log_score);
    TRY(check_count(scorer, parents, count));
    TRY(check_members(scorer, parents, count, node));
    TRY(bgx_family_list(&scorer->family, scorer->state->scores.statistics[node], node, parents,
                        (int32_t)count));
    return bgx_deliver_score(bgx_family_score(&scorer->family), log_score);
}

static bgemix_status set_family(bgemix_scorer *scorer, const bgemix_dag *dag, int32_t node)
{
    return bgx_family_set(&scorer->family, &scorer->state->scores, node, bgx_parents(dag, node));
}

bgemix_status bgemix_scorer_dag(bgemix_scorer *scorer, const bgemix_dag *dag, double *log_score)
{
    NEED(scorer);
    NEED(log_score);
    TRY(bgx_dag_check_nodes(dag, scorer->state->n));
    TRY(bgx_problem_check_complete(scorer->state->problem, "a score"));
    double sum;
    TRY(bgx_score_graph(&scorer->family, &scorer->state->scores, dag, &sum));
    return bgx_deliver_score(sum, log_score);
}

static bgemix_status check_change(const bgemix_scorer *scorer, const bgemix_dag *dag,
                                  int32_t change, int32_t from, int32_t to)
{
    TRY(bgx_dag_check_nodes(dag, scorer->state->n));
    TRY(bgx_problem_check_complete(scorer->state->problem, "a score"));
    TRY(bgx_check_index("change", change, BGEMIX_CHANGE_REVERSE + 1));
    TRY(bgx_check_index("node", from, scorer->state->n));
    TRY(bgx_check_index("node", to, scorer->state->n));
    char *const *names = scorer->state->problem->dataset->names;
    bool present = bgx_has_edge(dag, from, to);
    if (change == BGEMIX_CHANGE_ADD && (from == to || present || bgx_has_edge(dag, to, from)))
        return BGX_FAIL(BGEMIX_ERROR_GRAPH, "cannot add '%s' -> '%s': %s", names[from], names[to],
                        present ? "it is there already" : "it would close a cycle");
    if (change != BGEMIX_CHANGE_ADD && !present)
        return BGX_FAIL(BGEMIX_ERROR_GRAPH, "there is no edge '%s' -> '%s'", names[from],
                        names[to]);
    return BGEMIX_OK;
}

bgemix_status bgemix_scorer_change(bgemix_scorer *scorer, const bgemix_dag *dag, int32_t change,
                                   int32_t from, int32_t to, double *log_ratio)
{
    NEED(scorer);
    NEED(log_ratio);
    TRY(check_change(scorer, dag, change, from, to));
    TRY(set_family(scorer, dag, to));
    double gain = bgx_family_gain(&scorer->family, from);
    if (change == BGEMIX_CHANGE_REVERSE) {
        TRY(set_family(scorer, dag, from));
        gain += bgx_family_gain(&scorer->family, to);
    }
    return bgx_deliver_score(gain, log_ratio);
}
