/* The header of a CSV file about variables. The reader of data guesses the separator from the
 * numbers it lays bare, and these files are mostly text; but here the headings are known. */
#include "base/memory.h"
#include "graph/text.h"

#include <string.h>

enum {
    MOST_TITLES = 20 /* lines above a header */
};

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

/* A place to read a header from, and how many expected cells are there. */
struct opening {
    struct bgx_position at;
    char separator;
    int32_t found;
};

/* A title may mention a heading or two, so only a line with nothing unexpected ends the search. */
static bgemix_status seek_header(struct bgx_csv *csv, bgx_heading_test *is_expected,
                                 const void *context, struct opening *best)
{
    for (int32_t line = 0; line <= MOST_TITLES; line++) {
        struct bgx_position at = csv->lexer.next;
        bgemix_status status = bgx_csv_next(csv);
        if (status == BGEMIX_ERROR_MEMORY)
            return status;
        int32_t found = count_expected(csv, is_expected, context);
        if (found > best->found && (line == 0 || found > 1))
            *best = (struct opening){at, csv->lexer.separator, found};
        if (found > 0 && found >= csv->filled - 1 && csv->filled > 1)
            break;
    }
    return BGEMIX_OK;
}

static bgemix_status try_separators(struct bgx_csv *csv, bgx_heading_test *is_expected,
                                    const void *context, struct opening *best)
{
    struct bgx_position start = csv->lexer.next;
    const char separators[] = {csv->lexer.separator, ',', ';', '\t', '|', ' '};
    *best = (struct opening){start, csv->lexer.separator, 0};
    for (int32_t i = 0; i < LENGTH(separators); i++) {
        csv->lexer.separator = separators[i];
        csv->lexer.next = start;
        TRY(seek_header(csv, is_expected, context, best));
    }
    return BGEMIX_OK;
}

bgemix_status bgx_open_header(struct bgx_csv *csv, const char *text, int64_t size,
                              bgx_heading_test *is_expected, const void *context)
{
    struct opening best;
    TRY(bgx_csv_open(csv, text, size));
    TRY(try_separators(csv, is_expected, context, &best));
    if (best.found == 0) {
        TRY(bgx_csv_unwrap(csv));
        TRY(try_separators(csv, is_expected, context, &best));
    }
    csv->lexer.separator = best.separator;
    csv->lexer.next = best.at;
    return bgx_csv_next(csv);
}

bgemix_status bgx_lacks_first_heading(struct bgx_csv *csv, bool *lacks)
{
    struct bgx_position header = csv->lexer.start;
    int32_t headings = csv->count, rows = 0;
    for (*lacks = true; *lacks; rows++) {
        TRY(bgx_csv_next(csv));
        if (csv->count == 0)
            break;
        *lacks = csv->count == headings + 1 && (rows > 0 || csv->filled == csv->count);
    }
    *lacks &= rows > 0;
    csv->lexer.next = header;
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
