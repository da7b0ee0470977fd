/* A few orders of all the nodes, each at a temperature of its own, that walk and trade places:
 * parallel tempering. Their weights do not depend on the chain's state, so each can offer it
 * a fresh order in exchange for its own.
 *
 * Where a whole graph turns round at once this takes far less work than excursions do, since
 * nothing is undone when the chain refuses. It needs a block that holds every node. */
#ifndef BGX_ORDER_REPLICAS_H
#define BGX_ORDER_REPLICAS_H

#include "order/slide.h"

enum {
    BGX_REPLICAS = 3
};

/* The power to which each raises the weight of an order. */
extern const double bgx_replica_betas[BGX_REPLICAS];

struct bgx_replicas {
    struct bgx_block_order orders[BGX_REPLICAS]; /* from the coldest, which is not tempered */
};

/* Starts them all from one order of the members, and lets them part. */
void bgx_replicas_start(struct bgx_replicas *replicas, const struct bgx_node_block *block,
                        const int32_t *members, struct bgx_random *random);

/* Slides some members in each, of which only `members` need be set. Then one pair of neighbours
 * tries a trade. Returns whether that was made. */
bool bgx_replicas_step(struct bgx_replicas *replicas, const struct bgx_node_block *block,
                       struct bgx_random *random);

#endif
