/* How much memory a run will take, from its sizes alone. */
#ifndef BGX_BUDGET_NEED_H
#define BGX_BUDGET_NEED_H

#include "state/state.h"

/* What is about to be made. */
enum bgx_task {
    BGX_TASK_SCORER,
    BGX_TASK_SAMPLER, /* of a scorer that exists */
    BGX_TASK_FIT,     /* likewise, and run to its end */
    BGX_TASK_SCORER_AND_FIT,
    BGX_TASK_COMPARISON /* a scorer and a fit, of a model that the user does not choose */
};

struct bgx_shape {
    int64_t rows, variables, missing_cells;
    int64_t contrasts;  /* of the categories, where they shift the means */
    int32_t model;      /* a BGEMIX_MODEL_*; full where a chain may choose it */
    int64_t components; /* of the scorer */
    bool labelled;
    struct bgx_extensions extensions;

    /* The rest follows from the options. */
    bool latent, burns_in;
    int32_t sampler; /* a BGX_SAMPLER_*, which may be auto */
    int64_t chains, draws, least_components, most_components, most_parents;
};

/* Fills in what follows from `options`, which may be NULL for the defaults. */
struct bgx_shape bgx_shape_with_options(struct bgx_shape shape, const bgemix_options *options);

/* The shape of a run on a dataset, or from a scorer's state. */
struct bgx_shape bgx_dataset_shape(const bgemix_dataset *dataset, const bgemix_options *options);
struct bgx_shape bgx_state_shape(const struct bgx_state *state, const bgemix_options *options);

/* In bytes: the address space, and the part of it that is written to. */
struct bgx_need {
    double mapped, written;
};

/* What the task is sure to take at its peak on one thread, beyond what exists already. */
struct bgx_need bgx_least_need(const struct bgx_shape *shape, enum bgx_task task);

enum {
    BGX_AMPLE_PARENTS = 20
};

/* Enough for the task on one thread with its scorer and its results, unless the clusters turn out
 * very many, or the nodes mostly have more than BGX_AMPLE_PARENTS parents. */
double bgx_ample_need(const struct bgx_shape *shape, enum bgx_task task);

/* Enough for what each further thread of a fit may be holding at the same time. */
double bgx_ample_need_of_thread(const struct bgx_shape *shape);

/* Parts of the least need, to tell which is the cause: the chains, one chain's matrix of
 * sufficient statistics, and one chain's tables over all subsets of the variables. */
int64_t bgx_chains_of(const struct bgx_shape *shape, enum bgx_task task);
double bgx_matrix_bytes(const struct bgx_shape *shape);
double bgx_table_bytes(const struct bgx_shape *shape, enum bgx_task task);

#endif
