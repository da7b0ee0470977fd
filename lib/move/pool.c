#include "move/pool.h"

#include "base/memory.h"
#include "score/regrouping.h"

#include <math.h>
#include <string.h>

/* A product of probabilities is moved into the log before it could underflow. */
#define LEAST_PRODUCT 1e-30

enum {
    LEAST_BATCH = 3 /* rows; each batch has half of those before it as well */
};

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
        memcpy(pool->rows + pool->size, members, (size_t)division->sizes[part] * sizeof *members);
        pool->size += division->sizes[part];
    }
    bgx_random_shuffle(random, pool->rows, pool->size);
    memcpy(pool->chosen, chosen, sizeof pool->chosen);
}

/* The part that a row of the pool is in now. */
static int32_t present_part(const struct bgx_pool *pool, int32_t row)
{
    int32_t component = pool->state->allocation[row];
    return (component != pool->chosen[0]) +
           (component != pool->chosen[0] && component != pool->chosen[1]);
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

static void add_rows(struct bgx_pool *pool, int32_t part, const int32_t *rows, int32_t count)
{
    if (is_tied(pool))
        bgx_tied_weights_add(&pool->tied, part, rows, count);
    else
        bgx_statistics_update(&pool->trial, part, 1, pool->state->values, rows, count);
}

static bgemix_status begin(struct bgx_pool *pool, struct bgx_division *division, bool replay,
                           double floor)
{
    pool->failed = false;
    TRY(RESERVE(pool->batch, pool->batch_capacity,
                is_tied(pool) ? BGX_BLOCK_ROWS : pool->size / 3 + LEAST_BATCH));
    if (is_tied(pool))
        bgx_tied_weights_begin(&pool->tied, pool->metric, division->parts, pool->size);
    else
        bgx_statistics_clear(&pool->trial, division->parts);
    for (int32_t part = 0; part < division->parts; part++) {
        add_rows(pool, part, &division->anchors[part], 1);
        pool->sizes[part] = 1;
        pool->classes[part] = label_of(pool, division->anchors[part]);
        pool->failed |= pool->classes[part] >= 0 && part_with(pool, part, pool->classes[part]) >= 0;
    }
    if (division->parts < BGX_MOST_PARTS)
        division->anchors[BGX_MOST_PARTS - 1] = -1;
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

/* Of the anchors, those past the parts are no row. */
static inline int32_t anchor_part(const int32_t *anchors, int32_t row)
{
    return row == anchors[0] ? 0 : row == anchors[1] ? 1 : row == anchors[2] ? 2 : -1;
}

/* For the row at one place in the batch that starts at `from`, with 0 for a part not there. */
static inline void get_weights(struct bgx_pool *pool, int32_t from, int32_t place, double *weights)
{
    int32_t row = pool->rows[place], parts = pool->division->parts;
    const double *found = pool->tied.weights + (place - from);
    int64_t stride = BGX_BLOCK_ROWS;
    if (!is_tied(pool)) {
        bgx_network_weigh(&pool->network, bgx_row(pool->state, row),
                          bgx_row_weight(&pool->trial, row), -1, parts);
        found = pool->network.weights;
        stride = 1;
    }
    weights[0] = found[0];
    weights[1] = found[stride];
    weights[2] = parts == 3 ? found[2 * stride] : 0;
}

/* With no branch, since none could be predicted. */
static inline int32_t draw_part(double uniform, const double *weights, double total)
{
    double target = uniform * total;
    return (weights[0] < target) + (weights[0] + weights[1] < target);
}

/* Gives a part to that row, and multiplies `probability` by the chance of it. `counts` are one more
 * than the parts' sizes. */
static inline int32_t allocate_row(struct bgx_pool *pool, int32_t from, int32_t place,
                                   const double *counts, double *probability,
                                   struct bgx_random *random)
{
    int32_t row = pool->rows[place], label = label_of(pool, row);
    int32_t part = label >= 0 ? part_with(pool, pool->division->parts, label) : -1;
    if (part >= 0)
        return part;
    double weights[BGX_MOST_PARTS];
    get_weights(pool, from, place, weights);
#pragma GCC unroll 3
    for (int32_t k = 0; k < BGX_MOST_PARTS; k++)
        weights[k] *= label >= 0 && pool->classes[k] >= 0 ? 0 : counts[k];
    double total = weights[0] + weights[1] + weights[2];
    part = pool->replay ? present_part(pool, row)
                        : draw_part(bgx_random_uniform(random), weights, total);
    *probability *= weights[part] / total;
    if (label >= 0) {
        pool->failed |= !(total > 0);
        pool->classes[part] = label;
    }
    return part;
}

/* The same for the rows at places `from` to before `to`, but for the anchors. */
static void allocate_batch(struct bgx_pool *pool, int32_t from, int32_t to,
                           struct bgx_random *shared_random)
{
    struct bgx_division *division = pool->division;
    struct bgx_random random = *shared_random; /* which no store can then alias */
    double probability = 1, counts[BGX_MOST_PARTS];
    for (int32_t k = 0; k < BGX_MOST_PARTS; k++)
        counts[k] = pool->sizes[k] + 1;
    for (int32_t i = from; i < to; i++) {
        /* The rows come in a random order, and those of a large table from memory. */
        if (i + BGX_BLOCK_ROWS < pool->size)
            bgx_prefetch_row(pool->state, pool->rows[i + BGX_BLOCK_ROWS]);
        int32_t part = anchor_part(division->anchors, pool->rows[i]);
        if (part < 0) {
            part = allocate_row(pool, from, i, counts, &probability, &random);
            counts[part]++;
        }
        division->part[i] = (uint8_t)part;
        if (probability < LEAST_PRODUCT || i == to - 1) {
            pool->log_probability += log(probability);
            probability = 1;
        }
    }
    for (int32_t k = 0; k < BGX_MOST_PARTS; k++)
        pool->sizes[k] = (int32_t)counts[k] - 1;
    *shared_random = random;
}

/* Adds those rows to their parts, which have the anchors already. A replay ends without them. */
static void add_batch(struct bgx_pool *pool, int32_t from, int32_t to)
{
    const struct bgx_division *division = pool->division;
    if (pool->replay && to == pool->size)
        return;
    for (int32_t part = 0; part < division->parts; part++) {
        int32_t count = 0, anchor = division->anchors[part];
        for (int32_t i = from; i < to; i++) {
            int32_t row = pool->batch[count] = pool->rows[i];
            count += (division->part[i] == part) & (row != anchor);
        }
        if (count > 0)
            add_rows(pool, part, pool->batch, count);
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
    add_batch(pool, pool->allocated, *to);
    return BGEMIX_OK;
}

static void allocate_tied(struct bgx_pool *pool, int32_t *to, struct bgx_random *random)
{
    *to = MIN(*to, pool->allocated + BGX_BLOCK_ROWS);
    bgx_tied_weights_weigh(&pool->tied, pool->rows + pool->allocated, *to - pool->allocated);
    allocate_batch(pool, pool->allocated, *to, random);
    add_batch(pool, pool->allocated, *to);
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
        int32_t from = pool->allocated, to = MIN(pool->size, from + LEAST_BATCH + from / 2);
        if (is_tied(pool))
            allocate_tied(pool, &to, random);
        else
            TRY(allocate_separate(pool, &to, random, deadline));
        pool->allocated = to;
        (void)bgx_deadline_charge(deadline, (to - from) * (state->n + state->dag->edges));
    } while (!bgx_pool_is_allocated(pool) && !deadline->passed);
    return BGEMIX_OK;
}
