/* Works out what separates a file's cells. */
#ifndef BGX_TABLE_SEPARATOR_H
#define BGX_TABLE_SEPARATOR_H

#include "base/options.h"
#include "table/encoding.h"
#include "table/lexer.h"

/* Guesses are made from this many records, and stop early at this many bytes. */
enum {
    BGX_SAMPLE_RECORDS = 1000,
    BGX_SAMPLE_BYTES = 1 << 22
};

/* Starts a zeroed lexer on `text`, past Excel's "sep=" line and the option skip_lines. The
 * separator is the option's, or else that line's, or else the one that best fits the text.
 * `options` may be null. The caller frees the lexer's fields whatever the outcome. */
bgemix_status bgx_lexer_start(struct bgx_lexer *lexer, const struct bgx_text *text,
                              const bgemix_options *options);

/* A separator as the option names it. */
const char *bgx_separator_name(char separator);

#endif
