#include "graph/prior_format.h"

#include "base/memory.h"
#include "data/dataset.h"

#include <math.h>

/* Above the size of the log of any positive double. */
static const double most_log_odds = 745;

void bgx_graph_prior_put(struct bgx_buffer *out, const bgemix_graph_prior *prior)
{
    int64_t n = prior->nodes;
    bgx_put_integer(out, prior->fair);
    bgx_put_integer(out, prior->max_parents);
    bgx_put_array(out, prior->allowed, n * prior->words, sizeof *prior->allowed);
    bgx_dag_put(out, prior->required);
    bgx_put_integer(out, prior->log_odds != NULL);
    if (prior->log_odds)
        bgx_put_array(out, prior->log_odds, n * n, sizeof *prior->log_odds);
    for (int32_t node = 0; prior->categories > 0 && node < n; node++) {
        bgx_put_integer(out, prior->acting[node].allowed);
        bgx_put_integer(out, prior->acting[node].required);
        bgx_put_array(out, bgx_log_odds_of(prior, prior->nodes, node), prior->categories,
                      sizeof(double));
    }
}

static void get_constraints(struct bgx_input *in, bgemix_graph_prior *prior)
{
    for (int64_t at = 0; at < (int64_t)prior->nodes * prior->words; at++) {
        uint64_t possible = prior->allowed[at];
        bgx_get_array(in, &prior->allowed[at], 1, sizeof *prior->allowed);
        (void)bgx_get_check(in, !(prior->allowed[at] & ~possible), "an impossible edge is allowed");
        prior->constrained |= prior->allowed[at] != possible;
    }
    (void)bgx_dag_get(in, prior->required);
    (void)bgx_get_check(in, bgx_graph_prior_check(prior, prior->required) == BGEMIX_OK,
                        "the constraints on the graph contradict each other");
    prior->constrained |= prior->required->edges > 0;
}

static void get_odds(struct bgx_input *in, bgemix_graph_prior *prior)
{
    int64_t pairs = (int64_t)prior->nodes * prior->nodes;
    if (bgx_get_integer(in, 0, 1))
        prior->log_odds = bgx_get_new_array(in, pairs, sizeof *prior->log_odds);
    for (int64_t pair = 0; prior->log_odds && pair < pairs; pair++)
        (void)bgx_get_check(in, fabs(prior->log_odds[pair]) < most_log_odds,
                            "an edge's odds are out of range");
}

static void get_categories(struct bgx_input *in, bgemix_graph_prior *prior)
{
    for (int32_t node = 0; prior->categories > 0 && node < prior->nodes; node++) {
        struct bgx_acting_bounds *bounds = &prior->acting[node];
        bounds->allowed = (uint32_t)bgx_get_integer(in, 0, bounds->allowed);
        bounds->required = (uint32_t)bgx_get_integer(in, 0, bounds->allowed);
        (void)bgx_get_check(in, bgx_may_act(prior, node, bounds->required),
                            "the constraints on the graph contradict each other");
        for (int32_t from = prior->nodes; from < prior->nodes + prior->categories; from++) {
            double log_odds = *bgx_log_odds_of(prior, from, node) = bgx_get_real(in);
            (void)bgx_get_check(in, fabs(log_odds) < most_log_odds,
                                "an edge's odds are out of range");
        }
    }
}

bgemix_status bgx_graph_prior_get(struct bgx_input *in, const bgemix_dataset *dataset,
                                  bgemix_graph_prior **prior)
{
    int32_t n = dataset->variables;
    bool fair = bgx_get_integer(in, 0, 1);
    int32_t max_parents = (int32_t)bgx_get_integer(in, 0, n - 1);
    if (!bgx_get_has(in, (int64_t)n * bgx_words(n), sizeof(uint64_t)))
        return in->status;
    bgemix_graph_prior *made = NULL;
    in->status = bgx_graph_prior_begin(dataset, fair, max_parents, &made);
    if (in->status == BGEMIX_OK) {
        get_constraints(in, made);
        get_odds(in, made);
        get_categories(in, made);
    }
    RETURN_MADE(in->status, made, prior, bgemix_graph_prior_free);
}

bgemix_status bgx_get_legal_dag(struct bgx_input *in, const bgemix_graph_prior *prior,
                                bgemix_dag *dag)
{
    TRY(bgx_dag_get(in, dag));
    (void)bgx_get_check(in, bgx_graph_prior_check(prior, dag) == BGEMIX_OK,
                        "a graph breaks the constraints");
    return in->status;
}
