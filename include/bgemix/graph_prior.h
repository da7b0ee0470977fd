/* What is known of the graph beforehand: constraints, and weights on those that remain. */
#ifndef BGEMIX_GRAPH_PRIOR_H
#define BGEMIX_GRAPH_PRIOR_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/*
 * Each call that adds knowledge returns BGEMIX_ERROR_GRAPH, naming the variables, if no DAG could
 * obey it together with what is already there.
 *
 * Category k is node n + k, and may be named wherever a variable may. No edge can run into it. A
 * graph on the variables alone says nothing of the categories. The prior also knows the dataset's
 * targets and "category_model", by which bgemix_dag_cpdag() orients edges.
 */

/**
 * A prior over DAGs on the variables of `dataset`, from the options "graph_prior" and
 * "max_parents", which does not count categories. Takes O(n^2) bits, and O(n^2) doubles once odds
 * are set.
 */
BGEMIX_API bgemix_status bgemix_graph_prior_new(const bgemix_dataset *dataset,
                                                const bgemix_options *options,
                                                bgemix_graph_prior **prior);

/** An independent copy. */
BGEMIX_API bgemix_status bgemix_graph_prior_copy(const bgemix_graph_prior *prior,
                                                 bgemix_graph_prior **copy);

BGEMIX_API void bgemix_graph_prior_free(bgemix_graph_prior *prior);

/** Rules out from -> to. The other direction stays possible. */
BGEMIX_API bgemix_status bgemix_graph_prior_forbid(bgemix_graph_prior *prior, int32_t from,
                                                   int32_t to);

/** Puts from -> to in every graph. O(n^2 / 64). */
BGEMIX_API bgemix_status bgemix_graph_prior_require(bgemix_graph_prior *prior, int32_t from,
                                                    int32_t to);

/**
 * Sets the factor in the weight of every graph with from -> to, replacing any earlier one.
 *
 * @param odds  finite and above 0; every edge starts at 1.
 * @return BGEMIX_ERROR_GRAPH if `from` is `to`.
 */
BGEMIX_API bgemix_status bgemix_graph_prior_set_odds(bgemix_graph_prior *prior, int32_t from,
                                                     int32_t to, double odds);

/**
 * Forbids each edge from a higher tier to a lower. O(n^2).
 *
 * @param tiers  one for each of the n variables; a negative one leaves its variable free.
 */
BGEMIX_API bgemix_status bgemix_graph_prior_add_tiers(bgemix_graph_prior *prior,
                                                      const int32_t *tiers, int64_t length);

/** Requires the edges of `dag` and forbids all others. O(n^2 / 64 + E). */
BGEMIX_API bgemix_status bgemix_graph_prior_fix(bgemix_graph_prior *prior, const bgemix_dag *dag);

/** Tables of knowledge, and their headers. */
enum {
    BGEMIX_KNOWLEDGE_FORBIDDEN = 0, /**< from,to */
    BGEMIX_KNOWLEDGE_REQUIRED = 1,  /**< from,to */
    BGEMIX_KNOWLEDGE_ODDS = 2,      /**< from,to,odds */
    BGEMIX_KNOWLEDGE_TIERS = 3      /**< variable,tier */
};

/**
 * Adds a BGEMIX_KNOWLEDGE_* table from the bytes of a CSV file, whole or not at all.
 *
 * @return BGEMIX_ERROR_DATA, with the line, for bad syntax or an unknown variable.
 */
BGEMIX_API bgemix_status bgemix_graph_prior_parse(bgemix_graph_prior *prior, int32_t knowledge,
                                                  const void *bytes, int64_t size);

/** log p(G) up to a constant; minus infinity if `dag` breaks a constraint. O(n^2 / 64 + E). */
BGEMIX_API bgemix_status bgemix_graph_prior_log_weight(const bgemix_graph_prior *prior,
                                                       const bgemix_dag *dag, double *log_weight);

BGEMIX_END_DECLARATIONS

#endif
