/* Numbers to and from text, the same in every locale. */
#ifndef BGX_BASE_NUMBER_H
#define BGX_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* Parses all `length` bytes as [sign] digits [mark digits] [exponent], correctly rounded. A value
 * too large for a double parses as infinity; words such as "inf" and "nan" do not parse. */
bool bgx_parse_real(const char *text, size_t length, char decimal_mark, double *value);

struct bgx_real_text {
    char text[40];
};

/* `value` to so many significant digits, or with 0 to the fewest that read back exactly. */
struct bgx_real_text bgx_format_real(double value, int digits);

/* A real for a %s in a message. */
#define BGX_REAL(value) (bgx_format_real((value), 6).text)

#endif
