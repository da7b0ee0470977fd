/* Columns that are not measurements, or may not be. */
#ifndef BGX_SCREEN_COLUMNS_H
#define BGX_SCREEN_COLUMNS_H

#include "screen/view.h"

/* Adds the findings that concern a whole column, from EMPTY to FEW_VALUES. `leads` tells that it is
 * the first of several in its table. An empty name is that of R's or pandas' row names. */
bgemix_status bgx_judge_column(struct bgx_screened *column, bool leads);

/* Notices on the columns that are kept though they may be identifiers or groups. */
void bgx_notice_doubtful_columns(struct bgx_view view, struct bgx_buffer *notices);

/* Lists the columns with a finding, after `before` and a colon, and tells whether there were any.
 */
bool bgx_list_columns(struct bgx_view view, int32_t finding, const char *before,
                      struct bgx_buffer *out);

#endif
