/* Cells that would ruin a fit: codes for "missing", wild values, and the tail of a very skewed
 * column.
 */
#ifndef BGX_SCREEN_CELLS_H
#define BGX_SCREEN_CELLS_H

#include "screen/view.h"

/* Adds those findings to the columns that are kept, and a notice for each kind. O(m n). */
bgemix_status bgx_screen_cells(struct bgx_view view, struct bgx_buffer *notices);

#endif
