/* Adding to a graph prior. The required edges are kept a DAG that obeys every other constraint, so
 * some graph always does. */
#include "base/arguments.h"
#include "base/memory.h"
#include "base/number.h"
#include "data/names.h"
#include "graph/paths.h"
#include "graph/prior.h"

#include <math.h>
#include <string.h>

static bgemix_status contradiction(const bgemix_graph_prior *prior, int32_t from, int32_t to)
{
    return BGX_FAIL(BGEMIX_ERROR_GRAPH,
                    "the edge '%s' -> '%s' cannot be both required and forbidden",
                    BGX_SHOWN(prior->names[from]), BGX_SHOWN(prior->names[to]));
}

static int32_t all_nodes(const bgemix_graph_prior *prior)
{
    return prior->nodes + prior->categories;
}

static uint32_t category_bit(const bgemix_graph_prior *prior, int32_t node)
{
    return UINT32_C(1) << (node - prior->nodes);
}

/* `to` is a variable. */
static void rule_out(bgemix_graph_prior *prior, int32_t from, int32_t to)
{
    if (from >= prior->nodes) {
        prior->acting[to].allowed &= ~category_bit(prior, from);
        return;
    }
    prior->constrained |= from != to;
    bgx_clear_bit(prior->allowed + (int64_t)to * prior->words, from);
}

bgemix_status bgemix_graph_prior_forbid(bgemix_graph_prior *prior, int32_t from, int32_t to)
{
    NEED(prior);
    TRY(bgx_check_edge(all_nodes(prior), from, to));
    if (to >= prior->nodes)
        return BGEMIX_OK;
    if (bgx_is_any_required(prior, from, to))
        return contradiction(prior, from, to);
    rule_out(prior, from, to);
    return BGEMIX_OK;
}

static bgemix_status check_no_cycle(bgemix_graph_prior *prior, int32_t from, int32_t to)
{
    bool cycle = from == to || bgx_is_required(prior, to, from);
    if (!cycle)
        TRY(bgx_dag_find_detour(prior->required, to, from, &cycle));
    if (!cycle)
        return BGEMIX_OK;
    bgx_link(prior->required, from, to);
    bgemix_status status =
        bgx_dag_check_acyclic(prior->required, prior->names, "the required edges");
    bgx_unlink(prior->required, from, to);
    return status;
}

static bgemix_status check_possible(const bgemix_graph_prior *prior, int32_t from, int32_t to)
{
    TRY(bgx_check_edge(all_nodes(prior), from, to));
    return to < prior->nodes ? BGEMIX_OK : bgx_refuse_edge_into_category(prior->names[to]);
}

static bgemix_status require_category(bgemix_graph_prior *prior, int32_t from, int32_t to)
{
    if (!(prior->acting[to].allowed & category_bit(prior, from)))
        return contradiction(prior, from, to);
    prior->acting[to].required |= category_bit(prior, from);
    return BGEMIX_OK;
}

bgemix_status bgemix_graph_prior_require(bgemix_graph_prior *prior, int32_t from, int32_t to)
{
    NEED(prior);
    TRY(check_possible(prior, from, to));
    if (from >= prior->nodes)
        return require_category(prior, from, to);
    if (bgx_is_required(prior, from, to))
        return BGEMIX_OK;
    TRY(check_no_cycle(prior, from, to));
    if (!bgx_is_allowed(prior, from, to))
        return contradiction(prior, from, to);
    if (prior->required->parent_count[to] >= prior->max_parents)
        return BGX_FAIL(
            BGEMIX_ERROR_GRAPH,
            "requiring '%s' -> '%s' gives '%s' more parents than `max_parents=%d` allows",
            BGX_SHOWN(prior->names[from]), BGX_SHOWN(prior->names[to]), BGX_SHOWN(prior->names[to]),
            prior->max_parents);
    bgx_link(prior->required, from, to);
    prior->constrained = true;
    return BGEMIX_OK;
}

bgemix_status bgemix_graph_prior_set_odds(bgemix_graph_prior *prior, int32_t from, int32_t to,
                                          double odds)
{
    NEED(prior);
    TRY(check_possible(prior, from, to));
    if (from == to)
        return BGX_FAIL(BGEMIX_ERROR_GRAPH, "no graph has the edge '%s' -> '%s', so it has no odds",
                        BGX_SHOWN(prior->names[from]), BGX_SHOWN(prior->names[to]));
    if (!(odds > 0) || !isfinite(odds))
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                        "the odds of '%s' -> '%s' must be finite and above 0, not %s",
                        BGX_SHOWN(prior->names[from]), BGX_SHOWN(prior->names[to]), BGX_REAL(odds));
    if (!prior->log_odds && from < prior->nodes)
        TRY(ALLOCATE(prior->log_odds, (int64_t)prior->nodes * prior->nodes));
    *bgx_log_odds_of(prior, from, to) = log(odds);
    return BGEMIX_OK;
}

static bool runs_backwards(const int32_t *tiers, int32_t from, int32_t to)
{
    return tiers[to] >= 0 && tiers[from] > tiers[to];
}

bgemix_status bgemix_graph_prior_add_tiers(bgemix_graph_prior *prior, const int32_t *tiers,
                                           int64_t length)
{
    NEED(prior);
    NEED(tiers);
    if (length != all_nodes(prior))
        TRY(bgx_check_length("the tiers", length, prior->nodes));
    for (int32_t to = 0; to < prior->nodes; to++)
        for (int32_t from = 0; from < length; from++)
            if (runs_backwards(tiers, from, to) && bgx_is_any_required(prior, from, to))
                return BGX_FAIL(BGEMIX_ERROR_GRAPH,
                                "the required edge '%s' -> '%s' runs from tier %d back to tier %d",
                                BGX_SHOWN(prior->names[from]), BGX_SHOWN(prior->names[to]),
                                tiers[from], tiers[to]);
    for (int32_t to = 0; to < prior->nodes; to++)
        for (int32_t from = 0; from < length; from++)
            if (runs_backwards(tiers, from, to))
                rule_out(prior, from, to);
    return BGEMIX_OK;
}

bgemix_status bgemix_graph_prior_fix(bgemix_graph_prior *prior, const bgemix_dag *dag)
{
    NEED(prior);
    TRY(bgx_graph_prior_check(prior, dag));
    bgx_dag_assign_shared(prior->required, dag);
    memcpy(prior->allowed, prior->required->parents,
           (size_t)prior->nodes * (size_t)prior->words * sizeof *prior->allowed);
    prior->constrained = prior->nodes > 1;
    for (int32_t node = 0; dag->nodes > prior->nodes && node < prior->nodes; node++)
        prior->acting[node].allowed = prior->acting[node].required =
            bgx_acting_in(dag, prior->nodes, node);
    return BGEMIX_OK;
}
