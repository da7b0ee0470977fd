/* The scores that the API offers. */
#include "base/arguments.h"
#include "score/scorer_impl.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

bgemix_status bgx_scorer_check_complete(const bgemix_scorer *scorer, const char *caller)
{
    if (!scorer->completed)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_DATA,
                    "%s cannot handle missing values, and the data has %" PRId64
                    ": leave their rows out with `missing=drop`, or fit with `sampler=mcmc`, which "
                    "samples them",
                    caller, scorer->dataset->missing_count);
}

/* Checks that `nodes` are in range, and differ from each other and from `last`. */
static bgemix_status check_members(bgemix_scorer *scorer, const int32_t *nodes, int64_t count,
                                   int32_t last)
{
    TRY(bgx_scorer_check_complete(scorer, "a score"));
    if (last < 0 || last >= scorer->n)
        return bgx_check_index("node", last, scorer->n);
    int64_t checked = 0;
    for (; checked < count; checked++) {
        int32_t node = nodes[checked];
        if (node < 0 || node >= scorer->n || node == last || bgx_bit(scorer->marks, node))
            break;
        bgx_set_bit(scorer->marks, node);
    }
    for (int64_t i = 0; i < checked; i++)
        scorer->marks[nodes[i] / 64] = 0;
    if (checked == count)
        return BGEMIX_OK;
    TRY(bgx_check_index("node", nodes[checked], scorer->n));
    return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "node %d is repeated", nodes[checked]);
}

static bgemix_status check_count(const bgemix_scorer *scorer, const int32_t *nodes, int64_t count)
{
    if (count < 0 || count > scorer->n)
        return bgx_check_index("the count", count, scorer->n + 1);
    if (count > 0)
        NEED(nodes);
    return BGEMIX_OK;
}

bgemix_status bgx_scorer_subset(bgemix_scorer *scorer, const int32_t *nodes, int32_t count,
                                double *log_score)
{
    if (count == 0)
        return bgx_deliver_score(0, log_score);
    TRY(bgx_family_list(&scorer->family, &scorer->statistics, nodes[count - 1], nodes, count - 1));
    return bgx_deliver_score(bgx_family_subset_score(&scorer->family), log_score);
}

bgemix_status bgemix_scorer_subset(bgemix_scorer *scorer, const int32_t *nodes, int64_t count,
                                   double *log_score)
{
    NEED(scorer);
    NEED(log_score);
    TRY(check_count(scorer, nodes, count));
    if (count > 0)
        TRY(check_members(scorer, nodes, count - 1, nodes[count - 1]));
    return bgx_scorer_subset(scorer, nodes, (int32_t)count, log_score);
}

bgemix_status bgemix_scorer_local(bgemix_scorer *scorer, int32_t node, const int32_t *parents,
                                  int64_t count, double *log_score)
{
    NEED(scorer);
    NEED(log_score);
    TRY(check_count(scorer, parents, count));
    TRY(check_members(scorer, parents, count, node));
    TRY(bgx_family_list(&scorer->family, scorer->scores.statistics[node], node, parents,
                        (int32_t)count));
    return bgx_deliver_score(bgx_family_score(&scorer->family), log_score);
}

static bgemix_status set_family(bgemix_scorer *scorer, const bgemix_dag *dag, int32_t node)
{
    return bgx_family_set(&scorer->family, &scorer->scores, node, bgx_parents(dag, node));
}

bgemix_status bgemix_scorer_dag(bgemix_scorer *scorer, const bgemix_dag *dag, double *log_score)
{
    NEED(scorer);
    NEED(log_score);
    TRY(bgx_dag_check_nodes(dag, scorer->n));
    TRY(bgx_scorer_check_complete(scorer, "a score"));
    double sum = 0;
    for (int32_t node = 0; node < scorer->n; node++) {
        TRY(set_family(scorer, dag, node));
        sum += bgx_family_score(&scorer->family);
    }
    return bgx_deliver_score(sum, log_score);
}

static bgemix_status check_change(const bgemix_scorer *scorer, const bgemix_dag *dag,
                                  int32_t change, int32_t from, int32_t to)
{
    TRY(bgx_dag_check_nodes(dag, scorer->n));
    TRY(bgx_scorer_check_complete(scorer, "a score"));
    TRY(bgx_check_index("change", change, BGEMIX_CHANGE_REVERSE + 1));
    TRY(bgx_check_index("node", from, scorer->n));
    TRY(bgx_check_index("node", to, scorer->n));
    char *const *names = scorer->dataset->names;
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

/* Keeps the factors of the families that are as they were, since hosts weigh many rows in turn. */
static bgemix_status follow_dag(bgemix_scorer *scorer, const bgemix_dag *dag)
{
    if (!scorer->network_dag)
        TRY(bgemix_dag_new(scorer->n, &scorer->network_dag));
    if (!scorer->network.families) {
        bgx_network_release(&scorer->network);
        TRY(bgx_network_init(&scorer->network, &scorer->scores, scorer->network_dag));
    }
    bgx_dag_assign(scorer->network_dag, dag);
    return BGEMIX_OK;
}

static bgemix_status row_probabilities(bgemix_scorer *scorer, struct bgx_network *network,
                                       int32_t row, double *probabilities)
{
    int32_t components = scorer->statistics.components;
    TRY(bgx_network_refresh(network));
    bgx_scorer_weigh_row(scorer, network, row, true, false);
    double total = 0;
    for (int32_t k = 0; k <= components; k++)
        total += network->weights[k];
    TRY(bgx_deliver_score(1 / total, &total));
    for (int32_t k = 0; k <= components; k++)
        probabilities[k] = network->weights[k] * total;
    return BGEMIX_OK;
}

bgemix_status bgemix_scorer_row_probabilities(bgemix_scorer *scorer, const bgemix_dag *dag,
                                              int64_t row, double *probabilities, int64_t length)
{
    NEED(scorer);
    NEED(probabilities);
    TRY(bgx_dag_check_nodes(dag, scorer->n));
    TRY(bgx_scorer_check_complete(scorer, "a row's conditional"));
    TRY(bgx_check_index("row", row, scorer->rows));
    TRY(bgx_check_length("probabilities", length, scorer->statistics.components + 1));
    TRY(bgx_scorer_check_components(scorer, scorer->statistics.components + 1));
    TRY(follow_dag(scorer, dag));
    return row_probabilities(scorer, &scorer->network, (int32_t)row, probabilities);
}
