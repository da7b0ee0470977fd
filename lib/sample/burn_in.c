/* What "mcmc" does during burn-in alone, and when. None of it need keep the posterior. */
#include "base/memory.h"
#include "sample/ladder.h"

enum {
    PAPER_BURN_IN = 125000,
    BURN_IN_SECONDS = 2, /* by the schedule's guess, within the next two numbers of iterations */
    LEAST_BURN_IN = 40,
    MOST_BURN_IN = 400,
    RESTARTS = 5,
    ADAPTATIONS = 8
};

int64_t bgx_default_burn_in(const bgemix_sampler *sampler)
{
    if (sampler->kind != BGX_SAMPLER_MCMC)
        return sampler->kind == BGX_SAMPLER_PAPER ? PAPER_BURN_IN : 0;
    int64_t affordable = (int64_t)(BURN_IN_SECONDS / sampler->schedule.seconds);
    return MIN(MOST_BURN_IN, MAX(LEAST_BURN_IN, affordable));
}

/* Whether one of `count` evenly spaced marks, from the first iteration to before `end`, is now. */
static bool is_due(int64_t iteration, int64_t end, int64_t count)
{
    return end > 0 && iteration < end && iteration * count % end < count;
}

/* Climbs from the graph and from no edges, and goes on from the higher. */
static bgemix_status climb(bgemix_sampler *sampler)
{
    double own, other;
    bgx_aim_walk(sampler);
    TRY(bgx_climb(&sampler->walk, sampler->dag, &own));
    bgx_dag_assign(sampler->proposal, sampler->prior->required);
    TRY(bgx_climb(&sampler->walk, sampler->proposal, &other));
    if (other > own)
        bgx_dag_assign(sampler->dag, sampler->proposal);
    return BGEMIX_OK;
}

/* A climb costs about n^3, and jumps have no need of one. */
static int32_t climbs(const bgemix_sampler *sampler)
{
    int32_t n = sampler->scorer->n;
    return sampler->schedule.jumps > 0 || n > 300 ? 0 : n > 120 ? 1 : n > 50 ? 2 : 12;
}

/* The last iteration at which the reference moves. */
static int64_t reference_time(const bgemix_sampler *sampler)
{
    return sampler->options->burn_in * 3 / 4;
}

bool bgx_reference_is_final(const bgemix_sampler *sampler)
{
    return bgx_stands_still(sampler) || sampler->iterations >= reference_time(sampler);
}

static bgemix_status renew_reference(bgemix_sampler *sampler)
{
    TRY(bgx_scorer_assign(sampler->reference, sampler->scorer));
    bgx_exact_free(sampler->orders);
    sampler->orders = NULL;
    return BGEMIX_OK;
}

bgemix_status bgx_burn_in(bgemix_sampler *sampler)
{
    int64_t now = sampler->iterations, length = sampler->options->burn_in;
    int64_t search = (MIN(length, bgx_default_burn_in(sampler)) + 1) / 2;
    int64_t affordable = 1 + search / 16; /* a search costs about as much as that many iterations */
    int64_t restart_count = MIN(RESTARTS, affordable);
    bool restarts = sampler->latent && is_due(now, search, restart_count);
    /* Every other restart divides the components found, unless K is fixed. */
    if (restarts)
        TRY(bgx_restart(sampler,
                        now * restart_count / search % 2 == 1 && sampler->least_components == 1));
    if (is_due(now, search, MIN(climbs(sampler), affordable)))
        TRY(climb(sampler));
    bool has_moved = !bgx_stands_still(sampler) && (restarts || now == reference_time(sampler));
    if (sampler->reference && (now == 0 || has_moved))
        TRY(renew_reference(sampler));
    if (sampler->ladder && now >= search && is_due(now, length, ADAPTATIONS))
        bgx_ladder_adapt(sampler->ladder);
    return BGEMIX_OK;
}
