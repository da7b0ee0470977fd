/* Tagged blocks: the parts of saved bytes that a release may add to, or do without.
 *
 * A block is a tag of four letters, its length, and that many bytes. Four zero bytes end a list of
 * them. As in PNG, a tag that starts with a capital must be understood, and any other holds what a
 * reader can rebuild. */
#ifndef BGX_BASE_BLOCKS_H
#define BGX_BASE_BLOCKS_H

#include "base/bytes.h"

enum {
    BGX_TAG_SIZE = 4,
    BGX_MOST_BLOCKS = 32
};

/* Begin a block, put its contents, and end it with what the beginning returned. One with no
 * contents is left out. */
int64_t bgx_begin_block(struct bgx_buffer *out, const char *tag);
void bgx_end_block(struct bgx_buffer *out, int64_t start);

void bgx_end_blocks(struct bgx_buffer *out);

/* A list being read, in whatever order the reader needs. */
struct bgx_blocks {
    struct bgx_input *in;
    const unsigned char *after, *end; /* where the input goes on */
    int32_t count;
    struct bgx_block {
        char tag[BGX_TAG_SIZE];
        const unsigned char *start, *end;
        bool entered;
    } list[BGX_MOST_BLOCKS];
};

bgemix_status bgx_get_blocks(struct bgx_input *in, struct bgx_blocks *blocks);

/* Confines the input to one block, if it is there. bgx_get_end() checks that all of it was read. */
bool bgx_enter_block(struct bgx_blocks *blocks, const char *tag);

/* The same for a block that must be there. */
bgemix_status bgx_require_block(struct bgx_blocks *blocks, const char *tag);

/* Puts the input after the list. Fails if a block that must be understood was never entered. */
bgemix_status bgx_leave_blocks(struct bgx_blocks *blocks);

#endif
