/* Pools the rows of a components and divides them into b: a split, a merge, or a new division.
 *
 * The a components are picked uniformly, and so is one anchor in each. Then b new anchors are
 * picked uniformly from the pool, and the other rows are allocated in sequence (see pool.h). The
 * way back is the same procedure with old and new anchors exchanged, and its probability comes from
 * replaying the allocation of the rows as they were. */
#include "base/memory.h"
#include "move/actions.h"
#include "move/pool.h"
#include "state/log_posterior.h"

#include <string.h>

enum {
    SPLITS,
    MERGES,
    REDIVISIONS
};

/* How often each kind is tried, beside the others. Its reverse must be in the table too. A merge is
 * scored without a look at the rows, and one of distant components fails there, so they are many.
 */
static const struct kind {
    int32_t from, into;
} kinds[] = {{2, 1}, {1, 2}, {2, 2}, {2, 3}, {3, 2}};
static const double tries[LENGTH(kinds)] = {25, 2, 1, 1, 1};

/* An attempt goes through these in order, skipping some. Each may pause. */
enum phase {
    SCORING_OLD,
    DRAWING_NEW,
    SCORING_NEW,
    REPLAYING_OLD, /* for the probability of the way back */
    REJECTED,
    ACCEPTED
};

struct regroup {
    struct bgx_move move;
    struct bgx_pool pool;

    /* The attempt under way. */
    enum phase phase;
    int32_t chosen[BGX_MOST_PARTS], rows, components_after;
    struct bgx_division old, new;
    double old_log_weight, log_forward; /* the second is the probability of the new division */
};

static double tries_of(int32_t from, int32_t into)
{
    int32_t kind = 0;
    while (kinds[kind].from != from || kinds[kind].into != into)
        kind++;
    return tries[kind];
}

/* The log posterior of the division that the trial holds, among `components` in all, times the
 * chance of picking this kind of move from there, these components, its anchors and the other's. */
static bgemix_status log_weight(struct regroup *regroup, const struct bgx_division *division,
                                int32_t components, int32_t other_parts, double *value)
{
    TRY(bgx_network_score(&regroup->pool.network, value));
    *value += bgx_count_log_prior(regroup->pool.state, components) +
              log(tries_of(division->parts, other_parts));
    *value -=
        bgx_log_choose(components, division->parts) + bgx_log_choose(regroup->rows, other_parts);
    for (int32_t part = 0; part < division->parts; part++)
        *value += bgx_log_gamma(division->sizes[part]);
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
    const struct kind *kind = &kinds[bgx_random_choice(random, tries, LENGTH(kinds))];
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

/* With the new division in the trial. The way back has probability at most 1, so it is replayed
 * only while it could still be enough for acceptance. */
static bgemix_status weigh_proposal(struct regroup *regroup, struct bgx_random *random)
{
    struct bgx_division *old = &regroup->old, *new = &regroup->new;
    double new_log_weight;
    TRY(log_weight(regroup, new, regroup->components_after, old->parts, &new_log_weight));
    double needed = log(bgx_random_uniform(random)) -
                    (new_log_weight - regroup->old_log_weight - regroup->log_forward);
    regroup->phase = !(needed < 0) ? REJECTED : old->parts == 1 ? ACCEPTED : REPLAYING_OLD;
    if (regroup->phase != REPLAYING_OLD)
        return BGEMIX_OK;
    if (new->parts == 1) {
        bgx_pool_fill(&regroup->pool, regroup->chosen, old, random);
        memset(new->part, 0, (size_t)regroup->rows);
    }
    bgx_pool_begin_replay(&regroup->pool, old, needed);
    return BGEMIX_OK;
}

/* With the old division in the trial. */
static bgemix_status propose(struct regroup *regroup, const struct bgx_state *state,
                             struct bgx_random *random)
{
    struct bgx_pool *pool = &regroup->pool;
    struct bgx_division *old = &regroup->old, *new = &regroup->new;
    TRY(log_weight(regroup, old, state->statistics.components, new->parts,
                   &regroup->old_log_weight));
    if (new->parts == 1) {
        bgx_statistics_merge(&pool->trial);
        new->sizes[0] = regroup->rows;
        regroup->log_forward = 0;
        regroup->phase = SCORING_NEW;
        return BGEMIX_OK;
    }
    bgx_pool_fill(pool, regroup->chosen, old, random);
    bgx_pool_begin_draw(pool, new, random);
    regroup->phase = DRAWING_NEW;
    return BGEMIX_OK;
}

/* Works on the present phase, and goes on to the next unless the deadline passes first. */
static bgemix_status take_phase(struct regroup *regroup, struct bgx_step *step)
{
    struct bgx_pool *pool = &regroup->pool;
    if (regroup->phase == SCORING_OLD || regroup->phase == SCORING_NEW) {
        bool ready;
        TRY(bgx_network_prepare(&pool->network, step->deadline, &ready));
        step->paused = !ready;
        if (step->paused)
            return BGEMIX_OK;
        return regroup->phase == SCORING_OLD ? propose(regroup, step->state, step->random)
                                             : weigh_proposal(regroup, step->random);
    }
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
    int32_t *numbers = regroup->chosen, *allocation = regroup->pool.batch;
    memcpy(allocation, state->allocation, (size_t)state->rows * sizeof *allocation);
    if (after > components)
        numbers[regroup->new.parts - 1] = components;
    for (int32_t i = 0; i < regroup->rows; i++)
        allocation[regroup->pool.rows[i]] = numbers[regroup->new.part[i]];
    for (int32_t row = 0; after < components && row < state->rows; row++)
        if (allocation[row] == after)
            allocation[row] = numbers[regroup->new.parts];
    return bgx_state_set(state, allocation, NULL);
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
        if (!choose(regroup, step->state, step->random)) {
            (void)bgx_count_move(count_of(regroup), false);
            return BGEMIX_OK;
        }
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
    return bgx_pool_init(&regroup->pool, state);
}

static void release(struct bgx_move *move)
{
    struct regroup *regroup = (struct regroup *)move;
    bgx_pool_release(&regroup->pool);
    free(regroup->old.part);
    free(regroup->new.part);
}

static const struct bgx_move_type type = {
    .tag = "rgrp",
    .counted = {[SPLITS] = "split", [MERGES] = "merge", [REDIVISIONS] = "regroup"},
    .size = sizeof(struct regroup),
    .init = init,
    .release = release,
};

const struct bgx_action bgx_regroup = {&type, attempt};
