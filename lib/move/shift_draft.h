/* What the moves of the shifts share. Each draws the groups' precision matrices W and the shifts'
 * prior variance, and forgets both afterwards. Given them, the shifts are jointly Gaussian, with
 * the components' means integrated out (see contrasts.h). The variables are then taken in blocks,
 * which depend on the graph alone. */
#ifndef BGX_MOVE_SHIFT_DRAFT_H
#define BGX_MOVE_SHIFT_DRAFT_H

#include "move/contrasts.h"
#include "move/move.h"
#include "move/selection.h"

/* A block costs the cube of its size, which is therefore about this. */
enum {
    BGX_SHIFT_BLOCK = 48
};

/* The first member of such a move. */
struct bgx_shift_draft {
    struct bgx_move move;
    bgemix_parameters *parameters;
    struct bgx_contrast_sums sums;
    double log_variance;
    int32_t *order, next; /* of the variables, and the first that is still to be done */
    double *latent;       /* as it is being redrawn, with these two parts */
    double *shifts, *acting;
    struct bgx_selection selection; /* some of the shifts */
    double *drawn;                  /* for those */
    struct bgx_move_count toggles;
};

/* With room for `selected` shifts. Release it whatever the outcome. */
bgemix_status bgx_shift_draft_init(struct bgx_shift_draft *draft, const struct bgx_state *state,
                                   int32_t selected);
void bgx_shift_draft_release(struct bgx_shift_draft *draft);

typedef bgemix_status bgx_block_step(struct bgx_shift_draft *draft, struct bgx_step *step,
                                     const int32_t *block, int32_t count);

/* One step of the move, which may pause between blocks of `size` variables. */
bgemix_status bgx_shift_pass(struct bgx_shift_draft *draft, struct bgx_step *step, int32_t size,
                             bgx_block_step *take_block);

/* The Gibbs step of the edge from category k to a variable, whose shifts are those of the selection
 * from `first` on. Changes `acting` and the selection; false if rounding defeats it. */
bool bgx_redraw_shift_edge(struct bgx_shift_draft *draft, struct bgx_step *step, int32_t first,
                           int32_t node, int32_t k, uint32_t *acting);

/* Sets one shift, and allows for it in the sums. */
void bgx_draft_set_shift(struct bgx_shift_draft *draft, int32_t contrast, int32_t node,
                         double shift);

#endif
