/* The graph prior: making one, and weighing graphs by it. */
#include "graph/prior.h"

#include "base/memory.h"
#include "base/options.h"
#include "base/special.h"
#include "data/dataset.h"
#include "data/names.h"

#include <math.h>
#include <string.h>

static bgemix_status fill(bgemix_graph_prior *prior)
{
    int32_t n = prior->nodes;
    TRY(bgemix_dag_new(n, &prior->required));
    TRY(ALLOCATE(prior->allowed, (int64_t)n * prior->words));
    TRY(ALLOCATE(prior->size_weight, n));
    TRY(ALLOCATE(prior->acting, n));
    TRY(ALLOCATE(prior->category_log_odds, (int64_t)n * prior->categories));
    for (int32_t node = 0; node < n; node++) {
        prior->acting[node].allowed = (UINT32_C(1) << prior->categories) - 1;
        uint64_t *allowed = prior->allowed + (int64_t)node * prior->words;
        memset(allowed, 0xFF, (size_t)prior->words * sizeof *allowed);
        allowed[prior->words - 1] >>= -n & 63;
        bgx_clear_bit(allowed, node);
    }
    for (int32_t size = 1; prior->fair && size < n - 1; size++)
        prior->size_weight[size] = -bgx_log_choose(n - 1, size);
    return BGEMIX_OK;
}

/* With no names yet. */
static bgemix_status begin(int32_t nodes, int32_t categories, bool fair, int32_t max_parents,
                           bgemix_graph_prior **prior)
{
    TRY(ALLOCATE(*prior, 1));
    **prior = (bgemix_graph_prior){.nodes = nodes,
                                   .words = bgx_words(nodes),
                                   .fair = fair,
                                   .max_parents = max_parents,
                                   .categories = categories};
    return fill(*prior);
}

bgemix_status bgx_graph_prior_begin(const bgemix_dataset *dataset, bool fair, int32_t max_parents,
                                    bgemix_graph_prior **prior)
{
    TRY(begin(dataset->variables, dataset->categories, fair, max_parents, prior));
    TRY(ALLOCATE((*prior)->names, bgx_nodes_of(dataset)));
    for (int32_t node = 0; node < bgx_nodes_of(dataset); node++)
        TRY(bgx_copy_text(bgx_node_name(dataset, node), &(*prior)->names[node]));
    return BGEMIX_OK;
}

static bgemix_status copy_set_pattern(bgemix_graph_prior *prior, const int32_t *set_pattern)
{
    free(prior->set_pattern);
    prior->set_pattern =
        set_pattern ? bgx_duplicate(set_pattern, prior->nodes, sizeof *set_pattern) : NULL;
    return set_pattern && !prior->set_pattern ? BGEMIX_ERROR_MEMORY : BGEMIX_OK;
}

bgemix_status bgx_graph_prior_orient(bgemix_graph_prior *prior, const bgemix_dataset *dataset,
                                     bool conditional)
{
    prior->categories_orient = conditional;
    return copy_set_pattern(prior, dataset->set_pattern);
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
    bool conditional = options && options->category_model == BGX_CATEGORIES_CONDITIONAL;
    bgemix_graph_prior *made = NULL;
    bgemix_status status = bgx_graph_prior_begin(dataset, fair, max_parents, &made);
    RETURN_MADE(status == BGEMIX_OK ? bgx_graph_prior_orient(made, dataset, conditional) : status,
                made, prior, bgemix_graph_prior_free);
}

void bgemix_graph_prior_free(bgemix_graph_prior *prior)
{
    if (!prior)
        return;
    bgx_free_names(prior->names, prior->nodes + prior->categories);
    free(prior->allowed);
    bgemix_dag_free(prior->required);
    free(prior->size_weight);
    free(prior->log_odds);
    free(prior->acting);
    free(prior->category_log_odds);
    free(prior->set_pattern);
    free(prior);
}

static bgemix_status fill_from(bgemix_graph_prior *copy, const bgemix_graph_prior *prior)
{
    int64_t n = prior->nodes;
    TRY(bgx_copy_names(prior->names, prior->nodes + prior->categories, &copy->names));
    if (prior->log_odds) {
        copy->log_odds = bgx_duplicate(prior->log_odds, n * n, sizeof *prior->log_odds);
        if (!copy->log_odds)
            return BGEMIX_ERROR_MEMORY;
    }
    memcpy(copy->allowed, prior->allowed, (size_t)(n * prior->words) * sizeof *prior->allowed);
    memcpy(copy->acting, prior->acting, (size_t)n * sizeof *prior->acting);
    memcpy(copy->category_log_odds, prior->category_log_odds,
           (size_t)(n * prior->categories) * sizeof(double));
    bgx_dag_assign(copy->required, prior->required);
    copy->constrained = prior->constrained;
    copy->categories_orient = prior->categories_orient;
    return copy_set_pattern(copy, prior->set_pattern);
}

bgemix_status bgemix_graph_prior_copy(const bgemix_graph_prior *prior, bgemix_graph_prior **copy)
{
    NEED(prior);
    NEED(copy);
    bgemix_graph_prior *made = NULL;
    bgemix_status status =
        begin(prior->nodes, prior->categories, prior->fair, prior->max_parents, &made);
    RETURN_MADE(status == BGEMIX_OK ? fill_from(made, prior) : status, made, copy,
                bgemix_graph_prior_free);
}

double bgx_acting_log_prior(const bgemix_graph_prior *prior, int32_t node, uint32_t acting)
{
    if (!bgx_may_act(prior, node, acting))
        return -INFINITY;
    double total = prior->fair ? -bgx_log_choose(prior->categories, bgx_count_bits(acting)) : 0;
    for (uint32_t rest = acting; rest; rest &= rest - 1)
        total += *bgx_log_odds_of(prior, prior->nodes + __builtin_ctz(rest), node);
    return total;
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

static bgemix_status refuse_edge(const bgemix_graph_prior *prior, bool present, int32_t from,
                                 int32_t to)
{
    return BGX_FAIL(BGEMIX_ERROR_GRAPH, "the graph %s edge '%s' -> '%s'",
                    present ? "has the forbidden" : "lacks the required",
                    BGX_SHOWN(prior->names[from]), BGX_SHOWN(prior->names[to]));
}

static bgemix_status check_parted(const bgemix_graph_prior *prior, const struct bgx_parted *parted)
{
    const bgemix_dag *dag = parted->dag;
    for (int32_t to = 0; parted->acting && to < prior->nodes; to++) {
        uint32_t acting = parted->acting[to];
        uint32_t wrong =
            (acting & ~prior->acting[to].allowed) | (prior->acting[to].required & ~acting);
        if (wrong)
            return refuse_edge(prior, acting & wrong & -wrong, prior->nodes + __builtin_ctz(wrong),
                               to);
    }
    int32_t to = first_offender(prior, dag);
    if (to < 0)
        return BGEMIX_OK;
    int32_t forbidden = forbidden_parent(prior, dag, to), lacking = lacking_parent(prior, dag, to);
    if (forbidden >= 0 || lacking >= 0)
        return refuse_edge(prior, forbidden >= 0, forbidden >= 0 ? forbidden : lacking, to);
    return BGX_FAIL(BGEMIX_ERROR_GRAPH,
                    "the graph gives '%s' more parents (%d) than `max_parents=%d` allows",
                    BGX_SHOWN(prior->names[to]), dag->parent_count[to], prior->max_parents);
}

bgemix_status bgx_refuse_edge_into_category(const char *name)
{
    return BGX_FAIL(BGEMIX_ERROR_GRAPH,
                    "'%s' is a category, which is given and never modelled, so no edge can run "
                    "into it: remove that edge",
                    BGX_SHOWN(name));
}

bgemix_status bgx_graph_prior_check(const bgemix_graph_prior *prior, const bgemix_dag *dag)
{
    struct bgx_parted parted;
    bgemix_status status = bgx_part_graph(dag, prior->nodes, prior->categories, &parted);
    if (status == BGEMIX_OK) {
        int32_t category = bgx_category_with_parent(dag, prior->nodes);
        status = category < 0 ? check_parted(prior, &parted)
                              : bgx_refuse_edge_into_category(prior->names[category]);
    }
    bgx_parted_release(&parted);
    return status;
}

bgemix_status bgemix_graph_prior_log_weight(const bgemix_graph_prior *prior, const bgemix_dag *dag,
                                            double *log_weight)
{
    NEED(prior);
    NEED(log_weight);
    struct bgx_parted parted;
    bgemix_status status = bgx_part_graph(dag, prior->nodes, prior->categories, &parted);
    if (status == BGEMIX_OK) {
        bool legal = first_offender(prior, parted.dag) < 0 &&
                     bgx_category_with_parent(dag, prior->nodes) < 0;
        *log_weight = legal ? bgx_graph_log_prior(prior, parted.dag) : -(double)INFINITY;
        for (int32_t node = 0; parted.acting && node < prior->nodes; node++)
            *log_weight += bgx_acting_log_prior(prior, node, parted.acting[node]);
    }
    bgx_parted_release(&parted);
    return status;
}
