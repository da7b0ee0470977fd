/* Tables that relate variables to each other, in place of rows of data. */
#ifndef BGX_SCREEN_SQUARE_H
#define BGX_SCREEN_SQUARE_H

#include "screen/view.h"

/* What such a table lacks, for the end of a sentence. */
#define BGX_ROWS_ARE_NEEDED "and a fit needs the rows of measurements that it was made from"

/* "correlation", "covariance" or "distance", if the columns but for identifiers make such a matrix
 * or one of its triangles; else NULL. Correlations may have a few more rows or columns, as of
 * means. */
const char *bgx_square_kind(struct bgx_view view);

#endif
