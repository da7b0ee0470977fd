/* How much of each move an iteration makes. That follows from the size of the problem alone: a
 * schedule that looked at the state would not keep the posterior. */
#ifndef BGX_SAMPLE_SCHEDULE_H
#define BGX_SAMPLE_SCHEDULE_H

#include "move/agenda.h"

struct bgx_schedule {
    int32_t exact_draws, single_edges;
    int32_t graph_rounds, exchanges, excursions, condition_draws;
    double excursion_chance; /* of all of them together */

    double pass_chance; /* of the moves in the next two lines, which pass over the data */
    int32_t regroupings, sweeps, outlier_moves, shift_draws, shears;
    int32_t prior_draws, model_switches, alpha_w_changes;
    int32_t rows_at_random, rows_by_component;

    double seconds;             /* a guess, */
    double parent_sums_seconds; /* and one at what reordering takes to begin */
};

/* For a BGX_SAMPLER_* other than "auto". `rows` are the problem's, unless a test wants the schedule
 * of a larger table. */
struct bgx_schedule bgx_schedule_of(const struct bgx_problem *problem, int32_t rows,
                                    int64_t sampler);

/* Append the two halves of an iteration: the graph's, and that of all the rest. */
bgemix_status bgx_agenda_add_structure(struct bgx_agenda *agenda, struct bgx_moves *moves,
                                       const struct bgx_schedule *schedule);
bgemix_status bgx_agenda_add_allocation(struct bgx_agenda *agenda, struct bgx_moves *moves,
                                        const struct bgx_schedule *schedule);

#endif
