/* Edge probabilities, their errors, and the network at a threshold. */
#include "posterior/edges.h"
#include "base/arguments.h"
#include "base/memory.h"
#include "graph/threshold.h"
#include "posterior/edge_spread.h"
#include "posterior/states.h"

#include <math.h>

const struct bgx_record *bgx_exact_record(const struct bgx_record *records, int32_t chains)
{
    const struct bgx_record *exact = NULL;
    for (int32_t chain = chains - 1; chain >= 0; chain--) {
        if (records[chain].exact_edges)
            exact = &records[chain];
        else if (records[chain].tallies > 0)
            return NULL;
    }
    return exact;
}

static double independent_error(const struct bgx_spread *spread, int64_t event)
{
    double mean = bgx_spread_mean(spread, event);
    return sqrt(mean * (1 - mean) / spread->size);
}

static bgemix_status measure_agreement(const bgemix_posterior *posterior,
                                       struct bgx_agreement *worst)
{
    *worst = (struct bgx_agreement){0};
    int32_t n = bgx_nodes_of(posterior->problem->dataset);
    bool exact = bgx_exact_record(posterior->records, posterior->chains);
    int32_t last = exact ? BGEMIX_EDGES_CPDAG : BGEMIX_EDGES_DAG;
    for (int32_t graph = BGEMIX_EDGES_CPDAG; graph <= last; graph++) {
        struct bgx_edge_spread edges;
        TRY(bgx_edge_spread_init(posterior->records, posterior->chains, n, graph, &edges));
        bgx_spread_worst(&edges.spread, worst);
        if (exact && worst->defined) {
            worst->error = 0;
            for (int64_t event = 0; event < edges.spread.events; event++)
                worst->error = fmax(worst->error, independent_error(&edges.spread, event));
        }
        bgx_edge_spread_release(&edges);
    }
    return BGEMIX_OK;
}

bgemix_status bgx_edge_agreement(const bgemix_posterior *posterior, struct bgx_agreement *worst)
{
    RETURN_MEMOIZED(&posterior->memos->edges, worst, measure_agreement(posterior, worst));
}

/* A BGEMIX_EDGES_* of one pair. `exact` is as bgx_exact_record() gives it. */
static double edge_value(const struct bgx_edge_spread *edges, const struct bgx_record *exact,
                         int32_t kind, int64_t n, int64_t from, int64_t to)
{
    const struct bgx_spread *spread = &edges->spread;
    int64_t event = edges->event[to * n + from];
    if (exact && kind == BGEMIX_EDGES_DAG)
        return exact->exact_edges[from * n + to];
    if (kind == BGEMIX_EDGES_CPDAG || kind == BGEMIX_EDGES_DAG)
        return bgx_spread_mean(spread, event);
    if (kind == BGEMIX_EDGES_CPDAG_LOWEST || kind == BGEMIX_EDGES_CPDAG_HIGHEST)
        return kind == BGEMIX_EDGES_CPDAG_LOWEST ? spread->sums[event].lowest
                                                 : spread->sums[event].highest;
    if (exact)
        return kind == BGEMIX_EDGES_DAG_ERROR ? 0 : independent_error(spread, event);
    return bgx_spread_error(spread, event);
}

static bgemix_status fill_edges(const struct bgx_record *records, int32_t chains,
                                const bgemix_dataset *dataset, int32_t kind, double *values,
                                int64_t rows, int64_t columns, int64_t row_stride,
                                int64_t column_stride)
{
    TRY(bgx_check_index("the kind of edge", kind, BGEMIX_EDGES_CPDAG_HIGHEST + 1));
    TRY(bgx_check_edge_shape("the matrix of edges", rows, columns, dataset));
    int32_t n = bgx_nodes_of(dataset);
    struct bgx_edge_spread edges;
    bool of_dag = kind == BGEMIX_EDGES_DAG || kind == BGEMIX_EDGES_DAG_ERROR;
    TRY(bgx_edge_spread_init(records, chains, n, of_dag ? BGEMIX_EDGES_DAG : BGEMIX_EDGES_CPDAG,
                             &edges));
    const struct bgx_record *exact = bgx_exact_record(records, chains);
    bool defined = edges.spread.parts >= (kind >= BGEMIX_EDGES_CPDAG_ERROR && !exact ? 2 : 1);
    for (int64_t to = 0; defined && to < rows; to++)
        for (int64_t from = 0; from < rows; from++)
            AT(values, from, to) = edge_value(&edges, exact, kind, n, from, to);
    bgx_edge_spread_release(&edges);
    return defined ? BGEMIX_OK
                   : BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "too few states have been recorded for this");
}

bgemix_status bgemix_posterior_edges(const bgemix_posterior *posterior, int32_t kind,
                                     double *values, int64_t rows, int64_t columns,
                                     int64_t row_stride, int64_t column_stride)
{
    NEED(values);
    TRY(bgx_posterior_check_tallies(posterior));
    return fill_edges(posterior->records, posterior->chains, posterior->problem->dataset, kind,
                      values, rows, columns, row_stride, column_stride);
}

bgemix_status bgemix_posterior_chain_edges(const bgemix_posterior *posterior, int32_t chain,
                                           int32_t kind, double *values, int64_t rows,
                                           int64_t columns, int64_t row_stride,
                                           int64_t column_stride)
{
    NEED(posterior);
    NEED(values);
    TRY(bgx_check_index("chain", chain, posterior->chains));
    return fill_edges(&posterior->records[chain], 1, posterior->problem->dataset, kind, values,
                      rows, columns, row_stride, column_stride);
}

bgemix_status bgemix_posterior_network(const bgemix_posterior *posterior, double threshold,
                                       int32_t *adjacency, int64_t rows, int64_t columns,
                                       int64_t row_stride, int64_t column_stride)
{
    NEED(adjacency);
    TRY(bgx_posterior_check_tallies(posterior));
    int32_t n = bgx_nodes_of(posterior->problem->dataset);
    TRY(bgx_check_edge_shape("the adjacency matrix", rows, columns, posterior->problem->dataset));
    TRY(bgx_network_check_threshold(threshold));
    struct bgx_edge_spread edges;
    TRY(bgx_edge_spread_init(posterior->records, posterior->chains, n, BGEMIX_EDGES_CPDAG, &edges));
    for (int64_t from = 0; from < rows; from++) {
        for (int64_t to = 0; to < rows; to++) {
            double forward = bgx_spread_mean(&edges.spread, edges.event[to * n + from]);
            double backward = bgx_spread_mean(&edges.spread, edges.event[from * n + to]);
            AT(adjacency, from, to) = to < posterior->problem->dataset->variables &&
                                      bgx_network_has(forward, backward, threshold);
        }
    }
    bgx_edge_spread_release(&edges);
    return BGEMIX_OK;
}

bgemix_status bgemix_posterior_log_evidence(const bgemix_posterior *posterior, double *log_evidence)
{
    NEED(posterior);
    NEED(log_evidence);
    const struct bgx_record *exact = bgx_exact_record(posterior->records, posterior->chains);
    if (!exact)
        return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "only `sampler=exact` gives the log evidence");
    *log_evidence = exact->log_evidence;
    return BGEMIX_OK;
}
