/* A far row can be an outlier of some component, with a tiny weight, or an ordinary row in a
 * component of its own. Neither its weight nor its component can change much while the other stays.
 * So this move changes both: it absorbs a lone row as an outlier, or expels an outlier. Each is the
 * other's way back, and the test takes the probability of both proposals. */
#include "base/memory.h"
#include "base/special.h"
#include "move/actions.h"
#include "score/tails.h"
#include "state/log_posterior.h"

#include <string.h>

/* An outlier's weight lies between these, and is proposed flat in its log. */
#define LEAST_WEIGHT 1e-6
#define MOST_WEIGHT 0.1

/* Lone rows are rare, so trying to absorb one usually costs nothing. */
#define ABSORBING_CHANCE 0.8

struct outlier {
    struct bgx_move move;
    struct bgx_state *proposal;
    double *latent;
    int32_t *allocation;
    double log_ratio; /* of the proposal under way: all but the posteriors given the weights */
};

static bool may_pick(const struct bgx_state *state, bool absorbing, int32_t row)
{
    bool alone = state->statistics.size[state->allocation[row]] == 1;
    double weight = state->statistics.row_weights[row];
    return !bgx_is_labelled(state->problem, row) &&
           (absorbing ? alone : !alone && weight >= LEAST_WEIGHT && weight <= MOST_WEIGHT);
}

/* Counts the rows that may be picked, and lists them unless `rows` is NULL. */
static int32_t list_rows(const struct bgx_state *state, bool absorbing, int32_t *rows)
{
    int32_t count = 0;
    for (int32_t row = 0; row < state->rows; row++) {
        if (rows)
            rows[count] = row;
        count += may_pick(state, absorbing, row);
    }
    return count;
}

/* Of going from one state to the other, with the density of the log of the row's new weight, over
 * the prior of that. An expelled row draws the weight of an ordinary one. */
static double log_proposal(const struct bgx_state *from, const struct bgx_state *to, bool absorbing,
                           int32_t row)
{
    double degrees = *bgx_state_latent(from, BGX_LATENT_TAIL_DEGREES), half = degrees / 2;
    double weight = to->statistics.row_weights[row];
    double value =
        absorbing
            ? log(ABSORBING_CHANCE / to->statistics.components / log(MOST_WEIGHT / LEAST_WEIGHT))
            : log(1 - ABSORBING_CHANCE) + half * (log(half * weight) - weight) -
                  bgx_log_gamma(half);
    return value - log(list_rows(from, absorbing, NULL)) -
           bgx_weights_log_prior(degrees, &weight, 1);
}

/* The last component takes the number of the one that is emptied. */
static void absorb(int32_t *allocation, const struct bgx_state *state, int32_t row,
                   struct bgx_random *random)
{
    int32_t last = state->statistics.components - 1, emptied = allocation[row];
    for (int32_t member = 0; member < state->statistics.size[last]; member++)
        allocation[bgx_members(state, last)[member]] = emptied;
    allocation[row] = bgx_random_below(random, last);
}

/* Sets *made unless the state allows no such move. */
static bgemix_status propose(struct outlier *outlier, struct bgx_step *step, bool *made)
{
    const struct bgx_state *state = step->state;
    const struct bgx_problem *problem = state->problem;
    bool absorbing = bgx_random_uniform(step->random) < ABSORBING_CHANCE;
    int32_t components = state->statistics.components, *allocation = outlier->allocation;
    int32_t count = list_rows(state, absorbing, allocation);
    if (count == 0 || (absorbing ? components <= problem->least_components
                                 : components >= problem->most_components))
        return BGEMIX_OK;
    int32_t row = allocation[bgx_random_below(step->random, count)];
    memcpy(allocation, state->allocation, (size_t)state->rows * sizeof *allocation);
    memcpy(outlier->latent, state->latent, (size_t)bgx_latent_length(problem) * sizeof(double));
    double *weights = outlier->latent + bgx_latent_start(problem, BGX_LATENT_ROW_WEIGHTS);
    double half = *bgx_state_latent(state, BGX_LATENT_TAIL_DEGREES) / 2;
    if (absorbing) {
        absorb(allocation, state, row, step->random);
        weights[row] =
            MOST_WEIGHT * pow(LEAST_WEIGHT / MOST_WEIGHT, bgx_random_uniform(step->random));
    } else {
        allocation[row] = components;
        weights[row] = bgx_random_gamma(step->random, half) / half;
    }
    (void)bgx_deadline_charge(step->deadline, state->rows * (int64_t)state->n);
    bgx_dag_assign(outlier->proposal->dag, state->dag);
    TRY(bgx_state_set(outlier->proposal, allocation, outlier->latent));
    outlier->log_ratio = log_proposal(outlier->proposal, state, !absorbing, row) -
                         log_proposal(state, outlier->proposal, absorbing, row);
    *made = may_pick(outlier->proposal, !absorbing, row);
    return BGEMIX_OK;
}

static bgemix_status attempt(struct bgx_move *move, struct bgx_step *step)
{
    struct outlier *outlier = (struct outlier *)move;
    bool made = step->resuming, ready = true, accepted = false;
    if (!made)
        TRY(propose(outlier, step, &made));
    if (made)
        TRY(bgx_network_prepare(&outlier->proposal->network, step->deadline, &ready));
    step->paused = !ready;
    if (step->paused)
        return BGEMIX_OK;
    if (made) {
        double present, proposed;
        TRY(bgx_state_log_posterior_given_weights(step->state, &present));
        TRY(bgx_state_log_posterior_given_weights(outlier->proposal, &proposed));
        accepted = bgx_accept(step->random, proposed - present + outlier->log_ratio);
    }
    if (accepted)
        TRY(bgx_state_assign(step->state, outlier->proposal));
    (void)bgx_count_move(move->counts, accepted);
    return BGEMIX_OK;
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct outlier *outlier = (struct outlier *)move;
    TRY(ALLOCATE(outlier->latent, bgx_latent_length(state->problem)));
    TRY(ALLOCATE(outlier->allocation, state->rows));
    return bgx_state_new(state->problem, &outlier->proposal);
}

static void release(struct bgx_move *move)
{
    struct outlier *outlier = (struct outlier *)move;
    bgx_state_free(outlier->proposal);
    free(outlier->allocation);
    free(outlier->latent);
}

static const struct bgx_move_type type = {
    .tag = "outl",
    .counted = {"outlier"},
    .size = sizeof(struct outlier),
    .reads_network = true,
    .init = init,
    .release = release,
};

const struct bgx_action bgx_absorb_or_expel = {&type, attempt};
