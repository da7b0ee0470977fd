/* Parallel tempering of the graph alone.
 *
 * Each rung holds a graph whose target is p(G) p(D | z0, G)^heat, for a reference allocation z0
 * that burn-in fixes. The rungs' targets thus do not depend on the chain's state, the joint target
 * is a plain product, and a swap of two graphs is a Metropolis step on it. That holds for a swap
 * with the chain's own graph as well, scored under the chain's own allocation; z0 bears only on how
 * often it succeeds.
 *
 * Even and odd pairs take turns, which sweeps graphs along the ladder rather than letting them
 * diffuse (Syed et al. 2022). */
#include "sample/ladder.h"

#include "base/memory.h"

#define HOTTEST 0.45

struct rung {
    bgemix_dag *dag;
    double heat;
    double rejections, tries; /* of swaps with the next colder, since the last adaptation */
    double score;             /* scratch */
};

struct bgx_ladder {
    int32_t count;
    struct rung *rungs; /* from the coldest */
    int32_t turn;
    struct bgx_move_count unreported[BGX_MOVE_KINDS];
};

bgemix_status bgx_ladder_new(const bgemix_sampler *sampler, struct bgx_ladder **ladder)
{
    struct bgx_ladder *made = *ladder = bgx_allocate_aligned(1, sizeof *made);
    if (!made)
        return BGEMIX_ERROR_MEMORY;
    TRY(ALLOCATE(made->rungs, sampler->schedule.rungs));
    made->count = sampler->schedule.rungs;
    for (int32_t r = 0; r < made->count; r++) {
        made->rungs[r].heat = pow(HOTTEST, (r + 1.0) / made->count);
        TRY(bgemix_dag_copy(sampler->dag, &made->rungs[r].dag));
    }
    return BGEMIX_OK;
}

void bgx_ladder_free(struct bgx_ladder *ladder)
{
    if (!ladder)
        return;
    for (int32_t r = 0; r < ladder->count; r++)
        bgemix_dag_free(ladder->rungs[r].dag);

    free(ladder->rungs);

    free(ladder);
}

/* The share of swaps refused between a rung and the next colder, kept above 0. */
static double barrier(const struct rung *rung)
{
    return (rung->rejections + 0.5) / (rung->tries + 1);
}

void bgx_ladder_adapt(struct bgx_ladder *ladder)
{
    struct rung *rungs = ladder->rungs;
    double total = 0, passed = 0;
    for (int32_t r = 0; r < ladder->count; r++)
        total += barrier(&rungs[r]);
    /* Log heat is taken as linear in the barrier between rungs. The hottest stays where it is. */
    for (int32_t r = 0, gap = 0; r < ladder->count - 1; r++) {
        double wanted = total * (r + 1) / ladder->count;
        while (gap < ladder->count - 1 && passed + barrier(&rungs[gap]) < wanted)
            passed += barrier(&rungs[gap++]);
        double colder = gap > 0 ? rungs[gap - 1].heat : 1;
        rungs[r].score =
            colder * pow(rungs[gap].heat / colder, (wanted - passed) / barrier(&rungs[gap]));
    }
    for (int32_t r = 0; r < ladder->count; r++) {
        rungs[r].heat = r < ladder->count - 1 ? rungs[r].score : rungs[r].heat;
        rungs[r].rejections = rungs[r].tries = 0;
    }
}

static bool decide(bgemix_sampler *sampler, struct rung *hotter, double log_ratio)
{
    hotter->tries++;
    hotter->rejections += log_ratio < 0 ? -expm1(log_ratio) : 0;
    return bgx_count_move(&sampler->counts[BGX_MOVE_TEMPERED_SWAP],
                          bgx_accept(&sampler->random, log_ratio));
}

static bgemix_status swap_with_chain(bgemix_sampler *sampler, struct rung *coldest)
{
    struct bgx_walk *walk = &sampler->walk;
    double ours_there, ours_here, theirs_here;
    TRY(bgx_walk_score(walk, sampler->dag, &ours_there));
    bgx_aim_walk(sampler);
    TRY(bgx_walk_score(walk, sampler->dag, &ours_here));
    TRY(bgx_walk_score(walk, coldest->dag, &theirs_here));
    if (decide(sampler, coldest,
               theirs_here - ours_here + coldest->heat * (ours_there - coldest->score))) {
        bgx_dag_exchange(sampler->dag, coldest->dag);
    }
    return BGEMIX_OK;
}

bgemix_status bgx_move_ladder(bgemix_sampler *sampler)
{
    struct bgx_ladder *ladder = sampler->ladder;
    struct rung *rungs = ladder->rungs;
    for (int32_t r = 0; r < ladder->count; r++) {
        sampler->walk.target = (struct bgx_walk_target){&sampler->reference->scores, rungs[r].heat,
                                                        ladder->unreported};
        TRY(bgx_walk_round(&sampler->walk, rungs[r].dag));
        TRY(bgx_walk_score(&sampler->walk, rungs[r].dag, &rungs[r].score));
    }
    for (int32_t r = 2 - ladder->turn; r < ladder->count; r += 2) {
        struct rung *colder = &rungs[r - 1], *hotter = &rungs[r];
        if (decide(sampler, hotter,
                   (colder->heat - hotter->heat) * (hotter->score - colder->score)))
            SWAP(bgemix_dag *, colder->dag, hotter->dag);
    }
    ladder->turn = !ladder->turn;
    return ladder->turn ? swap_with_chain(sampler, rungs) : BGEMIX_OK;
}

void bgx_ladder_put(struct bgx_buffer *out, const struct bgx_ladder *ladder)
{
    bgx_put_integer(out, ladder ? ladder->count : 0);
    if (!ladder)
        return;
    bgx_put_integer(out, ladder->turn);
    for (const struct rung *rung = ladder->rungs; rung < ladder->rungs + ladder->count; rung++) {
        bgx_put_real(out, rung->heat);
        bgx_put_real(out, rung->rejections);
        bgx_put_real(out, rung->tries);
        bgx_dag_put(out, rung->dag);
    }
}

bgemix_status bgx_ladder_get(struct bgx_input *in, bgemix_sampler *sampler)
{
    struct bgx_ladder *ladder = sampler->ladder;
    if (!bgx_get_integer(in, sampler->schedule.rungs, sampler->schedule.rungs))
        return in->status;
    ladder->turn = (int32_t)bgx_get_integer(in, 0, 1);
    for (struct rung *rung = ladder->rungs; rung < ladder->rungs + ladder->count; rung++) {
        rung->heat = bgx_get_real(in);
        rung->rejections = bgx_get_real(in);
        rung->tries = bgx_get_real(in);
        (void)bgx_get_check(in,
                            rung->heat > 0 && rung->heat <= 1 && rung->rejections >= 0 &&
                                rung->rejections <= rung->tries,
                            "a rung of its ladder is not valid");
        TRY(bgx_get_legal_dag(in, sampler->prior, rung->dag));
    }
    return in->status;
}
