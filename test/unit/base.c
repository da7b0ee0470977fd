/* Options, numbers, special functions and the byte format. */
#include "base/bytes.h"
#include "base/number.h"
#include "base/random.h"
#include "base/special.h"
#include "support/check.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check_option(const bgemix_options *options, const char *name, const char *expected)
{
    char text[64];
    int64_t size;
    OK(bgemix_options_get_string(options, name, text, sizeof text, &size));
    assert_string_equal(text, expected);
    assert_int_equal(size, strlen(expected) + 1);
}

TEST(every_option_starts_at_its_listed_default)
{
    bgemix_options *options = options_from("");
    const char *name;
    int32_t index = 0;
    for (; (name = bgemix_options_describe(index, BGEMIX_OPTION_NAME)); index++)
        check_option(options, name, bgemix_options_describe(index, BGEMIX_OPTION_DEFAULT));
    assert_true(index > 30);
    bgemix_options_free(options);
}

TEST(options_read_back_and_refuse_bad_values)
{
    bgemix_options *options = options_from("seed=9223372036854775807 iterations=1e6 model=full");
    OK(bgemix_options_set_real(options, "alpha_mu", 0.1));
    OK(bgemix_options_set_integer(options, "lambda", 3));
    OK(bgemix_options_set_boolean(options, "standardize", 0));
    FAILS(bgemix_options_set_string(options, "modle", "full"), BGEMIX_ERROR_OPTION,
          "unknown option 'modle'");
    FAILS(bgemix_options_set_string(options, "model", "ful"), BGEMIX_ERROR_OPTION,
          "tied|full|homogeneous");
    FAILS(bgemix_options_set_integer(options, "model", 1), BGEMIX_ERROR_OPTION, "one of");
    FAILS(bgemix_options_set_real(options, "alpha_mu", NAN), BGEMIX_ERROR_OPTION, "alpha_mu");
    FAILS(bgemix_options_set_real(options, "iterations", 2.5), BGEMIX_ERROR_OPTION, "whole number");
    FAILS(bgemix_options_set_integer(options, "seed", -1), BGEMIX_ERROR_OPTION, "seed");
    FAILS(bgemix_options_set_string(options, "seed", "9223372036854775808"), BGEMIX_ERROR_OPTION,
          "seed");
    FAILS(bgemix_options_set_string(options, "lambda", "auto"), BGEMIX_ERROR_OPTION, "lambda");
    FAILS(bgemix_options_set_string(NULL, "lambda", "1"), BGEMIX_ERROR_ARGUMENT, "null");
    check_option(options, "seed", "9223372036854775807");
    check_option(options, "iterations", "1000000");
    check_option(options, "model", "full");
    check_option(options, "alpha_mu", "0.1");
    check_option(options, "lambda", "3");
    check_option(options, "standardize", "false");

    char small[4];
    int64_t size;
    FAILS(bgemix_options_get_string(options, "model", small, sizeof small, &size),
          BGEMIX_ERROR_ARGUMENT, "5 are needed");
    OK(bgemix_options_set_string(options, "iterations", "auto"));
    check_option(options, "iterations", "auto");
    bgemix_options_free(options);
}

TEST(reals_parse_as_strtod_does_and_print_exactly)
{
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    double value;
    for (int i = 0; i < 50000; i++) {
        double x = bgx_random_normal(&random) *
                   pow(10, bgx_random_below(&random, i % 2 ? 30 : 600) - (i % 2 ? 15 : 300));
        char text[64];
        int length = snprintf(text, sizeof text, "%.*g", 1 + i % 25, x);
        assert_true(bgx_parse_real(text, (size_t)length, '.', &value));
        assert_true(value == strtod(text, NULL));
        assert_true(strtod(bgx_format_real(x, 0).text, NULL) == x);
    }
    const char *const not_numbers[] = {"",      "-",   ".",   "1e",   "e5",
                                       "1.2.3", "1,5", "inf", "0x10", "1 "};
    for (size_t i = 0; i < sizeof not_numbers / sizeof *not_numbers; i++)
        assert_false(bgx_parse_real(not_numbers[i], strlen(not_numbers[i]), '.', &value));
    assert_true(bgx_parse_real("-,5", 3, ',', &value) && value == -0.5);
}

TEST(log_gamma_matches_the_c_library)
{
    for (int i = -200; i < 210; i++)
        CLOSE(bgx_log_gamma(exp(i / 10.0)), lgamma(exp(i / 10.0)), 2e-14);
}

TEST(the_checksum_is_crc_64_xz)
{
    assert_true(bgx_checksum(0, "123456789", 9) == UINT64_C(0x995DC9BBDF1939FA));
    assert_true(bgx_checksum(bgx_checksum(0, "1234", 4), "56789", 5) ==
                UINT64_C(0x995DC9BBDF1939FA));
}

TEST(the_envelope_is_little_endian_and_notices_every_change)
{
    const struct bgx_format format = {"TEST", 1, "thing"};
    struct bgx_buffer out = {0};
    struct bgx_input in;
    bgx_put_begin(&out, &format);
    bgx_put_integer(&out, 0x0102);
    bgx_put_end(&out);
    assert_memory_equal(out.bytes, "BGEMIX\r\nTEST\1\0\0\0\10\0\0\0\0\0\0\0\2\1\0\0\0\0\0\0", 32);
    for (int64_t at = 0; at < out.size; at++) {
        FAILS(bgx_get_begin(&in, &format, out.bytes, at), BGEMIX_ERROR_FORMAT, "thing");
        out.bytes[at] ^= 2;
        FAILS(bgx_get_begin(&in, &format, out.bytes, out.size), BGEMIX_ERROR_FORMAT,
              at == 12 ? "newer" : "thing");
        out.bytes[at] ^= 2;
    }
    OK(bgx_get_begin(&in, &format, out.bytes, out.size));
    assert_int_equal(bgx_get_integer(&in, 0, 1000), 0x0102);
    OK(bgx_get_end(&in));
    assert_int_equal(bgx_get_integer(&in, 5, 1000), 5);
    FAILS(in.status, BGEMIX_ERROR_FORMAT, "ends too soon");
    bgx_buffer_release(&out);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_option_starts_at_its_listed_default),
        cmocka_unit_test(options_read_back_and_refuse_bad_values),
        cmocka_unit_test(reals_parse_as_strtod_does_and_print_exactly),
        cmocka_unit_test(log_gamma_matches_the_c_library),
        cmocka_unit_test(the_checksum_is_crc_64_xz),
        cmocka_unit_test(the_envelope_is_little_endian_and_notices_every_change),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
