#include "bgemix/core.h"

#define QUOTE(text) #text
#define DOTTED(major, minor, patch) QUOTE(major) "." QUOTE(minor) "." QUOTE(patch)

int32_t bgemix_version(void)
{
    return BGEMIX_VERSION_MAJOR * 10000 + BGEMIX_VERSION_MINOR * 100 + BGEMIX_VERSION_PATCH;
}

const char *bgemix_version_string(void)
{
    return DOTTED(BGEMIX_VERSION_MAJOR, BGEMIX_VERSION_MINOR, BGEMIX_VERSION_PATCH);
}
