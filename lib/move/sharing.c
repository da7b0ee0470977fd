/* Changes how much the components share of their covariances: all of it, as in the tied model, or
 * in the full model as much as alpha_w says.
 *
 * The parameters stay integrated out. The switch is its own reverse, and the step in the log of the
 * prior degrees is symmetric, so only the two posteriors enter the test. The switch takes such a
 * step as well, since the two models favour different values. Its test is Barker's, r / (1 + r):
 * with one component the models are equal, and by Metropolis's they would strictly alternate. */
#include "base/memory.h"
#include "move/actions.h"
#include "state/log_posterior.h"

#include <math.h>
#include <string.h>

/* The standard deviation of that step. */
#define STEP 0.6

enum {
    SWITCHES,
    ALPHA_W_CHANGES
};

struct sharing {
    struct bgx_move move;
    struct bgx_state *proposal;
    double *latent;
};

/* Clears *valid if the prior rules the proposal out. */
static bgemix_status propose(struct sharing *sharing, struct bgx_step *step, bool switching,
                             bool *valid)
{
    const struct bgx_state *state = step->state;
    const struct bgx_problem *problem = state->problem;
    memcpy(sharing->latent, state->latent, (size_t)bgx_latent_length(problem) * sizeof(double));
    double *full = bgx_latent_of(problem, sharing->latent, BGX_LATENT_FULL_MODEL);
    double *degrees = bgx_latent_of(problem, sharing->latent, BGX_LATENT_PRIOR_DEGREES);
    if (switching)
        *full = *full == 0;
    if (degrees) {
        struct bgx_range range = bgx_latent_range(BGX_LATENT_PRIOR_DEGREES);
        *degrees *= exp(STEP * bgx_random_normal(step->random));
        *valid = *degrees >= range.least && *degrees <= range.most;
    }
    if (!*valid)
        return BGEMIX_OK;
    (void)bgx_deadline_charge(step->deadline, state->rows * (int64_t)state->n);
    bgx_dag_assign(sharing->proposal->dag, state->dag);
    return bgx_state_set(sharing->proposal, state->allocation, sharing->latent);
}

static bgemix_status attempt(struct sharing *sharing, struct bgx_step *step, int32_t kind)
{
    bool valid = true, ready = true, accepted = false;
    if (!step->resuming)
        TRY(propose(sharing, step, kind == SWITCHES, &valid));
    if (valid)
        TRY(bgx_network_prepare(&sharing->proposal->network, step->deadline, &ready));
    step->paused = !ready;
    if (step->paused)
        return BGEMIX_OK;
    if (valid) {
        double present, proposed;
        TRY(bgx_state_log_posterior_given_weights(step->state, &present));
        TRY(bgx_state_log_posterior_given_weights(sharing->proposal, &proposed));
        accepted = bgx_accept(step->random, kind == SWITCHES ? -log1p(exp(present - proposed))
                                                             : proposed - present);
    }
    if (accepted)
        TRY(bgx_state_assign(step->state, sharing->proposal));
    (void)bgx_count_move(&sharing->move.counts[kind], accepted);
    return BGEMIX_OK;
}

static bgemix_status switch_model(struct bgx_move *move, struct bgx_step *step)
{
    return attempt((struct sharing *)move, step, SWITCHES);
}

static bgemix_status change_alpha_w(struct bgx_move *move, struct bgx_step *step)
{
    return attempt((struct sharing *)move, step, ALPHA_W_CHANGES);
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct sharing *sharing = (struct sharing *)move;
    TRY(ALLOCATE(sharing->latent, bgx_latent_length(state->problem)));
    return bgx_state_new(state->problem, &sharing->proposal);
}

static void release(struct bgx_move *move)
{
    struct sharing *sharing = (struct sharing *)move;
    bgx_state_free(sharing->proposal);
    free(sharing->latent);
}

static const struct bgx_move_type type = {
    .tag = "shar",
    .counted = {[SWITCHES] = "switch model", [ALPHA_W_CHANGES] = "alpha_w"},
    .size = sizeof(struct sharing),
    .reads_network = true,
    .init = init,
    .release = release,
};

const struct bgx_action bgx_switch_model = {&type, switch_model};
const struct bgx_action bgx_change_alpha_w = {&type, change_alpha_w};
