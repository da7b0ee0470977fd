/* The sufficient statistics of an allocation: all that a score reads. */
#ifndef BGX_SCORE_STATISTICS_H
#define BGX_SCORE_STATISTICS_H

#include "linalg/kernels.h"
#include "score/hyper.h"

struct bgx_term {
    uint64_t version;
    double value;
};

/* Components belong to covariance groups: all to one, or in the full model each to its own. A
 * group's matrix is T0 plus its components' T_k. Beyond the K components there is always an empty
 * one, at its prior, for a row to open.
 *
 * A row of weight w has its component's covariance divided by w. It counts w times in the mean and
 * the scatter, and once in the degrees of freedom. The scores leave out the factor w^(n / 2), which
 * is the same for every graph and allocation. */
struct bgx_statistics {
    const struct bgx_hyper *hyper; /* borrowed */
    const double *row_weights;     /* borrowed; NULL if all are 1 */
    const struct bgx_kernels *kernels;
    int32_t n, components, capacity;
    bool separate; /* each component has a covariance of its own */
    int32_t rows;  /* in all the matrices */
    int32_t *size;
    double *weight; /* the sum over each component's rows */
    double *shrink; /* kappa / (kappa + 1), for kappa = alpha_mu + weight */
    double *means;  /* the posterior means, in lanes */
    struct bgx_stack posterior;
    struct bgx_stack idle;  /* room for the other model's matrices, where the model is learnt */
    struct bgx_stack prior; /* the groups' T0, with no entries where that is diagonal */
    double log_scale;       /* of T0 where it is a multiple of I, else 0 */
    double *log_diagonal;   /* of T0 where that is learnt, else NULL */
    uint64_t hyper_version; /* of the hyperparameters that all this was made under */

    uint64_t version; /* rises with every change, so that what is derived can tell it is stale */
    struct bgx_term *terms; /* remembers the size terms of 0 to n parents, and then the constant */

    double *batch,
        *scatter; /* scratch: some centred rows, and a matrix that is zero between calls */
};

/* With no components. Release it whatever the outcome. */
bgemix_status bgx_statistics_init(struct bgx_statistics *statistics, const struct bgx_hyper *hyper,
                                  const double *row_weights, const struct bgx_kernels *kernels);
void bgx_statistics_release(struct bgx_statistics *statistics);

/* Makes room for `components`. Nothing below allocates. */
bgemix_status bgx_statistics_reserve(struct bgx_statistics *statistics, int32_t components);

/* Starts again with so many empty components. After a change to the hyperparameters or the weights,
 * this call or the next one must come first. */
void bgx_statistics_clear(struct bgx_statistics *statistics, int32_t components);

/* Keeps `count` components of `source`, or with a null `chosen` its first `count`. A shared matrix
 * comes whole, so that differences in score are those of the source. */
void bgx_statistics_extract(struct bgx_statistics *statistics, const struct bgx_statistics *source,
                            const int32_t *chosen, int32_t count);

/* Changes K, where the components that come or go are empty. */
void bgx_statistics_resize(struct bgx_statistics *statistics, int32_t components);

/* Gives the number of an empty component to the last one. */
void bgx_statistics_drop(struct bgx_statistics *statistics, int32_t component);

/* A component, apart from its matrix. */
struct bgx_part {
    int32_t size;
    double weight;
    double *mean; /* the posterior mean */
};

/* Replaces all components by `count` parts of the same rows. Their matrices are the caller's to see
 * to. */
void bgx_statistics_set_parts(struct bgx_statistics *statistics, const struct bgx_part *parts,
                              int32_t count);

/* The way back from bgx_statistics_extract(), under a shared matrix: `source` has regrouped the
 * rows of the components at `numbers`, which then lists a number for each of its own. That may be
 * K, or may leave over the last in the list, whose number goes to the last component. */
void bgx_statistics_reinsert(struct bgx_statistics *statistics, const struct bgx_statistics *source,
                             const int32_t *numbers, int32_t components_after);

/* Adds (`sign` 1) or removes (-1) the listed rows of a dense matrix. O(count n^2). */
void bgx_statistics_update(struct bgx_statistics *statistics, int32_t component, int32_t sign,
                           const double *values, const int32_t *rows, int32_t count);

/* Gives up the scratch space and works out every term. They must not change after that, and any
 * thread may then score by them. */
void bgx_statistics_freeze(struct bgx_statistics *statistics);

static inline int32_t bgx_group_of(const struct bgx_statistics *statistics, int32_t component)
{
    return statistics->separate ? component : 0;
}

static inline int32_t bgx_group_rows(const struct bgx_statistics *statistics, int32_t group)
{
    return statistics->separate ? statistics->size[group] : statistics->rows;
}

static inline double bgx_row_weight(const struct bgx_statistics *statistics, int32_t row)
{
    return statistics->row_weights ? statistics->row_weights[row] : 1;
}

static inline double bgx_kappa(const struct bgx_statistics *statistics, int32_t component)
{
    return bgx_prior_of(statistics->hyper, component)->alpha_mu + statistics->weight[component];
}

static inline double *bgx_mean(const struct bgx_statistics *statistics, int32_t component,
                               int32_t variable)
{
    return statistics->means + bgx_lane_at(component, statistics->n, variable);
}

/* A local score is these two terms, less the penalty of the posterior stack, plus that of the prior
 * stack. The first is the same for every node, and the second depends on its number of parents.
 * Both are remembered, so only the thread that owns the statistics may ask. */
double bgx_statistics_constant(const struct bgx_statistics *statistics);
double bgx_statistics_new_size_term(const struct bgx_statistics *statistics, int32_t parents);

static inline double bgx_statistics_size_term(const struct bgx_statistics *statistics,
                                              int32_t parents)
{
    const struct bgx_term *term = &statistics->terms[parents];
    return term->version == statistics->version ? term->value
                                                : bgx_statistics_new_size_term(statistics, parents);
}

/* A learnt T0 is diagonal, and the log determinant of a submatrix is a sum over its members. So
 * each edge adds this to a local score, whatever the other parents. */
static inline double bgx_edge_term(const struct bgx_statistics *statistics, int32_t parent,
                                   int32_t node)
{
    const double *logs = statistics->log_diagonal;
    return logs ? statistics->posterior.count * (logs[parent] + logs[node]) / 2 : 0;
}

#endif
