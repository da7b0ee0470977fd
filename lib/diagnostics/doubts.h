/* Which pairs of variables the chains agree on, though they may not on all. */
#ifndef BGX_DIAGNOSTICS_DOUBTS_H
#define BGX_DIAGNOSTICS_DOUBTS_H

#include "base/buffer.h"
#include "posterior/posterior.h"

/* Appends a sentence that counts them, after a space. Nothing if there is too little to compare. */
bgemix_status bgx_describe_doubts(struct bgx_buffer *out, const bgemix_posterior *posterior);

#endif
