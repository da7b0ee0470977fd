#include "io/labels.h"

#include "cli/message.h"
#include "io/input.h"

#include <inttypes.h>
#include <string.h>

/* A class for each data row of a file; -1 where the reader left the row out. */
struct classes {
    int32_t *of_row;
    int64_t rows;
};

static struct classes read_column(const char *path, const char *column, bgemix_options *options)
{
    check(bgemix_options_set_string(options, "labels", column));
    bgemix_dataset *table = read_table(path, NULL, options);
    int64_t m = bgemix_dataset_rows(table);
    int64_t *source = dataset_source_rows(table);
    int32_t *labels = NEW(int32_t, m);
    check(bgemix_dataset_labels(table, labels, m));
    struct classes classes = {NEW(int32_t, source[m - 1] + 1), source[m - 1] + 1};
    memset(classes.of_row, -1, (size_t)classes.rows * sizeof(int32_t));
    for (int64_t row = 0; row < m; row++)
        classes.of_row[source[row]] = labels[row];
    free(labels);
    free(source);
    bgemix_dataset_free(table);
    return classes;
}

struct line {
    const char *text;
    int64_t row;
};

static int by_text(const void *a, const void *b)
{
    return strcmp(((const struct line *)a)->text, ((const struct line *)b)->text);
}

/* Cuts the text into its non-empty lines, trimmed. */
static struct line *split_lines(char *text, int64_t *count)
{
    struct line *lines = NULL;
    int64_t capacity = 0;
    char *rest;
    *count = 0;
    for (char *at = strtok_r(text, "\r\n", &rest); at; at = strtok_r(NULL, "\r\n", &rest)) {
        at += strspn(at, " \t");
        for (size_t end = strlen(at); end > 0 && strchr(" \t", at[end - 1]); end--)
            at[end - 1] = '\0';
        if (*count == capacity)
            lines = reallocate(lines, capacity = 2 * capacity + 64, sizeof *lines);
        lines[*count] = (struct line){at, *count};
        *count += *at != '\0';
    }
    return lines;
}

/* The table reader wants a column of numbers, which a bare list need not have. The list has a
 * header if it has a line to spare. */
static struct classes read_list(const char *path, int64_t rows)
{
    int64_t size, count;
    char *text = read_file(path, &size);
    struct line *lines = split_lines(strncmp(text, "\xef\xbb\xbf", 3) ? text : text + 3, &count);
    if (count > 0 && strpbrk(lines[0].text, ",;\t"))
        fail_usage("%s has several columns; name one with --label-column", input_name(path));
    if (!lines || (count != rows && count != rows + 1))
        fail("%s has %" PRId64 " lines, but the fit needs a label for each of %" PRId64 " rows",
             input_name(path), count, rows);
    int64_t header = count - rows;
    struct classes classes = {NEW(int32_t, rows), rows};
    qsort(lines + header, (size_t)rows, sizeof *lines, by_text);
    int32_t label = 0;
    for (int64_t i = header; i < count; i++) {
        label += i > header && by_text(&lines[i], &lines[i - 1]) != 0;
        classes.of_row[lines[i].row - header] = label;
    }
    free(lines);
    free(text);
    return classes;
}

int32_t *read_labels(const char *path, const char *column, bgemix_options *options,
                     const bgemix_dataset *fitted)
{
    int64_t m = bgemix_dataset_rows(fitted);
    int64_t *source = dataset_source_rows(fitted);
    struct classes classes =
        column ? read_column(path, column, options) : read_list(path, source[m - 1] + 1);
    int32_t *labels = NEW(int32_t, m);
    for (int64_t row = 0; row < m; row++) {
        if (source[row] >= classes.rows || classes.of_row[source[row]] < 0)
            fail("%s has no label for row %" PRId64, input_name(path), source[row] + 1);
        labels[row] = classes.of_row[source[row]];
    }
    free(classes.of_row);
    free(source);
    return labels;
}
