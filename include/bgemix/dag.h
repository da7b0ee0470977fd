/* A directed acyclic graph of any size. */
#ifndef BGEMIX_DAG_H
#define BGEMIX_DAG_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/** The empty graph, in 2 n^2 bits. @return BGEMIX_ERROR_LIMIT for more than 2^20 nodes. */
BGEMIX_API bgemix_status bgemix_dag_new(int32_t nodes, bgemix_dag **dag);

/** An independent copy. O(n^2 / 64). */
BGEMIX_API bgemix_status bgemix_dag_copy(const bgemix_dag *dag, bgemix_dag **copy);

BGEMIX_API void bgemix_dag_free(bgemix_dag *dag);

/** n. */
BGEMIX_API int32_t bgemix_dag_nodes(const bgemix_dag *dag);

/** E. */
BGEMIX_API int64_t bgemix_dag_edge_count(const bgemix_dag *dag);

/** 1 if from -> to is an edge, else 0. */
BGEMIX_API int32_t bgemix_dag_has_edge(const bgemix_dag *dag, int32_t from, int32_t to);

/** Changes to one edge, from -> to. */
enum {
    BGEMIX_CHANGE_ADD = 0,
    BGEMIX_CHANGE_REMOVE = 1,
    BGEMIX_CHANGE_REVERSE = 2
};

/** Adds from -> to. O(n^2 / 64). @return BGEMIX_ERROR_GRAPH if present or it closes a cycle. */
BGEMIX_API bgemix_status bgemix_dag_add_edge(bgemix_dag *dag, int32_t from, int32_t to);

/** Removes from -> to. @return BGEMIX_ERROR_GRAPH if absent. */
BGEMIX_API bgemix_status bgemix_dag_remove_edge(bgemix_dag *dag, int32_t from, int32_t to);

/**
 * Turns from -> to around. O(n^2 / 64).
 *
 * @return BGEMIX_ERROR_GRAPH if absent or it closes a cycle.
 */
BGEMIX_API bgemix_status bgemix_dag_reverse_edge(bgemix_dag *dag, int32_t from, int32_t to);

/** Makes a BGEMIX_CHANGE_* of from -> to, by one of the three calls above. */
BGEMIX_API bgemix_status bgemix_dag_change(bgemix_dag *dag, int32_t change, int32_t from,
                                           int32_t to);

/**
 * Sets *legal to 1 if a BGEMIX_CHANGE_* of from -> to would succeed and obey `prior`, else to 0.
 * O(n^2 / 64).
 *
 * @param prior  NULL for no constraints, here and below.
 */
BGEMIX_API bgemix_status bgemix_dag_change_is_legal(const bgemix_dag *dag,
                                                    const bgemix_graph_prior *prior, int32_t change,
                                                    int32_t from, int32_t to, int32_t *legal);

/**
 * Every legal change, as consecutive triples (change, from, to), so that *size is three times the
 * number of neighbours. O(n^2 + E n / 64).
 */
BGEMIX_API bgemix_status bgemix_dag_neighbours(const bgemix_dag *dag,
                                               const bgemix_graph_prior *prior, int32_t *buffer,
                                               int64_t capacity, int64_t *size);

/** The number of legal changes, without listing them. O((n + E) n / 64). */
BGEMIX_API bgemix_status bgemix_dag_neighbour_count(const bgemix_dag *dag,
                                                    const bgemix_graph_prior *prior,
                                                    int64_t *count);

/** The parents of a node, ascending; at most n - 1. O(n / 64) beyond listing them. */
BGEMIX_API bgemix_status bgemix_dag_parents(const bgemix_dag *dag, int32_t node, int32_t *buffer,
                                            int64_t capacity, int64_t *size);

/** Its children, likewise. */
BGEMIX_API bgemix_status bgemix_dag_children(const bgemix_dag *dag, int32_t node, int32_t *buffer,
                                             int64_t capacity, int64_t *size);

/** The edges as consecutive pairs (from, to), sorted; *size is 2 E. O(n^2 / 64 + E). */
BGEMIX_API bgemix_status bgemix_dag_edges(const bgemix_dag *dag, int32_t *buffer, int64_t capacity,
                                          int64_t *size);

/** The n nodes, each after its parents. O(n^2 / 64 + E). */
BGEMIX_API bgemix_status bgemix_dag_order(const bgemix_dag *dag, int32_t *order, int64_t length);

/** The n x n adjacency matrix of zeros and ones. */
BGEMIX_API bgemix_status bgemix_dag_adjacency(const bgemix_dag *dag, int32_t *adjacency,
                                              int64_t rows, int64_t columns, int64_t row_stride,
                                              int64_t column_stride);

/**
 * Replaces the edges by the non-zero entries of an n x n matrix.
 *
 * @return BGEMIX_ERROR_GRAPH for a cycle.
 */
BGEMIX_API bgemix_status bgemix_dag_set_adjacency(bgemix_dag *dag, const int32_t *adjacency,
                                                  int64_t rows, int64_t columns, int64_t row_stride,
                                                  int64_t column_stride);

/**
 * The equivalence class as an n x n matrix: (i, j) is 1 for i -> j, and both (i, j) and (j, i)
 * are for i - j. With a prior, the class holds only the equivalent DAGs that obey its forbidden
 * and required edges; an edge of `dag` that itself breaks one constrains nothing. O(n^2 + E n / 64)
 * without a prior.
 */
BGEMIX_API bgemix_status bgemix_dag_cpdag(const bgemix_dag *dag, const bgemix_graph_prior *prior,
                                          int32_t *adjacency, int64_t rows, int64_t columns,
                                          int64_t row_stride, int64_t column_stride);

/** Text forms of a graph. */
enum {
    BGEMIX_FORMAT_MODEL_STRING = 0, /**< bnlearn's [A][B|A][C|A:B]; a backslash escapes []|:\ */
    BGEMIX_FORMAT_EDGE_LIST = 1,    /**< CSV with the header from,to */
    BGEMIX_FORMAT_ADJACENCY = 2,    /**< CSV of zeros and ones under a header of names */
    BGEMIX_FORMAT_DOT = 3           /**< Graphviz; written, never read */
};

/**
 * The graph as text in a BGEMIX_FORMAT_*.
 *
 * @param names  n distinct, non-empty UTF-8 names, or NULL for X1, X2, ... CSV also refuses
 *               names that are blank, or differ only in the blanks around them.
 */
BGEMIX_API bgemix_status bgemix_dag_format(const bgemix_dag *dag, int32_t format,
                                           const char *const *names, char *buffer, int64_t capacity,
                                           int64_t *size);

/**
 * Replaces the edges by those in `size` bytes of text. Nodes not mentioned get no parents.
 * An edge list's columns may come in any order and among others, and the rows of an adjacency
 * matrix may start with their names under an empty heading.
 *
 * @param names  as for bgemix_dag_format().
 * @return BGEMIX_ERROR_DATA for bad syntax or an unknown name, BGEMIX_ERROR_GRAPH for a cycle.
 */
BGEMIX_API bgemix_status bgemix_dag_parse(bgemix_dag *dag, int32_t format, const char *const *names,
                                          const void *bytes, int64_t size);

/**
 * A network whose edges may be undirected, as Graphviz's DOT. Node i is `n<i>`, with its name as
 * the label, and the strongest edges come first. Later releases may style it otherwise.
 * O(n^2 + E log E).
 *
 * @param adjacency      n x n, as from bgemix_posterior_network() or bgemix_dag_cpdag(): non-zero
 *                       at (i, j) for i -> j, and at (j, i) too for i - j.
 * @param probabilities  n x n, as from bgemix_posterior_edges(), to label each edge with to two
 *                       decimals; an undirected one takes the larger of its two. NULL for no
 *                       labels, and then its shape is ignored.
 * @param names          n UTF-8 names, or NULL for X1, X2, ... A newline breaks the label's line,
 *                       and any other character below U+0020 becomes a space.
 * @param categories     how many of the last nodes are categories, which get another shape.
 * @return BGEMIX_ERROR_GRAPH for an edge from a node to itself.
 */
BGEMIX_API bgemix_status bgemix_network_dot(
    const int32_t *adjacency, int64_t rows, int64_t columns, int64_t row_stride,
    int64_t column_stride, const double *probabilities, int64_t probability_rows,
    int64_t probability_columns, int64_t probability_row_stride, int64_t probability_column_stride,
    const char *const *names, int32_t categories, char *buffer, int64_t capacity, int64_t *size);

BGEMIX_END_DECLARATIONS

#endif
