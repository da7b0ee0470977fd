/* Draws kept from one or more chains, and everything that is read off them. */
#ifndef BGEMIX_POSTERIOR_H
#define BGEMIX_POSTERIOR_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/*
 * R is the number of kept draws and C the number of clusters in the point partition. Summaries
 * return BGEMIX_ERROR_UNDEFINED while nothing is recorded. Those that take the posterior without
 * `const` compute the point partition on first use, in O(R m), and keep it. A `threshold` lies in
 * [0, 1], and a `level` strictly between. summary.h has the slow ones in bounded calls.
 */

/** An empty posterior of one chain, with the data and settings of `sampler`. O(m + K n^2). */
BGEMIX_API bgemix_status bgemix_posterior_new(const bgemix_sampler *sampler,
                                              bgemix_posterior **posterior);

BGEMIX_API void bgemix_posterior_free(bgemix_posterior *posterior);

/**
 * Keeps the sampler's state as a draw of the first chain, and tallies it.
 * O(m + n^2 / 64 + E n / 64).
 *
 * @return BGEMIX_ERROR_ARGUMENT for a sampler with other data or settings.
 */
BGEMIX_API bgemix_status bgemix_posterior_record(bgemix_posterior *posterior,
                                                 bgemix_sampler *sampler);

/**
 * Counts the sampler's state towards edge probabilities, P(K), traces and the best state, without
 * keeping a draw. Memory stays bounded, so call it often. Fails as bgemix_posterior_record() does.
 */
BGEMIX_API bgemix_status bgemix_posterior_tally(bgemix_posterior *posterior,
                                                bgemix_sampler *sampler);

/**
 * Adds copies of the chains of `other`. Their lengths may differ. O(R + n^2) a chain.
 *
 * @return BGEMIX_ERROR_ARGUMENT for other data, other settings, or a pair of "seed" and "stream"
 *         that both hold.
 */
BGEMIX_API bgemix_status bgemix_posterior_merge(bgemix_posterior *posterior,
                                                const bgemix_posterior *other);

/** A new handle to the data it was fitted to. */
BGEMIX_API bgemix_status bgemix_posterior_dataset(const bgemix_posterior *posterior,
                                                  bgemix_dataset **dataset);

/**
 * A new copy of the settings it was fitted with, where "sampler", "allocation", "alpha_w",
 * "iterations", "burn_in", "chains" and "draws" say what "auto" came to. "threads" and "max_time"
 * change no draw and are not saved: a loaded posterior has their defaults.
 */
BGEMIX_API bgemix_status bgemix_posterior_options(const bgemix_posterior *posterior,
                                                  bgemix_options **options);

/** A new copy of its prior over graphs. */
BGEMIX_API bgemix_status bgemix_posterior_graph_prior(const bgemix_posterior *posterior,
                                                      bgemix_graph_prior **prior);

/** The number of chains; at least 1. */
BGEMIX_API int32_t bgemix_posterior_chains(const bgemix_posterior *posterior);

/** R, over all chains. */
BGEMIX_API int64_t bgemix_posterior_draws(const bgemix_posterior *posterior);

/** In place of a draw: the best state tallied. */
enum {
    BGEMIX_BEST_DRAW = -1
};

/**
 * One of the R kept states, numbered chain after chain, or BGEMIX_BEST_DRAW. Any of `dag`
 * (n nodes), `allocation` (m entries) and `log_posterior` may be NULL; `length` counts only
 * with `allocation`.
 */
BGEMIX_API bgemix_status bgemix_posterior_state(const bgemix_posterior *posterior, int64_t draw,
                                                bgemix_dag *dag, int32_t *allocation,
                                                int64_t length, double *log_posterior);

/* The graph */

/** Matrices of edge probabilities. */
enum {
    BGEMIX_EDGES_CPDAG = 0,        /**< of i -> j or i - j in the equivalence class */
    BGEMIX_EDGES_DAG = 1,          /**< of i -> j in the DAG itself */
    BGEMIX_EDGES_CPDAG_ERROR = 2,  /**< the Monte Carlo standard errors of the first */
    BGEMIX_EDGES_DAG_ERROR = 3,    /**< and of the second */
    BGEMIX_EDGES_CPDAG_LOWEST = 4, /**< the first in the chain that has least of it, */
    BGEMIX_EDGES_CPDAG_HIGHEST = 5 /**< and most; or in the halves of a lone chain */
};

/**
 * An n x n BGEMIX_EDGES_* matrix, from all chains. The errors count the spread between chains. They
 * and the extremes need two tallies. O(n^2) a chain.
 */
BGEMIX_API bgemix_status bgemix_posterior_edges(const bgemix_posterior *posterior, int32_t kind,
                                                double *values, int64_t rows, int64_t columns,
                                                int64_t row_stride, int64_t column_stride);

/** The same from one chain. */
BGEMIX_API bgemix_status bgemix_posterior_chain_edges(const bgemix_posterior *posterior,
                                                      int32_t chain, int32_t kind, double *values,
                                                      int64_t rows, int64_t columns,
                                                      int64_t row_stride, int64_t column_stride);

/** What the chains disagree on, for a pair of variables. */
enum {
    BGEMIX_DOUBT_NONE = 0,
    BGEMIX_DOUBT_DIRECTION = 1, /**< they agree on whether an edge joins it, but not on the CPDAG */
    BGEMIX_DOUBT_EDGE = 2       /**< whether an edge joins it */
};

/**
 * The symmetric n x n matrix of BGEMIX_DOUBT_*, which tells what can be used of a fit that has not
 * converged. Chains disagree when they differ by more than the verdict allows: for up to four, by
 * twice "tolerance". A lone chain's halves are compared. O(n^2) a chain.
 *
 * @return BGEMIX_ERROR_UNDEFINED with fewer than two tallies.
 */
BGEMIX_API bgemix_status bgemix_posterior_edge_doubts(const bgemix_posterior *posterior,
                                                      int32_t *doubts, int64_t rows,
                                                      int64_t columns, int64_t row_stride,
                                                      int64_t column_stride);

/**
 * The n x n network of pairs with a CPDAG probability above `threshold`. An edge points the
 * likelier way, or has both its entries set if the two differ by less than 0.25.
 */
BGEMIX_API bgemix_status bgemix_posterior_network(const bgemix_posterior *posterior,
                                                  double threshold, int32_t *adjacency,
                                                  int64_t rows, int64_t columns, int64_t row_stride,
                                                  int64_t column_stride);

/** log p(D | z), averaged over graphs. @return BGEMIX_ERROR_UNDEFINED unless from "exact". */
BGEMIX_API bgemix_status bgemix_posterior_log_evidence(const bgemix_posterior *posterior,
                                                       double *log_evidence);

/* The rows */

/** P(K = 1), P(K = 2), ... up to the largest K seen. */
BGEMIX_API bgemix_status bgemix_posterior_component_probabilities(const bgemix_posterior *posterior,
                                                                  double *buffer, int64_t capacity,
                                                                  int64_t *size);

/**
 * Works on the point partition for about `seconds`, and on at least one piece, or until it is
 * found. The calls that need it then do only what is left. How the work is cut never changes the
 * partition. Recording a draw or merging starts it afresh.
 *
 * @param seconds   0 for the least work, INFINITY to run to the end; not negative or NaN.
 * @param progress  receives a guess in [0, 1] at the share done, which is 1 only at the end. May
 *                  be NULL.
 */
BGEMIX_API bgemix_status bgemix_posterior_find_clusters(bgemix_posterior *posterior, double seconds,
                                                        double *progress);

/** C. Clusters are any known classes in their order, and then the others by falling size. */
BGEMIX_API bgemix_status bgemix_posterior_cluster_count(bgemix_posterior *posterior,
                                                        int32_t *count);

/**
 * The point partition, which minimizes a label-free loss: each of the m rows' cluster, and its
 * probability of being there. Either output may be NULL; `length` is m all the same.
 */
BGEMIX_API bgemix_status bgemix_posterior_clusters(bgemix_posterior *posterior, int32_t *clusters,
                                                   double *probabilities, int64_t length);

/**
 * For each component of a kept state, or of BGEMIX_BEST_DRAW, the cluster that it overlaps most.
 * That gives its allocation, its parameters and rows simulated from them the clusters' numbers.
 * O(m).
 */
BGEMIX_API bgemix_status bgemix_posterior_component_clusters(bgemix_posterior *posterior,
                                                             int64_t draw, int32_t *buffer,
                                                             int64_t capacity, int64_t *size);

/**
 * The probability that two rows share a component, as a square matrix. O(R rows^2).
 *
 * @param subset  as many row indices as the matrix has rows, or NULL for all m in order.
 */
BGEMIX_API bgemix_status bgemix_posterior_coallocation(const bgemix_posterior *posterior,
                                                       const int64_t *subset, double *values,
                                                       int64_t rows, int64_t columns,
                                                       int64_t row_stride, int64_t column_stride);

/**
 * The missing cells, row by row, as a bgemix_dataset_missing_cells() x 3 matrix in the data's
 * units: the mean and the ends of the central interval of probability `level`. O(R log R) a cell.
 */
BGEMIX_API bgemix_status bgemix_posterior_imputations(const bgemix_posterior *posterior,
                                                      double level, double *values, int64_t rows,
                                                      int64_t columns, int64_t row_stride,
                                                      int64_t column_stride);

/** What a chain may learn beside the graph and the allocation, and the option that asks for it. */
enum {
    BGEMIX_LEARNT_ALPHA_MU = 0,     /**< 1 value; "alpha_mu" is "learn" */
    BGEMIX_LEARNT_ALPHA_W = 1,      /**< 1 value; "alpha_w" is "learn" */
    BGEMIX_LEARNT_PRIOR_SCALE = 2,  /**< T0's n diagonal entries; "prior_scale" is "learn" */
    BGEMIX_LEARNT_FULL_MODEL = 3,   /**< 1 for full and 0 for tied; "model" is "either" */
    BGEMIX_LEARNT_TAIL_DEGREES = 4, /**< 1 value; "tails" is "student" */
    BGEMIX_LEARNT_ROW_WEIGHT = 5,   /**< m values, near 0 for outliers; "tails" is "student" */
    /**
     * For each category, for each level but its first, n values: the variables' shifts from the
     * first level, in the data's units, and 0 in a draw in which the category does not act on them;
     * "category_model" is "shift".
     */
    BGEMIX_LEARNT_SHIFT = 6
};

/**
 * A BGEMIX_LEARNT_* quantity, with a row for each of its values and 3 columns: the mean, and the
 * ends of the central interval of probability `level`. O(R log R) a value.
 *
 * @return BGEMIX_ERROR_UNDEFINED for a quantity that the run did not learn.
 */
BGEMIX_API bgemix_status bgemix_posterior_learnt(const bgemix_posterior *posterior,
                                                 int32_t quantity, double level, double *values,
                                                 int64_t rows, int64_t columns, int64_t row_stride,
                                                 int64_t column_stride);

/* Parameters and prediction. Calls with `options` make P = "parameter_draws" draws from "seed",
 * spread evenly over the kept states. Each costs about as much as bgemix_scorer_dag(), and O(m n^2)
 * more where the allocation or the missing cells differ from those of the draw before. */

/** Parameters drawn given one kept state, or BGEMIX_BEST_DRAW. O(m n^2). */
BGEMIX_API bgemix_status bgemix_posterior_parameters(const bgemix_posterior *posterior,
                                                     int64_t draw, int64_t seed,
                                                     bgemix_parameters **parameters);

/**
 * The posterior mean of a cluster's BGEMIX_QUANTITY_*, and the ends of its central interval of
 * probability `level`, averaged over graphs, so that an absent edge counts as 0. The three outputs
 * share one shape, and any may be NULL.
 *
 * In each draw a cluster has the weight of all the components mapped to it, and otherwise the
 * values of the one that overlaps it most. Shifts are those of the first levels, and under the
 * conditional model each draw takes the levels of another row. O(P (n + E)) of memory, and of time
 * for each row.
 */
BGEMIX_API bgemix_status bgemix_posterior_estimate(bgemix_posterior *posterior, int32_t cluster,
                                                   int32_t quantity, double level,
                                                   const bgemix_options *options, double *mean,
                                                   double *lower, double *upper, int64_t rows,
                                                   int64_t columns, int64_t row_stride,
                                                   int64_t column_stride);

/**
 * For each row of `dataset`, made by a bgemix_dataset_*_like() call: its log predictive density in
 * the data's units with missing cells integrated out, its likeliest cluster, and that cluster's
 * probability. The density is given the row's categories and the variables that were set in it.
 * A row with no observed cell has density 1. Any output may be NULL, and `length` is
 * ignored if the three vectors are. O(K (n + E)) a row and draw, and O(K q^3) a draw for each
 * distinct set of q missing cells.
 *
 * @param joint_log_density  the log of the paper's geometric mean predictive probability: the
 *                           joint log density of all the rows, divided by their number. For many
 *                           rows it is biased low, and less so as P grows.
 * @return BGEMIX_ERROR_ARGUMENT for rows made for other training data; BGEMIX_ERROR_NUMERIC, naming
 *         it, for a row some 1e154 standard deviations out, whose log density no double can hold.
 */
BGEMIX_API bgemix_status bgemix_posterior_predict(bgemix_posterior *posterior,
                                                  const bgemix_dataset *dataset,
                                                  const bgemix_options *options,
                                                  double *log_densities, int32_t *clusters,
                                                  double *probabilities, int64_t length,
                                                  double *joint_log_density);

/* Diagnostics */

/** Quantities followed along a chain. None depends on how components are numbered. */
enum {
    BGEMIX_TRACE_LOG_POSTERIOR = 0,
    BGEMIX_TRACE_COMPONENTS = 1,
    BGEMIX_TRACE_EDGE_COUNT = 2,
    BGEMIX_TRACE_ITERATION = 3, /**< where each point of the other traces was taken */
    BGEMIX_TRACE_ALPHA_MU = 4,  /**< this and the rest follow a BGEMIX_LEARNT_* */
    BGEMIX_TRACE_ALPHA_W = 5,
    BGEMIX_TRACE_PRIOR_SCALE = 6, /**< the geometric mean over the variables */
    BGEMIX_TRACE_FULL_MODEL = 7,
    BGEMIX_TRACE_TAIL_DEGREES = 8
};

/**
 * One chain's BGEMIX_TRACE_*, evenly thinned to at most a few thousand points.
 *
 * @return BGEMIX_ERROR_UNDEFINED for a quantity that the run did not learn.
 */
BGEMIX_API bgemix_status bgemix_posterior_trace(const bgemix_posterior *posterior, int32_t chain,
                                                int32_t trace, double *buffer, int64_t capacity,
                                                int64_t *size);

/**
 * Measures of convergence. A lone chain is compared with itself, half against half. A quantity that
 * is constant and equal in all chains has an R-hat of 1; no R-hat is given as more than 100.
 */
enum {
    BGEMIX_DIAGNOSTIC_RHAT_LOG_POSTERIOR = 0, /**< rank-normalized split R-hat */
    BGEMIX_DIAGNOSTIC_RHAT_COMPONENTS = 1,
    BGEMIX_DIAGNOSTIC_RHAT_EDGE_COUNT = 2,
    BGEMIX_DIAGNOSTIC_ESS_LOG_POSTERIOR = 3, /**< bulk effective sample size of the trace */
    BGEMIX_DIAGNOSTIC_ESS_COMPONENTS = 4,
    BGEMIX_DIAGNOSTIC_ESS_EDGE_COUNT = 5,
    BGEMIX_DIAGNOSTIC_EDGE_DISAGREEMENT = 6, /**< the largest difference between two chains */
    BGEMIX_DIAGNOSTIC_COALLOCATION_DISAGREEMENT = 7, /**< likewise, on a bounded set of rows */
    BGEMIX_DIAGNOSTIC_EDGE_ERROR = 8,                /**< the largest Monte Carlo standard error */
    BGEMIX_DIAGNOSTIC_COALLOCATION_ERROR = 9,
    BGEMIX_DIAGNOSTIC_RHAT_LEARNT = 10, /**< the worst over the traces of what is learnt */
    BGEMIX_DIAGNOSTIC_ESS_LEARNT = 11
};

/**
 * A BGEMIX_DIAGNOSTIC_*. O(n^2 + R) a chain, whatever the number of rows.
 *
 * @return BGEMIX_ERROR_UNDEFINED with too few draws for it, or with nothing learnt to measure.
 */
BGEMIX_API bgemix_status bgemix_posterior_diagnostic(const bgemix_posterior *posterior,
                                                     int32_t diagnostic, double *value);

/**
 * Sets *converged to 1 if every diagnostic passes, else to 0: the rule by which a fit stops. Two
 * converged runs should agree within "tolerance" on every edge, and within twice that on every
 * co-allocation unless the words say that too few draws are kept. Costs all the diagnostics.
 *
 * @param buffer  receives the verdict in words: what failed, and what to do next. Pass NULL for
 *                both `buffer` and `size` to do without.
 */
BGEMIX_API bgemix_status bgemix_posterior_verdict(const bgemix_posterior *posterior,
                                                  int32_t *converged, char *buffer,
                                                  int64_t capacity, int64_t *size);

/**
 * As bgemix_sampler_move_counts(), summed over chains. The name is valid until the posterior is
 * changed or freed.
 */
BGEMIX_API const char *bgemix_posterior_move_counts(const bgemix_posterior *posterior,
                                                    int32_t index, int64_t *proposed,
                                                    int64_t *accepted);

/* Storage: versioned, checksummed, the same on every machine, and holding the data too. */

/** The whole posterior as bytes. */
BGEMIX_API bgemix_status bgemix_posterior_save(const bgemix_posterior *posterior, void *buffer,
                                               int64_t capacity, int64_t *size);

/**
 * A new posterior from saved bytes.
 *
 * @return BGEMIX_ERROR_FORMAT for bytes that are cut, altered or in a newer format.
 */
BGEMIX_API bgemix_status bgemix_posterior_load(const void *bytes, int64_t size,
                                               bgemix_posterior **posterior);

/**
 * Saves to a file, replacing it atomically with its permissions kept: see bgemix_file_replace().
 * A symbolic link is followed, unless its file is read-only. A pipe or device is written into, and
 * a pipe whose reader has left raises SIGPIPE, as any write does.
 *
 * @return BGEMIX_ERROR_IO, with any old file intact.
 */
BGEMIX_API bgemix_status bgemix_posterior_write(const bgemix_posterior *posterior,
                                                const char *path);

/** Loads from a file. @return BGEMIX_ERROR_IO or BGEMIX_ERROR_FORMAT. */
BGEMIX_API bgemix_status bgemix_posterior_read(const char *path, bgemix_posterior **posterior);

BGEMIX_END_DECLARATIONS

#endif
