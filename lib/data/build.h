/* The steps by which a dataset is made: begin it, fill in values in the data's units, names and
 * labels, summarize it, and complete it in one of two ways. */
#ifndef BGX_DATA_BUILD_H
#define BGX_DATA_BUILD_H

#include "data/dataset.h"

/* Within this size, no difference between two values overflows. */
#define BGX_LARGEST_VALUE 1e307

/* A dataset of zeros with null names and the identity for a transform. */
bgemix_status bgx_dataset_begin(int64_t rows, int64_t variables, bgemix_dataset **dataset);

/* A copy that is not yet sealed. Free *made whatever the outcome. */
bgemix_status bgx_dataset_begin_copy(const bgemix_dataset *dataset, bgemix_dataset **made);

/* Keeps those of `range` codes that some row has, and renumbers them in order; -1 stays. Makes
 * *kept, with room for one more name, and counts it up in *count, even if it then fails. `names`
 * may be null. */
bgemix_status bgx_name_codes(int32_t *codes, int32_t rows, const char *const *names, int32_t range,
                             char ***kept, int32_t *count);

/* Given `labels` in [-1, classes), keeps the classes that have a row. `names` may be null. */
bgemix_status bgx_dataset_name_classes(bgemix_dataset *dataset, const char *const *names,
                                       int32_t classes);

/* Sets `mean`, `sd` and `observed`. The sd of a constant is exactly 0; that of under two cells is
 * NaN, as is the mean of none. */
bgemix_status bgx_dataset_summarize(bgemix_dataset *dataset);

/* Completes a dataset to be fitted, with its own transform and with notices of what is odd. */
bgemix_status bgx_dataset_complete(bgemix_dataset *dataset, bool standardize);

/* Completes new rows for `training`, whose names and transform they take. */
bgemix_status bgx_dataset_complete_like(bgemix_dataset *dataset, const bgemix_dataset *training);

/* Takes the values to the model's scale by `center` and `scale`. */
bgemix_status bgx_dataset_transform(bgemix_dataset *dataset);

/* The last step: lists the missing cells, groups the targets and takes the fingerprint. */
bgemix_status bgx_dataset_seal(bgemix_dataset *dataset);

#endif
