/* A few related nodes, which may take any order and any candidates as parents while the rest of the
 * graph stays as it is. They are its members, and sets of them are bit masks.
 *
 * A node *needs* a member if it is that member, or descends from it through non-members alone. The
 * graph is acyclic just if the members have an order in which each comes after all that its parents
 * need. A member's parents that are not among its candidates are kept. */
#ifndef BGX_ORDER_BLOCK_H
#define BGX_ORDER_BLOCK_H

#include "base/random.h"
#include "order/parent_sums.h"

enum {
    BGX_MOST_MEMBERS = 32,
    BGX_NO_MEMBER = BGX_MOST_MEMBERS
};

struct bgx_member {
    int32_t node;
    const struct bgx_node_sums *sums;
    uint32_t parents;    /* the candidates that it has now */
    uint32_t kept_needs; /* what its other parents need */
    uint32_t pins;       /* the members that slides leave before it: those, unless set otherwise */
    uint32_t needs[BGX_MOST_CANDIDATES]; /* what each candidate needs */
    uint32_t needing[BGX_NO_MEMBER + 1]; /* the candidates that need each member, */
    uint32_t needing_several;            /* and more than one */
};

struct bgx_node_block {
    int32_t size;
    struct bgx_member members[BGX_MOST_MEMBERS];

    /* Scratch, by node. */
    uint32_t *needs;
    int32_t *list;
    double *pull;
};

/* Release it whatever the outcome. */
bgemix_status bgx_block_init(struct bgx_node_block *block, int32_t n);
void bgx_block_release(struct bgx_node_block *block);

/* Grows a block from a node picked by its crowding, by the candidates' affinities, and without a
 * look at the graph. It ends short of `size` if the members have no other candidate. */
void bgx_block_pick(struct bgx_node_block *block, const struct bgx_parent_sums *sums, int32_t size,
                    struct bgx_random *random);

/* Makes every node a member, under its own number. There must be room. */
void bgx_block_take_all(struct bgx_node_block *block, const struct bgx_parent_sums *sums);

/* Finds the members' parents and needs. O(n + E). */
void bgx_block_read_graph(struct bgx_node_block *block, const bgemix_dag *dag);

/* Gives the members in `dag` the `parents` that they have in the block. */
void bgx_block_write_graph(const struct bgx_node_block *block, bgemix_dag *dag);

/* Draws an order that the members' `parents` fit, nearly uniformly, and returns the exact log
 * probability of that draw. With no generator, returns that of the order given. */
double bgx_block_draw_order(const struct bgx_node_block *block, int32_t *order,
                            struct bgx_random *random);

#endif
