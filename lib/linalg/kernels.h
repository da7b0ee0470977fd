/* The small-matrix arithmetic of the hot path, in a variant for each instruction set. */
#ifndef BGX_LINALG_KERNELS_H
#define BGX_LINALG_KERNELS_H

#include "linalg/stack.h"

/* A family is a few variables wide, and at that size a BLAS call costs more than the work.
 *
 * Every array that holds lanes is aligned to 64 bytes and padded to whole blocks, and spare lanes
 * may be overwritten. `work` is such an array, with two blocks for each member, or three to
 * predict.
 */

/* One row set against every component. */
struct bgx_row_query {
    const struct bgx_stack *stack;
    const struct bgx_factor *families; /* one for each node */
    const double *row;
    const double *means;    /* in lanes */
    const double *shrink;   /* by lane: the row would add shrink (x - mean)(x - mean)' */
    const double *constant; /* by lane: the rest of the log weight */
    int32_t lanes;
    int32_t own;       /* the lane that the row is in now, or -1 */
    double own_shrink; /* leaving it subtracts own_shrink (x - mean)(x - mean)' */
    double own_constant;
    double *work;
};

/* Normal or heavy-tailed densities along a DAG, with every array but the graph's in lanes. */
struct bgx_lane_model {
    int32_t n, lanes;
    const int64_t *first; /* node i has the edges from first[i] to before first[i + 1] */
    const int32_t *parent;
    double *coefficient, *intercept, *half_precision, *log_constant;

    /* If so, -distance / 2 gives way to the log of the sum of two terms, each
     * exp(constant) (1 + distance / scale)^-power. */
    bool heavy;
    struct bgx_lane_tail {
        double constant, scale, power;
    } tails[2];

    /* Unless NULL, the densities are normal and share a covariance, so that their logs differ by
     * linear functions of the row. These are the slopes, and only `log_constant` is read beside
     * them. */
    const double *slope;
};

enum {
    BGX_BLOCK_ROWS = 64,
    BGX_MOST_PARTS = 3
};

/* From 1 to BGX_BLOCK_ROWS dense rows, and where their weights go. */
struct bgx_row_block {
    int32_t count;
    const double *rows;
    double *weights;   /* for each row, by lane */
    double *distances; /* likewise, squared Mahalanobis ones; set only for heavy tails */

    /* The lane that each row is in. A row is left without weights if that lane's log weight leads
     * all others by `margin`, and its bit in `wanted` is clear. */
    const int32_t *own;
    double margin;
    uint64_t wanted;
};

/* Two or three parts that share regressions along a DAG, and the table whose rows may join them. A
 * row's log weight in a part is its constant, less its steepness times the row's own weight times
 * the squared Mahalanobis distance. */
struct bgx_part_model {
    int32_t n, parts;
    const int64_t *first; /* as in a lane model */
    const int32_t *parent;
    const double *coefficient, *precision;
    const double *intercept; /* for each part, by node */
    double log_constant[BGX_MOST_PARTS], steepness[BGX_MOST_PARTS];
    const double *values, *row_weights; /* the second may be NULL */
};

struct bgx_kernels {
    const char *name;

    /* Computes the factor's rows from `first` on. */
    void (*factorize)(const struct bgx_stack *stack, const struct bgx_factor *factor, int32_t first,
                      double *work);

    /* Takes the member at `position` out of the factor, which `size` still counts, in O(size^2). */
    void (*remove)(const struct bgx_stack *stack, const struct bgx_factor *factor, int32_t position,
                   double *work);

    /* Over the stack, the sum of (degrees + size) / 2 log det of all members. With `conditional`,
     * less the same for all members but the last. */
    double (*penalty)(const struct bgx_stack *stack, const struct bgx_factor *factor,
                      bool conditional);

    /* The change in that conditional penalty if `candidate` became a parent; or, given its
     * `position` among the members and not -1, if it ceased to be one. */
    double (*toggle)(const struct bgx_stack *stack, const struct bgx_factor *factor,
                     int32_t candidate, int32_t position, double *work);

    /* The same for a whole block of candidates from `first`, for a stack of one whole matrix. */
    void (*toggle_block)(const struct bgx_stack *stack, const struct bgx_factor *factor,
                         int32_t first, double *changes, double *work);

    /* By lane, a weight in proportion to the likelihood with the row there. The largest is 1. */
    void (*predict)(const struct bgx_row_query *query, double *weights);

    /* Such weights for a block of rows. Returns a bit for each row that has them. */
    uint64_t (*weigh_rows)(const struct bgx_lane_model *model, const struct bgx_row_block *block);

    /* Such weights for at most a block of listed rows, with a block of them for each part. `work`
     * holds a block of lanes for each variable. */
    void (*weigh_parts)(const struct bgx_part_model *model, const int32_t *rows, int32_t count,
                        double *weights, double *work);

    /* Copies the listed rows of a dense matrix to padded rows of x, and sets `sum` to their sum,
     * by their `weights` unless that is NULL. */
    void (*gather)(int32_t n, const double *values, const int32_t *rows, const double *weights,
                   int32_t count, double *x, double *sum);

    /* Subtracts `center` from each padded row of x, and multiplies it by the root of any weight. */
    void (*subtract)(int32_t n, const double *center, const double *weights, int32_t count,
                     double *x);

    /* Adds sign x' x to a matrix of padded rows, for x of `count` padded rows. With `lower`, what
     * lies well above the diagonal is left out. */
    void (*add_outer)(int32_t n, const double *x, int32_t count, double sign, bool lower,
                      double *matrix);
};

/* The variants that this processor runs, fastest first; NULL past the last, which is portable. */
const struct bgx_kernels *bgx_kernels(int32_t index);

extern const struct bgx_kernels bgx_kernels_portable, bgx_kernels_avx2, bgx_kernels_avx512;

#endif
