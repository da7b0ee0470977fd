/* The first line of a CSV file about variables. The reader of data guesses the separator from the
 * numbers it lays bare, and these files are mostly text; but here the headings are known. */
#include "base/memory.h"
#include "graph/text.h"

#include <string.h>

int32_t bgx_node_in_cell(const struct bgx_name_set *names, const char *cell)
{
    if (!*cell)
        return -1;
    const char *name = bgx_csv_unguarded(cell);
    int32_t node = bgx_name_set_find(names, name, (int64_t)strlen(name));
    return node >= 0 ? node
                     : bgx_csv_find_name((const char *const *)names->names, names->count, cell);
}

bool bgx_is_variable(const void *names, const char *cell)
{
    return bgx_node_in_cell(names, cell) >= 0;
}

/* Gives up on a line of strangers, since each may cost a search through all names. */
static int32_t count_expected(const struct bgx_csv *csv, bgx_heading_test *is_expected,
                              const void *context)
{
    const int32_t most_strangers = 100;
    int32_t found = 0;
    for (int32_t column = 0; column < MIN(csv->filled, found + most_strangers); column++)
        found += is_expected(context, csv->cells[column]);
    return found;
}

bgemix_status bgx_open_header(struct bgx_csv *csv, const char *text, int64_t size,
                              bgx_heading_test *is_expected, const void *context)
{
    TRY(bgx_csv_open(csv, text, size));
    struct bgx_position start = csv->lexer.next;
    const char separators[] = {csv->lexer.separator, ',', ';', '\t', '|', ' '};
    int32_t best = 0, most_found = 0;
    for (int32_t i = 0; i < LENGTH(separators); i++) {
        csv->lexer.separator = separators[i];
        bgemix_status status = bgx_csv_next(csv);
        if (status == BGEMIX_ERROR_MEMORY)
            return status;
        csv->lexer.next = start;
        int32_t found = count_expected(csv, is_expected, context);
        if (found > most_found) {
            best = i;
            most_found = found;
        }
    }
    csv->lexer.separator = separators[best];
    return bgx_csv_next(csv);
}

void bgx_write_names(struct bgx_buffer *out, char *const *names, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        bgx_csv_put_text(out, names[i]);
        bgx_buffer_append(out, i < count - 1 ? "," : "\n", 1);
    }
}

bgemix_status bgx_check_csv_names(const struct bgx_name_set *names)
{
    struct bgx_buffer line = {0};
    bgx_write_names(&line, names->names, names->count);
    struct bgx_csv csv = {0};
    bgemix_status status = line.status;
    if (status == BGEMIX_OK)
        status = bgx_open_header(&csv, line.bytes, line.size, bgx_is_variable, names);
    for (int32_t node = 0; status == BGEMIX_OK && node < names->count; node++)
        if (node >= csv.filled || bgx_node_in_cell(names, csv.cells[node]) != node)
            status = BGX_FAIL(BGEMIX_ERROR_ARGUMENT,
                              "the name '%s' would not read back from CSV, where the blanks "
                              "around a name do not count",
                              BGX_SHOWN(names->names[node]));
    bgx_csv_close(&csv);
    bgx_buffer_release(&line);
    return status;
}
