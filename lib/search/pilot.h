/* A short pilot chain, which starts from too many components and no edges and merges its way down.
 * It runs on a sample of the rows, because surplus components take ever longer to dissolve as they
 * grow. Where a price, shifts or anything learnt make those merges unsure, it then goes on by
 * shakes. */
#ifndef BGX_SEARCH_PILOT_H
#define BGX_SEARCH_PILOT_H

#include "move/agenda.h"

enum bgx_origin {
    BGX_AFRESH,
    BGX_AFRESH_IN_OTHER_MODEL, /* than the chain's, where that is learnt */
    BGX_DIVIDED, /* parts of the chain's components, each of which is then sure of several seeds */
    BGX_AS_IT_IS /* the chain's own state, for shakes alone */
};

/* Whether the pilots of a problem shake. */
static inline bool bgx_pilot_shakes(const struct bgx_problem *problem)
{
    return bgx_problem_learns(problem) || bgx_has_shifts(problem) ||
           problem->hyper->extensions.price > 0;
}

struct bgx_pilot {
    int32_t *rows;           /* all m of the chain's, of which the first ones are the sample */
    struct bgx_state *state; /* of that sample, with missing cells held at their imputed values */
    struct bgx_random random;
    struct bgx_moves moves;

    int32_t phase;
    int32_t components; /* to start from, or 0 to divide those it has; later, K before regrouping */
    int32_t round, steady_rounds;
    int32_t shakes;           /* turns of shaking still to come */
    struct bgx_agenda agenda; /* of the present phase */
    struct bgx_cursor cursor;
};

/* Samples the rows of `chain`. */
bgemix_status bgx_pilot_new(const struct bgx_state *chain, enum bgx_origin origin,
                            struct bgx_random *random, struct bgx_pilot **pilot);
void bgx_pilot_free(struct bgx_pilot *pilot);

/* Runs until it has settled or the deadline passes. */
bgemix_status bgx_pilot_run(struct bgx_pilot *pilot, struct bgx_deadline *deadline);
bool bgx_pilot_has_settled(const struct bgx_pilot *pilot);

/* Reading needs the chain to be as it was when the pilot was made. */
void bgx_pilot_put(struct bgx_buffer *out, const struct bgx_pilot *pilot, int32_t chain_rows);
bgemix_status bgx_pilot_get(struct bgx_input *in, const struct bgx_state *chain,
                            struct bgx_pilot **pilot);

#endif
