/* A state, set aside while a search tries to find a better one.
 *
 * States are compared by their mass: the posterior of all the states like them, together. That of
 * one state alone would count against clusters that overlap, since they can be filled in so many
 * ways. So it is divided by each row's conditional probability of its component and its weight.
 *
 * A state that leans gains or loses the slack for each component. Where two clusterings are about
 * as good, chains that lean opposite ways then start in one each, and not by chance in the same. */
#ifndef BGX_SEARCH_CONTEST_H
#define BGX_SEARCH_CONTEST_H

#include "model/parameters.h"
#include "move/move.h"
#include "score/tails.h"

/* A search's result is taken unless it is this far behind, in log posterior. Were only the best
 * kept, all chains would start in one mode, and agree whether or not they could leave it. */
#define BGX_SEARCH_SLACK 4.0

/* Starts as {0}. */
struct bgx_contest {
    struct bgx_state *previous; /* NULL unless a contest is open */
    double previous_mass;

    /* The pass over the rows that is under way. */
    int32_t next_row;
    double mass;
    bgemix_parameters *parameters; /* for the conditionals of any weights */
    struct bgx_tails tails;
};

/* Leaves it as it started. */
void bgx_contest_release(struct bgx_contest *contest);

/* Sets `mass` to that of the step's state. May pause. */
bgemix_status bgx_contest_measure(struct bgx_contest *contest, struct bgx_step *step);

/* Sets the step's state aside. May pause. */
bgemix_status bgx_contest_open(struct bgx_contest *contest, struct bgx_step *step);

/* Goes back to the state set aside, unless `state`, which was just measured, is within `slack` of
 * it or better. */
bgemix_status bgx_contest_decide(struct bgx_contest *contest, double slack,
                                 struct bgx_state *state);

/* Measures and decides, if a contest is open. May pause. */
bgemix_status bgx_contest_close(struct bgx_contest *contest, double slack, struct bgx_step *step);

void bgx_contest_put(struct bgx_buffer *out, const struct bgx_contest *contest);
bgemix_status bgx_contest_get(struct bgx_input *in, struct bgx_problem *problem,
                              struct bgx_contest *contest);

#endif
