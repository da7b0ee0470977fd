/* Users' text: sets of names, and excerpts of it for messages. */
#ifndef BGX_DATA_NAMES_H
#define BGX_DATA_NAMES_H

#include "base/buffer.h"

#include <stdbool.h>

enum {
    BGX_LONGEST_NAME = 4096 /* bytes */
};

/* Distinct strings, numbered in the order they were added. Starts as {0}. */
struct bgx_name_set {
    char **names;
    int32_t count;
    int64_t capacity;
    int32_t *slots; /* open addressing: a name's number plus one, or 0 */
    int64_t slot_count;
};

/* The number of the name of `length` bytes, or -1. */
int32_t bgx_name_set_find(const struct bgx_name_set *set, const char *name, int64_t length);

/* Adds a copy of the name unless it is there already, and gives its number. */
bgemix_status bgx_name_set_add(struct bgx_name_set *set, const char *name, int64_t length,
                               int32_t *number);

void bgx_name_set_release(struct bgx_name_set *set);

/* Fails unless all are UTF-8, within the length limit and distinct. `what` is a plural noun. */
bgemix_status bgx_check_names(const char *what, char *const *names, int32_t count);

bgemix_status bgx_copy_text(const char *text, char **copy);

/* A new copy of `name`; or, if that is null or empty, `prefix` followed by `number`. */
bgemix_status bgx_new_name(const char *name, const char *prefix, int32_t number, char **copy);

/* A new array of copies. */
bgemix_status bgx_copy_names(char *const *names, int32_t count, char ***copy);

void bgx_free_names(char **names, int32_t count);

struct bgx_excerpt {
    char text[72];
};

/* The start of any bytes as one line of valid UTF-8. */
struct bgx_excerpt bgx_excerpt(const char *text, int64_t length);
struct bgx_excerpt bgx_excerpt_of_string(const char *text);

/* A string for a %s in a message. */
#define BGX_SHOWN(string) (bgx_excerpt_of_string(string).text)

/* Lists in sentences show this many items, then say how many are left. */
enum {
    BGX_MOST_LISTED = 20
};

/* Writes what comes before item `index` of `count` in "a, b and c". Returns whether the item
 * itself is to be written. */
bool bgx_list_item(struct bgx_buffer *out, int64_t index, int64_t count);

#endif
