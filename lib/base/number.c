#include "base/number.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* No tie between two doubles has more significant digits than this. */
enum {
    MOST_DIGITS = 800,
    LARGEST_EXPONENT = 100000000
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Rounds digits times 10^exponent through strtod, to which digits with no decimal mark mean the
 * same in every locale. */
static double round_slowly(const char *from, const char *to, int64_t exponent)
{
    char digits[MOST_DIGITS + 32] = "0";
    size_t count = 1;
    bool inexact = false;
    for (; from < to; from++) {
        if (!is_digit(*from) || (count == 1 && *from == '0'))
            continue;
        if (count < MOST_DIGITS) {
            digits[count++] = *from;
        } else {
            exponent++;
            inexact |= *from != '0';
        }
    }
    (void)snprintf(digits + count, sizeof digits - count, "%de%lld", inexact,
                   (long long)exponent - 1);
    return strtod(digits, NULL);
}

/* Rounds mantissa times 10^exponent in 128-bit integers, which covers the 17 to 19 digits of a
 * double written in full. `digits` counts leading zeros too. False if the number does not fit. */
static bool round_in_integers(const char *first, int64_t digits, uint64_t mantissa,
                              int64_t exponent, double *size)
{
#ifdef __SIZEOF_INT128__
    __extension__ typedef unsigned __int128 wide;
    for (; digits > 19 && (*first == '0' || !is_digit(*first)); first++)
        digits -= *first == '0';
    if (digits > 19 || mantissa == 0 || exponent < -27 || exponent > 27)
        return false;
    uint64_t fives = 1, square = 5;
    for (int64_t left = llabs(exponent); left > 0; left /= 2, square *= square)
        fives *= left % 2 ? square : 1;
    if (exponent >= 0) {
        *size = ldexp((double)((wide)mantissa * fives), (int)exponent);
        return true;
    }
    /* A quotient of 62 or 63 bits, whose last bit also records a remainder so as to break ties. */
    int shift = __builtin_clzll(mantissa) - __builtin_clzll(fives) + 62;
    wide scaled = (wide)mantissa << shift;
    uint64_t quotient = (uint64_t)(scaled / fives);
    quotient |= (wide)quotient * fives != scaled;
    *size = ldexp((double)(int64_t)quotient, (int)exponent - shift);
    return true;
#else
    (void)first, (void)digits, (void)mantissa, (void)exponent, (void)size;
    return false;
#endif
}

static const char *parse_exponent(const char *at, const char *end, int64_t *exponent)
{
    bool negative = at < end && *at == '-';
    at += at < end && (*at == '-' || *at == '+');
    const char *first = at;
    int64_t size = 0;
    for (; at < end && is_digit(*at); at++)
        size = size < LARGEST_EXPONENT ? size * 10 + (*at - '0') : size;
    *exponent += negative ? -size : size;
    return at > first ? at : NULL;
}

bool bgx_parse_real(const char *text, size_t length, char decimal_mark, double *value)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    static const double signs[] = {1, -1};
    if (length == 0)
        return false;
    /* Signs in data are unpredictable, so nothing branches on them. */
    bool negative = *text == '-';
    const char *at = text + negative + (*text == '+'), *end = text + length;

    const char *first = at;
    uint64_t mantissa = 0;
    int64_t exponent = 0, digits = 0;
    for (; at < end && is_digit(*at); at++, digits++)
        mantissa = mantissa * 10 + (uint64_t)(*at - '0');
    if (at < end && *at == decimal_mark)
        for (at++; at < end && is_digit(*at); at++, digits++, exponent--)
            mantissa = mantissa * 10 + (uint64_t)(*at - '0');
    const char *last = at;
    if (at < end && (*at == 'e' || *at == 'E'))
        at = parse_exponent(at + 1, end, &exponent);
    if (digits == 0 || at != end)
        return false;

    /* One operation on two exact doubles rounds correctly (Clinger 1990). */
    double size;
    if (digits <= 19 && mantissa <= UINT64_C(1) << 53 && exponent >= -22 && exponent <= 22)
        size = exponent < 0 ? (double)mantissa / powers[-exponent]
                            : (double)mantissa * powers[exponent];
    else if (!round_in_integers(first, digits, mantissa, exponent, &size))
        size = round_slowly(first, last, exponent);
    *value = signs[negative] * size;
    return true;
}

static struct bgx_real_text format_digits(double value, int digits)
{
    struct bgx_real_text result = {""};
    char local[sizeof result.text];
    (void)snprintf(local, sizeof local, "%.*g", digits, value);
    /* The locale's decimal mark, of however many bytes, is whatever else is there. */
    size_t count = 0;
    for (const char *at = local; *at; at++) {
        if (strchr("0123456789+-einfa", *at))
            result.text[count++] = *at;
        else if (count > 0 && result.text[count - 1] != '.')
            result.text[count++] = '.';
    }
    return result;
}

struct bgx_real_text bgx_format_real(double value, int digits)
{
    if (digits > 0)
        return format_digits(value, digits);
    for (digits = 15; digits < 17; digits++) {
        struct bgx_real_text result = format_digits(value, digits);
        double read;
        if (bgx_parse_real(result.text, strlen(result.text), '.', &read) && read == value)
            return result;
    }
    return format_digits(value, digits);
}
