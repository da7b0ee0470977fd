#include "table/dress.h"

#include "base/memory.h"
#include "screen/words.h"

#include <string.h>

enum {
    LONGEST_UNIT = 16 /* bytes */
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static struct bgx_field part(const char *start, const char *end)
{
    return bgx_trimmed((struct bgx_field){start, (int32_t)(end - start), 0});
}

/* Other text in front of a number makes it a name, as in S1. */
static bool is_currency(struct bgx_field unit)
{
    return bgx_is_one_of(
        unit.text, unit.length,
        "$ us$ a$ c$ r$ nz$ hk$ € £ ¥ ￥ ₹ ₩ ₽ ₺ usd eur gbp chf jpy cny cad "
        "aud kr kr. rs rs. %");
}

static bool may_be_unit(struct bgx_field unit)
{
    for (int32_t i = 0; i < unit.length; i++)
        if (strchr(",;\t|", unit.text[i]))
            return false;
    char first = *unit.text;
    bool letter = (first | 0x20) >= 'a' && (first | 0x20) <= 'z';
    return unit.length <= LONGEST_UNIT &&
           (letter || first == '%' || first == '$' || (unsigned char)first >= 0x80 ||
            (first == '/' && unit.length > 1 && !is_digit(unit.text[1])));
}

struct bgx_dressed bgx_undress(struct bgx_field cell)
{
    if (cell.length == 0)
        return (struct bgx_dressed){0};
    const char *start = cell.text, *end = start + cell.length, *first = start, *last;
    while (first < end && !is_digit(*first))
        first++;
    if (first == end)
        return (struct bgx_dressed){0};
    for (const char *at = last = first; at < end && (is_digit(*at) || strchr(".,' ", *at)); at++)
        last = is_digit(*at) ? at + 1 : last;
    first -= first > start && first[-1] == '.' && (first - 1 == start || first[-2] < 'A');
    first -= first > start && (first[-1] == '-' || first[-1] == '+');

    bool negative = first > start && *start == '-';
    struct bgx_field before = part(start + negative, first), after = part(last, end);
    bool fits = before.length > 0 ? after.length == 0 && is_currency(before)
                                  : after.length > 0 && may_be_unit(after);
    if (!fits || !bgx_looks_numeric(part(first, last)))
        return (struct bgx_dressed){0};
    return (struct bgx_dressed){part(first, last), before.length > 0 ? before : after, negative};
}

int32_t bgx_truth_in(struct bgx_field cell)
{
    return bgx_is_one_of(cell.text, cell.length, "true t yes y wahr vrai ja oui")       ? 1
           : bgx_is_one_of(cell.text, cell.length, "false f no n falsch faux nein non") ? 0
                                                                                        : -1;
}

bool bgx_is_censored(struct bgx_field cell)
{
    static const char *const signs[] = {"<=", ">=", "<", ">", "≤", "≥"};
    for (int32_t i = 0; i < LENGTH(signs); i++) {
        size_t length = strlen(signs[i]);
        if ((size_t)cell.length <= length || memcmp(cell.text, signs[i], length) != 0)
            continue;
        struct bgx_field bound = part(cell.text + length, cell.text + cell.length);
        return bgx_looks_numeric(bound) ||
               bgx_is_one_of(bound.text, bound.length, "lod loq lloq uloq dl mdl");
    }
    return bgx_is_one_of(cell.text, cell.length, "bdl blq bql nd n.d.");
}
