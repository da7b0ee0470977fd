/* The BGe score of a dataset under a model and an allocation of rows to components. */
#ifndef BGEMIX_SCORER_H
#define BGEMIX_SCORER_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/*
 * Scores are natural logs on the standardized scale, and never NaN. A scorer works in its own
 * scratch space, so scoring takes it without `const`: give each thread a copy. "Per covariance"
 * means once for the tied and homogeneous models, and K times for the full one. With missing
 * cells a scorer can be given to a sampler, but scoring returns BGEMIX_ERROR_DATA; likewise
 * BGEMIX_ERROR_OPTION if anything of the model is learnt, as under "preset" "adaptive". One from
 * bgemix_sampler_scorer() scores all the same. A score beyond double precision is
 * BGEMIX_ERROR_NUMERIC.
 *
 * Shifts are learnt, so with categories scoring needs "category_model" "conditional". Parents and
 * graphs may then include them, and a graph on the variables alone has none acting. Under that
 * model or with targets, every change of the allocation costs O(m n^2) for each set of categories
 * and each pattern of targets.
 */

/**
 * A scorer from the "model" options. Its allocation is the dataset's labels, or one component
 * if there are none or the model is homogeneous. O(m n^2).
 *
 * @return BGEMIX_ERROR_OPTION if alpha_w <= n - 1; BGEMIX_ERROR_NUMERIC if the values are too
 *         large beside the prior to be scored accurately, which standardizing cures.
 */
BGEMIX_API bgemix_status bgemix_scorer_new(const bgemix_dataset *dataset,
                                           const bgemix_options *options, bgemix_scorer **scorer);

/** An independent copy that shares the dataset. O(m + K n^2). */
BGEMIX_API bgemix_status bgemix_scorer_copy(const bgemix_scorer *scorer, bgemix_scorer **copy);

BGEMIX_API void bgemix_scorer_free(bgemix_scorer *scorer);

/** In place of a component: every component, present and future. */
enum {
    BGEMIX_ALL_COMPONENTS = -1
};

/*
 * Hyperparameters beyond the options. Each setter costs O(m n^2). A value for one component ties
 * the scorer to its present K components: calls that would add or empty one, and samplers with
 * a latent allocation, then return BGEMIX_ERROR_OPTION. So does a matrix or an alpha_w for one
 * component outside the full model, and a number outside the range of the option of its name.
 */

/**
 * Sets T0, an n x n matrix.
 *
 * @return BGEMIX_ERROR_NUMERIC unless it is symmetric and positive definite, with a diagonal in the
 *         range of "prior_scale".
 */
BGEMIX_API bgemix_status bgemix_scorer_set_prior_matrix(bgemix_scorer *scorer, int32_t component,
                                                        const double *matrix, int64_t rows,
                                                        int64_t columns, int64_t row_stride,
                                                        int64_t column_stride);

/** Sets nu, n values in the range of "prior_mean". */
BGEMIX_API bgemix_status bgemix_scorer_set_prior_mean(bgemix_scorer *scorer, int32_t component,
                                                      const double *mean, int64_t length);

/** Sets alpha_w, above n - 1. */
BGEMIX_API bgemix_status bgemix_scorer_set_alpha_w(bgemix_scorer *scorer, int32_t component,
                                                   double alpha_w);

/** Sets alpha_mu, above 1e-9. */
BGEMIX_API bgemix_status bgemix_scorer_set_alpha_mu(bgemix_scorer *scorer, int32_t component,
                                                    double alpha_mu);

/**
 * Log marginal likelihood of `count` distinct variables, in any order, under the complete graph.
 * O(count^3) per covariance, whatever the number of rows.
 *
 * @return BGEMIX_ERROR_UNDEFINED with targets.
 */
BGEMIX_API bgemix_status bgemix_scorer_subset(bgemix_scorer *scorer, const int32_t *nodes,
                                              int64_t count, double *log_score);

/**
 * Log marginal likelihood of one node given its parents. Local scores add up to
 * bgemix_scorer_dag(). O(count^3) per covariance.
 *
 * @param parents  `count` distinct nodes other than `node`, in any order.
 */
BGEMIX_API bgemix_status bgemix_scorer_local(bgemix_scorer *scorer, int32_t node,
                                             const int32_t *parents, int64_t count,
                                             double *log_score);

/** log p(D | z, G), without the priors on G and z. Costs n local scores. */
BGEMIX_API bgemix_status bgemix_scorer_dag(bgemix_scorer *scorer, const bgemix_dag *dag,
                                           double *log_score);

/**
 * How much a BGEMIX_CHANGE_* of from -> to would add to bgemix_scorer_dag(). Costs one or two
 * local scores; cycles are left to bgemix_dag_change_is_legal().
 *
 * @return BGEMIX_ERROR_GRAPH for adding an edge between adjacent nodes, or changing an absent one.
 */
BGEMIX_API bgemix_status bgemix_scorer_change(bgemix_scorer *scorer, const bgemix_dag *dag,
                                              int32_t change, int32_t from, int32_t to,
                                              double *log_ratio);

/** K. Components are numbered 0 to K - 1 and none is empty. */
BGEMIX_API int32_t bgemix_scorer_components(const bgemix_scorer *scorer);

/** The component of each of the m rows. */
BGEMIX_API bgemix_status bgemix_scorer_allocation(const bgemix_scorer *scorer, int32_t *allocation,
                                                  int64_t length);

/**
 * Sets the component of each of the m rows, from values in [0, m). Unused numbers are closed up,
 * keeping the order of the rest. O(m n^2).
 *
 * @return BGEMIX_ERROR_OPTION for more than one component under the homogeneous model;
 *         BGEMIX_ERROR_LIMIT for more than 65,535.
 */
BGEMIX_API bgemix_status bgemix_scorer_set_allocation(bgemix_scorer *scorer,
                                                      const int32_t *allocation, int64_t length);

/**
 * Moves a row to `component`, where K means a new one. If that empties the row's old component,
 * the component with the highest number then takes over its number, at O(K) for each of its rows.
 * Otherwise O(n^2 + K). The errors are those of bgemix_scorer_set_allocation().
 */
BGEMIX_API bgemix_status bgemix_scorer_move_row(bgemix_scorer *scorer, int64_t row,
                                                int32_t component);

/**
 * The conditional distribution of a row's component given `dag` and all other rows, prior
 * included: K + 1 probabilities, of which the last is for a new component. Drawing from it and
 * calling bgemix_scorer_move_row() is a Gibbs step for a row picked without regard to the
 * allocation. A row that is alone has its chance of staying so under its own component, and 0
 * last. Probabilities below 1e-250 are not in proportion. Costs about as much as
 * bgemix_scorer_dag().
 *
 * @return BGEMIX_ERROR_OPTION where no component can be added, as under the homogeneous model;
 *         with targets or the conditional model.
 */
BGEMIX_API bgemix_status bgemix_scorer_row_probabilities(bgemix_scorer *scorer,
                                                         const bgemix_dag *dag, int64_t row,
                                                         double *probabilities, int64_t length);

/**
 * The log prior of the allocation as an unlabelled partition, K! p(z | K) p(K), less any
 * "component_price". O(K).
 */
BGEMIX_API bgemix_status bgemix_scorer_allocation_log_prior(const bgemix_scorer *scorer,
                                                            double *log_prior);

BGEMIX_END_DECLARATIONS

#endif
