/* The degrees of freedom of Student-t components, and the rows' weights, given parameters. */
#ifndef BGX_MOVE_TAILS_H
#define BGX_MOVE_TAILS_H

#include "base/random.h"
#include "state/latent.h"

/* On entry the place of each row's weight in `latent` holds the row's squared distance from its
 * component. Redraws the degrees of freedom, and then every weight. O(m). */
void bgx_redraw_tails(const struct bgx_problem *problem, double *latent, struct bgx_random *random);

#endif
