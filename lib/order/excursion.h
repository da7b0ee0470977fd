/* A walk among the orders of a block that is heated and cooled again: a tempered transition (Neal
 * 1996). It needs no memory, so the block can be another each time. */
#ifndef BGX_ORDER_EXCURSION_H
#define BGX_ORDER_EXCURSION_H

#include "order/slide.h"

struct bgx_excursion {
    int32_t members; /* of its block, at most */
    double heat;     /* minus the log of the least inverse temperature */
};

/* Draws one for a table of so many rows. */
struct bgx_excursion bgx_plan_excursion(int32_t rows, struct bgx_random *random);

/* Returns the log of the probability of the way back over that of the way taken. */
double bgx_make_excursion(struct bgx_block_order *order, const struct bgx_node_block *block,
                          struct bgx_excursion plan, struct bgx_random *random);

#endif
