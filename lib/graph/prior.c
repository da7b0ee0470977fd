/* The graph prior: making, weighing by and saving one. */
#include "graph/prior.h"

#include "base/memory.h"
#include "base/options.h"
#include "base/special.h"
#include "data/dataset.h"
#include "data/names.h"
#include "graph/dag_format.h"

#include <math.h>
#include <string.h>

/* Above the size of the log of any positive double. */
static const double most_log_odds = 745;

static bgemix_status fill(bgemix_graph_prior *prior, char *const *names)
{
    int32_t n = prior->nodes;
    TRY(bgemix_dag_new(n, &prior->required));
    TRY(ALLOCATE(prior->allowed, (int64_t)n * prior->words));
    TRY(ALLOCATE(prior->size_weight, n));
    TRY(ALLOCATE(prior->names, n));
    for (int32_t node = 0; node < n; node++) {
        prior->names[node] = bgx_duplicate(names[node], (int64_t)strlen(names[node]) + 1, 1);
        if (!prior->names[node])
            return BGEMIX_ERROR_MEMORY;
        uint64_t *allowed = prior->allowed + (int64_t)node * prior->words;
        memset(allowed, 0xFF, (size_t)prior->words * sizeof *allowed);
        allowed[prior->words - 1] >>= -n & 63;
        bgx_clear_bit(allowed, node);
    }
    for (int32_t size = 1; prior->fair && size < n - 1; size++)
        prior->size_weight[size] = -bgx_log_choose(n - 1, size);
    return BGEMIX_OK;
}

/* A prior that knows nothing of single edges. */
static bgemix_status create(int32_t nodes, char *const *names, bool fair, int32_t max_parents,
                            bgemix_graph_prior **prior)
{
    bgemix_graph_prior *made;
    TRY(ALLOCATE(made, 1));
    *made = (bgemix_graph_prior){
        .nodes = nodes, .words = bgx_words(nodes), .fair = fair, .max_parents = max_parents};
    RETURN_MADE(fill(made, names), made, prior, bgemix_graph_prior_free);
}

bgemix_status bgemix_graph_prior_new(const bgemix_dataset *dataset, const bgemix_options *options,
                                     bgemix_graph_prior **prior)
{
    NEED(dataset);
    NEED(prior);
    int32_t max_parents = dataset->variables - 1;
    if (options && options->max_parents != BGX_AUTO)
        max_parents = (int32_t)MIN(options->max_parents, max_parents);
    bool fair = options && options->graph_prior == BGX_GRAPH_FAIR;
    return create(dataset->variables, dataset->names, fair, max_parents, prior);
}

void bgemix_graph_prior_free(bgemix_graph_prior *prior)
{
    if (!prior)
        return;
    bgx_free_names(prior->names, prior->nodes);
    free(prior->allowed);
    bgemix_dag_free(prior->required);
    free(prior->size_weight);
    free(prior->log_odds);
    free(prior);
}

bgemix_status bgx_graph_prior_copy(const bgemix_graph_prior *prior, bgemix_graph_prior **copy)
{
    int64_t n = prior->nodes;
    bgemix_graph_prior *made;
    TRY(create(prior->nodes, prior->names, prior->fair, prior->max_parents, &made));
    if (prior->log_odds) {
        made->log_odds = bgx_duplicate(prior->log_odds, n * n, sizeof *prior->log_odds);
        if (!made->log_odds) {
            bgemix_graph_prior_free(made);
            return BGEMIX_ERROR_MEMORY;
        }
    }
    memcpy(made->allowed, prior->allowed, (size_t)(n * prior->words) * sizeof *prior->allowed);
    bgx_dag_assign(made->required, prior->required);
    made->constrained = prior->constrained;
    *copy = made;
    return BGEMIX_OK;
}

double bgx_graph_log_prior(const bgemix_graph_prior *prior, const bgemix_dag *dag)
{
    double total = 0;
    for (int32_t to = 0; prior->fair && to < dag->nodes; to++)
        total += prior->size_weight[dag->parent_count[to]];
    for (int32_t to = 0; prior->log_odds && to < dag->nodes; to++)
        FOR_EACH_BIT (from, bgx_parents(dag, to), dag->words)
            total += prior->log_odds[(int64_t)to * dag->nodes + from];
    return total;
}

/* The first member of `set` that `superset` lacks, or -1. */
static int32_t first_outside(const uint64_t *set, const uint64_t *superset, int32_t words)
{
    for (int32_t word = 0; word < words; word++)
        if (set[word] & ~superset[word])
            return word * 64 + __builtin_ctzll(set[word] & ~superset[word]);
    return -1;
}

static int32_t forbidden_parent(const bgemix_graph_prior *prior, const bgemix_dag *dag,
                                int32_t node)
{
    return first_outside(bgx_parents(dag, node), bgx_allowed_parents(prior, node), dag->words);
}

static int32_t lacking_parent(const bgemix_graph_prior *prior, const bgemix_dag *dag, int32_t node)
{
    return first_outside(bgx_parents(prior->required, node), bgx_parents(dag, node), dag->words);
}

/* The first node whose parents break a constraint, or -1. */
static int32_t first_offender(const bgemix_graph_prior *prior, const bgemix_dag *dag)
{
    for (int32_t node = 0; node < dag->nodes; node++)
        if (dag->parent_count[node] > prior->max_parents ||
            forbidden_parent(prior, dag, node) >= 0 || lacking_parent(prior, dag, node) >= 0)
            return node;
    return -1;
}

bgemix_status bgx_graph_prior_check(const bgemix_graph_prior *prior, const bgemix_dag *dag)
{
    TRY(bgx_dag_check_nodes(dag, prior->nodes));
    int32_t to = first_offender(prior, dag);
    if (to < 0)
        return BGEMIX_OK;
    int32_t forbidden = forbidden_parent(prior, dag, to), lacking = lacking_parent(prior, dag, to);
    if (forbidden >= 0)
        return BGX_FAIL(BGEMIX_ERROR_GRAPH, "the graph has the forbidden edge '%s' -> '%s'",
                        BGX_SHOWN(prior->names[forbidden]), BGX_SHOWN(prior->names[to]));
    if (lacking >= 0)
        return BGX_FAIL(BGEMIX_ERROR_GRAPH, "the graph lacks the required edge '%s' -> '%s'",
                        BGX_SHOWN(prior->names[lacking]), BGX_SHOWN(prior->names[to]));
    return BGX_FAIL(BGEMIX_ERROR_GRAPH,
                    "the graph gives '%s' more parents (%d) than `max_parents=%d` allows",
                    BGX_SHOWN(prior->names[to]), dag->parent_count[to], prior->max_parents);
}

bgemix_status bgemix_graph_prior_log_weight(const bgemix_graph_prior *prior, const bgemix_dag *dag,
                                            double *log_weight)
{
    NEED(prior);
    NEED(log_weight);
    TRY(bgx_dag_check_nodes(dag, prior->nodes));
    *log_weight =
        first_offender(prior, dag) < 0 ? bgx_graph_log_prior(prior, dag) : -(double)INFINITY;
    return BGEMIX_OK;
}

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
    (void)bgx_get_check(in, first_offender(prior, prior->required) < 0,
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

bgemix_status bgx_graph_prior_get(struct bgx_input *in, const bgemix_dataset *dataset,
                                  bgemix_graph_prior **prior)
{
    int32_t n = dataset->variables;
    bool fair = bgx_get_integer(in, 0, 1);
    int32_t max_parents = (int32_t)bgx_get_integer(in, 0, n - 1);
    if (!bgx_get_has(in, (int64_t)n * bgx_words(n), sizeof(uint64_t)))
        return in->status;
    bgemix_graph_prior *made = NULL;
    in->status = create(n, dataset->names, fair, max_parents, &made);
    TRY(in->status);
    get_constraints(in, made);
    get_odds(in, made);
    if (in->status == BGEMIX_OK)
        *prior = made;
    else
        bgemix_graph_prior_free(made);
    return in->status;
}

bgemix_status bgx_get_legal_dag(struct bgx_input *in, const bgemix_graph_prior *prior,
                                bgemix_dag *dag)
{
    TRY(bgx_dag_get(in, dag));
    (void)bgx_get_check(in, bgx_graph_prior_check(prior, dag) == BGEMIX_OK,
                        "a graph breaks the constraints");
    return in->status;
}
