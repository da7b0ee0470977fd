/* Running the bgemix tool as a user would: from a shell, in a scratch folder that starts with
 * iris.csv and wine.csv. Strings and tables live until the tests end. */
#ifndef TEST_SUPPORT_TOOL_H
#define TEST_SUPPORT_TOOL_H

#include "support/check.h"

#include <jansson.h>
#include <stdbool.h>

/* Flags for a fit that is short, whether or not it converges. */
#define BRIEFLY " --iterations 200 --draws 40 --chains 2 --parameter-draws 20"

int enter_scratch(void **state);
int leave_scratch(void **state);

struct outcome {
    const char *out, *err;
};

/* Runs a shell command, in which `bgemix` is the tool and $top the top of the tree, and asserts its
 * exit status. */
__attribute__((format(printf, 2, 3))) struct outcome shell(int status, const char *pattern, ...);

/* The tool ends with `status`, nothing on standard output, and `words` in its message. */
void refuses(int status, const char *arguments, const char *words);

#define CONTAINS(text, words) check_contains(text, words, true, __FILE__, __LINE__)
#define LACKS(text, words) check_contains(text, words, false, __FILE__, __LINE__)

void check_contains(const char *text, const char *words, bool expected, const char *file, int line);

void put_file(const char *name, const char *text);
const char *file_text(const char *name);
bool file_exists(const char *name);

const json_t *parse_json(const char *text);

/* The member at a path such as "settings.model" or "variables.0.name", which must exist. */
const json_t *member(const json_t *root, const char *path);
double number_at(const json_t *root, const char *path);
const char *string_at(const json_t *root, const char *path);

/* Strict CSV. Row 0 is the first line, and every row must be as long. */
struct sheet {
    int rows, columns;
    char **cells;
};

struct sheet parse_csv(const char *text);
const char *sheet_text(struct sheet sheet, int row, int column);
double sheet_number(struct sheet sheet, int row, int column);

/* The row whose cells at `column` and the next are `from` and `to`, which must exist. */
int row_of_pair(struct sheet sheet, int column, const char *from, const char *to);

#endif
