/* A comparison's state. comparison.c fills in the scores, and verdict.c reads them. */
#ifndef BGX_COMPARISON_COMPARISON_H
#define BGX_COMPARISON_COMPARISON_H

#include "base/options.h"
#include "bgemix/comparison.h"
#include "bgemix/summary.h"
#include "comparison/splits.h"

enum {
    BGX_MODELS = BGEMIX_MODEL_HOMOGENEOUS + 1
};

/* One model's held-out log densities. */
struct bgx_held_out_scores {
    double *row_sum;    /* for each row, over the splits that held it out */
    double *split_mean; /* for each split, over the rows it held out */
    double joint_sum;   /* of the joint log density per row, over splits */
    int32_t converged, out_of_time;
};

struct bgemix_comparison {
    bgemix_dataset *dataset;
    bgemix_graph_prior *prior; /* NULL to leave it to the options */
    bgemix_options *options;
    bool short_fits; /* the options leave their length open */
    struct bgx_splits splits;

    /* Fits go split by split, and within a split model by model. */
    int64_t fits_done;
    double seconds_spent;
    bgemix_dataset *training, *test; /* NULL between splits */
    bgemix_fit *fit;                 /* NULL between fits */
    bgemix_summary *prediction;      /* of the held-out rows, once that fit has ended; else NULL */
    int32_t converged;               /* the verdict on the fit behind the prediction */

    struct bgx_held_out_scores scores[BGX_MODELS];
    int32_t *times_held_out; /* of each row */
    double *log_densities;   /* room for a split's */
};

static inline int64_t bgx_comparison_fits(const bgemix_comparison *comparison)
{
    return (int64_t)comparison->splits.count * BGX_MODELS;
}

#endif
