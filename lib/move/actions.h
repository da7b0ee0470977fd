/* The moves that keep the posterior. Each one's file opens with the argument for why it does. */
#ifndef BGX_MOVE_ACTIONS_H
#define BGX_MOVE_ACTIONS_H

#include "exact/exact.h"
#include "move/move.h"
#include "order/parent_sums.h"

/* single_edge.c: the paper's structure move. */
extern const struct bgx_action bgx_change_single_edge;

/* local.c: by turns, toggles a node's parents, replaces one, and twice tries a reversal. */
extern const struct bgx_action bgx_change_graph_locally;

enum {
    BGX_LOCAL_TURNS = 4
};

/* The steps in a round, in which each node has each turn about once. */
static inline int32_t bgx_round_steps(int32_t n)
{
    return BGX_LOCAL_TURNS * n;
}

/* reorder.c: proposes another order and other parents for a block of nodes. An exchange needs all
 * the nodes to fit in one block. Only burn-in may renew the reference state that guides both. */
extern const struct bgx_action bgx_reorder_by_excursion, bgx_reorder_by_exchange,
    bgx_renew_reference;

struct bgx_reordering_move {
    struct bgx_move move;
    struct bgx_parent_sums sums; /* under the reference, once a step has needed them */
};

/* independent.c: an independent graph, for statistics that never change. */
extern const struct bgx_action bgx_draw_exact_graph;

struct bgx_exact_move {
    struct bgx_move move;
    struct bgx_exact *engine; /* whose tables the first step prepares */
};

/* conditions.c: under the conditional model, redraws the categories of the node with the step's
 * index. It must follow any move of the graph, for every node. */
extern const struct bgx_action bgx_redraw_conditions;

/* shift.c: redraws which categories shift which variables, and the shifts, so many variables at a
 * time. */
extern const struct bgx_action bgx_redraw_shifts;
int32_t bgx_shift_block_variables(const bgemix_dataset *dataset);

/* shear.c: the same an edge at a time, which reaches across those blocks. */
extern const struct bgx_action bgx_shear_shifts;

/* row.c: the Gibbs move of a uniform row, and the paper's. */
extern const struct bgx_action bgx_redraw_any_row, bgx_redraw_row_by_component;

/* sweep.c: redraws all rows' components, if latent, all missing cells, and any weights. */
extern const struct bgx_action bgx_sweep;

/* prior.c: redraws the learnt hyperparameters, given a draw of the parameters. */
extern const struct bgx_action bgx_redraw_prior;

/* sharing.c: proposes the other of tied and full, or another alpha_w. */
extern const struct bgx_action bgx_switch_model, bgx_change_alpha_w;

/* outlier.c: turns a row that is alone in its component into an outlier of another, or back. */
extern const struct bgx_action bgx_absorb_or_expel;

/* regroup.c: one attempt to split, merge or redivide some components. */
extern const struct bgx_action bgx_regroup;

#endif
