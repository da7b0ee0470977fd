#include "support/check.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void check_status(bgemix_status status, bgemix_status expected, const char *words, const char *file,
                  int line)
{
    if (status == expected && strstr(bgemix_last_error(), words))
        return;
    print_error("status %d, \"%s\"; expected %d, \"%s\"\n", status,
                status == BGEMIX_OK ? "" : bgemix_last_error(), expected, words);
    _fail(file, line);
}

void check_near(double value, double expected, double tolerance, const char *file, int line)
{
    if (fabs(value - expected) <= tolerance)
        return;
    print_error("%.15g is not within %.3g of %.15g\n", value, tolerance, expected);
    _fail(file, line);
}

void check_close(double value, double expected, double tolerance, const char *file, int line)
{
    check_near(value, expected, tolerance * fmax(1, fabs(expected)), file, line);
}

static int32_t brevity(void)
{
    return getenv("BGEMIX_BRIEF_TESTS") ? 16 : 1;
}

int32_t run_length(int32_t draws)
{
    return draws / brevity();
}

void check_estimate(double value, double expected, double tolerance, const char *file, int line)
{
    static bool said;
    if (brevity() > 1 && !said)
        print_message("brief runs: their accuracy is skipped, and left to 'make test'\n");
    said = true;
    check_near(value, expected, brevity() > 1 ? DBL_MAX : tolerance, file, line);
}

bgemix_options *options_from(const char *settings)
{
    bgemix_options *options = NULL;
    OK(bgemix_options_new(&options));
    char name[64], value[256];
    for (int used; sscanf(settings, " %63[^=]=%255s%n", name, value, &used) == 2; settings += used)
        OK(bgemix_options_set_string(options, name, value));
    return options;
}

const char *shared_file(const char *name)
{
    static char path[512];
    (void)snprintf(path, sizeof path, "../shared/%s", name);
    if (access(path, R_OK) != 0) {
        print_message("skipped: %s is not there\n", path);
        skip();
    }
    return path;
}
