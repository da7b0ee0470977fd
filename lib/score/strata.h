/* The statistics that score each node under interventions or the conditional model.
 *
 * A node is scored on the rows in which it was not set. Under the conditional model those rows are
 * split by the levels of the categories that act on it, and its score is the sum over those strata.
 * They depend on the allocation alone, which is fixed, so states and threads share one copy. */
#ifndef BGX_SCORE_STRATA_H
#define BGX_SCORE_STRATA_H

#include "data/dataset.h"
#include "score/statistics.h"

/* Every set of the categories has a split of its own, and every stratum a matrix. */
enum {
    BGX_MOST_CONDITIONING = 8,
    BGX_MOST_STRATA = 20000
};

/* Some rows, in a stratum for each configuration of some categories that occurs among them. */
struct bgx_split {
    int32_t count;
    struct bgx_statistics *strata;
    uint64_t *configurations; /* ascending */
};

struct bgx_strata {
    atomic_long references;
    bgemix_dataset *dataset;
    struct bgx_hyper *hyper;
    int32_t *allocation;
    int32_t
        choices; /* of the categories that act on a node: 2^c, or 1 outside the conditional model */
    int32_t split_count;
    struct bgx_split *splits;    /* for each pattern of targets, one for each choice */
    struct bgx_statistics empty; /* of a configuration that no row has */
};

static inline int32_t bgx_choices_of(const bgemix_dataset *dataset, const struct bgx_hyper *hyper)
{
    return hyper->extensions.conditional ? 1 << dataset->categories : 1;
}

/* The number of strata in all the splits. Fails, naming the way out, if they are too many. */
bgemix_status bgx_count_strata(const bgemix_dataset *dataset, const struct bgx_hyper *hyper,
                               int32_t *count);

/* Of the dataset's `values`, in the allocation and under the prior that `whole` has. O(m n^2) for
 * each split. */
bgemix_status bgx_strata_new(const bgemix_dataset *dataset, const double *values,
                             const int32_t *allocation, int32_t components,
                             const struct bgx_statistics *whole, struct bgx_strata **strata);
struct bgx_strata *bgx_strata_share(struct bgx_strata *strata);
void bgx_strata_free(struct bgx_strata *strata);

/* A node's splits, by the bit mask of the categories that act on it. */
static inline const struct bgx_split *bgx_splits_of(const struct bgx_strata *strata, int32_t node)
{
    const int32_t *pattern = strata->dataset->set_pattern;
    return strata->splits + (pattern ? pattern[node] * strata->choices : 0);
}

/* The stratum of a row that has these levels of all the categories. */
const struct bgx_statistics *bgx_stratum_at(const struct bgx_strata *strata, int32_t node,
                                            uint32_t acting, const int32_t *levels);

#endif
