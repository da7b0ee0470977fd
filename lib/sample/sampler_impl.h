/* The sampler as its moves see it. */
#ifndef BGX_SAMPLE_SAMPLER_IMPL_H
#define BGX_SAMPLE_SAMPLER_IMPL_H

#include "graph/neighbourhood.h"
#include "sample/sampler.h"
#include "sample/walk.h"
#include "score/scorer_impl.h"

/* How much of each move an "mcmc" iteration makes. It follows from the size of the problem alone: a
 * schedule that looked at the state would not keep the posterior. */
struct bgx_schedule {
    int32_t graph_rounds;
    int32_t jumps;
    int32_t rungs, ladder_rounds;
    int32_t row_moves;       /* of rows taken in turn, or at random if that is not all of them */
    int32_t component_moves; /* of rows picked by component */
    bool sweep;
    int32_t regroupings;
    double pass_chance; /* of making those two, which pass over the data; below 1 for many rows */
    double seconds;     /* a guess */
};

struct bgemix_sampler {
    struct bgx_random random;
    bgemix_options *options;
    bgemix_graph_prior *prior;
    int32_t kind; /* a BGX_SAMPLER_*, never auto */
    bool latent;
    int32_t least_components, most_components;
    struct bgx_schedule schedule;
    uint64_t target;

    bgemix_scorer *scorer;
    bgemix_dag *dag;
    struct bgx_network network; /* of those two */
    int64_t iterations;
    struct bgx_move_count counts[BGX_MOVE_KINDS];

    /* What the moves keep. Each is there only if the sampler makes that move. */
    struct bgx_neighbourhood neighbours, proposed_neighbours;
    uint64_t surveyed; /* the version of the graph that `neighbours` is of */
    struct bgx_walk walk;
    bgemix_scorer *reference; /* an allocation that only burn-in moves, for the next two */
    struct bgx_exact *orders; /* NULL until a jump needs it */
    struct bgx_ladder *ladder;
    bgemix_dag *proposal; /* scratch */
    struct bgx_sweep *sweep;
    struct bgx_regroup *regroup;
    struct bgx_exact *exact;

    char message[BGX_MESSAGE_SIZE];
};

/* Whether the statistics never change. */
static inline bool bgx_stands_still(const bgemix_sampler *sampler)
{
    return !sampler->latent && !sampler->scorer->completed;
}

struct bgx_schedule bgx_schedule_of(const bgemix_sampler *sampler);

/* Points the walk at the chain's own statistics, unheated. */
void bgx_aim_walk(bgemix_sampler *sampler);

/* Reads a graph, and fails the input unless it obeys the prior. */
bgemix_status bgx_get_legal_dag(struct bgx_input *in, const bgemix_graph_prior *prior,
                                bgemix_dag *dag);

/* A move's *_new() may set its result even when it fails, for the sampler to free. */

/* move_edge.c: the paper's structure move. */
bgemix_status bgx_move_single_edge(bgemix_sampler *sampler);

/* move_jump.c: proposes a whole new graph. */
bgemix_status bgx_move_jump(bgemix_sampler *sampler);

/* move_row.c: the Gibbs move of a row picked without regard to the allocation, and the paper's. */
bgemix_status bgx_move_row(bgemix_sampler *sampler, int32_t row);
bgemix_status bgx_move_row_by_component(bgemix_sampler *sampler);

/* move_sweep.c: redraws all rows' components, if latent, and all missing cells. */
bgemix_status bgx_sweep_new(const bgemix_scorer *scorer, struct bgx_sweep **sweep);
void bgx_sweep_free(struct bgx_sweep *sweep);
bgemix_status bgx_move_sweep(bgemix_sampler *sampler);

/* move_regroup.c: tries so many times to split, merge or redivide some components. */
bgemix_status bgx_regroup_new(const bgemix_sampler *sampler, struct bgx_regroup **regroup);
void bgx_regroup_free(struct bgx_regroup *regroup);
bgemix_status bgx_move_regroup(bgemix_sampler *sampler, int32_t attempts);

/* start.c: deals the rows out at random, or to the nearest of some rows that lie far apart. */
bgemix_status bgx_start_at_random(bgemix_sampler *sampler, int32_t components);
bgemix_status bgx_start_spread(bgemix_sampler *sampler, int32_t components);

/* Likewise divides each present component in three. */
bgemix_status bgx_start_by_dividing(bgemix_sampler *sampler);

/* restart.c: tries a start from many components, and keeps the better state. They are new ones,
 * or with `dividing` parts of those there are. */
bgemix_status bgx_restart(bgemix_sampler *sampler, bool dividing);

/* climb.c: replaces `dag` by a graph of locally highest posterior, which it gives. */
bgemix_status bgx_climb(struct bgx_walk *walk, bgemix_dag *dag, double *log_posterior);

/* burn_in.c: the searching and adapting that comes before an iteration of burn-in. */
int64_t bgx_default_burn_in(const bgemix_sampler *sampler);
bgemix_status bgx_burn_in(bgemix_sampler *sampler);

/* Whether burn-in has done with moving the reference, so that tables of it are worth making. */
bool bgx_reference_is_final(const bgemix_sampler *sampler);

#endif
