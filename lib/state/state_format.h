/* A state as tagged blocks, laid out in docs/formats.md. */
#ifndef BGX_STATE_STATE_FORMAT_H
#define BGX_STATE_STATE_FORMAT_H

#include "state/state.h"

#define BGX_GRAPH_TAG "GRPH"
#define BGX_ALLOCATION_TAG "ALLO"
#define BGX_STATISTICS_TAG "sums"

void bgx_state_put(struct bgx_buffer *out, const struct bgx_state *state);

/* A failed read leaves the state fit only to be freed. */
bgemix_status bgx_state_get(struct bgx_input *in, struct bgx_state *state);

#endif
