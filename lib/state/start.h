/* Where a state starts, and starts again when it is given other categories. */
#ifndef BGX_STATE_START_H
#define BGX_STATE_START_H

#include "state/state.h"

/* Puts the rows in their known classes or else in one component, and each missing cell at its
 * variable's mean, and whatever is learnt at its start. Unlabelled rows join the first class. Every
 * category that may shift a variable does so, by least squares. O(m n^2). */
bgemix_status bgx_state_reset(struct bgx_state *state);

/* Sets the graph to a caller's, unless that breaks a constraint. One without nodes for the
 * categories leaves their edges, as far as the prior allows. If those change, the shifts start
 * again. */
bgemix_status bgx_state_set_graph(struct bgx_state *state, const bgemix_dag *dag);

#endif
