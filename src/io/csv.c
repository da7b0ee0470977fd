#include "io/csv.h"

#include "cli/memory.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

char *csv_cell(const char *text)
{
    /* The library's readers know this guard, and guess the separator: so each is quoted. */
    bool guarded = *text && strchr("=+-@\t\r", *text);
    const char *quote = *text == '#' || strpbrk(text, "\",;| \t\r\n") ? "\"" : "";
    struct text cell;
    FILE *out = text_begin(&cell);
    fprintf(out, "%s%s", quote, guarded ? "'" : "");
    for (const char *at = text; *at; at++)
        fprintf(out, *at == '"' ? "\"%c" : "%c", *at);
    fputs(quote, out);
    return text_end(&cell);
}

char **csv_cells(const char *const *texts, int32_t count)
{
    char **cells = NEW(char *, count + 1);
    for (int32_t i = 0; i < count; i++)
        cells[i] = csv_cell(texts[i]);
    return cells;
}

void free_strings(char **strings)
{
    for (char **at = strings; at && *at; at++)
        free(*at);
    free(strings);
}

void csv_put_cell(FILE *out, const char *cell, char end)
{
    for (; *cell; cell++)
        putc_unlocked(*cell, out);
    if (end)
        putc_unlocked(end, out);
}

/* Puts value / 10^decimals. */
static void put_scaled(FILE *out, int64_t value, int decimals, char end)
{
    uint64_t digits = value < 0 ? -(uint64_t)value : (uint64_t)value;
    for (; decimals > 0 && digits % 10 == 0; decimals--)
        digits /= 10;
    char text[32], *at = text + sizeof text;
    *--at = '\0';
    for (int place = 0; digits > 0 || place <= decimals; place++, digits /= 10) {
        if (place == decimals && place > 0)
            *--at = '.';
        *--at = (char)('0' + digits % 10);
    }
    if (value < 0)
        *--at = '-';
    csv_put_cell(out, at, end);
}

void csv_put_integer(FILE *out, int64_t value, char end)
{
    put_scaled(out, value, 0, end);
}

void csv_put_fixed(FILE *out, double value, int decimals, char end)
{
    static const double powers[] = {1,   1e1, 1e2, 1e3,  1e4,  1e5, 1e6,
                                    1e7, 1e8, 1e9, 1e10, 1e11, 1e12};
    double scaled = value * powers[decimals];
    if (fabs(scaled) < 0x1p53)
        put_scaled(out, llround(scaled), decimals, end);
    else
        csv_put_real(out, value, end);
}

void csv_put_real(FILE *out, double value, char end)
{
    if (isfinite(value))
        fprintf(out, "%.15g", value == 0 ? 0 : value);
    csv_put_cell(out, isfinite(value) ? "" : "NA", end);
}

void csv_end_row(FILE *out, const bgemix_dataset *data, int64_t row)
{
    if (bgemix_dataset_row_id(data, 0)) {
        char *cell = csv_cell(row < 0 ? "id" : bgemix_dataset_row_id(data, row));
        fprintf(out, ",%s", cell);
        free(cell);
    }
    putc_unlocked('\n', out);
}
