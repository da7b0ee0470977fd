/* A short pilot chain, which starts from too many components and no edges and merges its way down.
 * It runs on a sample of the rows, because surplus components take ever longer to dissolve as they
 * grow. */
#ifndef BGX_SEARCH_PILOT_H
#define BGX_SEARCH_PILOT_H

#include "move/agenda.h"

struct bgx_pilot {
    int32_t *rows;           /* all m of the chain's, of which the first ones are the sample */
    struct bgx_state *state; /* of that sample, with missing cells held at their imputed values */
    struct bgx_random random;
    struct bgx_moves moves;

    int32_t phase;
    int32_t components; /* to start from, or 0 to divide those it has; later, K before regrouping */
    int32_t round, steady_rounds;
    struct bgx_agenda agenda; /* of the present phase */
    struct bgx_cursor cursor;
};

/* Samples the rows of `chain`. With `dividing`, the pilot starts from parts of the chain's
 * components, each of which is then sure of several seeds. */
bgemix_status bgx_pilot_new(const struct bgx_state *chain, bool dividing, struct bgx_random *random,
                            struct bgx_pilot **pilot);
void bgx_pilot_free(struct bgx_pilot *pilot);

/* Runs until K has settled or the deadline passes. */
bgemix_status bgx_pilot_run(struct bgx_pilot *pilot, struct bgx_deadline *deadline);
bool bgx_pilot_has_settled(const struct bgx_pilot *pilot);

/* Reading needs the chain to be as it was when the pilot was made. */
void bgx_pilot_put(struct bgx_buffer *out, const struct bgx_pilot *pilot, int32_t chain_rows);
bgemix_status bgx_pilot_get(struct bgx_input *in, const struct bgx_state *chain,
                            struct bgx_pilot **pilot);

#endif
