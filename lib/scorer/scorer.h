/* The scorer: a state that the host moves itself, under graphs that the host supplies. */
#ifndef BGX_SCORER_SCORER_H
#define BGX_SCORER_SCORER_H

#include "bgemix/scorer.h"
#include "state/state.h"

struct bgemix_scorer {
    struct bgx_state *state; /* its graph is the one that a row was last weighed under */
    bool holds_latent; /* its latent reals were sampled, so that scores given them mean something */
    uint64_t *marks;   /* scratch: a set of nodes, empty between calls */
};

/* A new scorer with a copy of `state`. */
bgemix_status bgx_scorer_at(const struct bgx_state *state, bool holds_latent,
                            bgemix_scorer **scorer);

/* Fails if a score would depend on latent reals that nothing has sampled. */
bgemix_status bgx_scorer_check_scores(const bgemix_scorer *scorer, const char *caller);

/* A caller's graph, for the calls that need a score in closed form. Release it whatever the
 * outcome. */
bgemix_status bgx_scorer_part(const bgemix_scorer *scorer, const bgemix_dag *dag,
                              const char *caller, struct bgx_parted *parted);

#endif
