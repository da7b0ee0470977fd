/* The dataset as the rest of the library sees it. */
#ifndef BGX_DATA_DATASET_H
#define BGX_DATA_DATASET_H

#include "base/bytes.h"
#include "bgemix/dataset.h"

#include <stdatomic.h>

/* Rows are counted in 32 bits inside the library. */
enum {
    BGX_MOST_VARIABLES = 20000,
    BGX_MOST_ROWS = 1000000000
};

/* How a file was read, each as a value of the option of that name. All are "" without a file. */
struct bgx_dialect {
    char encoding[64], separator[16], decimal[8], header[8], skip_lines[24];
};

struct bgemix_dataset {
    atomic_long references;
    int32_t rows, variables, classes;
    double *values;         /* row-major, on the model's scale, NaN where missing */
    double *center, *scale; /* a value in the data's units is center + scale * value */
    char **names;
    int32_t *labels; /* NULL without */
    char **class_names;
    int64_t missing_count;
    int64_t *missing;     /* the positions of the missing cells in `values`, ascending */
    uint64_t fingerprint; /* of the values, transform, names and labels */

    bool standardized;
    double *mean, *sd;         /* of each variable's observed cells, in the data's units */
    int32_t *observed;         /* the number of those cells */
    int32_t *source_rows;      /* each row's index among the input's, ascending */
    struct bgx_buffer notices; /* sentences, each ended by a NUL */
    struct bgx_dialect dialect;
};

/* Another reference, which bgemix_dataset_free() gives up. */
bgemix_dataset *bgx_dataset_share(const bgemix_dataset *dataset);

/* Splits by a flag per row: a training set with its own transform (if `dataset` has one) and
 * labels, and the rest as new rows for it. A column constant in training keeps the whole's scale.
 */
bgemix_status bgx_dataset_split(const bgemix_dataset *dataset, const bool *held_out,
                                bgemix_dataset **training, bgemix_dataset **test);

/* Some rows of `values`, which stand for the dataset's own, as a table with no transform or labels.
 */
bgemix_status bgx_dataset_of_rows(const bgemix_dataset *dataset, const double *values,
                                  const int32_t *rows, int32_t count, bgemix_dataset **part);

void bgx_dataset_put(struct bgx_buffer *out, const bgemix_dataset *dataset);
bgemix_status bgx_dataset_get(struct bgx_input *in, bgemix_dataset **dataset);

#endif
