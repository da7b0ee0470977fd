/* Finding columns that are linear functions of others. */
#ifndef BGX_DATA_COLLINEAR_H
#define BGX_DATA_COLLINEAR_H

#include "data/dataset.h"

/* Adds one notice if a summarized dataset has duplicated or collinear columns. */
bgemix_status bgx_notice_collinear(bgemix_dataset *dataset);

#endif
