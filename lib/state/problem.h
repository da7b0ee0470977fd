/* The posterior to be sampled: data, model and priors. It never changes, so handles share it. */
#ifndef BGX_STATE_PROBLEM_H
#define BGX_STATE_PROBLEM_H

#include "data/dataset.h"
#include "graph/prior.h"
#include "score/hyper.h"

struct bgx_problem {
    atomic_long references;
    bgemix_dataset *dataset;
    const double *values; /* those that are fitted: the dataset's own, */
    double *spread;       /* or these, with their ties spread */
    double *units;        /* the variance in which each learnt scale is measured; else NULL */
    struct bgx_hyper *hyper;
    bgemix_graph_prior *prior; /* NULL in a scorer's problem, which has no graph to sample */
    const int32_t *labels; /* the dataset's, where they are partial and so bind the allocation */
    int32_t strata;        /* their number, under targets or the conditional model; else 0 */
    double *choice_log_priors;                 /* under that model, as bgx_local_scores has them */
    bool latent;                               /* the allocation is sampled, */
    int32_t least_components, most_components; /* with K in this range */

    /* Tells posteriors apart, so that only runs with equal targets merge or resume each other. It
     * is saved, so a field added here must leave it as it is while that field has its default. */
    uint64_t target;
};

/* Copies `hyper`, and `prior` unless it is NULL. The allocation is fixed, and K is unbounded. */
bgemix_status bgx_problem_new(const bgemix_dataset *dataset, const struct bgx_hyper *hyper,
                              const bgemix_graph_prior *prior, struct bgx_problem **problem);
struct bgx_problem *bgx_problem_share(struct bgx_problem *problem);
void bgx_problem_free(struct bgx_problem *problem);

/* Completes a problem that is not shared yet, from "allocation", "components" and
 * "max_components". `allocation` is the one to keep, if it turns out to be fixed. */
bgemix_status bgx_problem_pose(struct bgx_problem *problem, const bgemix_options *options,
                               const int32_t *allocation);

/* The same latent problem on some of its rows, with any missing cells held at `cells`. A component
 * costs as much for each row. */
bgemix_status bgx_problem_on_rows(const struct bgx_problem *problem, const double *cells,
                                  const int32_t *rows, int32_t count, struct bgx_problem **part);

/* Fails if the model or the hyperparameters rule out so many components. */
bgemix_status bgx_problem_check_components(const struct bgx_problem *problem, int32_t components);

static inline bool bgx_problem_learns(const struct bgx_problem *problem)
{
    return bgx_learns(&problem->hyper->extensions);
}

/* Whether it has categories that are parents, or categories that shift the means. */
static inline bool bgx_is_conditional(const struct bgx_problem *problem)
{
    return problem->dataset->categories > 0 && problem->hyper->extensions.conditional;
}

static inline bool bgx_has_shifts(const struct bgx_problem *problem)
{
    return problem->dataset->categories > 0 && !problem->hyper->extensions.conditional;
}

static inline bool bgx_is_labelled(const struct bgx_problem *problem, int32_t row)
{
    return problem->labels && problem->labels[row] >= 0;
}

/* Fails if cells are missing, or shifts or anything else is learnt, for the calls that cannot
 * sample those. */
bgemix_status bgx_problem_check_complete(const struct bgx_problem *problem, const char *caller);

/* Whether a chain has nothing to sample but the graph, so that its statistics never change. */
static inline bool bgx_only_graph_varies(const struct bgx_problem *problem)
{
    return !problem->latent && problem->dataset->missing_count == 0 &&
           !bgx_problem_learns(problem) && !bgx_has_shifts(problem);
}

/* The data, the model and the graph prior. The rest is saved in a run's settled options. */
void bgx_problem_put(struct bgx_buffer *out, const struct bgx_problem *problem);
bgemix_status bgx_problem_get(struct bgx_input *in, uint64_t target, const bgemix_options *options,
                              struct bgx_problem **problem);

#endif
