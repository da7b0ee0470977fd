#include "screen/words.h"

#include <string.h>

static bool is_upper(char c)
{
    return c >= 'A' && c <= 'Z';
}

static bool is_lower(char c)
{
    return (c >= 'a' && c <= 'z') || (unsigned char)c >= 0x80;
}

static bool is_letter(char c)
{
    return is_lower(c) || is_upper(c);
}

bool bgx_is_one_of(const char *text, int64_t length, const char *list)
{
    while (*list) {
        int64_t size = (int64_t)strcspn(list, " "), same = 0;
        while (size == length && same < size &&
               (is_upper(text[same]) ? text[same] + 32 : text[same]) == list[same])
            same++;
        if (same == size)
            return true;
        list += size + (list[size] == ' ');
    }
    return false;
}

/* A capital after a small letter starts another. */
static const char *end_of_word(const char *at)
{
    while (is_letter(*at) && !(is_lower(*at) && is_upper(at[1])))
        at++;
    return at + is_letter(*at);
}

/* The end of the last of its words that is in the list, or NULL. */
static const char *find_last(const char *text, const char *list)
{
    const char *found = NULL;
    for (const char *end; *text; text = end > text ? end : text + 1) {
        end = end_of_word(text);
        if (bgx_is_one_of(text, end - text, list))
            found = end;
    }
    return found;
}

bool bgx_starts_with_word(const char *text, const char *list)
{
    return bgx_is_one_of(text, end_of_word(text) - text, list);
}

bool bgx_ends_in_word(const char *text, const char *list)
{
    const char *end = find_last(text, list);
    return end && end[*end == '.'] == '\0';
}

bool bgx_has_word(const char *text, const char *list)
{
    return find_last(text, list) != NULL;
}
