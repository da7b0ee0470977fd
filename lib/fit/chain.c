#include "fit/chain.h"

#include "base/memory.h"
#include "diagnostics/rules.h"
#include "sample/run.h"
#include "state/log_posterior.h"

/* A fit that is stopped early reports the later half of its run, burn-in or not, until that has no
 * more than four times the draws that are kept from after burn-in. */
#define EARLY_FORGOTTEN_SHARE 0.5
#define EARLY_DRAWS_PER_KEPT 4

void bgx_chain_release(struct bgx_chain *chain)
{
    bgemix_sampler_free(chain->sampler);
    bgx_record_release(&chain->kept);
    bgx_record_release(&chain->early);
}

bool bgx_chain_has_reached(const struct bgx_chain *chain, int64_t goal)
{
    return chain->kept.iteration >= goal;
}

/* Whether draws spaced like the last two call for another. Halving them thus doubles the gap. */
static bool is_draw_due(const struct bgx_record *record, int64_t iteration)
{
    if (record->draw_count < 2)
        return true;
    int64_t last = record->draws[record->draw_count - 1]->iteration;
    return iteration - last >= last - record->draws[record->draw_count - 2]->iteration;
}

/* Tallies into a window that slides along a run of unknown length, with `draws` or more in it. */
static bgemix_status observe_sliding(struct bgx_record *record, const struct bgx_moment *moment,
                                     int64_t draws, double forgotten_share)
{
    TRY(bgx_record_observe(record, moment, true,
                           draws > 0 && is_draw_due(record, moment->iteration)));
    bgx_record_forget(record, (int64_t)(forgotten_share * (double)moment->iteration));
    /* The draws are halved only when that leaves a sixth more than `draws`, so that enough remain
     * after the oldest batch is forgotten. */
    if (record->draw_count >= 2 * draws + draws / 3 + 4)
        bgx_record_halve_draws(record);
    return BGEMIX_OK;
}

static void retire_early_record(struct bgx_chain *chain, const struct bgx_plan *plan)
{
    int64_t early_draws = MIN(chain->early.draw_count, bgx_plan_draws(plan, chain->index));
    if (chain->kept.tallies > 0 && EARLY_DRAWS_PER_KEPT * chain->kept.draw_count >= early_draws) {
        bgx_record_release(&chain->early);
        chain->past_early = true;
    }
}

/* Makes whichever observations of the present iteration are due and not yet made. Clears *done if
 * the deadline passes first. */
static bgemix_status observe(struct bgx_chain *chain, const struct bgx_plan *plan,
                             struct bgx_deadline *deadline, bool *done)
{
    int64_t now = bgemix_sampler_iterations(chain->sampler);
    bool tally = bgx_plan_next_tally(plan, now - 1) == now;
    bool draw = bgx_plan_draw_iteration(plan, chain->index, chain->kept.draw_count) <= now;
    bool for_early = tally && !chain->past_early && chain->early.iteration < now;
    bool for_kept =
        (tally || draw || now == plan->end) && now > MAX(plan->burn_in, chain->kept.iteration);
    *done = true;
    if (!for_early && !for_kept)
        return BGEMIX_OK;
    TRY(bgx_network_prepare(&chain->sampler->state->network, deadline, done));
    if (!*done)
        return BGEMIX_OK;

    struct bgx_moment moment = {chain->sampler->state, bgx_sampler_exact(chain->sampler), now, 0,
                                plan->fixed_allocation};
    TRY(bgx_state_log_posterior(chain->sampler->state, &moment.log_posterior));
    int64_t draws = bgx_plan_draws(plan, chain->index);
    if (for_early)
        TRY(observe_sliding(&chain->early, &moment, (draws + 1) / 2, EARLY_FORGOTTEN_SHARE));
    if (for_kept && plan->end == BGX_AUTO)
        TRY(observe_sliding(&chain->kept, &moment, draws, BGX_FORGOTTEN_SHARE));
    else if (for_kept)
        TRY(bgx_record_observe(&chain->kept, &moment, tally, draw));
    if (!chain->past_early)
        retire_early_record(chain, plan);
    return BGEMIX_OK;
}

bgemix_status bgx_chain_step(struct bgx_chain *chain, const struct bgx_plan *plan,
                             struct bgx_deadline *deadline)
{
    /* An observation that failed or paused is made up first, as a step of its own. */
    int64_t now = bgemix_sampler_iterations(chain->sampler), observed = chain->kept.iteration;
    bool done;
    TRY(observe(chain, plan, deadline, &done));
    if (!done || chain->kept.iteration != observed)
        return BGEMIX_OK;

    int64_t next = MIN(bgx_plan_next_tally(plan, now),
                       bgx_plan_draw_iteration(plan, chain->index, chain->kept.draw_count));
    if (plan->end != BGX_AUTO)
        next = MIN(next, plan->end);
    TRY(bgx_sampler_run(chain->sampler, MAX(next, now + 1), deadline));
    return observe(chain, plan, deadline, &done);
}

static const struct bgx_record *present_record(const struct bgx_chain *chain)
{
    return chain->past_early ? &chain->kept : &chain->early;
}

/* Before its first draw, the exact engine has nothing but tables. */
bool bgx_chain_can_report(const struct bgx_chain *chain)
{
    const bgemix_sampler *sampler = chain->sampler;
    return present_record(chain)->tallies > 0 ||
           (!bgx_sampler_exact(sampler) &&
            (sampler->iterations > 0 || bgx_cursor_has_moved(&sampler->cursor)));
}

static bgemix_status record_state_reached(const struct bgx_chain *chain, bool keep,
                                          struct bgx_record *record)
{
    struct bgx_state *state;
    TRY(bgx_sampler_preview(chain->sampler, &state));
    struct bgx_moment moment = {state, .iteration = chain->sampler->iterations};
    bgemix_status status = bgx_state_log_posterior(state, &moment.log_posterior);
    if (status == BGEMIX_OK)
        status = bgx_record_observe(record, &moment, true, keep);
    bgx_state_free(state);
    return status;
}

bgemix_status bgx_chain_report(const struct bgx_chain *chain, const struct bgx_plan *plan,
                               struct bgx_record *record)
{
    int64_t draws = bgx_plan_draws(plan, chain->index);
    TRY(present_record(chain)->tallies > 0
            ? bgx_record_copy(present_record(chain),
                              bgx_nodes_of(chain->sampler->state->problem->dataset), draws, record)
            : record_state_reached(chain, draws > 0, record));
    bgx_record_describe(record, chain->sampler);
    record->in_burn_in =
        record->batch_count > 0 && record->batches[0].first_iteration <= plan->burn_in;
    return BGEMIX_OK;
}
