/* The posterior as prediction, estimation and the fit see it. */
#ifndef BGX_POSTERIOR_POSTERIOR_H
#define BGX_POSTERIOR_POSTERIOR_H

#include "base/options.h"
#include "bgemix/posterior.h"

/* A new posterior that shares the draws, and the point partition if it has been found. It has no
 * tallies, traces or best state. O(R). */
bgemix_status bgx_posterior_snapshot(const bgemix_posterior *posterior,
                                     bgemix_posterior **snapshot);

/* Valid as long as the posterior. */
const bgemix_dataset *bgx_posterior_dataset(const bgemix_posterior *posterior);

/* The model and its hyperparameters, at no state in particular: load draws into a copy. */
const bgemix_scorer *bgx_posterior_scorer(const bgemix_posterior *posterior);

/* Fails for NULL, and with BGEMIX_ERROR_UNDEFINED while no draw is kept. */
bgemix_status bgx_posterior_check_draws(const bgemix_posterior *posterior);

/* Draws are numbered chain after chain, each in the order drawn, and BGEMIX_BEST_DRAW is one too.
 * This puts a draw's allocation and missing cells into `scorer`, and its graph into `dag`, after
 * checking the index. O(m) if the scorer is there already, and otherwise O(m n^2). */
bgemix_status bgx_posterior_load_draw(const bgemix_posterior *posterior, int64_t draw,
                                      bgemix_scorer *scorer, bgemix_dag *dag);

/* The largest K of any kept draw. */
int32_t bgx_posterior_most_components(const bgemix_posterior *posterior);

/* Matches a draw's K components with the C clusters by largest overlap, each way: the cluster of
 * each component, and the component of each cluster. Either output may be NULL. O(m). */
bgemix_status bgx_posterior_match(bgemix_posterior *posterior, int64_t draw, int32_t *cluster_of,
                                  int32_t *component_of);

#endif
