/* What a fit learnt beside the graph and the clusters: its prior, its model and its rows' weights.
 */
#ifndef RESULTS_LEARNT_H
#define RESULTS_LEARNT_H

#include <bgemix.h>
#include <stdbool.h>

enum {
    LEARNT_KINDS = BGEMIX_LEARNT_ROW_WEIGHT + 1,
    MOST_OUTLIERS = 10
};

/* A row is listed as an outlier if it counts for less than this share of a row. */
#define OUTLIER_WEIGHT 0.25

/* A posterior mean, and the ends of its central interval. */
struct interval {
    double mean, lower, upper;
};

struct outlier {
    int64_t row;    /* of the dataset */
    int64_t number; /* among the input's data rows, from 1 */
};

struct learnt {
    struct interval *of[LEARNT_KINDS]; /* the values of each BGEMIX_LEARNT_*; NULL if not learnt */
    bool any;
    struct outlier outliers[MOST_OUTLIERS]; /* lightest first */
    int64_t outlier_count;                  /* listed or not */
};

/* The quantities that are one number, by JSON key and by title. */
struct learnt_name {
    int32_t kind;
    const char *key, *title;
};

extern const struct learnt_name learnt_names[3];

/* A new array of the `count` values of a BGEMIX_LEARNT_*, or NULL if it was not learnt. */
struct interval *intervals_of(const bgemix_posterior *posterior, int32_t kind, int64_t count,
                              double level);

void learnt_gather(struct learnt *learnt, const bgemix_posterior *posterior,
                   const bgemix_dataset *data, double level);
void learnt_release(struct learnt *learnt);

/* A new sentence on whether `clusters` share a covariance, or NULL if that was not learnt. */
char *learnt_model_in_words(const struct learnt *learnt, int32_t clusters);

#endif
