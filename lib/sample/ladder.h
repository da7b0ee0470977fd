/* Tempered copies of the graph, which carry it between modes. */
#ifndef BGX_SAMPLE_LADDER_H
#define BGX_SAMPLE_LADDER_H

#include "sample/sampler_impl.h"

/* On failure *ladder may be set, and must be freed. */
bgemix_status bgx_ladder_new(const bgemix_sampler *sampler, struct bgx_ladder **ladder);
void bgx_ladder_free(struct bgx_ladder *ladder);

/* Spaces the heats so that neighbouring rungs swap equally often. Only burn-in may. */
void bgx_ladder_adapt(struct bgx_ladder *ladder);

/* A round of moves on each rung, then swaps between every other pair of neighbours. */
bgemix_status bgx_move_ladder(bgemix_sampler *sampler);

/* For a sampler with a ladder or without. */
void bgx_ladder_put(struct bgx_buffer *out, const struct bgx_ladder *ladder);
bgemix_status bgx_ladder_get(struct bgx_input *in, bgemix_sampler *sampler);

#endif
