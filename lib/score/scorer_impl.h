/* The scorer as its own files and the moves see it. */
#ifndef BGX_SCORE_SCORER_IMPL_H
#define BGX_SCORE_SCORER_IMPL_H

#include "data/dataset.h"
#include "score/network.h"
#include "score/scorer.h"

struct bgemix_scorer {
    bgemix_dataset *dataset;
    struct bgx_hyper *hyper;
    int32_t rows, n;
    const double *values; /* the dataset's, or `completed` */
    double *completed;    /* NULL, or a copy with a stand-in for each missing cell */

    struct bgx_statistics statistics;
    struct bgx_local_scores scores;
    int32_t *allocation;
    int32_t *members;  /* the rows, component by component */
    int32_t *position; /* of each row among them */
    int32_t *start;    /* of each component among them, and of two more that are empty */
    int64_t start_capacity;
    int64_t updates; /* rows moved since the statistics were last summed afresh */

    struct bgx_family family; /* scratch for the public scores */
    uint64_t *marks;          /* scratch: a set of nodes, empty between calls */
    bgemix_dag *network_dag;  /* NULL, or the graph that a row was last weighed under */
    struct bgx_network network;
};

static inline const double *bgx_row(const bgemix_scorer *scorer, int32_t row)
{
    return scorer->values + (int64_t)row * scorer->n;
}

static inline const int32_t *bgx_members(const bgemix_scorer *scorer, int32_t component)
{
    return scorer->members + scorer->start[component];
}

/* Makes room for so many components, which the next two need. */
bgemix_status bgx_scorer_reserve(bgemix_scorer *scorer, int32_t components);

/* Sums the statistics afresh, after `allocation` (with no component empty) or `completed` was
 * written. O(m n^2). */
void bgx_scorer_rebuild(bgemix_scorer *scorer, int32_t components);

/* As bgemix_scorer_move_row(), with no checks. */
void bgx_scorer_move(bgemix_scorer *scorer, int32_t row, int32_t component);

/* A scorer with the same model, at one component, of `count` rows as they stand. */
bgemix_status bgx_scorer_new_on_rows(const bgemix_scorer *source, const int32_t *rows,
                                     int32_t count, bgemix_scorer **scorer);

/* Takes on the state of a scorer with the same data and model. O(m + K n^2). */
bgemix_status bgx_scorer_assign(bgemix_scorer *scorer, const bgemix_scorer *source);

/* Fails if the model or the hyperparameters rule out so many components. */
bgemix_status bgx_scorer_check_components(const bgemix_scorer *scorer, int32_t components);

/* Counts the components of an allocation that comes from outside, failing if it is not one. */
bgemix_status bgx_scorer_count_components(const bgemix_scorer *scorer, const int32_t *allocation,
                                          int32_t *components);

/* Fails if cells are missing, for the calls that cannot integrate them out. */
bgemix_status bgx_scorer_check_complete(const bgemix_scorer *scorer, const char *caller);

/* How far from the prior mean a value of this variable can lie and still be scored accurately. */
double bgx_scorer_reach(const bgemix_scorer *scorer, int32_t component, int32_t variable);

/* Fails unless the data can be scored accurately under these hyperparameters. */
bgemix_status bgx_scorer_check_accuracy(const bgemix_scorer *scorer);

/* log of K! p(z | K) p(K), without the product of the components' m_k!. */
double bgx_count_log_prior(const bgemix_scorer *scorer, int32_t components);

double bgx_allocation_log_prior(const bgemix_scorer *scorer);

/* Sets the network's K weights, and with `may_open` one for a new component, to a row's
 * conditional, not normalized. For a row picked by way of a uniform component, as in the paper, set
 * `by_component`. */
void bgx_scorer_weigh_row(const bgemix_scorer *scorer, struct bgx_network *network, int32_t row,
                          bool may_open, bool by_component);

/* The allocation, the stand-ins and the statistics, to the last bit. */
void bgx_scorer_put_state(struct bgx_buffer *out, const bgemix_scorer *scorer);
bgemix_status bgx_scorer_get_state(struct bgx_input *in, bgemix_scorer *scorer);

#endif
