/* The library's options, as the tool spells and reads them. */
#ifndef CLI_SETTINGS_H
#define CLI_SETTINGS_H

#include "bgemix.h"

#include <stdbool.h>

/* A new copy of an option's name with hyphens for underscores. */
char *hyphenate(const char *name);

/* A new copy of a library message, with each `name` and `name=value` spelled as a flag. */
char *respell_options(const char *message);

/* An option's value as a new string. */
char *setting_text(const bgemix_options *options, const char *name);

bool setting_is(const bgemix_options *options, const char *name, const char *value);

/* An integer option's value, or `automatic` for "auto". */
int64_t setting_integer(const bgemix_options *options, const char *name, int64_t automatic);

#endif
