/* What a cell says: a number, in any of the ways people write one, or that a value is missing. */
#ifndef BGX_TABLE_CELL_H
#define BGX_TABLE_CELL_H

#include "table/lexer.h"

enum bgx_number_form {
    BGX_NOT_A_NUMBER,
    BGX_PLAIN_NUMBER,
    BGX_GROUPED_NUMBER, /* with thousands marked, as in 1,234.5 or 1 234 */
    BGX_DOUBTFUL_NUMBER /* grouped, but plain under the other decimal mark, as 1,234 is */
};

/* Reads a cell whose decimal mark is '.' or ','. Spellings of infinity are numbers. */
enum bgx_number_form bgx_read_number(struct bgx_field cell, char decimal_mark, double *value);

/* Whether it is a number under either decimal mark. */
bool bgx_looks_numeric(struct bgx_field cell);

/* Whether it is a negative number as accounts write one, (12.5) or 12.5-. These are not read, as
 * brackets have other meanings, but a column of them is not text. */
bool bgx_is_ledger_negative(struct bgx_field cell);

/* Whether it is one of the usual ways to write a missing measurement. */
bool bgx_is_missing_value(struct bgx_field cell);

/* The same for a class, which may well be called "-" or "None". */
bool bgx_is_missing_label(struct bgx_field cell);

/* Whether `length` bytes are `word`, which is in lower case, whatever their own ASCII case. */
bool bgx_spells(const char *text, int64_t length, const char *word);

/* Whether the record is only dashes and the like, such as underline a header. */
bool bgx_at_rule(const struct bgx_lexer *lexer);

/* Whether the record is a comment. Rows may begin with # too, as in "#12" or "#N/A": those have
 * no space after it, and hold a number or are a spreadsheet's error. */
bool bgx_at_comment(const struct bgx_lexer *lexer);

#endif
