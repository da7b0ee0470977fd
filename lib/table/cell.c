#include "table/cell.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_RESPELLED = 96
};

#define MINUS_SIGN "\xE2\x88\x92"
#define EN_DASH "\xE2\x80\x93"
#define EM_DASH "\xE2\x80\x94"
#define APOSTROPHE "\xE2\x80\x99"
#define NO_BREAK_SPACE "\xC2\xA0"
#define NARROW_SPACE "\xE2\x80\xAF"
#define THIN_SPACE "\xE2\x80\x89"

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

bool bgx_spells(const char *text, int64_t length, const char *word)
{
    for (int64_t i = 0; i < length; i++)
        if (!word[i] || (text[i] >= 'A' && text[i] <= 'Z' ? text[i] + 32 : text[i]) != word[i])
            return false;
    return word[length] == '\0';
}

/* Copies a cell with typographic signs and spaces made ASCII. Returns the length, or 0 if it has
 * other characters beyond ASCII. */
static int32_t respell(struct bgx_field cell, char ascii[LONGEST_RESPELLED + 1])
{
    static const char *const twins[][2] = {
        {MINUS_SIGN, "-"},     {EN_DASH, "-"},      {APOSTROPHE, "'"},
        {NO_BREAK_SPACE, " "}, {NARROW_SPACE, " "}, {THIN_SPACE, " "},
    };
    int32_t length = 0;
    for (const char *at = cell.text, *end = at + cell.length; at < end; length++) {
        ascii[length] = *at;
        size_t used = (unsigned char)*at < 0x80;
        for (int32_t i = 0; i < LENGTH(twins) && used == 0; i++) {
            size_t size = strlen(twins[i][0]);
            if ((size_t)(end - at) >= size && memcmp(at, twins[i][0], size) == 0) {
                ascii[length] = *twins[i][1];
                used = size;
            }
        }
        if (used == 0)
            return 0;
        at += used;
    }
    ascii[length] = '\0';
    return length;
}

/* Removes the marks from digits grouped strictly in threes, and tells which form that was. */
static enum bgx_number_form ungroup(char *digits, char decimal_mark)
{
    size_t leading = strspn(digits, "0123456789");
    char *at = digits + leading, mark = *at, other = decimal_mark == '.' ? ',' : '.';
    if (leading < 1 || leading > 3 || *digits == '0' ||
        (mark != other && mark != ' ' && mark != '\''))
        return BGX_PLAIN_NUMBER;
    int groups = 0;
    for (; *at == mark && strspn(at + 1, "0123456789") == 3; at += 3, groups++)
        memmove(at, at + 1, strlen(at));
    if (*at != '\0' && *at != decimal_mark)
        return BGX_NOT_A_NUMBER;
    return mark == other && groups == 1 && *at == '\0' ? BGX_DOUBTFUL_NUMBER : BGX_GROUPED_NUMBER;
}

static enum bgx_number_form read_unusual(struct bgx_field cell, char decimal_mark, double *value)
{
    char ascii[LONGEST_RESPELLED + 1];
    int32_t length = cell.length <= LONGEST_RESPELLED ? respell(cell, ascii) : 0;
    if (length == 0)
        return BGX_NOT_A_NUMBER;
    int sign = *ascii == '-' || *ascii == '+';
    if (bgx_spells(ascii + sign, length - sign, "inf") ||
        bgx_spells(ascii + sign, length - sign, "infinity")) {
        *value = *ascii == '-' ? -INFINITY : INFINITY;
        return BGX_PLAIN_NUMBER;
    }
    /* Fortran writes 1.5D+03. */
    char *exponent = strchr(ascii, 'D');
    if (exponent && (exponent[1] == '+' || exponent[1] == '-'))
        *exponent = 'e';
    enum bgx_number_form form = ungroup(ascii + sign, decimal_mark);
    return bgx_parse_real(ascii, strlen(ascii), decimal_mark, value) ? form : BGX_NOT_A_NUMBER;
}

enum bgx_number_form bgx_read_number(struct bgx_field cell, char decimal_mark, double *value)
{
    /* "12." is a number, but "12," is one followed by a separator. */
    if (cell.length == 0 || cell.text[cell.length - 1] == ',')
        return BGX_NOT_A_NUMBER;
    if (bgx_parse_real(cell.text, (size_t)cell.length, decimal_mark, value))
        return BGX_PLAIN_NUMBER;
    bool may_be_number = is_digit(cell.text[cell.length - 1]) || cell.length <= 11;
    return may_be_number ? read_unusual(cell, decimal_mark, value) : BGX_NOT_A_NUMBER;
}

bool bgx_looks_numeric(struct bgx_field cell)
{
    double value;
    return bgx_read_number(cell, '.', &value) || bgx_read_number(cell, ',', &value);
}

bool bgx_is_ledger_negative(struct bgx_field cell)
{
    if (cell.length < 2)
        return false;
    bool brackets = *cell.text == '(' && cell.text[cell.length - 1] == ')';
    struct bgx_field size = {cell.text + brackets, cell.length - 1 - brackets, 0};
    return (brackets || cell.text[cell.length - 1] == '-') && bgx_looks_numeric(size);
}

bool bgx_is_missing_value(struct bgx_field cell)
{
    static const char *const markers[] = {
        "",     "na",   "n/a",     "n.a.", "#n/a",  "<na>",  "nan", "-nan",
        "+nan", "null", "(null)",  "?",    ".",     "..",    "-",   "--",
        "\\n",  "none", "missing", "nil",  EN_DASH, EM_DASH, "*",   "#null!",
    };
    for (int32_t i = 0; i < LENGTH(markers); i++)
        if (bgx_spells(cell.text, cell.length, markers[i]))
            return true;
    return false;
}

bool bgx_is_missing_label(struct bgx_field cell)
{
    static const char *const markers[] = {"",    "NA",   "N/A",  "n/a", "#N/A", "<NA>",  "NaN",
                                          "nan", "NULL", "null", "?",   "\\N",  "#NULL!"};
    for (int32_t i = 0; i < LENGTH(markers); i++)
        if (strlen(markers[i]) == (size_t)cell.length &&
            memcmp(markers[i], cell.text, (size_t)cell.length) == 0)
            return true;
    return false;
}

bool bgx_at_rule(const struct bgx_lexer *lexer)
{
    for (int32_t j = 0; j < lexer->filled; j++)
        for (int32_t i = 0; i < lexer->fields[j].length; i++)
            if (!strchr("-=:+ ", lexer->fields[j].text[i]))
                return false;
    return true;
}

bool bgx_at_comment(const struct bgx_lexer *lexer)
{
    if (!bgx_lexer_at_hash(lexer))
        return false;
    struct bgx_field first = lexer->fields[0];
    if (first.length == 1 || first.text[1] == ' ' || first.text[1] == '\t')
        return true;
    /* A spreadsheet's errors are bad cells, and not to be passed over. */
    static const char *const errors[] = {"#n/a",  "#div/0!", "#value!", "#num!",
                                         "#ref!", "#name?",  "#null!"};
    for (int32_t i = 0; i < LENGTH(errors); i++)
        if (bgx_spells(first.text, first.length, errors[i]))
            return false;
    for (int32_t j = 1; j < lexer->count; j++)
        if (bgx_looks_numeric(lexer->fields[j]))
            return false;
    return true;
}
