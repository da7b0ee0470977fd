/* A run of parameter draws, spread evenly over a posterior's kept states. */
#ifndef BGX_SUMMARY_PARAMETER_DRAWS_H
#define BGX_SUMMARY_PARAMETER_DRAWS_H

#include "base/deadline.h"
#include "model/draw.h"
#include "posterior/posterior.h"

/* What a draw is charged to a deadline. Even the cheapest is worth a reading of the clock. */
enum {
    BGX_PARAMETER_DRAW_WORK = BGX_WORK_PER_READING
};

struct bgx_parameter_draws {
    int64_t count;                 /* of draws in the run */
    bgemix_parameters *parameters; /* the latest draw */
    int32_t *cluster_of;           /* each of its components */
    int32_t *component_of;         /* each cluster */

    bgemix_posterior *posterior;
    struct bgx_state *state;
    struct bgx_random random;
    int64_t seed;
    int64_t loaded, index; /* the kept state that is loaded, and the latest draw; or -1 */
};

/* Takes "seed" and "parameter_draws". The run starts as {0}: release it whatever the outcome. The
 * two matchings are NULL if `clusters` is 0, which spares finding the point partition. */
bgemix_status bgx_parameter_draws_init(struct bgx_parameter_draws *draws,
                                       bgemix_posterior *posterior, const bgemix_options *options,
                                       int32_t clusters);
void bgx_parameter_draws_release(struct bgx_parameter_draws *draws);

/* Makes draw number `index`. Take them in order; going back to 0 replays the run. Asking again for
 * the latest draw, or for one that failed, does not disturb the run. If the deadline passes
 * first, `index` is left at -1, and the draw is to be asked for again. */
bgemix_status bgx_parameter_draws_make(struct bgx_parameter_draws *draws, int64_t index,
                                       struct bgx_deadline *deadline);

#endif
