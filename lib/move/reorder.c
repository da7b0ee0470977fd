/* Crosses between modes of the graph, by giving a block of nodes a new order and new parents.
 *
 * The block is picked without a look at the graph. Its members are given an order that the graph
 * fits, as an auxiliary variable with a known probability. Another order comes from an excursion,
 * or in exchange from a replica, and the members draw their parents in that. The way back is the
 * same procedure, and every choice on either way has a known probability. So one
 * Metropolis-Hastings test on the graph and the orders keeps the posterior.
 *
 * The test takes the scores of the chain's own state, with whatever it has learnt. The sums that
 * guide the proposal are those of a reference state. Any will do as long as it stays put, so only
 * burn-in moves it. */
#include "base/memory.h"
#include "move/actions.h"
#include "order/excursion.h"
#include "order/replicas.h"
#include "score/node.h"
#include "state/state_format.h"

#include <string.h>

enum {
    EXCURSIONS,
    EXCHANGES,
    TRADES
};

struct reorder {
    struct bgx_reordering_move base;
    struct bgx_state *reference;
    bool loaded; /* the reference was, without its sums */
    bool has_replicas;
    struct bgx_replicas replicas;

    /* Scratch. */
    struct bgx_node_block block;
    struct bgx_node_score family;
    uint64_t *parents;
};

/* A node's share of the log posterior, were `chosen` its parents among its candidates. */
static bgemix_status weigh_family(struct reorder *reorder, const struct bgx_state *state,
                                  const struct bgx_member *member, uint32_t chosen, double *value)
{
    const bgemix_graph_prior *prior = state->problem->prior;
    const struct bgx_candidates *candidates = &member->sums->candidates;
    memcpy(reorder->parents, bgx_parents(state->dag, member->node),
           (size_t)prior->words * sizeof *reorder->parents);
    for (int32_t j = 0; j < candidates->count; j++)
        (chosen >> j & 1 ? bgx_set_bit : bgx_clear_bit)(reorder->parents, candidates->nodes[j]);
    TRY(bgx_node_score_set(&reorder->family, &state->scores, member->node, reorder->parents));
    int32_t count = 0;
    *value = bgx_node_score_value(&reorder->family);
    FOR_EACH_BIT (parent, reorder->parents, prior->words)
        *value += bgx_edge_log_prior(prior, parent, member->node, count++);
    *value = count <= prior->max_parents ? *value : -INFINITY;
    return BGEMIX_OK;
}

/* Gives a member new parents in the block alone, and adds their part of the test's ratio. */
static bgemix_status redraw_parents(struct reorder *reorder, struct bgx_step *step,
                                    struct bgx_member *member, struct bgx_choice before,
                                    struct bgx_choice after, double *log_ratio)
{
    uint32_t old = member->parents,
             changed = (before.open ^ after.open) | (before.favoured ^ after.favoured);
    *log_ratio -=
        bgx_redraw_parents(member->sums, after, changed, old, &member->parents, step->random);
    *log_ratio += bgx_redraw_parents(member->sums, before, changed, member->parents, &old, NULL);
    if (member->parents == old)
        return BGEMIX_OK;
    double present, proposed;
    TRY(weigh_family(reorder, step->state, member, old, &present));
    TRY(weigh_family(reorder, step->state, member, member->parents, &proposed));
    *log_ratio += proposed - present;
    return BGEMIX_OK;
}

/* Completes a proposal and tests it. The ratio so far holds the factor for the way between the two
 * orders, over the probability of drawing the first. */
static bgemix_status settle(struct reorder *reorder, struct bgx_step *step,
                            const struct bgx_block_order *from, struct bgx_block_order *to,
                            double log_ratio, bool *accepted)
{
    struct bgx_node_block *block = &reorder->block;
    struct bgx_choice before[BGX_MOST_MEMBERS], after[BGX_MOST_MEMBERS];
    (void)bgx_block_order_weigh(from, block, before);
    (void)bgx_block_order_weigh(to, block, after);
    for (int32_t i = 0; i < block->size; i++)
        TRY(redraw_parents(reorder, step, &block->members[i], before[i], after[i], &log_ratio));
    *accepted =
        bgx_accept(step->random, log_ratio + bgx_block_draw_order(block, to->members, NULL));
    if (*accepted)
        bgx_block_write_graph(block, step->state->dag);
    return BGEMIX_OK;
}

/* Pauses until the sums are ready. They are not saved, so after a load they are made in one go, or
 * a host that restores at every call would never see them finished. */
static bgemix_status prepare(struct reorder *reorder, struct bgx_step *step)
{
    const struct bgx_state *reference = reorder->reference;
    TRY(bgx_parent_sums_prepare(&reorder->base.sums, reference->problem->prior, &reference->scores,
                                reference->dag,
                                reorder->loaded ? &BGX_NO_DEADLINE : step->deadline));
    step->paused = !bgx_parent_sums_are_ready(&reorder->base.sums);
    (void)bgx_deadline_charge(step->deadline,
                              BGX_MOST_MEMBERS * (int64_t)MIN(step->state->n, BGX_MOST_MEMBERS));
    return BGEMIX_OK;
}

static bgemix_status by_excursion(struct bgx_move *move, struct bgx_step *step)
{
    struct reorder *reorder = (struct reorder *)move;
    struct bgx_node_block *block = &reorder->block;
    TRY(prepare(reorder, step));
    if (step->paused)
        return BGEMIX_OK;
    struct bgx_excursion plan = bgx_plan_excursion(step->state->rows, step->random);
    uint64_t version = step->state->dag->version;
    bgx_block_pick(block, &reorder->base.sums, plan.members, step->random);
    if (block->size > 1) {
        struct bgx_block_order from, to;
        bool accepted;
        bgx_block_read_graph(block, step->state->dag);
        double log_ratio = -bgx_block_draw_order(block, from.members, step->random);
        bgx_block_order_complete(&from, block);
        to = from;
        log_ratio += bgx_make_excursion(&to, block, plan, step->random);
        TRY(settle(reorder, step, &from, &to, log_ratio, &accepted));
    }
    (void)bgx_count_move(&move->counts[EXCURSIONS], step->state->dag->version != version);
    return BGEMIX_OK;
}

/* Pins from all the kept parents would make the replicas' target depend on the chain. */
static void pin_required_parents(struct bgx_node_block *block, const bgemix_graph_prior *prior)
{
    for (int32_t node = 0; node < block->size; node++)
        block->members[node].pins = (uint32_t)bgx_parents(prior->required, node)[0];
}

static bool fits_kept_parents(const struct bgx_block_order *order,
                              const struct bgx_node_block *block)
{
    bool fits = true;
    for (int32_t i = 0; i < block->size; i++)
        fits &= (block->members[i].kept_needs & ~order->before[i]) == 0;
    return fits;
}

/* The coldest suits a state that scores like the reference. Any other state favours orders that the
 * reference does not, and those are found in the warmer ones. */
static int32_t pick_replica(struct bgx_step *step)
{
    return bgx_only_graph_varies(step->state->problem)
               ? 0
               : bgx_random_below(step->random, BGX_REPLICAS);
}

/* The replicas' target is a factor of the joint one, so their weights enter the ratio. They are
 * changed in a copy, since a step that fails must leave them as they were. */
static bgemix_status by_exchange(struct bgx_move *move, struct bgx_step *step)
{
    struct reorder *reorder = (struct reorder *)move;
    struct bgx_node_block *block = &reorder->block;
    TRY(prepare(reorder, step));
    if (step->paused)
        return BGEMIX_OK;
    bgx_block_take_all(block, &reorder->base.sums);
    bgx_block_read_graph(block, step->state->dag);
    pin_required_parents(block, step->state->problem->prior);
    struct bgx_replicas replicas = reorder->replicas;
    int32_t picked = pick_replica(step);
    struct bgx_block_order own, *offered = &replicas.orders[picked];
    if (!reorder->has_replicas) {
        (void)bgx_block_draw_order(block, own.members, step->random);
        bgx_replicas_start(&replicas, block, own.members, step->random);
    }
    bool traded = bgx_replicas_step(&replicas, block, step->random), accepted = false;
    uint64_t version = step->state->dag->version;
    if (fits_kept_parents(offered, block)) {
        struct bgx_choice choices[BGX_MOST_MEMBERS];
        double log_ratio = -bgx_block_draw_order(block, own.members, step->random);
        bgx_block_order_complete(&own, block);
        log_ratio += bgx_replica_betas[picked] * (bgx_block_order_weigh(&own, block, choices) -
                                                  bgx_block_order_weigh(offered, block, choices));
        TRY(settle(reorder, step, &own, offered, log_ratio, &accepted));
    }
    if (accepted)
        *offered = own;
    reorder->replicas = replicas;
    reorder->has_replicas = true;
    (void)bgx_count_move(&move->counts[EXCHANGES], step->state->dag->version != version);
    (void)bgx_count_move(&move->counts[TRADES], traded);
    return BGEMIX_OK;
}

static bgemix_status renew_reference(struct bgx_move *move, struct bgx_step *step)
{
    struct reorder *reorder = (struct reorder *)move;
    TRY(bgx_state_assign(reorder->reference, step->state));
    bgx_parent_sums_release(&reorder->base.sums);
    reorder->loaded = reorder->has_replicas = false;
    return BGEMIX_OK;
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct reorder *reorder = (struct reorder *)move;
    TRY(ALLOCATE(reorder->parents, state->dag->words));
    TRY(bgx_block_init(&reorder->block, state->n));
    return bgx_state_copy(state, &reorder->reference);
}

static void release(struct bgx_move *move)
{
    struct reorder *reorder = (struct reorder *)move;
    bgx_node_score_release(&reorder->family);
    bgx_block_release(&reorder->block);
    bgx_parent_sums_release(&reorder->base.sums);
    bgx_state_free(reorder->reference);
    free(reorder->parents);
}

static void put(struct bgx_buffer *out, const struct bgx_move *move)
{
    const struct reorder *reorder = (const struct reorder *)move;
    bgx_state_put(out, reorder->reference);
    bgx_put_integer(out, reorder->has_replicas);
    for (int32_t r = 0; reorder->has_replicas && r < BGX_REPLICAS; r++)
        bgx_put_array(out, reorder->replicas.orders[r].members, reorder->reference->n,
                      sizeof(int32_t));
}

static bgemix_status get(struct bgx_input *in, struct bgx_move *move, const struct bgx_state *state)
{
    struct reorder *reorder = (struct reorder *)move;
    reorder->loaded = true;
    TRY(bgx_state_get(in, reorder->reference));
    reorder->has_replicas = bgx_get_integer(in, 0, state->n <= BGX_MOST_MEMBERS);
    for (int32_t r = 0; reorder->has_replicas && r < BGX_REPLICAS; r++)
        TRY(bgx_get_permutation(in, reorder->replicas.orders[r].members, state->n));
    return in->status;
}

static const struct bgx_move_type type = {
    .tag = "ordr",
    .counted = {[EXCURSIONS] = "reorder",
                [EXCHANGES] = "swap with replica",
                [TRADES] = "swap between replicas"},
    .size = sizeof(struct reorder),
    .init = init,
    .release = release,
    .put = put,
    .get = get,
};

const struct bgx_action bgx_reorder_by_excursion = {&type, by_excursion};
const struct bgx_action bgx_reorder_by_exchange = {&type, by_exchange};
const struct bgx_action bgx_renew_reference = {&type, renew_reference};
