#include "base/error.h"

#include "base/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static _Thread_local char message[BGX_MESSAGE_SIZE];

/* Drops a UTF-8 sequence that truncation may have cut, so that hosts can always decode. */
static void drop_last_character(char *text)
{
    size_t end = strlen(text);
    while (end > 0 && ((unsigned char)text[end - 1] & 0xC0) == 0x80)
        end--;
    text[end > 0 ? end - 1 : 0] = '\0';
}

void bgx_set_message(const char *format, ...)
{
    /* Formatted apart, so that an argument may be the present message. */
    char text[BGX_MESSAGE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (length >= (int)sizeof text)
        drop_last_character(text);
    /* A path or an option's value may be in any encoding. */
    for (int64_t size = (int64_t)strlen(text), valid; (valid = bgx_utf8_prefix(text, size)) < size;)
        text[valid] = '?';
    memcpy(message, text, sizeof message);
}

bgemix_status bgx_keep_message(bgemix_status status, char kept[BGX_MESSAGE_SIZE])
{
    if (status != BGEMIX_OK)
        memcpy(kept, message, sizeof message);
    return status;
}

const char *bgemix_last_error(void)
{
    return message;
}
