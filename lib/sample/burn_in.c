#include "sample/burn_in.h"

#include "base/memory.h"
#include "move/actions.h"
#include "search/climb.h"
#include "search/restart.h"

enum {
    PAPER_BURN_IN = 125000, /* half of the shorter of the paper's runs */
    BURN_IN_SECONDS = 2,    /* by the schedule's guess: what a user hardly notices */
    LEAST_BURN_IN = 40,     /* room for two searches, and for the chain to settle after them */
    MOST_BURN_IN = 400      /* small problems have long settled by then */
};

enum {
    ITERATIONS_PER_SEARCH = 16, /* a search costs about as much as this many */
    MOST_RESTARTS = 5,
    LEAST_RESTARTS = 2,
    RESTARTED_ROWS =
        400000 /* each restart weighs all the rows three times, so huge tables get few */
};

/* The climbs for up to so many variables. One costs about n^3, so they thin out and then stop. */
static const struct {
    int32_t variables, climbs;
} climbing[] = {{50, 12}, {120, 4}, {300, 2}};

int64_t bgx_default_burn_in(int64_t sampler, const struct bgx_schedule *schedule)
{
    if (sampler != BGX_SAMPLER_MCMC)
        return sampler == BGX_SAMPLER_PAPER ? PAPER_BURN_IN : 0;
    int64_t affordable = (int64_t)(BURN_IN_SECONDS / schedule->seconds);
    /* Under a learnt prior, the pilots have done much of the settling. */
    return MIN(schedule->prior_draws > 0 ? MOST_BURN_IN / 2 : MOST_BURN_IN,
               MAX(LEAST_BURN_IN, affordable));
}

/* Whether one of `count` evenly spaced marks, from the first iteration to before `end`, is now. */
static bool is_due(int64_t iteration, int64_t end, int64_t count)
{
    return end > 0 && iteration < end && iteration * count % end < count;
}

static int32_t climbs(int32_t n)
{
    for (int32_t i = 0; i < LENGTH(climbing); i++)
        if (n <= climbing[i].variables)
            return climbing[i].climbs;
    return 0;
}

/* Every other restart divides the components found, unless K is fixed. Where pilots shake, the
 * last ones go on from the best state so far. */
static enum bgx_origin origin_of(const struct bgx_problem *problem, int64_t restart)
{
    static const enum bgx_origin with_shakes[MOST_RESTARTS] = {
        BGX_AFRESH, BGX_AFRESH_IN_OTHER_MODEL, BGX_AS_IT_IS, BGX_DIVIDED, BGX_AS_IT_IS};
    enum bgx_origin origin = bgx_pilot_shakes(problem) ? with_shakes[restart]
                             : restart % 2 == 1        ? BGX_DIVIDED
                                                       : BGX_AFRESH;
    return origin == BGX_DIVIDED && problem->least_components > 1 ? BGX_AFRESH : origin;
}

/* The iteration of a cycle at which the chain has settled after its searches. */
static int64_t renewal_in(int64_t cycle)
{
    return cycle * 5 / 8;
}

/* A run that is over before this would have spent most of its time on the parent sums. */
int64_t bgx_first_reordering(const struct bgx_schedule *schedule)
{
    return MIN(renewal_in(bgx_default_burn_in(BGX_SAMPLER_MCMC, schedule)),
               (int64_t)(schedule->parent_sums_seconds / schedule->seconds));
}

/* The searches of iteration `now` in a cycle of `length`, of which they take the first half. */
static bgemix_status add_searches(struct bgx_agenda *agenda, struct bgx_moves *moves, int64_t now,
                                  int64_t length)
{
    const struct bgx_problem *problem = moves->state->problem;
    int64_t searching = (length + 1) / 2, affordable = 1 + searching / ITERATIONS_PER_SEARCH;
    int64_t restarts = MIN(MOST_RESTARTS, bgx_pilot_shakes(problem) ? searching : affordable);
    restarts = MIN(restarts, MAX(RESTARTED_ROWS / moves->state->rows, LEAST_RESTARTS));
    if (problem->latent && is_due(now, searching, restarts))
        TRY(bgx_agenda_add_restart(agenda, moves, origin_of(problem, now * restarts / searching)));
    if (is_due(now, searching, MIN(climbs(moves->state->n), affordable)))
        TRY(bgx_agenda_add_climb(agenda, moves));
    return BGEMIX_OK;
}

/* A burn-in of twice the default length or more is several cycles, which share it evenly. */
bgemix_status bgx_agenda_add_burn_in(struct bgx_agenda *agenda, struct bgx_moves *moves,
                                     const struct bgx_schedule *schedule, int64_t now,
                                     int64_t length)
{
    struct bgx_schedule moving = *schedule;
    bool reorders = now >= bgx_first_reordering(schedule);
    if (now < length) {
        int64_t cycles = MAX(1, length / bgx_default_burn_in(BGX_SAMPLER_MCMC, schedule));
        int64_t cycle = length / cycles, at = now - MIN(now / cycle, cycles - 1) * cycle;
        TRY(add_searches(agenda, moves, at, cycle));
        TRY(bgx_agenda_add(agenda, moves, &bgx_renew_reference, at == renewal_in(cycle)));
        reorders &= at >= renewal_in(cycle);
    }
    if (!reorders)
        moving.excursions = moving.exchanges = 0;
    TRY(bgx_agenda_add_structure(agenda, moves, &moving));
    return bgx_agenda_add_allocation(agenda, moves, &moving);
}
