/* What "mcmc" does during burn-in alone, and when. None of it need keep the posterior. */
#ifndef BGX_SAMPLE_BURN_IN_H
#define BGX_SAMPLE_BURN_IN_H

#include "sample/schedule.h"

/* The length of burn-in where neither it nor the run's is set, for a BGX_SAMPLER_*. */
int64_t bgx_default_burn_in(int64_t sampler, const struct bgx_schedule *schedule);

/* Appends the whole of iteration `now` of a burn-in of `length`: any searches, and
 * then the schedule's moves. */
bgemix_status bgx_agenda_add_burn_in(struct bgx_agenda *agenda, struct bgx_moves *moves,
                                     const struct bgx_schedule *schedule, int64_t now,
                                     int64_t length);

/* No iteration before this one reorders, however short burn-in is. Until then they are all to be
 * drawn up by the function above. */
int64_t bgx_first_reordering(const struct bgx_schedule *schedule);

#endif
