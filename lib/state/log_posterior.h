/* The prior over partitions, and the posterior of a state and of one row's component. */
#ifndef BGX_STATE_LOG_POSTERIOR_H
#define BGX_STATE_LOG_POSTERIOR_H

#include "state/state.h"

/* log of K! p(z | K) p(K), without the product of the components' m_k!. */
double bgx_count_log_prior(const struct bgx_state *state, int32_t components);

double bgx_allocation_log_prior(const struct bgx_state *state);

/* log p(D | z, G), with the latent reals at their present values. */
bgemix_status bgx_state_log_score(struct bgx_state *state, double *log_score);

/* The same plus the log priors of the graph, of the partition where it is latent, of any
 * categories and shifts, and of the logs of whatever is learnt. */
bgemix_status bgx_state_log_posterior(struct bgx_state *state, double *log_posterior);

/* Without the prior of the rows' weights, which takes O(m). */
bgemix_status bgx_state_log_posterior_given_weights(struct bgx_state *state, double *log_posterior);

/* Sets the network's K weights, and with `may_open` one for a new component, to a row's
 * conditional, not normalized. For a row picked by way of a uniform component, as in the paper, set
 * `by_component`. */
bgemix_status bgx_weigh_row(struct bgx_state *state, int32_t row, bool may_open, bool by_component);

#endif
