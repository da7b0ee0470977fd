/* One Markov chain over graphs, allocations and missing cells, driven step by step. */
#ifndef BGEMIX_SAMPLER_H
#define BGEMIX_SAMPLER_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/*
 * The option "sampler" says what an iteration is.
 *
 *   paper  one single-edge move, then one row's Gibbs move: the published algorithm
 *   mcmc   a round of every move, over all nodes and rows; "auto" means this here
 *   exact  an independent graph, for a fixed allocation; the first draw costs O(n 3^n)
 *
 * A "paper" iteration costs about as much as bgemix_scorer_dag(), whatever m. An "mcmc" one costs
 * O(n^2), plus O(K (n + E)) a row unless the allocation is fixed and nothing is missing. In its
 * burn-in a few iterations also search, which can take a minute on a hard table. It also
 * tables sums over parent sets, in up to 32 MB, during burn-in and after being restored.
 *
 * Apart from those, steps allocate only when the graph or K outgrows every earlier one. If that
 * fails, the chain stays at its last whole move, and bgemix_sampler_iterations() tells the whole
 * iterations done. It can go on, though not always with the draws that it would have made.
 */

/**
 * A chain with its own copies of `scorer`, `dag` and `prior`. It starts at the scorer's
 * allocation unless "initial_components" is set or K is out of its bounds. Takes the "run"
 * options, and "allocation", "components" and "max_components".
 *
 * @param dag    the start, or NULL for the required edges alone.
 * @param prior  NULL for one made from the "graph" options.
 * @return BGEMIX_ERROR_GRAPH if `dag` breaks a constraint; BGEMIX_ERROR_OPTION or
 *         BGEMIX_ERROR_DATA if this sampler cannot handle the model or missing cells;
 *         BGEMIX_ERROR_LIMIT for too many variables for "exact".
 */
BGEMIX_API bgemix_status bgemix_sampler_new(const bgemix_scorer *scorer, const bgemix_dag *dag,
                                            const bgemix_graph_prior *prior,
                                            const bgemix_options *options,
                                            bgemix_sampler **sampler);

BGEMIX_API void bgemix_sampler_free(bgemix_sampler *sampler);

/** Runs `iterations` more. How a run is cut into calls never changes its draws. */
BGEMIX_API bgemix_status bgemix_sampler_advance(bgemix_sampler *sampler, int64_t iterations);

/**
 * The same, but returns after about `seconds` even within an iteration, so that a host can show
 * progress and honour Ctrl-C. bgemix_sampler_iterations() tells how many are whole, and the next
 * call goes on with the one left unfinished. That one counts among its `iterations`.
 *
 * A state within an iteration is not a draw from the posterior, since where the clock stops a chain
 * depends on its state. So record, tally, set the state or run a half only once all the iterations
 * asked for are whole. The last two start an unfinished one again. A save keeps its finished steps
 * but not the one under way, which may be a pass over the data or the exact engine's tables.
 *
 * @param seconds  0 for the least work, INFINITY for no limit; not negative or NaN.
 */
BGEMIX_API bgemix_status bgemix_sampler_advance_within(bgemix_sampler *sampler, int64_t iterations,
                                                       double seconds);

/**
 * The graph's half of an iteration, given the allocation and any shifts. Either half keeps the
 * posterior, even during burn-in: it never searches or adapts, and does not count as an iteration.
 */
BGEMIX_API bgemix_status bgemix_sampler_step_structure(bgemix_sampler *sampler);

/** The other half, given the graph: a latent allocation, missing cells, shifts, what is learnt. */
BGEMIX_API bgemix_status bgemix_sampler_step_allocation(bgemix_sampler *sampler);

/** Whole iterations run. */
BGEMIX_API int64_t bgemix_sampler_iterations(const bgemix_sampler *sampler);

/** The iterations of burn-in. During them "mcmc" searches and adapts: record only later ones. */
BGEMIX_API int64_t bgemix_sampler_burn_in(const bgemix_sampler *sampler);

/** Copies the current graph into `dag`, which has n nodes, or n + c with the categories. */
BGEMIX_API bgemix_status bgemix_sampler_dag(const bgemix_sampler *sampler, bgemix_dag *dag);

/**
 * Sets the current graph. One on the variables alone leaves the categories' edges. O(n^2 / 64), but
 * O(m n^2) if shifts must start again because those edges change.
 *
 * @return BGEMIX_ERROR_GRAPH if it breaks a constraint.
 */
BGEMIX_API bgemix_status bgemix_sampler_set_dag(bgemix_sampler *sampler, const bgemix_dag *dag);

/** The current K. */
BGEMIX_API int32_t bgemix_sampler_components(const bgemix_sampler *sampler);

/** The current component of each of the m rows. */
BGEMIX_API bgemix_status bgemix_sampler_allocation(const bgemix_sampler *sampler,
                                                   int32_t *allocation, int64_t length);

/**
 * As bgemix_scorer_set_allocation().
 *
 * @return BGEMIX_ERROR_OPTION if K is out of its bounds, if partial labels are broken, or for
 *         "exact".
 */
BGEMIX_API bgemix_status bgemix_sampler_set_allocation(bgemix_sampler *sampler,
                                                       const int32_t *allocation, int64_t length);

/**
 * log p(D | z, G) now, with missing cells, the rows' weights and whatever else is learnt at their
 * current values. At most n local scores.
 */
BGEMIX_API bgemix_status bgemix_sampler_log_score(bgemix_sampler *sampler, double *log_score);

/** The same plus the log priors of the graph, of a latent partition and of what is learnt. */
BGEMIX_API bgemix_status bgemix_sampler_log_posterior(bgemix_sampler *sampler,
                                                      double *log_posterior);

/**
 * A new scorer at the present state, with which a host can score a move of its own. It holds the
 * missing cells, the rows' weights, shifts and whatever is learnt at their current values, so it
 * scores where bgemix_scorer_new()'s would refuse. Its scores are given those values, and are stale
 * once the sampler has moved them. Edges from categories count only under the conditional model.
 * With weights, bgemix_scorer_dag() exceeds the sum of the local scores by a term in those alone.
 * O(m + K n^2), and O(m n) with missing cells or shifts.
 */
BGEMIX_API bgemix_status bgemix_sampler_scorer(const bgemix_sampler *sampler,
                                               bgemix_scorer **scorer);

/**
 * Counts the proposals and acceptances of one kind of move, and returns its static name; NULL
 * past the last kind. Either output may be NULL. The kinds may differ between releases.
 */
BGEMIX_API const char *bgemix_sampler_move_counts(const bgemix_sampler *sampler, int32_t index,
                                                  int64_t *proposed, int64_t *accepted);

/** The chain's whole state, without the data, as portable bytes. O(m + K n^2). */
BGEMIX_API bgemix_status bgemix_sampler_save(const bgemix_sampler *sampler, void *buffer,
                                             int64_t capacity, int64_t *size);

/**
 * Puts a sampler made from the same data and settings at a saved state, from which it continues
 * bit for bit on the same build and kind of processor. If "burn_in" and "iterations" are both
 * "auto", it takes on the saved length of burn-in.
 *
 * @return BGEMIX_ERROR_FORMAT for damaged bytes, other data or other settings.
 */
BGEMIX_API bgemix_status bgemix_sampler_restore(bgemix_sampler *sampler, const void *bytes,
                                                int64_t size);

/** The message of this sampler's last failed step or restore, on whichever thread; or "". */
BGEMIX_API const char *bgemix_sampler_last_error(const bgemix_sampler *sampler);

BGEMIX_END_DECLARATIONS

#endif
