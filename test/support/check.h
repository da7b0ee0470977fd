/* CMocka, and the assertions that all tests share. */
#ifndef TEST_SUPPORT_CHECK_H
#define TEST_SUPPORT_CHECK_H

#include "bgemix.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define TEST(name) static void name(void **state __attribute__((unused)))

#define OK(call) check_status((call), BGEMIX_OK, "", __FILE__, __LINE__)

/* The call gives `status`, and a message with `words` in it. */
#define FAILS(call, status, words) check_status((call), status, words, __FILE__, __LINE__)

#define NEAR(value, expected, tolerance) check_near(value, expected, tolerance, __FILE__, __LINE__)

/* Within `tolerance` times the larger of 1 and the expected value's size. */
#define CLOSE(value, expected, tolerance)                                                          \
    check_close(value, expected, tolerance, __FILE__, __LINE__)

void check_status(bgemix_status status, bgemix_status expected, const char *words, const char *file,
                  int line);
void check_near(double value, double expected, double tolerance, const char *file, int line);
void check_close(double value, double expected, double tolerance, const char *file, int line);

/* Sanitizers need every path but not every draw, so they set BGEMIX_BRIEF_TESTS. The longest runs
 * then take a fraction of their `draws`. */
int32_t run_length(int32_t draws);

/* NEAR for an estimate whose tolerance needs a run's full length. After a brief run it says that it
 * was skipped, and asks only for a finite value. */
#define NEAR_AT_FULL_LENGTH(value, expected, tolerance)                                            \
    check_estimate(value, expected, tolerance, __FILE__, __LINE__)

void check_estimate(double value, double expected, double tolerance, const char *file, int line);

/* New options from text such as "model=full seed=3". */
bgemix_options *options_from(const char *settings);

/* The path of a file under ../shared, valid until the next call. Skips the test, saying so, if
 * the file is not there. */
const char *shared_file(const char *name);

#endif
