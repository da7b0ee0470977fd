/* The spread of a column, but for its wild cells. */
#ifndef BGX_DATA_BULK_H
#define BGX_DATA_BULK_H

#include "data/dataset.h"

/* Each column's variance on the model's scale, with the cells that lie far outside its central 95%
 * drawn in. Most columns have no such cell, and keep their plain variance. O(n m). */
bgemix_status bgx_bulk_variances(const bgemix_dataset *dataset, double *variances);

#endif
