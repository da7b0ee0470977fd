/* The real-valued quantities that a chain samples beside the graph and the allocation.
 *
 * States and draws hold them as one vector, kind after kind, and save each kind as a block. A kind
 * that a problem lacks has length 0 and no block. */
#ifndef BGX_STATE_LATENT_H
#define BGX_STATE_LATENT_H

#include "base/blocks.h"
#include "state/problem.h"

enum bgx_latent_kind {
    BGX_LATENT_CELLS, /* the missing cells, in the dataset's order and on its scale */
    BGX_LATENT_KINDS
};

/* Where a kind starts in the vector. */
int64_t bgx_latent_start(const struct bgx_problem *problem, enum bgx_latent_kind kind);

static inline int64_t bgx_latent_length(const struct bgx_problem *problem)
{
    return bgx_latent_start(problem, BGX_LATENT_KINDS);
}

void bgx_latent_put(struct bgx_buffer *out, const struct bgx_problem *problem,
                    const double *latent);
bgemix_status bgx_latent_get(struct bgx_blocks *blocks, const struct bgx_problem *problem,
                             double *latent);

/* Reads the values of one kind, wherever they are saved, into their place in the vector. */
bgemix_status bgx_latent_get_kind(struct bgx_input *in, const struct bgx_problem *problem,
                                  enum bgx_latent_kind kind, double *latent);

#endif
