#include "order/replicas.h"

#include "base/memory.h"

#include <string.h>

/* Close enough for trades on dense graphs. The higher ridges are left to excursions. */
const double bgx_replica_betas[BGX_REPLICAS] = {1, 0.65, 0.42};

enum {
    STEPS_TO_PART = 50
};

void bgx_replicas_start(struct bgx_replicas *replicas, const struct bgx_node_block *block,
                        const int32_t *members, struct bgx_random *random)
{
    for (int32_t r = 0; r < BGX_REPLICAS; r++)
        memcpy(replicas->orders[r].members, members, (size_t)block->size * sizeof *members);
    for (int32_t step = 0; step < STEPS_TO_PART; step++)
        (void)bgx_replicas_step(replicas, block, random);
}

bool bgx_replicas_step(struct bgx_replicas *replicas, const struct bgx_node_block *block,
                       struct bgx_random *random)
{
    struct bgx_block_order *orders = replicas->orders;
    for (int32_t r = 0; r < BGX_REPLICAS; r++) {
        bgx_block_order_complete(&orders[r], block);
        for (int32_t slide = 0; slide <= block->size / 2; slide++)
            (void)bgx_redraw_place(&orders[r], block, bgx_random_below(random, block->size),
                                   bgx_replica_betas[r], random);
    }
    struct bgx_choice choices[BGX_MOST_MEMBERS];
    int32_t colder = bgx_random_below(random, BGX_REPLICAS - 1);
    double gain = bgx_block_order_weigh(&orders[colder + 1], block, choices) -
                  bgx_block_order_weigh(&orders[colder], block, choices);
    bool traded = log(bgx_random_uniform(random)) <
                  (bgx_replica_betas[colder] - bgx_replica_betas[colder + 1]) * gain;
    if (traded)
        SWAP(struct bgx_block_order, orders[colder], orders[colder + 1]);
    return traded;
}
