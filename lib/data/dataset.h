/* The dataset as the rest of the library sees it. */
#ifndef BGX_DATA_DATASET_H
#define BGX_DATA_DATASET_H

#include "base/bits.h"
#include "base/bytes.h"
#include "bgemix/dataset.h"

#include <stdatomic.h>

/* Rows are counted in 32 bits inside the library. */
enum {
    BGX_MOST_VARIABLES = 20000,
    BGX_MOST_ROWS = 1000000000,
    BGX_MOST_CATEGORIES = 30, /* so that a set of them is a bit mask */
    BGX_MOST_CONTRASTS = 1000
};

/* How a file was read, each as a value of the option of that name. All are "" without a file. */
struct bgx_dialect {
    char encoding[64], separator[16], decimal[8], header[8], skip_lines[24];
};

/* A column such as sex or batch, which is given and never modelled. Each level but the first is a
 * contrast, and the contrasts of all categories are numbered in one run. */
struct bgx_category {
    char *name, **level_names;
    int32_t levels, first_contrast;
    int32_t *of_row;
};

/* What ties a dataset to its file, and plays no part in a fit. All is 0 for a matrix. */
struct bgx_provenance {
    int32_t rows;    /* the file's data rows, dropped ones too; 0 if that is not known */
    bool *logged;    /* NULL, or for each variable whether its values are the logs of the file's */
    char *id_column; /* NULL without ids */
    char **ids;      /* of the rows that were kept */
};

struct bgemix_dataset {
    atomic_long references;
    int32_t rows, variables, classes;
    double *values;         /* row-major, on the model's scale, NaN where missing */
    double *center, *scale; /* a value in the data's units is center + scale * value */
    char **names;
    int32_t *labels;    /* NULL without; -1 in a row whose class is to be sampled */
    int32_t unlabelled; /* such rows */
    char **class_names;

    int32_t categories, contrasts;
    struct bgx_category category[BGX_MOST_CATEGORIES];

    uint64_t *targets;   /* NULL, or for each row the set of variables that were set from outside */
    char *target_column; /* where a file had them, or NULL */
    int32_t
        *set_pattern; /* with targets, equal for variables that were set in just the same rows */
    int32_t set_patterns;

    struct bgx_provenance provenance;

    int64_t missing_count;
    int64_t *missing;     /* the positions of the missing cells in `values`, ascending */
    uint64_t fingerprint; /* of the values, transform, names, labels, categories and targets */
    bool standardized;
    bool holds_new_rows;       /* for a model of another dataset, and not to be fitted */
    double *mean, *sd;         /* of each variable's observed cells, in the data's units */
    int32_t *observed;         /* the number of those cells */
    int32_t *source_rows;      /* each row's index among the input's, ascending */
    struct bgx_buffer notices; /* sentences, each ended by a NUL */
    struct bgx_dialect dialect;
};

/* In a graph, the categories are nodes after the variables. */
static inline int32_t bgx_nodes_of(const bgemix_dataset *dataset)
{
    return dataset->variables + dataset->categories;
}

static inline const char *bgx_node_name(const bgemix_dataset *dataset, int32_t node)
{
    return node < dataset->variables ? dataset->names[node]
                                     : dataset->category[node - dataset->variables].name;
}

/* The contrast that applies to a level, or -1 for the first. */
static inline int32_t bgx_contrast_of(const struct bgx_category *category, int32_t level)
{
    return level > 0 ? category->first_contrast + level - 1 : -1;
}

static inline bool bgx_is_target(const bgemix_dataset *dataset, int64_t row, int32_t variable)
{
    return dataset->targets &&
           bgx_bit(dataset->targets + row * bgx_words(dataset->variables), variable);
}

/* The number of rows in which a variable was set. O(m). */
int32_t bgx_targeted_rows(const bgemix_dataset *dataset, int32_t variable);

/* Another reference, which bgemix_dataset_free() gives up. */
bgemix_dataset *bgx_dataset_share(const bgemix_dataset *dataset);

/* Splits by a flag per row: a training set with its own transform (if `dataset` has one) and
 * labels, and the rest as new rows for it. A column constant in training keeps the whole's scale.
 */
bgemix_status bgx_dataset_split(const bgemix_dataset *dataset, const bool *held_out,
                                bgemix_dataset **training, bgemix_dataset **test);

/* Some rows of `values`, which stand for the dataset's own, with its missing cells taken from
 * `cells`. The table has no transform, and has labels only if the dataset's are partial. */
bgemix_status bgx_dataset_of_rows(const bgemix_dataset *dataset, const double *values,
                                  const double *cells, const int32_t *rows, int32_t count,
                                  bgemix_dataset **part);

void bgx_dataset_put(struct bgx_buffer *out, const bgemix_dataset *dataset);
bgemix_status bgx_dataset_get(struct bgx_input *in, bgemix_dataset **dataset);

#endif
