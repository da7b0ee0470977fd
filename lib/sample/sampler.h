/* The sampler as the posterior and the fit see it. */
#ifndef BGX_SAMPLE_SAMPLER_H
#define BGX_SAMPLE_SAMPLER_H

#include "base/options.h"
#include "bgemix/sampler.h"
#include "exact/exact.h"

/* As bgemix_sampler_new(), for chain number `chain` of a fit: with its own random numbers and,
 * unless "initial_components" is set, a start unlike the other chains'. */
bgemix_status bgx_sampler_new_chain(const bgemix_scorer *scorer, const bgemix_graph_prior *prior,
                                    const bgemix_options *options, int32_t chain,
                                    bgemix_sampler **sampler);

/* The current state and the prior, valid until the sampler changes. */
const bgemix_scorer *bgx_sampler_scorer(const bgemix_sampler *sampler);
const bgemix_dag *bgx_sampler_dag(const bgemix_sampler *sampler);
const bgemix_graph_prior *bgx_sampler_prior(const bgemix_sampler *sampler);

/* Its options, with "sampler", "allocation", "burn_in" and "alpha_w" settled, and the model's and
 * the graph prior's as the scorer and the prior have them. */
const bgemix_options *bgx_sampler_options(const bgemix_sampler *sampler);

/* Tells posteriors apart: of the data, the model, the graph prior, the bounds on K and, where it is
 * fixed, the allocation the sampler was made with. Not of the sampler's kind, seed or run length.
 */
uint64_t bgx_sampler_target(const bgemix_sampler *sampler);

/* The engine of an "exact" sampler, else NULL. The first iteration finishes preparing it. */
struct bgx_exact *bgx_sampler_exact(const bgemix_sampler *sampler);

/* A guess from the problem's size alone at the seconds an iteration takes. */
double bgx_sampler_iteration_cost(const bgemix_sampler *sampler);

/* The state, without an envelope. A failed read leaves `sampler` fit only to be freed. */
void bgx_sampler_put(struct bgx_buffer *out, const bgemix_sampler *sampler);
bgemix_status bgx_sampler_get(struct bgx_input *in, bgemix_sampler *sampler);

#endif
