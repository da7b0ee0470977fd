#include "data/names.h"

#include "base/memory.h"
#include "base/utf8.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* The slot that holds a name, or the empty one where it belongs. The hash is FNV-1a. */
static int32_t *slot_of(const struct bgx_name_set *set, const char *name, int64_t length)
{
    uint64_t hash = UINT64_C(0xCBF29CE484222325);
    for (int64_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)name[i]) * UINT64_C(0x100000001B3);
    for (hash ^= hash >> 32;; hash++) {
        int32_t *slot = &set->slots[hash & (uint64_t)(set->slot_count - 1)];
        if (*slot == 0)
            return slot;
        const char *held = set->names[*slot - 1];
        if (strncmp(held, name, (size_t)length) == 0 && held[length] == '\0')
            return slot;
    }
}

int32_t bgx_name_set_find(const struct bgx_name_set *set, const char *name, int64_t length)
{
    return set->count > 0 ? *slot_of(set, name, length) - 1 : -1;
}

static bgemix_status keep_slots_half_empty(struct bgx_name_set *set)
{
    if (2 * (int64_t)set->count < set->slot_count)
        return BGEMIX_OK;
    int64_t slot_count = MAX(16, 2 * set->slot_count);
    int32_t *slots;
    TRY(ALLOCATE(slots, slot_count));
    free(set->slots);
    set->slots = slots;
    set->slot_count = slot_count;
    for (int32_t i = 0; i < set->count; i++)
        *slot_of(set, set->names[i], (int64_t)strlen(set->names[i])) = i + 1;
    return BGEMIX_OK;
}

bgemix_status bgx_name_set_add(struct bgx_name_set *set, const char *name, int64_t length,
                               int32_t *number)
{
    TRY(bgx_reserve(&set->names, &set->capacity, set->count + 1, sizeof *set->names));
    TRY(keep_slots_half_empty(set));
    int32_t *slot = slot_of(set, name, length);
    if (*slot == 0) {
        TRY(ALLOCATE(set->names[set->count], length + 1));
        memcpy(set->names[set->count], name, (size_t)length);
        *slot = ++set->count;
    }
    *number = *slot - 1;
    return BGEMIX_OK;
}

void bgx_name_set_release(struct bgx_name_set *set)
{
    bgx_free_names(set->names, set->count);
    free(set->slots);
    *set = (struct bgx_name_set){0};
}

static bgemix_status check_name(const char *what, const char *name, int32_t index,
                                struct bgx_name_set *earlier)
{
    int64_t length = (int64_t)strlen(name);
    if (length > BGX_LONGEST_NAME)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT,
                        "the names of %s are limited to %d bytes, and '%s' is longer", what,
                        BGX_LONGEST_NAME, BGX_SHOWN(name));
    if (bgx_utf8_prefix(name, length) < length)
        return BGX_FAIL(BGEMIX_ERROR_DATA, "the names of %s must be UTF-8, and '%s' is not", what,
                        BGX_SHOWN(name));
    int32_t first;
    TRY(bgx_name_set_add(earlier, name, length, &first));
    if (first != index)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "%s %d and %d, counting from 1, have the duplicate name '%s'", what,
                        first + 1, index + 1, BGX_SHOWN(name));
    return BGEMIX_OK;
}

bgemix_status bgx_check_names(const char *what, char *const *names, int32_t count)
{
    struct bgx_name_set earlier = {0};
    bgemix_status status = BGEMIX_OK;
    for (int32_t i = 0; i < count && status == BGEMIX_OK; i++)
        status = check_name(what, names[i], i, &earlier);
    bgx_name_set_release(&earlier);
    return status;
}

bgemix_status bgx_copy_text(const char *text, char **copy)
{
    *copy = bgx_duplicate(text, (int64_t)strlen(text) + 1, 1);
    return *copy ? BGEMIX_OK : BGEMIX_ERROR_MEMORY;
}

bgemix_status bgx_new_name(const char *name, const char *prefix, int32_t number, char **copy)
{
    char made[32];
    if (!name || !*name) {
        (void)snprintf(made, sizeof made, "%s%d", prefix, number);
        name = made;
    }
    return bgx_copy_text(name, copy);
}

bgemix_status bgx_copy_names(char *const *names, int32_t count, char ***copy)
{
    char **made;
    TRY(ALLOCATE(made, count));
    for (int32_t i = 0; i < count; i++) {
        if (bgx_new_name(names[i], "", i + 1, &made[i]) != BGEMIX_OK) {
            bgx_free_names(made, count);
            return BGEMIX_ERROR_MEMORY;
        }
    }
    *copy = made;
    return BGEMIX_OK;
}

void bgx_free_names(char **names, int32_t count)
{
    for (int32_t i = 0; names && i < count; i++)
        free(names[i]);
    free(names);
}

struct bgx_excerpt bgx_excerpt(const char *text, int64_t length)
{
    struct bgx_excerpt excerpt = {""};
    int64_t shown = MIN(length, (int64_t)(sizeof excerpt.text - sizeof "..."));
    while (shown > 0 && shown < length && ((unsigned char)text[shown] & 0xC0) == 0x80)
        shown--;
    for (int64_t i = 0; i < shown; i++)
        excerpt.text[i] = (char)((unsigned char)text[i] < ' ' ? ' ' : text[i]);
    for (int64_t valid; (valid = bgx_utf8_prefix(excerpt.text, shown)) < shown;)
        excerpt.text[valid] = '?';
    if (shown < length)
        memcpy(excerpt.text + shown, "...", sizeof "...");
    return excerpt;
}

struct bgx_excerpt bgx_excerpt_of_string(const char *text)
{
    return bgx_excerpt(text, (int64_t)strlen(text));
}

bool bgx_list_item(struct bgx_buffer *out, int64_t index, int64_t count)
{
    if (index == BGX_MOST_LISTED)
        bgx_buffer_print(out, " and %" PRId64 " more", count - index);
    else if (index > 0 && index < BGX_MOST_LISTED)
        bgx_buffer_print(out, "%s", index == count - 1 ? " and " : ", ");
    return index < BGX_MOST_LISTED;
}
