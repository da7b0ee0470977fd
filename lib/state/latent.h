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
    BGX_LATENT_ALPHA_MU,
    BGX_LATENT_PRIOR_DEGREES, /* alpha_w - n + 1: those of a single variance under the prior */
    BGX_LATENT_SCALES,        /* T0[i][i] / (those degrees * units[i]): a typical variance */
    BGX_LATENT_FULL_MODEL,    /* 1 for full, 0 for tied */
    BGX_LATENT_TAIL_DEGREES,  /* of the Student-t components */
    BGX_LATENT_ROW_WEIGHTS,
    BGX_LATENT_SHIFTS, /* contrasts x n; 0 where the category does not act */
    BGX_LATENT_ACTING, /* for each variable, the bit mask of the categories that act on it */
    BGX_LATENT_KINDS
};

/* The ends of the support of a kind's prior, as far as a saved value may go. */
struct bgx_range {
    double least, most;
};

struct bgx_range bgx_latent_range(enum bgx_latent_kind kind);

int64_t bgx_latent_count(const struct bgx_problem *problem, enum bgx_latent_kind kind);

/* Where a kind starts in the vector. */
int64_t bgx_latent_start(const struct bgx_problem *problem, enum bgx_latent_kind kind);

static inline int64_t bgx_latent_length(const struct bgx_problem *problem)
{
    return bgx_latent_start(problem, BGX_LATENT_KINDS);
}

/* A kind's values within a vector, or NULL if the problem has none. */
static inline double *bgx_latent_of(const struct bgx_problem *problem, double *latent,
                                    enum bgx_latent_kind kind)
{
    return bgx_latent_count(problem, kind) > 0 ? latent + bgx_latent_start(problem, kind) : NULL;
}

void bgx_latent_put(struct bgx_buffer *out, const struct bgx_problem *problem,
                    const double *latent);
bgemix_status bgx_latent_get(struct bgx_blocks *blocks, const struct bgx_problem *problem,
                             double *latent);

/* Reads the values of one kind, wherever they are saved, into their place in the vector. */
bgemix_status bgx_latent_get_kind(struct bgx_input *in, const struct bgx_problem *problem,
                                  enum bgx_latent_kind kind, double *latent);

#endif
