#include "base/utf8.h"

#include <string.h>

/* The length of the character at `at`, or 0 if it is cut, overlong, a surrogate or too large. */
static int character_length(const unsigned char *at, int64_t room)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (*at < 0x80)
        return 1;
    int length = *at >= 0xF0 ? 4 : *at >= 0xE0 ? 3 : 2;
    if (*at < 0xC0 || *at > 0xF4 || length > room)
        return 0;
    uint32_t code = *at & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3FU);
    }
    return code < least[length] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0
                                                                                        : length;
}

int64_t bgx_utf8_prefix(const char *text, int64_t size)
{
    int64_t done = 0;
    while (done < size) {
        uint64_t word = UINT64_MAX;
        if (size - done >= 8)
            memcpy(&word, text + done, 8);
        int length = word & UINT64_C(0x8080808080808080)
                         ? character_length((const unsigned char *)text + done, size - done)
                         : 8;
        if (length == 0)
            break;
        done += length;
    }
    return done;
}
