/* UTF-8, in which all names and messages are kept. */
#ifndef BGX_BASE_UTF8_H
#define BGX_BASE_UTF8_H

#include <stdint.h>

/* The length of the longest prefix of `size` bytes that is well-formed UTF-8 (RFC 3629). */
int64_t bgx_utf8_prefix(const char *text, int64_t size);

#endif
