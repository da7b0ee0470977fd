/* Parallel tempering of the graph alone.
 *
 * Each replica holds a graph whose target is p(G) p(D | z0, G)^beta, for an inverse temperature
 * beta and a reference allocation z0 that burn-in fixes. The replicas' targets thus do not depend
 * on the chain's state, the joint target is a plain product, and a swap of two graphs is a
 * Metropolis step on it. That holds for a swap with the chain's own graph as well, scored under the
 * chain's own allocation; z0 bears only on how often it succeeds.
 *
 * Even and odd pairs take turns, which sweeps graphs along the ladder rather than letting them
 * diffuse (Syed et al. 2022). */
#include "base/memory.h"
#include "graph/dag_format.h"
#include "move/actions.h"
#include "move/local.h"
#include "state/state_format.h"

/* Hot enough to leave a mode, and cold enough for so few replicas to overlap. */
#define LEAST_BETA 0.45

struct replica {
    bgemix_dag *dag;
    double beta;
    double rejections, tries; /* of swaps with the next colder, since the last adaptation */
    double score;             /* log p(D | z0, G), after its latest round */
};

struct ladder {
    struct bgx_move move;
    struct bgx_state *reference;
    struct replica replicas[BGX_REPLICAS]; /* from the coldest */
    bool odd_turn;
    struct bgx_walk walk;
    struct bgx_move_count unreported[BGX_WALK_COUNTS];
};

/* The share of swaps refused between a replica and the next colder, kept above 0. */
static double barrier(const struct replica *replica)
{
    return (replica->rejections + 0.5) / (replica->tries + 1);
}

/* Spaces the temperatures so that all neighbours swap equally often. Between two replicas, log beta
 * is taken as linear in the barrier. The hottest stays where it is. */
static bgemix_status adapt(struct bgx_move *move, struct bgx_step *step)
{
    (void)step;
    struct replica *replicas = ((struct ladder *)move)->replicas;
    double total = 0, passed = 0, betas[BGX_REPLICAS - 1];
    for (int32_t r = 0; r < BGX_REPLICAS; r++)
        total += barrier(&replicas[r]);
    for (int32_t r = 0, gap = 0; r < BGX_REPLICAS - 1; r++) {
        double wanted = total * (r + 1) / BGX_REPLICAS;
        while (gap < BGX_REPLICAS - 1 && passed + barrier(&replicas[gap]) < wanted)
            passed += barrier(&replicas[gap++]);
        double colder = gap > 0 ? replicas[gap - 1].beta : 1;
        betas[r] =
            colder * pow(replicas[gap].beta / colder, (wanted - passed) / barrier(&replicas[gap]));
    }
    for (int32_t r = 0; r < BGX_REPLICAS; r++) {
        replicas[r].beta = r < BGX_REPLICAS - 1 ? betas[r] : replicas[r].beta;
        replicas[r].rejections = replicas[r].tries = 0;
    }
    return BGEMIX_OK;
}

static bool accept_swap(struct ladder *ladder, struct replica *hotter, double log_ratio,
                        struct bgx_random *random)
{
    hotter->tries++;
    hotter->rejections += log_ratio < 0 ? -expm1(log_ratio) : 0;
    return bgx_count_move(ladder->move.counts, bgx_accept(random, log_ratio));
}

static bgemix_status swap_with_chain(struct ladder *ladder, struct bgx_state *state,
                                     struct bgx_random *random)
{
    struct replica *coldest = ladder->replicas;
    struct bgx_family *family = &ladder->walk.head;
    double chain_under_reference, chain_score, coldest_score;
    TRY(bgx_score_graph(family, &ladder->reference->scores, state->dag, &chain_under_reference));
    TRY(bgx_score_graph(family, &state->scores, state->dag, &chain_score));
    TRY(bgx_score_graph(family, &state->scores, coldest->dag, &coldest_score));
    double log_ratio =
        coldest_score - chain_score + coldest->beta * (chain_under_reference - coldest->score);
    if (accept_swap(ladder, coldest, log_ratio, random))
        bgx_dag_exchange(state->dag, coldest->dag);
    return BGEMIX_OK;
}

static bgemix_status walk_and_swap(struct ladder *ladder, struct bgx_step *step)
{
    struct bgx_walk *walk = &ladder->walk;
    walk->random = step->random;
    for (struct replica *replica = ladder->replicas; replica < ladder->replicas + BGX_REPLICAS;
         replica++) {
        walk->inverse_temperature = replica->beta;
        TRY(bgx_walk_round(walk, replica->dag));
        TRY(bgx_score_graph(&walk->head, walk->scores, replica->dag, &replica->score));
        (void)bgx_deadline_charge(step->deadline, step->state->n * bgx_graph_work(step->state));
    }
    for (int32_t r = ladder->odd_turn ? 1 : 2; r < BGX_REPLICAS; r += 2) {
        struct replica *colder = &ladder->replicas[r - 1], *hotter = &ladder->replicas[r];
        double log_ratio = (colder->beta - hotter->beta) * (hotter->score - colder->score);
        if (accept_swap(ladder, hotter, log_ratio, step->random))
            bgx_dag_exchange(colder->dag, hotter->dag);
    }
    ladder->odd_turn = !ladder->odd_turn;
    return ladder->odd_turn ? swap_with_chain(ladder, step->state, step->random) : BGEMIX_OK;
}

static bgemix_status temper(struct bgx_move *move, struct bgx_step *step)
{
    bgemix_status status = walk_and_swap((struct ladder *)move, step);
    step->partly_done = status != BGEMIX_OK;
    return status;
}

static bgemix_status renew_reference(struct bgx_move *move, struct bgx_step *step)
{
    return bgx_state_assign(((struct ladder *)move)->reference, step->state);
}

static bgemix_status init(struct bgx_move *move, const struct bgx_state *state)
{
    struct ladder *ladder = (struct ladder *)move;
    for (int32_t r = 0; r < BGX_REPLICAS; r++) {
        ladder->replicas[r].beta = pow(LEAST_BETA, (r + 1.0) / BGX_REPLICAS);
        TRY(bgemix_dag_copy(state->dag, &ladder->replicas[r].dag));
    }
    TRY(bgx_state_copy(state, &ladder->reference));
    return bgx_walk_init(&ladder->walk, state->problem->prior, &ladder->reference->scores,
                         ladder->unreported);
}

static void release(struct bgx_move *move)
{
    struct ladder *ladder = (struct ladder *)move;
    bgx_walk_release(&ladder->walk);
    bgx_state_free(ladder->reference);
    for (int32_t r = 0; r < BGX_REPLICAS; r++)
        bgemix_dag_free(ladder->replicas[r].dag);
}

static void put(struct bgx_buffer *out, const struct bgx_move *move)
{
    const struct ladder *ladder = (const struct ladder *)move;
    bgx_state_put(out, ladder->reference);
    bgx_put_integer(out, BGX_REPLICAS);
    bgx_put_integer(out, ladder->odd_turn);
    for (int32_t r = 0; r < BGX_REPLICAS; r++) {
        bgx_put_real(out, ladder->replicas[r].beta);
        bgx_put_real(out, ladder->replicas[r].rejections);
        bgx_put_real(out, ladder->replicas[r].tries);
        bgx_dag_put(out, ladder->replicas[r].dag);
    }
}

/* A ladder of another length is of no use, and the replicas then start from the chain's graph. */
static bgemix_status get(struct bgx_input *in, struct bgx_move *move, const struct bgx_state *state)
{
    struct ladder *ladder = (struct ladder *)move;
    TRY(bgx_state_get(in, ladder->reference));
    if (bgx_get_integer(in, 1, INT32_MAX) != BGX_REPLICAS)
        return in->status;
    ladder->odd_turn = bgx_get_integer(in, 0, 1);
    for (struct replica *replica = ladder->replicas; replica < ladder->replicas + BGX_REPLICAS;
         replica++) {
        replica->beta = bgx_get_real(in);
        replica->rejections = bgx_get_real(in);
        replica->tries = bgx_get_real(in);
        (void)bgx_get_check(in,
                            replica->beta > 0 && replica->beta <= 1 && replica->rejections >= 0 &&
                                replica->rejections <= replica->tries,
                            "a tempered replica is not valid");
        TRY(bgx_get_legal_dag(in, state->problem->prior, replica->dag));
    }
    return in->status;
}

static const struct bgx_move_type type = {
    .tag = "ladr",
    .counted = {"tempered swap"},
    .size = sizeof(struct ladder),
    .init = init,
    .release = release,
    .put = put,
    .get = get,
};

const struct bgx_action bgx_temper = {&type, temper};
const struct bgx_action bgx_renew_ladder_reference = {&type, renew_reference};
const struct bgx_action bgx_adapt_ladder = {&type, adapt};
