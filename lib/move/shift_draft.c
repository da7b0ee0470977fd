#include "move/shift_draft.h"

#include "base/memory.h"
#include "model/draw.h"
#include "state/shifts.h"

#include <string.h>

/* With no shift acting, the variance comes from its prior, which passes this once in 10^20 draws.
 */
#define MOST_LOG_VARIANCE 460.0

bgemix_status bgx_shift_draft_init(struct bgx_shift_draft *draft, const struct bgx_state *state,
                                   int32_t selected)
{
    const struct bgx_problem *problem = state->problem;
    TRY(bgx_selection_init(&draft->selection, selected));
    TRY(ALLOCATE(draft->drawn, selected));
    TRY(ALLOCATE(draft->order, 2 * state->n));
    TRY(ALLOCATE(draft->latent, bgx_latent_length(problem)));
    draft->shifts = bgx_latent_of(problem, draft->latent, BGX_LATENT_SHIFTS);
    draft->acting = bgx_latent_of(problem, draft->latent, BGX_LATENT_ACTING);
    return bgx_parameters_new(state->n, &draft->parameters);
}

void bgx_shift_draft_release(struct bgx_shift_draft *draft)
{
    bgemix_parameters_free(draft->parameters);
    bgx_selection_release(&draft->selection);
    free(draft->sums.scatter);
    free(draft->order);
    free(draft->drawn);
    free(draft->latent);
}

/* Breadth first from a random variable, since shifts are most correlated between neighbours. */
static void order_variables(struct bgx_shift_draft *draft, const bgemix_dag *dag,
                            struct bgx_random *random)
{
    int32_t n = dag->nodes, *order = draft->order, *listed = order + n, count = 0;
    int32_t root = bgx_random_below(random, n);
    memset(listed, 0, (size_t)n * sizeof *listed);
    for (int32_t place = 0; place < n; place++) {
        if (place == count) {
            while (listed[root])
                root = (root + 1) % n;
            listed[order[count++] = root] = true;
        }
        const uint64_t *sets[] = {bgx_parents(dag, order[place]), bgx_children(dag, order[place])};
        for (int32_t s = 0; s < LENGTH(sets); s++)
            FOR_EACH_BIT (other, sets[s], dag->words)
                if (!listed[other])
                    listed[order[count++] = other] = true;
    }
}

static bgemix_status begin(struct bgx_shift_draft *draft, struct bgx_state *state,
                           struct bgx_random *random)
{
    TRY(bgx_state_draw(draft->parameters, state, 1, random));
    TRY(bgx_sum_contrasts(&draft->sums, state));
    memcpy(draft->latent, state->latent,
           (size_t)bgx_latent_length(state->problem) * sizeof(double));
    struct bgx_shift_sums sums = bgx_sum_shifts(state->problem, state->latent);
    draft->log_variance =
        fmin(log(BGX_SHIFT_VARIANCE_PRIOR + sums.squares / 2) -
                 bgx_random_log_gamma(random, BGX_SHIFT_VARIANCE_PRIOR + sums.count / 2),
             MOST_LOG_VARIANCE);
    order_variables(draft, state->dag, random);
    draft->next = 0;
    draft->toggles = (struct bgx_move_count){0};
    return BGEMIX_OK;
}

bgemix_status bgx_shift_pass(struct bgx_shift_draft *draft, struct bgx_step *step, int32_t size,
                             bgx_block_step *take_block)
{
    struct bgx_state *state = step->state;
    if (!step->resuming)
        TRY(begin(draft, state, step->random));
    do {
        int32_t count = MIN(size, state->n - draft->next);
        TRY(take_block(draft, step, draft->order + draft->next, count));
        draft->next += count;
        int64_t shifts = count * draft->sums.contrasts;
        (void)bgx_deadline_charge(step->deadline,
                                  shifts * (shifts * shifts / 8 + bgx_graph_work(state)));
    } while (draft->next < state->n && !step->deadline->passed);
    step->paused = draft->next < state->n;
    if (step->paused)
        return BGEMIX_OK;

    bgx_state_set_latent(state, draft->latent);
    draft->move.counts->proposed += draft->toggles.proposed;
    draft->move.counts->accepted += draft->toggles.accepted;
    (void)bgx_deadline_charge(step->deadline, state->rows * (int64_t)state->n);
    return BGEMIX_OK;
}

bool bgx_redraw_shift_edge(struct bgx_shift_draft *draft, struct bgx_step *step, int32_t first,
                           int32_t node, int32_t k, uint32_t *acting)
{
    const struct bgx_problem *problem = step->state->problem;
    int32_t count = problem->dataset->category[k].levels - 1;
    uint32_t bit = UINT32_C(1) << k;
    if (!bgx_may_act(problem->prior, node, *acting ^ bit))
        return true;
    double log_odds = bgx_selection_log_odds(&draft->selection, first, count) -
                      count * draft->log_variance / 2 +
                      bgx_acting_log_prior(problem->prior, node, *acting | bit) -
                      bgx_acting_log_prior(problem->prior, node, *acting & ~bit);
    bool acts = bgx_random_uniform(step->random) < 1 / (1 + exp(-log_odds));
    if (!bgx_count_move(&draft->toggles, !isnan(log_odds) && acts != ((*acting & bit) != 0)))
        return true;
    *acting ^= bit;
    return bgx_selection_toggle(&draft->selection, first, count);
}

void bgx_draft_set_shift(struct bgx_shift_draft *draft, int32_t contrast, int32_t node,
                         double shift)
{
    double *kept = &draft->shifts[contrast * draft->sums.n + node];
    bgx_contrast_sums_shift(&draft->sums, contrast, node, shift - *kept);
    *kept = shift;
}
