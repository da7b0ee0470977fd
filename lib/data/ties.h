/* Spreading the equal values of a column. */
#ifndef BGX_DATA_TIES_H
#define BGX_DATA_TIES_H

#include "data/dataset.h"

/* A copy of the dataset's values in which the cells of a column that are equal have noise added. It
 * depends on the values and the columns' variances alone, and not on any seed. O(n m log m). Free
 * *values afterwards. */
bgemix_status bgx_spread_ties(const bgemix_dataset *dataset, const double *variances,
                              double **values);

#endif
