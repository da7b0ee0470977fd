/* The rows of a few components, pooled and then divided by Dahl's sequential allocation.
 *
 * Each part starts with one anchor row. The others join in a random order, each by its predictive
 * weight given those before it. The weights may be any function of those earlier rows, so they are
 * brought up to date only as the count grows by half, which spares nearly all the factorizing.
 * Under a shared covariance, those of tied_weights.h spare the rest.
 *
 * A labelled row joins the part that has its class, or else a part that has no class yet. If there
 * is none, or two anchors have one label, the draw fails: it stands for a state of probability 0.
 */
#ifndef BGX_MOVE_POOL_H
#define BGX_MOVE_POOL_H

#include "base/deadline.h"
#include "base/random.h"
#include "move/tied_weights.h"

/* One division of the pool. */
struct bgx_division {
    int32_t parts;
    int32_t anchors[BGX_MOST_PARTS]; /* rows */
    int32_t sizes[BGX_MOST_PARTS];
    uint8_t *part; /* of each row that has been allocated, by its place in the pool */
};

struct bgx_pool {
    const struct bgx_state *state;
    int32_t chosen[BGX_MOST_PARTS]; /* the components pooled */
    int32_t size, *rows;            /* in the order of allocation */
    int32_t *batch;                 /* scratch for the rows that join a part together */
    int64_t batch_capacity;
    struct bgx_statistics
        trial; /* of a division: as far as it has been allocated, or if tied, once it is whole */
    struct bgx_local_scores scores;
    struct bgx_network network; /* of the trial */
    struct bgx_tied_weights tied;
    const struct bgx_metric *metric; /* for those; set before an allocation begins */

    /* The allocation under way. */
    struct bgx_division *division;
    bool replay, failed;
    int32_t classes[BGX_MOST_PARTS]; /* of each part so far, or -1 */
    int32_t allocated, sizes[BGX_MOST_PARTS];
    double log_probability, floor;
};

/* Release it whatever the outcome. */
bgemix_status bgx_pool_init(struct bgx_pool *pool, const struct bgx_state *state);
void bgx_pool_release(struct bgx_pool *pool);

/* Pools the chosen components, whose number and sizes `division` has, and completes that with a
 * uniform anchor in each. */
void bgx_pool_fill(struct bgx_pool *pool, const int32_t *chosen, struct bgx_division *division,
                   struct bgx_random *random);

/* Starts to draw a division into its number of parts, from uniform anchors. If tied, the trial must
 * hold the pool as one component. */
bgemix_status bgx_pool_begin_draw(struct bgx_pool *pool, struct bgx_division *division,
                                  struct bgx_random *random);

/* Starts to find the probability of drawing the state's own division. That ends early, once its log
 * is below `floor`. It overwrites the trial, unless that is tied. */
bgemix_status bgx_pool_begin_replay(struct bgx_pool *pool, struct bgx_division *division,
                                    double floor);

static inline bool bgx_pool_is_allocated(const struct bgx_pool *pool)
{
    return pool->failed || pool->allocated == pool->size || !(pool->log_probability >= pool->floor);
}

/* Goes on with either until it is done or the deadline passes. */
bgemix_status bgx_pool_allocate(struct bgx_pool *pool, struct bgx_random *random,
                                struct bgx_deadline *deadline);

#endif
