#include "base/memory.h"
#include "graph/text.h"

#include <stdio.h>
#include <string.h>

struct bgx_named_node {
    const char *name;
    size_t length;
    int32_t node;
};

enum {
    DEFAULT_NAME_SIZE = 12
};

static int compare_names(const void *left, const void *right)
{
    const struct bgx_named_node *a = left, *b = right;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return memcmp(a->name, b->name, a->length);
}

static const char *default_name(char *defaults, int32_t node)
{
    char *name = defaults + (int64_t)node * DEFAULT_NAME_SIZE;
    (void)snprintf(name, DEFAULT_NAME_SIZE, "X%u", (unsigned)node + 1);
    return name;
}

bgemix_status bgx_node_names_init(struct bgx_node_names *names, const char *const *given,
                                  int32_t count)
{
    *names = (struct bgx_node_names){.count = count};
    TRY(ALLOCATE(names->of, count));
    TRY(ALLOCATE(names->sorted, count));
    if (!given)
        TRY(ALLOCATE(names->defaults, (int64_t)count * DEFAULT_NAME_SIZE));
    for (int32_t node = 0; node < count; node++) {
        const char *name = given ? given[node] : default_name(names->defaults, node);
        if (!name)
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the name of node %d is null", node);
        names->of[node] = name;
        names->sorted[node] = (struct bgx_named_node){name, strlen(name), node};
    }
    qsort(names->sorted, (size_t)count, sizeof *names->sorted, compare_names);
    for (int32_t i = 1; i < count; i++)
        if (compare_names(&names->sorted[i - 1], &names->sorted[i]) == 0)
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "two nodes are named '%s'",
                            names->sorted[i].name);
    return BGEMIX_OK;
}

void bgx_node_names_release(struct bgx_node_names *names)
{
    free(names->of);
    free(names->sorted);
    free(names->defaults);
    *names = (struct bgx_node_names){0};
}

static int32_t look_up(const struct bgx_node_names *names, const char *text, size_t length)
{
    struct bgx_named_node key = {text, length, -1};
    const struct bgx_named_node *found =
        bsearch(&key, names->sorted, (size_t)names->count, sizeof key, compare_names);
    return found ? found->node : -1;
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

int32_t bgx_node_named(const struct bgx_node_names *names, const char *text, size_t length)
{
    int32_t node = look_up(names, text, length);
    if (node >= 0)
        return node;
    for (; length > 0 && is_blank(*text); length--)
        text++;
    while (length > 0 && is_blank(text[length - 1]))
        length--;
    return look_up(names, text, length);
}
