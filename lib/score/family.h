/* A node and its parents, factorized so that the neighbouring families score cheaply. */
#ifndef BGX_SCORE_FAMILY_H
#define BGX_SCORE_FAMILY_H

#include "graph/dag.h"
#include "score/local.h"

/* Starts as {0}, and grows to the largest family it has held. It speaks for the statistics as they
 * were when it was set. */
struct bgx_family {
    const struct bgx_statistics *statistics;
    int32_t room;     /* for members, */
    int64_t width;    /* and for so many numbers at each entry of their factors */
    int32_t *members; /* the parents, then the node */
    struct bgx_factor factor, prior_factor;
    double *work;
};

/* The numbers at each entry of a family's factors: one for each matrix that is factorized. */
static inline int64_t bgx_family_width(const struct bgx_statistics *statistics)
{
    int64_t width = bgx_factor_length(&statistics->posterior, 1, statistics->capacity);
    return statistics->prior.entries ? 2 * width : width;
}

void bgx_family_release(struct bgx_family *family);

/* Sets the family to a node and a list of parents, kept in that order, and factorizes it. */
bgemix_status bgx_family_list(struct bgx_family *family, const struct bgx_statistics *statistics,
                              int32_t node, const int32_t *parents, int32_t count);

/* Sets the family to a node and a set of parents, and factorizes it. */
bgemix_status bgx_family_set(struct bgx_family *family, const struct bgx_statistics *statistics,
                             int32_t node, const uint64_t *parents);

/* Factorizes the listed members, from position `first` on. */
void bgx_family_factorize(struct bgx_family *family, int32_t first);

/* Adds a node to the parents, or removes it. */
bgemix_status bgx_family_toggle(struct bgx_family *family, int32_t candidate);

/* The local score. */
double bgx_family_score(const struct bgx_family *family);

/* Adds a node's local scores in the strata of a split. Here and below the family is scratch. */
bgemix_status bgx_score_split(struct bgx_family *family, struct bgx_split split, int32_t node,
                              const uint64_t *parents, double *log_score);

/* log p(D | z, G), given the categories `acting` on each node, or none for NULL. */
bgemix_status bgx_score_graph(struct bgx_family *family, const struct bgx_local_scores *scores,
                              const bgemix_dag *dag, const uint32_t *acting, double *log_score);

/* The score of all the members as a subset. */
double bgx_family_subset_score(const struct bgx_family *family);

/* What toggling a candidate would add to the local score. O(p^2) per covariance. */
double bgx_family_gain(const struct bgx_family *family, int32_t candidate);

/* The same, written at gains[candidate % BGX_LANES], and for the later candidates of its block too
 * where that comes at no cost. Returns the first candidate that was not covered. */
int32_t bgx_family_gains(const struct bgx_family *family, int32_t candidate, double *gains);

#endif
