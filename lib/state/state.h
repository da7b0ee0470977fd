/* All that a chain samples, with the sufficient statistics that follow from it.
 *
 * The graph is changed through graph/dag.h, and the rest through the functions here. Either way,
 * what is derived keeps up by itself. A call that fails leaves the state as it was. */
#ifndef BGX_STATE_STATE_H
#define BGX_STATE_STATE_H

#include "score/network.h"
#include "state/latent.h"
#include "state/membership.h"

struct bgx_state {
    struct bgx_problem *problem;
    int32_t rows, n;

    /* What is sampled. */
    bgemix_dag *dag;
    const int32_t *allocation; /* each row's component; none is empty */
    double *latent;            /* as laid out in latent.h */
    struct bgx_hyper *hyper;   /* the hyperparameters in force, which start as the problem's */

    /* What is derived. */
    const double *values; /* the problem's, with missing cells imputed and shifts taken off */
    double *completed;    /* behind `values`, if those differ from the problem's */
    double *subtracted;   /* the shifts that they are without */
    uint32_t *acting;     /* the categories that act on each variable; NULL without any */
    double log_weights;   /* summed over the rows, where they have weights */
    struct bgx_membership membership;
    struct bgx_statistics statistics;
    int64_t updates;           /* rows moved since the statistics were last summed afresh */
    struct bgx_strata *strata; /* under targets or the conditional model */
    struct bgx_local_scores scores;
    struct bgx_network network;
    struct bgx_family family; /* scratch */

    /* Whether searches that go on from here favour more components (1), fewer (-1) or neither. No
     * move reads it, and an assignment leaves it. */
    int32_t lean;
};

static inline const double *bgx_row(const struct bgx_state *state, int32_t row)
{
    return state->values + (int64_t)row * state->n;
}

/* Starts to fetch a row that will be wanted soon. The processor follows on through a long one.
 * Unless it is inlined first, gcc drops the call as having no effect. */
static inline __attribute__((always_inline)) void bgx_prefetch_row(const struct bgx_state *state,
                                                                   int32_t row)
{
    const int32_t line = 64 / sizeof(double);
    for (int32_t i = 0; i < state->n && i < 4 * line; i += line)
        __builtin_prefetch(bgx_row(state, row) + i);
    __builtin_prefetch(bgx_row(state, row) + state->n - 1);
}

/* NULL for a kind that the problem lacks. */
static inline const double *bgx_state_latent(const struct bgx_state *state,
                                             enum bgx_latent_kind kind)
{
    return bgx_latent_of(state->problem, state->latent, kind);
}

/* What the rows' weights add to a score, whatever the graph. */
static inline double bgx_weights_log_jacobian(const struct bgx_state *state)
{
    return state->statistics.row_weights ? state->log_weights * state->n / 2 : 0;
}

/* With those from the categories. */
static inline int64_t bgx_state_edges(const struct bgx_state *state)
{
    int64_t edges = state->dag->edges;
    for (int32_t node = 0; state->acting && node < state->n; node++)
        edges += bgx_count_bits(state->acting[node]);
    return edges;
}

static inline const int32_t *bgx_members(const struct bgx_state *state, int32_t component)
{
    return state->membership.members + state->membership.start[component];
}

/* A state with the required edges alone, and no allocation until it is reset, set or assigned. */
bgemix_status bgx_state_new(struct bgx_problem *problem, struct bgx_state **state);
void bgx_state_free(struct bgx_state *state);

/* Sets the allocation, which leaves no number below K unused, and the latent reals unless they are
 * NULL. O(m n^2). */
bgemix_status bgx_state_set(struct bgx_state *state, const int32_t *allocation,
                            const double *latent);

/* The same for an allocation from a search, which is first mended to obey any partial labels. */
bgemix_status bgx_state_set_mended(struct bgx_state *state, int32_t *allocation,
                                   const double *latent);

/* Sets an allocation that differs in a few components, given their statistics, as for
 * bgx_statistics_reinsert(). O(m + n^2). */
bgemix_status bgx_state_regroup(struct bgx_state *state, const int32_t *allocation,
                                const struct bgx_statistics *parts, const int32_t *numbers,
                                int32_t components);

/* Sets the categories that act on a variable, under the conditional model. O(1). */
void bgx_state_choose(struct bgx_state *state, int32_t node, uint32_t acting);

/* Sets the latent reals alone, which cannot fail. O(m n^2). */
void bgx_state_set_latent(struct bgx_state *state, const double *latent);

/* Takes on all of a state that has the same data and model, to the last bit. O(m + K n^2). */
bgemix_status bgx_state_assign(struct bgx_state *state, const struct bgx_state *source);

bgemix_status bgx_state_copy(const struct bgx_state *state, struct bgx_state **copy);

/* Moves a row to one of the K components or, unless it is alone, to a new one numbered K. The last
 * component takes the number of one that this empties. O(n^2 + K). */
bgemix_status bgx_state_move_row(struct bgx_state *state, int32_t row, int32_t component);

#endif
