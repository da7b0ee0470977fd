/* Pools the rows of a components and divides them into b: a split, a merge, or a new division.
 *
 * The a components are picked uniformly, and so is one anchor in each. Then b new anchors are
 * picked uniformly from the pool, and the other rows are allocated in sequence (see pool.h). The
 * way back is the same procedure with old and new anchors exchanged, and its probability comes from
 * replaying the allocation of the rows as they were.
 *
 * Under a shared covariance, an attempt on components that lie far apart mostly ends at once. The
 * chance that it goes on is one more factor in the probability of each way. */
#include "base/memory.h"
#include "move/actions.h"
#include "move/pool.h"
#include "score/regrouping.h"
#include "state/log_posterior.h"

#include <string.h>

enum {
    SPLITS,
    MERGES,
    REDIVISIONS
};

/* How often each kind is tried, beside the others. Its reverse must be in the table too. A merge is
 * scored without a look at the rows, and one of distant components fails there, so they are many.
 * Splits get a larger share where they are cheap. */
static const struct kind {
    int32_t from, into;
} kinds[] = {{2, 1}, {1, 2}, {2, 2}, {2, 3}, {3, 2}};
static const double tied_tries[LENGTH(kinds)] = {12, 2, 0.5, 0.5, 0.5},
                    full_tries[LENGTH(kinds)] = {25, 2, 1, 1, 1};

/* The chance of going on with distant components. It is not 0, or such components could never be
 * split apart. */
#define DISTANT_CHANCE 0.01

/* An attempt goes through these in order, skipping some. Each may pause. */
enum phase {
    SCORING_OLD,
    MEASURING, /* the pool as one component, for the metric of tied weights */
    DRAWING_NEW,
    SCORING_NEW,
    REPLAYING_OLD, /* for the probability of the way back */
    REJECTED,
    ACCEPTED
};

struct regroup {
    struct bgx_move move;
    struct bgx_pool pool;
    struct bgx_metric of_state, of_pool, of_proposal;

    /* The attempt under way. */
    enum phase phase;
    int32_t chosen[BGX_MOST_PARTS], rows, components_after;
    struct bgx_division old, new;
    double old_log_weight, log_forward; /* the second is the probability of the new division */
};

static const double *tries_in(const struct bgx_state *state)
{
    return state->statistics.separate ? full_tries : tied_tries;
}

static double tries_of(const struct bgx_state *state, int32_t from, int32_t into)
{
    int32_t kind = 0;
    while (kinds[kind].from != from || kinds[kind].into != into)
        kind++;
    return tries_in(state)[kind];
}

/* The log prior of a division among `components` in all, times the chance of picking this kind of
 * move from there, these components, its anchors and the other's. */
static double log_weight(const struct regroup *regroup, const struct bgx_division *division,
                         int32_t components, int32_t other_parts)
{
    double ways = 1;
    for (int32_t part = 0; part < division->parts; part++)
        ways *= (components - part) / (part + 1.0);
    for (int32_t part = 0; part < other_parts; part++)
        ways *= (regroup->rows - part) / (part + 1.0);
    double value = bgx_count_log_prior(regroup->pool.state, components) +
                   log(tries_of(regroup->pool.state, division->parts, other_parts) / ways);
    for (int32_t part = 0; part < division->parts; part++)
        value += bgx_log_gamma(division->sizes[part]);
    return value;
}

/* The chance of going on with these components of a network's statistics. */
static bgemix_status chance_of(struct bgx_metric *metric, struct bgx_network *network,
                               const int32_t *components, int32_t count, double *chance)
{
    *chance = 1;
    if (count == 1 || network->statistics->separate)
        return BGEMIX_OK;
    TRY(bgx_metric_set(metric, network));
    *chance = bgx_metric_are_near(metric, components, count) ? 1 : DISTANT_CHANCE;
    return BGEMIX_OK;
}

static bool has_class(const struct bgx_state *state, int32_t component)
{
    for (int32_t at = 0; state->problem->labels && at < state->statistics.size[component]; at++)
        if (bgx_is_labelled(state->problem, bgx_members(state, component)[at]))
            return true;
    return false;
}

/* Picks the kind of move and its components. False if the state allows no such move. */
static bool choose(struct regroup *regroup, const struct bgx_state *state,
                   struct bgx_random *random)
{
    const struct kind *kind = &kinds[bgx_random_choice(random, tries_in(state), LENGTH(kinds))];
    const struct bgx_statistics *statistics = &state->statistics;
    regroup->old.parts = kind->from;
    regroup->new.parts = kind->into;
    regroup->components_after = statistics->components - kind->from + kind->into;
    if (kind->from > statistics->components ||
        regroup->components_after < state->problem->least_components ||
        regroup->components_after > state->problem->most_components)
        return false;
    bgx_random_distinct(random, statistics->components, kind->from, regroup->chosen);
    regroup->rows = 0;
    int32_t classes = 0;
    for (int32_t part = 0; part < kind->from; part++) {
        regroup->rows += regroup->old.sizes[part] = statistics->size[regroup->chosen[part]];
        classes += has_class(state, regroup->chosen[part]);
    }
    return regroup->rows >= kind->into && classes <= kind->into;
}

/* With the new division in the trial. Each factor of the way back is at most 1, so it is worked out
 * only while it could still be enough for acceptance. */
static bgemix_status weigh_proposal(struct regroup *regroup, struct bgx_random *random)
{
    static const int32_t all[BGX_MOST_PARTS] = {0, 1, 2};
    struct bgx_pool *pool = &regroup->pool;
    struct bgx_division *old = &regroup->old, *new = &regroup->new;
    double score, chance = 1;
    TRY(bgx_network_score(&pool->network, &score));
    double needed = log(bgx_random_uniform(random)) + regroup->old_log_weight +
                    regroup->log_forward - score -
                    log_weight(regroup, new, regroup->components_after, old->parts);
    if (needed < 0)
        TRY(chance_of(&regroup->of_proposal, &pool->network, all, new->parts, &chance));
    needed -= log(chance);
    regroup->phase = !(needed < 0) ? REJECTED : old->parts == 1 ? ACCEPTED : REPLAYING_OLD;
    if (regroup->phase != REPLAYING_OLD)
        return BGEMIX_OK;
    if (new->parts == 1) {
        bgx_pool_fill(pool, regroup->chosen, old, random);
        memset(new->part, 0, (size_t)regroup->rows);
        if (!pool->trial.separate)
            TRY(bgx_metric_set(&regroup->of_pool, &pool->network));
    }
    return bgx_pool_begin_replay(pool, old, needed);
}

static bgemix_status begin_drawing(struct regroup *regroup, struct bgx_random *random)
{
    bgx_pool_fill(&regroup->pool, regroup->chosen, &regroup->old, random);
    regroup->phase = DRAWING_NEW;
    return bgx_pool_begin_draw(&regroup->pool, &regroup->new, random);
}

/* With the old division in the trial. A shared matrix is the state's own, which is factorized
 * already, and the trial's score differs only by the constants of the other components. */
static bgemix_status score_old(struct regroup *regroup, struct bgx_state *state, double *score)
{
    const struct bgx_statistics *trial = &regroup->pool.trial;
    if (trial->separate)
        return bgx_network_score(&regroup->pool.network, score);
    TRY(bgx_network_score(&state->network, score));
    *score +=
        state->n * (bgx_statistics_constant(trial) - bgx_statistics_constant(&state->statistics));
    return BGEMIX_OK;
}

static bgemix_status propose(struct regroup *regroup, struct bgx_state *state,
                             struct bgx_random *random)
{
    struct bgx_pool *pool = &regroup->pool;
    struct bgx_division *old = &regroup->old, *new = &regroup->new;
    double score;
    TRY(score_old(regroup, state, &score));
    regroup->old_log_weight +=
        score + log_weight(regroup, old, state->statistics.components, new->parts);
    bool tied = !pool->trial.separate;
    if (old->parts > 1 && (tied || new->parts == 1)) {
        bgx_statistics_merge(&pool->trial);
        pool->metric = &regroup->of_pool;
        new->sizes[0] = regroup->rows;
        regroup->log_forward = 0;
        regroup->phase = new->parts == 1 ? SCORING_NEW : MEASURING;
        return BGEMIX_OK;
    }
    if (tied)
        TRY(bgx_metric_set(&regroup->of_state, &state->network));
    pool->metric = &regroup->of_state;
    return begin_drawing(regroup, random);
}

/* The phases that need the trial's families. */
static bgemix_status take_scoring_phase(struct regroup *regroup, struct bgx_step *step)
{
    struct bgx_pool *pool = &regroup->pool;
    bool ready = true;
    if (regroup->phase != SCORING_OLD || pool->trial.separate)
        TRY(bgx_network_prepare(&pool->network, step->deadline, &ready));
    step->paused = !ready;
    if (step->paused)
        return BGEMIX_OK;
    if (regroup->phase == SCORING_OLD)
        return propose(regroup, step->state, step->random);
    if (regroup->phase == SCORING_NEW)
        return weigh_proposal(regroup, step->random);
    TRY(bgx_metric_set(&regroup->of_pool, &pool->network));
    return begin_drawing(regroup, step->random);
}

/* Works on the present phase, and goes on to the next unless the deadline passes first. */
static bgemix_status take_phase(struct regroup *regroup, struct bgx_step *step)
{
    struct bgx_pool *pool = &regroup->pool;
    if (regroup->phase != DRAWING_NEW && regroup->phase != REPLAYING_OLD)
        return take_scoring_phase(regroup, step);
    TRY(bgx_pool_allocate(pool, step->random, step->deadline));
    step->paused = !bgx_pool_is_allocated(pool);
    if (step->paused)
        return BGEMIX_OK;
    if (pool->failed) {
        regroup->phase = REJECTED;
    } else if (regroup->phase == DRAWING_NEW) {
        memcpy(regroup->new.sizes, pool->sizes, sizeof pool->sizes);
        regroup->log_forward = pool->log_probability;
        regroup->phase = SCORING_NEW;
    } else {
        regroup->phase = pool->log_probability > pool->floor ? ACCEPTED : REJECTED;
    }
    return BGEMIX_OK;
}

/* The new parts take the old ones' numbers, and then a fresh one. A number that is left over goes
 * to the last component. */
static bgemix_status install(struct regroup *regroup, struct bgx_state *state)
{
    int32_t components = state->statistics.components, after = regroup->components_after;
    int32_t *numbers = regroup->chosen,
            *allocation = bgx_duplicate(state->allocation, state->rows, sizeof *allocation);
    if (!allocation)
        return BGEMIX_ERROR_MEMORY;
    if (after > components)
        numbers[regroup->new.parts - 1] = components;
    for (int32_t i = 0; i < regroup->rows; i++)
        allocation[regroup->pool.rows[i]] = numbers[regroup->new.part[i]];
    for (int32_t row = 0; after < components && row < state->rows; row++)
        if (allocation[row] == after)
            allocation[row] = numbers[regroup->new.parts];
    bgemix_status status =
        state->statistics.separate
            ? bgx_state_set(state, allocation, NULL)
            : bgx_state_regroup(state, allocation, &regroup->pool.trial, numbers, after);
    free(allocation);
    return status;
}

static struct bgx_move_count *count_of(struct regroup *regroup)
{
    return &regroup->move.counts[regroup->old.parts == 1   ? SPLITS
                                 : regroup->new.parts == 1 ? MERGES
                                                           : REDIVISIONS];
}

static bgemix_status attempt(struct bgx_move *move, struct bgx_step *step)
{
    struct regroup *regroup = (struct regroup *)move;
    if (!step->resuming) {
        double chance = 0;
        if (choose(regroup, step->state, step->random))
            TRY(chance_of(&regroup->of_state, &step->state->network, regroup->chosen,
                          regroup->old.parts, &chance));
        if (bgx_random_uniform(step->random) >= chance) {
            (void)bgx_count_move(count_of(regroup), false);
            return BGEMIX_OK;
        }
        regroup->old_log_weight = log(chance);
        (void)bgx_deadline_charge(step->deadline,
                                  (int64_t)step->state->n * step->state->n / BGX_LANES);
        bgx_statistics_extract(&regroup->pool.trial, &step->state->statistics, regroup->chosen,
                               regroup->old.parts);
        regroup->phase = SCORING_OLD;
    }
    while (regroup->phase < REJECTED) {
        TRY(take_phase(regroup, step));
        if (step->paused)
            return BGEMIX_OK;
    }
    if (regroup->phase == ACCEPTED)
        TRY(install(regroup, step->state));
    (void)bgx_count_move(count_of(regroup), regroup->phase == ACCEPTED);
    return BGEMIX_OK;
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct regroup *regroup = (struct regroup *)move;
    TRY(ALLOCATE(regroup->old.part, state->rows));
    TRY(ALLOCATE(regroup->new.part, state->rows));
    TRY(bgx_metric_init(&regroup->of_state, state->n));
    TRY(bgx_metric_init(&regroup->of_pool, state->n));
    TRY(bgx_metric_init(&regroup->of_proposal, state->n));
    return bgx_pool_init(&regroup->pool, state);
}

static void release(struct bgx_move *move)
{
    struct regroup *regroup = (struct regroup *)move;
    bgx_pool_release(&regroup->pool);
    bgx_metric_release(&regroup->of_state);
    bgx_metric_release(&regroup->of_pool);
    bgx_metric_release(&regroup->of_proposal);
    free(regroup->old.part);
    free(regroup->new.part);
}

static const struct bgx_move_type type = {
    .tag = "rgrp",
    .counted = {[SPLITS] = "split", [MERGES] = "merge", [REDIVISIONS] = "regroup"},
    .size = sizeof(struct regroup),
    .reads_network = true,
    .init = init,
    .release = release,
};

const struct bgx_action bgx_regroup = {&type, attempt};
