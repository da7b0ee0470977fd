/* Classes and levels that are one word, spelled in two ways. */
#ifndef BGX_SCREEN_SPELLINGS_H
#define BGX_SCREEN_SPELLINGS_H

#include "base/buffer.h"

/* Adds a notice if some of a column's distinct `texts` differ only in letter case or Unicode form,
 * or are one number.
 */
bgemix_status bgx_notice_spellings(const char *column, char *const *texts, int32_t count,
                                   struct bgx_buffer *notices);

#endif
