/* An allocation, indexed both ways: each row's component, and each component's rows. */
#ifndef BGX_STATE_MEMBERSHIP_H
#define BGX_STATE_MEMBERSHIP_H

#include "base/bytes.h"

struct bgx_membership {
    int32_t rows;
    int32_t *component; /* of each row */
    int32_t *members;   /* the rows, component by component */
    int32_t *position;  /* of each row in `members` */
    int32_t *start;     /* of each component in `members`, and of two more that are empty */
    int64_t start_capacity;
};

/* Release it whatever the outcome. */
bgemix_status bgx_membership_init(struct bgx_membership *membership, int32_t rows);
void bgx_membership_release(struct bgx_membership *membership);

/* Makes room for so many components. Nothing below allocates. */
bgemix_status bgx_membership_reserve(struct bgx_membership *membership, int32_t components);

/* Lists each component's rows in ascending order. O(m). */
void bgx_membership_set(struct bgx_membership *membership, const int32_t *allocation,
                        int32_t components);

void bgx_membership_assign(struct bgx_membership *membership, const struct bgx_membership *source,
                           int32_t components);

/* Adds an empty component after the `components` that there are. */
void bgx_membership_open(struct bgx_membership *membership, int32_t components);

/* O(K). */
void bgx_membership_move(struct bgx_membership *membership, int32_t row, int32_t component);

/* Gives the number of an empty component to the last one. */
void bgx_membership_close(struct bgx_membership *membership, int32_t empty, int32_t components);

/* The order of the members, which decides the rows that moves pick. Reading needs the allocation
 * to be set. */
void bgx_membership_put_order(struct bgx_buffer *out, const struct bgx_membership *membership);
void bgx_membership_get_order(struct bgx_input *in, struct bgx_membership *membership,
                              int32_t components);

/* Checks an allocation that comes from outside, and closes up the numbers that it leaves unused.
 * Free *compact afterwards. */
bgemix_status bgx_compact_allocation(const int32_t *allocation, int32_t rows, int32_t **compact,
                                     int32_t *components);

#endif
