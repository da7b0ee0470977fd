/* The words of a heading, as in "sample_id", "Sample No." or "PassengerId". A `list` is of words in
 * lower case, between spaces; a text may have them in any ASCII case. */
#ifndef BGX_SCREEN_WORDS_H
#define BGX_SCREEN_WORDS_H

#include <stdbool.h>
#include <stdint.h>

/* Whether `length` bytes are one of the words. */
bool bgx_is_one_of(const char *text, int64_t length, const char *list);

bool bgx_starts_with_word(const char *text, const char *list);
bool bgx_ends_in_word(const char *text, const char *list);
bool bgx_has_word(const char *text, const char *list);

#endif
