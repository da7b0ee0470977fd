/* From a file's bytes to its text. */
#ifndef BGX_TABLE_ENCODING_H
#define BGX_TABLE_ENCODING_H

#include "base/buffer.h"

#include <stdbool.h>

#define BGX_LARGEST_FILE (INT64_C(1) << 34)

enum {
    BGX_LONGEST_ENCODING = 63
};

/* Valid UTF-8 with no NUL and no byte-order mark. It is the caller's own bytes where they are that
 * already, and otherwise lies in `converted`, which the caller releases whatever the outcome. */
struct bgx_text {
    const char *start, *end;
    const char *encoding; /* static, or the name that was asked for */
    bool guessed;         /* a legacy code page, which nothing in a file can confirm */
    struct bgx_buffer converted;
};

/* Makes `replacement` the text, and leaves that empty; or gives its failure. */
bgemix_status bgx_replace_text(struct bgx_text *text, struct bgx_buffer *replacement);

/* `encoding` is "auto" or a name that iconv knows. */
bgemix_status bgx_decode(const void *bytes, int64_t size, const char *encoding,
                         struct bgx_text *text);

#endif
