/* The little that the tool adds to jansson. */
#ifndef IO_JSON_H
#define IO_JSON_H

#include "bgemix.h"

#include <jansson.h>

/* Makes a failed allocation end the program, where it would silently leave a member out. */
void json_start(void);

/* Null unless the value is finite. */
json_t *json_from_real(double value);

/* The text as it is if it is UTF-8, and made printable otherwise. */
json_t *json_from_text(const char *text);

/* The dataset's notices, respelled for the command line. */
json_t *json_from_notices(const bgemix_dataset *data);

/* Adds a member to an object, which takes the value over. */
void json_put(json_t *object, const char *key, json_t *value);

/* Prints indented ASCII, which is safe on a terminal too. */
void json_print(FILE *out, const json_t *value);

/* Each category's name, and its levels with their numbers of rows. */
json_t *json_from_categories(const bgemix_dataset *data);

/* The name of each variable that was set from outside, and in how many rows. */
json_t *json_from_targets(const bgemix_dataset *data);

#endif
