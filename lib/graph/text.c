#include "graph/text.h"

#include "base/error.h"

#include <stdio.h>
#include <string.h>

bgemix_status bgx_name_nodes(struct bgx_name_set *names, const char *const *given, int32_t count)
{
    for (int32_t node = 0; node < count; node++) {
        char numbered[16];
        (void)snprintf(numbered, sizeof numbered, "X%d", node + 1);
        const char *name = given ? given[node] : numbered;
        if (!name || !*name)
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the name of node %d is null or empty", node);
        int32_t number;
        TRY(bgx_name_set_add(names, name, (int64_t)strlen(name), &number));
        if (number != node)
            return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "two nodes are named '%s'", BGX_SHOWN(name));
    }
    return bgx_check_names("nodes", names->names, count);
}

bgemix_status bgx_check_text(const void *bytes, int64_t *size)
{
    if (!bytes)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "'bytes' is null");
    if (*size < 0)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the size of the text is negative");
    /* Only if it is the first: UTF-16 may end in one of many. */
    if (*size > 0 && memchr(bytes, '\0', (size_t)*size) == (const char *)bytes + *size - 1)
        --*size;
    return BGEMIX_OK;
}
