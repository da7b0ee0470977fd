#include "base/blocks.h"

#include <string.h>

static const char end_tag[BGX_TAG_SIZE] = {0};

int64_t bgx_begin_block(struct bgx_buffer *out, const char *tag)
{
    bgx_buffer_append(out, tag, BGX_TAG_SIZE);
    bgx_put_integer(out, 0);
    return out->size;
}

void bgx_end_block(struct bgx_buffer *out, int64_t start)
{
    int64_t length_at = start - (int64_t)sizeof(int64_t);
    if (out->size > start)
        bgx_put_integer_at(out, length_at, out->size - start);
    else if (out->status == BGEMIX_OK)
        out->size = length_at - BGX_TAG_SIZE;
}

void bgx_end_blocks(struct bgx_buffer *out)
{
    bgx_buffer_append(out, end_tag, BGX_TAG_SIZE);
}

static int32_t find(const struct bgx_blocks *blocks, const char *tag)
{
    for (int32_t i = 0; i < blocks->count; i++)
        if (memcmp(blocks->list[i].tag, tag, BGX_TAG_SIZE) == 0)
            return i;
    return -1;
}

bgemix_status bgx_get_blocks(struct bgx_input *in, struct bgx_blocks *blocks)
{
    blocks->in = in;
    blocks->count = 0;
    for (;;) {
        struct bgx_block block = {0};
        bgx_get_array(in, block.tag, BGX_TAG_SIZE, 1);
        if (memcmp(block.tag, end_tag, BGX_TAG_SIZE) == 0)
            break;
        int64_t length = bgx_get_integer(in, 0, INT64_MAX);
        bool fits = blocks->count < BGX_MOST_BLOCKS && find(blocks, block.tag) < 0;
        if (!bgx_get_has(in, length, 1) ||
            !bgx_get_check(in, fits, "its blocks are repeated or too many"))
            break;
        block.start = in->at;
        block.end = in->at += length;
        blocks->list[blocks->count++] = block;
    }
    blocks->after = in->at;
    blocks->end = in->end;
    return in->status;
}

bool bgx_enter_block(struct bgx_blocks *blocks, const char *tag)
{
    int32_t index = find(blocks, tag);
    if (index < 0)
        return false;
    blocks->list[index].entered = true;
    blocks->in->at = blocks->list[index].start;
    blocks->in->end = blocks->list[index].end;
    return true;
}

bgemix_status bgx_require_block(struct bgx_blocks *blocks, const char *tag)
{
    (void)bgx_get_check(blocks->in, bgx_enter_block(blocks, tag), "a block is absent");
    return blocks->in->status;
}

bgemix_status bgx_leave_blocks(struct bgx_blocks *blocks)
{
    struct bgx_input *in = blocks->in;
    in->at = blocks->after;
    in->end = blocks->end;
    for (const struct bgx_block *block = blocks->list; block < blocks->list + blocks->count;
         block++)
        if (in->status == BGEMIX_OK && !block->entered && block->tag[0] >= 'A' &&
            block->tag[0] <= 'Z')
            in->status = BGX_FAIL(BGEMIX_ERROR_FORMAT,
                                  "the saved %s holds a quantity that this release does not know: "
                                  "upgrade bgemix",
                                  in->name);
    return in->status;
}
