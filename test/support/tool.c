#include "support/tool.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LONGEST_COMMAND = 8192,
    MOST_KEPT = 8192
};

static char scratch[4096];
static void *kept[MOST_KEPT];
static int kept_count;
static json_t *documents;

static void *keep(size_t size)
{
    assert_true(kept_count < MOST_KEPT);
    void *memory = kept[kept_count++] = calloc(size + 1, 1);
    if (!memory)
        abort();
    return memory;
}

static FILE *open_in_scratch(const char *name, const char *mode)
{
    char path[sizeof scratch + 256];
    snprintf(path, sizeof path, "%s/%s", scratch, name);
    return fopen(path, mode);
}

int enter_scratch(void **state __attribute__((unused)))
{
    const char *parent = getenv("TMPDIR");
    snprintf(scratch, sizeof scratch, "%s/bgemix-test-XXXXXX", parent ? parent : "/tmp");
    char *tool = realpath(BGEMIX_TOOL, NULL);
    bool ready =
        tool && mkdtemp(scratch) && !setenv("tool", tool, 1) && !setenv("scratch", scratch, 1);
    free(tool);
    documents = json_array();
    return ready ? system("cp examples/data/iris.csv examples/data/wine.csv \"$scratch\"") : -1;
}

int leave_scratch(void **state __attribute__((unused)))
{
    while (kept_count > 0)
        free(kept[--kept_count]);
    json_decref(documents);
    return system("rm -rf \"$scratch\"");
}

struct outcome shell(int status, const char *pattern, ...)
{
    char command[LONGEST_COMMAND], script[LONGEST_COMMAND + 256];
    va_list values;
    va_start(values, pattern);
    vsnprintf(command, sizeof command, pattern, values);
    va_end(values);
    snprintf(script, sizeof script,
             "top=$PWD; bgemix() { \"$tool\" \"$@\"; }; cd \"$scratch\" && { %s\n} >.out 2>.err "
             "</dev/null",
             command);
    int ending = system(script);
    struct outcome outcome = {file_text(".out"), file_text(".err")};
    if (!WIFEXITED(ending) || WEXITSTATUS(ending) != status)
        fail_msg("%s\nended with %d, not %d:\n%s", command, WEXITSTATUS(ending), status,
                 outcome.err);
    return outcome;
}

void refuses(int status, const char *arguments, const char *words)
{
    struct outcome outcome = shell(status, "bgemix %s", arguments);
    CONTAINS(outcome.err, words);
    assert_string_equal(outcome.out, "");
}

void check_contains(const char *text, const char *words, bool expected, const char *file, int line)
{
    if ((strstr(text, words) != NULL) != expected) {
        print_error("'%s' is %s in:\n%.900s\n", words, expected ? "not" : "wrongly", text);
        _fail(file, line);
    }
}

void put_file(const char *name, const char *text)
{
    FILE *file = open_in_scratch(name, "wb");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

const char *file_text(const char *name)
{
    FILE *file = open_in_scratch(name, "rb");
    if (!file) {
        fail_msg("there is no file %s", name);
        return "";
    }
    fseek(file, 0, SEEK_END);
    size_t size = (size_t)ftell(file);
    rewind(file);
    char *text = keep(size);
    assert_int_equal(fread(text, 1, size, file), size);
    fclose(file);
    return text;
}

bool file_exists(const char *name)
{
    FILE *file = open_in_scratch(name, "rb");
    return file && fclose(file) == 0;
}

const json_t *parse_json(const char *text)
{
    json_error_t error;
    json_t *root = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    if (!root)
        fail_msg("bad JSON: %s", error.text);
    json_array_append_new(documents, root);
    return root;
}

const json_t *member(const json_t *root, const char *path)
{
    for (const char *at = path; *at; at += *at == '.') {
        size_t length = strcspn(at, ".");
        root = json_is_array(root) ? json_array_get(root, strtoul(at, NULL, 10))
                                   : json_object_getn(root, at, length);
        at += length;
    }
    if (!root)
        fail_msg("there is no member %s", path);
    return root;
}

double number_at(const json_t *root, const char *path)
{
    assert_true(json_is_number(member(root, path)));
    return json_number_value(member(root, path));
}

const char *string_at(const json_t *root, const char *path)
{
    assert_true(json_is_string(member(root, path)));
    return json_string_value(member(root, path));
}

struct sheet parse_csv(const char *text)
{
    size_t size = strlen(text);
    struct sheet sheet = {0, 0, keep((size + 1) * sizeof(char *))};
    char *copy = keep(size);
    int count = 0;
    bool quoted = false;
    sheet.cells[0] = copy;
    for (const char *at = text; *at; at++) {
        if (*at == '"' && !(quoted && at[1] == '"')) {
            quoted = !quoted;
        } else if (quoted || (*at != ',' && *at != '\n')) {
            at += *at == '"';
            *copy++ = *at;
        } else {
            sheet.cells[++count] = ++copy;
            if (*at == '\n' && sheet.rows++ == 0)
                sheet.columns = count;
            assert_true(*at == ',' || count == sheet.rows * sheet.columns);
        }
    }
    assert_true(size > 0 && text[size - 1] == '\n' && !quoted);
    return sheet;
}

const char *sheet_text(struct sheet sheet, int row, int column)
{
    assert_true(row < sheet.rows && column < sheet.columns);
    return sheet.cells[row * sheet.columns + column];
}

double sheet_number(struct sheet sheet, int row, int column)
{
    const char *text = sheet_text(sheet, row, column);
    char *end;
    double value = strtod(text, &end);
    assert_true(end != text && *end == '\0');
    return value;
}

int row_of_pair(struct sheet sheet, int column, const char *from, const char *to)
{
    for (int row = 1; row < sheet.rows; row++)
        if (!strcmp(sheet_text(sheet, row, column), from) &&
            !strcmp(sheet_text(sheet, row, column + 1), to))
            return row;
    fail_msg("no row has %s and %s", from, to);
    return 0;
}
