/* The scorer: a state that the host moves itself, under graphs that the host supplies. */
#ifndef BGX_SCORER_SCORER_H
#define BGX_SCORER_SCORER_H

#include "bgemix/scorer.h"
#include "state/state.h"

struct bgemix_scorer {
    struct bgx_state *state;  /* its graph is the one that a row was last weighed under */
    struct bgx_family family; /* scratch */
    uint64_t *marks;          /* scratch: a set of nodes, empty between calls */
};

#endif
