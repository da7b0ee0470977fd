#include "move/pool.h"

#include "base/memory.h"
#include "score/regrouping.h"

#include <math.h>

/* A product of probabilities is moved into the log before it could underflow. */
#define LEAST_PRODUCT 1e-30

bgemix_status bgx_pool_init(struct bgx_pool *pool, const struct bgx_state *state)
{
    pool->state = state;
    TRY(bgx_tied_weights_init(&pool->tied, state));
    TRY(bgx_statistics_init(&pool->trial, state->hyper, state->statistics.row_weights,
                            state->statistics.kernels));
    TRY(bgx_local_scores_init(&pool->scores, &pool->trial));
    TRY(bgx_network_init(&pool->network, &pool->scores, state->dag));
    return ALLOCATE(pool->rows, state->rows);
}

void bgx_pool_release(struct bgx_pool *pool)
{
    bgx_network_release(&pool->network);
    bgx_local_scores_release(&pool->scores);
    bgx_tied_weights_release(&pool->tied);
    bgx_statistics_release(&pool->trial);
    free(pool->rows);
    free(pool->batch);
}

void bgx_pool_fill(struct bgx_pool *pool, const int32_t *chosen, struct bgx_division *division,
                   struct bgx_random *random)
{
    const struct bgx_state *state = pool->state;

    pool->size = 0;
    for (int32_t part = 0; part < division->parts; part++) {
        const int32_t *members = bgx_members(state, chosen[part]);

        division->anchors[part] = members[bgx_random_below(random, division->sizes[part])];
        for (int32_t i = 0; i < division->sizes[part]; i++)
            pool->rows[pool->size++] = members[i];
    }
    bgx_random_shuffle(random, pool->rows, pool->size);
    for (int32_t i = 0; i < pool->size; i++) {
        int32_t component = state->allocation[pool->rows[i]];
        division->part[i] = component == chosen[0] ? 0 : component == chosen[1] ? 1 : 2;
    }
}

static int32_t label_of(const struct bgx_pool *pool, int32_t row)
{
    return pool->state->problem->labels ? pool->state->problem->labels[row] : -1;
}

/* The part that has a class, or -1. */
static int32_t part_with(const struct bgx_pool *pool, int32_t parts, int32_t label)
{
    int32_t found = -1;
    for (int32_t part = 0; part < parts; part++)
        found = pool->classes[part] == label ? part : found;
    return found;
}

static bool is_tied(const struct bgx_pool *pool)
{
    return !pool->state->statistics.separate;
}

static bgemix_status begin(struct bgx_pool *pool, struct bgx_division *division, bool replay,
                           double floor)
{
    pool->failed = false;
    if (is_tied(pool)) {
        TRY(bgx_tied_weights_begin(&pool->tied, pool->metric, division->parts, pool->size));
    } else {
        TRY(RESERVE(pool->batch, pool->batch_capacity, pool->size));
        bgx_statistics_clear(&pool->trial, division->parts);
    }
    for (int32_t part = 0; part < division->parts; part++) {
        const int32_t *anchor = &division->anchors[part];
        if (is_tied(pool))
            bgx_tied_weights_add(&pool->tied, part, *anchor);
        else
            bgx_statistics_update(&pool->trial, part, 1, pool->state->values, anchor, 1);
        pool->sizes[part] = 1;
        pool->classes[part] = label_of(pool, division->anchors[part]);
        pool->failed |= pool->classes[part] >= 0 && part_with(pool, part, pool->classes[part]) >= 0;
    }
    pool->division = division;
    pool->replay = replay;
    pool->floor = floor;
    pool->allocated = 0;
    pool->log_probability = 0;
    return BGEMIX_OK;
}

bgemix_status bgx_pool_begin_draw(struct bgx_pool *pool, struct bgx_division *division,
                                  struct bgx_random *random)
{
    bgx_random_distinct(random, pool->size, division->parts, division->anchors);
    for (int32_t part = 0; part < division->parts; part++)
        division->anchors[part] = pool->rows[division->anchors[part]];
    return begin(pool, division, false, -INFINITY);
}

bgemix_status bgx_pool_begin_replay(struct bgx_pool *pool, struct bgx_division *division,
                                    double floor)
{
    return begin(pool, division, true, floor);
}

static int32_t anchor_part(const struct bgx_division *division, int32_t row)
{
    int32_t found = -1;
    for (int32_t part = 0; part < division->parts; part++)
        found = division->anchors[part] == row ? part : found;
    return found;
}

/* For the row at one place in the batch that starts at `from`. */
static double *weights_at(struct bgx_pool *pool, int32_t from, int32_t place)
{
    int32_t row = pool->rows[place];
    if (is_tied(pool))
        return pool->tied.lanes.weights + (int64_t)(place - from) * BGX_LANES;
    bgx_network_weigh(&pool->network, bgx_row(pool->state, row), bgx_row_weight(&pool->trial, row),
                      -1, pool->division->parts);
    return pool->network.weights;
}

/* With no branch, since none could be predicted. */
static int32_t draw_part(struct bgx_random *random, const double *weights, double total,
                         int32_t parts)
{
    double target = bgx_random_uniform(random) * total;
    return (weights[0] < target) + ((parts == 3) & (weights[0] + weights[1] < target));
}

/* Gives a part to that row, and multiplies `probability` by the chance of it. */
static int32_t allocate_row(struct bgx_pool *pool, int32_t from, int32_t place, double *probability,
                            struct bgx_random *random)
{
    const struct bgx_division *division = pool->division;
    int32_t row = pool->rows[place], label = label_of(pool, row);
    int32_t part = label >= 0 ? part_with(pool, division->parts, label) : -1;
    if (part >= 0)
        return part;
    double *weights = weights_at(pool, from, place), total = 0;
    for (int32_t k = 0; k < division->parts; k++)
        total += weights[k] *= label >= 0 && pool->classes[k] >= 0 ? 0 : pool->sizes[k] + 1;
    pool->failed |= label >= 0 && !(total > 0);
    part =
        pool->replay ? division->part[place] : draw_part(random, weights, total, division->parts);
    *probability *= weights[part] / total;
    if (label >= 0)
        pool->classes[part] = label;
    return part;
}

/* The same for the rows at places `from` to before `to`, but for the anchors. */
static void allocate_batch(struct bgx_pool *pool, int32_t from, int32_t to,
                           struct bgx_random *random)
{
    struct bgx_division *division = pool->division;
    double probability = 1;
    for (int32_t i = from; i < to; i++) {
        /* The rows come in a random order, and those of a large table from memory. */
        if (i + BGX_BLOCK_ROWS < pool->size)
            bgx_prefetch_row(pool->state, pool->rows[i + BGX_BLOCK_ROWS]);
        int32_t part = anchor_part(division, pool->rows[i]);
        if (part < 0) {
            part = allocate_row(pool, from, i, &probability, random);
            pool->sizes[part]++;
            if (is_tied(pool))
                bgx_tied_weights_add(&pool->tied, part, pool->rows[i]);
        }
        division->part[i] = (uint8_t)part;
        if (probability < LEAST_PRODUCT || i == to - 1) {
            pool->log_probability += log(probability);
            probability = 1;
        }
    }
}

/* Adds those rows to the trial, which has the anchors already. */
static void add_batch(struct bgx_pool *pool, int32_t from, int32_t to)
{
    const struct bgx_division *division = pool->division;
    for (int32_t part = 0; part < division->parts; part++) {
        int32_t count = 0;
        for (int32_t i = from; i < to; i++) {
            pool->batch[count] = pool->rows[i];
            count += division->part[i] == part && pool->rows[i] != division->anchors[part];
        }
        if (count > 0)
            bgx_statistics_update(&pool->trial, part, 1, pool->state->values, pool->batch, count);
    }
}

/* Allocates the next batch, and gives its end; or its start, if the deadline passes first. */
static bgemix_status allocate_separate(struct bgx_pool *pool, int32_t *to,
                                       struct bgx_random *random, struct bgx_deadline *deadline)
{
    bool ready;
    TRY(bgx_network_prepare(&pool->network, deadline, &ready));
    if (!ready) {
        *to = pool->allocated;
        return BGEMIX_OK;
    }
    TRY(bgx_network_refresh(&pool->network));
    allocate_batch(pool, pool->allocated, *to, random);
    if (!pool->replay || *to < pool->size)
        add_batch(pool, pool->allocated, *to);
    return BGEMIX_OK;
}

static void allocate_tied(struct bgx_pool *pool, int32_t *to, struct bgx_random *random)
{
    *to = MIN(*to, pool->allocated + BGX_BLOCK_ROWS);
    bgx_tied_weights_weigh(&pool->tied, pool->rows + pool->allocated, *to - pool->allocated);
    allocate_batch(pool, pool->allocated, *to, random);
    if (pool->replay || *to < pool->size)
        return;
    bgx_tied_weights_average(&pool->tied);
    bgx_statistics_divide(&pool->trial, pool->tied.parts, pool->division->parts);
}

bgemix_status bgx_pool_allocate(struct bgx_pool *pool, struct bgx_random *random,
                                struct bgx_deadline *deadline)
{
    const struct bgx_state *state = pool->state;
    do {
        int32_t from = pool->allocated, to = MIN(pool->size, from + 3 + from / 2);
        if (is_tied(pool))
            allocate_tied(pool, &to, random);
        else
            TRY(allocate_separate(pool, &to, random, deadline));
        pool->allocated = to;
        (void)bgx_deadline_charge(deadline, (to - from) * (state->n + state->dag->edges));
    } while (!bgx_pool_is_allocated(pool) && !deadline->passed);
    return BGEMIX_OK;
}
