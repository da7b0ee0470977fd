/* The counts of proposals and acceptances that users see, by name. */
#ifndef BGX_SAMPLE_COUNTS_H
#define BGX_SAMPLE_COUNTS_H

#include "move/agenda.h"

#define BGX_COUNTS_TAG "cnts"

/* The name at `index`, or NULL past the last. Sets *count, to NULL if `moves` lack that move. */
const char *bgx_move_count_at(const struct bgx_moves *moves, int32_t index,
                              struct bgx_move_count **count);

/* Reading drops the counts of moves that are no longer made. */
void bgx_move_counts_put(struct bgx_buffer *out, const struct bgx_moves *moves);
bgemix_status bgx_move_counts_get(struct bgx_input *in, struct bgx_moves *moves);

#endif
