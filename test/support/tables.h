/* Tables written in a test, and checks on how they were read. */
#ifndef TEST_SUPPORT_TABLES_H
#define TEST_SUPPORT_TABLES_H

#include "support/check.h"

#include <stdbool.h>

/* Parses text with options such as "labels=kind". A null `dataset` discards the result. */
bgemix_status parse_table(const char *text, const char *settings, bgemix_dataset **dataset);

/* The same, for a table that must be read. */
bgemix_dataset *table_from(const char *text, const char *settings);

/* The same from a file. */
bgemix_dataset *table_from_file(const char *path, const char *settings);

/* The number of notices with these words in them. */
int count_notices(const bgemix_dataset *dataset, const char *words);

/* Names and values as "a b: 1 2; 3 NA", to 12 digits. Valid until the next call. */
const char *describe_table(const bgemix_dataset *dataset);

#endif
