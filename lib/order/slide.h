/* An order of a block's members, whose weight is the product of their choices' weights, and the
 * move that slides one member along it. With the parents summed out like this, the ridges between
 * modes are far lower than they are among graphs. */
#ifndef BGX_ORDER_SLIDE_H
#define BGX_ORDER_SLIDE_H

#include "order/block.h"
#include "order/choice.h"

struct bgx_block_order {
    int32_t members[BGX_MOST_MEMBERS]; /* from the first */
    uint32_t before[BGX_MOST_MEMBERS]; /* by member: those before it, */
    uint32_t open[BGX_MOST_MEMBERS];   /* and the candidates that it may have as parents */
};

/* Derives the rest from `members`. */
void bgx_block_order_complete(struct bgx_block_order *order, const struct bgx_node_block *block);

/* Sets every member's choice, and returns the order's log weight. */
double bgx_block_order_weigh(const struct bgx_block_order *order,
                             const struct bgx_node_block *block, struct bgx_choice *choices);

/* The Gibbs move of one member's place, with the weights raised to the power `beta`. Returns the
 * gain in the log weight. O(size). */
double bgx_redraw_place(struct bgx_block_order *order, const struct bgx_node_block *block,
                        int32_t member, double beta, struct bgx_random *random);

#endif
