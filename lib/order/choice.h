/* A node's choice of parents at one place in an order, and the weight that it gives that order.
 *
 * Summing over parents counts a graph once for each order that it fits. Those orders multiply by
 * about BGX_LOOSENESS for each node that has no edge from the one just before it. So parent sets
 * that have such an edge count that many times more, which leaves little for a test to undo. */
#ifndef BGX_ORDER_CHOICE_H
#define BGX_ORDER_CHOICE_H

#include "base/random.h"
#include "order/parent_sums.h"

#define BGX_LOOSENESS 2.3
#define BGX_LOG_LOOSENESS 0.8329F

/* Sets of candidates. */
struct bgx_choice {
    uint32_t open;     /* may be parents */
    uint32_t favoured; /* among those, would tie the node to the one before it */
};

/* Up to a constant. The share of the favoured sets is allowed for by a cheap curve. */
static inline float bgx_choice_log_weight(const struct bgx_node_sums *sums,
                                          struct bgx_choice choice)
{
    float all = sums->logs[choice.open], gap = all - sums->logs[choice.open ^ choice.favoured];
    return all - BGX_LOG_LOOSENESS / (1 + gap * (1.5F + 1.3F * gap));
}

/* Draws the parents that take the place of `from`, nearly in proportion to their weight, and
 * returns the exact log probability of that draw. With no generator, returns that of the *to given.
 *
 * The `changed` candidates are decided first. If they come out as in `from`, so do the others.
 * The way back must be given the same `changed`, with every candidate that is open only one way. */
double bgx_redraw_parents(const struct bgx_node_sums *sums, struct bgx_choice choice,
                          uint32_t changed, uint32_t from, uint32_t *to, struct bgx_random *random);

#endif
