/* Allocations to start from. */
#ifndef BGX_SEARCH_START_H
#define BGX_SEARCH_START_H

#include "base/random.h"
#include "state/state.h"

/* Puts the rows in so many components at random. */
bgemix_status bgx_start_at_random(struct bgx_state *state, int32_t components,
                                  struct bgx_random *random);

/* Puts each with the nearest of so many rows that lie far apart. */
bgemix_status bgx_start_spread(struct bgx_state *state, int32_t components,
                               struct bgx_random *random);

/* Likewise divides each present component, as far as K may grow. */
bgemix_status bgx_start_by_dividing(struct bgx_state *state, struct bgx_random *random);

/* Likewise divides one component in two. */
bgemix_status bgx_start_by_halving(struct bgx_state *state, int32_t component,
                                   struct bgx_random *random);

#endif
