/* A dataset's notices: sentences in one buffer, each ended by a NUL. */
#ifndef BGX_DATA_NOTICE_H
#define BGX_DATA_NOTICE_H

#include "base/buffer.h"

/* Ends the sentence that has been printed to `notices`. */
static inline void bgx_end_notice(struct bgx_buffer *notices)
{
    (void)bgx_buffer_extend(notices, 1);
}

#define BGX_NOTICE(notices, ...) (bgx_buffer_print((notices), __VA_ARGS__), bgx_end_notice(notices))

#endif
