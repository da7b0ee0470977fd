/* Cells of CSV. Numbers are put without printf where a file may hold millions. */
#ifndef IO_CSV_H
#define IO_CSV_H

#include "bgemix.h"

#include <stdio.h>

/* Text as a new cell: quoted if need be, and behind an apostrophe if it could open as a formula. */
char *csv_cell(const char *text);

/* `count` such cells, and NULL, to be freed by free_strings(). */
char **csv_cells(const char *const *texts, int32_t count);
void free_strings(char **strings);

/* Ends a line of a file that lists rows, with the row's id if the data has them. Row -1 is the
 * header. */
void csv_end_row(FILE *out, const bgemix_dataset *data, int64_t row);

/* Each of these puts a cell and then `end`: a comma, a newline, or 0 for nothing. */
void csv_put_cell(FILE *out, const char *cell, char end);
void csv_put_integer(FILE *out, int64_t value, char end);

/* Rounded to at most 12 decimals, without trailing zeros. */
void csv_put_fixed(FILE *out, double value, int decimals, char end);

/* With enough digits for data in any units, or far from zero. */
void csv_put_real(FILE *out, double value, char end);

#endif
