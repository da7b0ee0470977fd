#include "cli/message.h"

#include "cli/progress.h"
#include "cli/settings.h"
#include "cli/text.h"
#include "io/output.h"

static const char *command_name;
static bool silenced;

void set_command_name(const char *name)
{
    command_name = name;
}

void set_quiet(bool quiet)
{
    silenced = quiet;
}

bool is_quiet(void)
{
    return silenced;
}

PRINTF_LIKE(2, 0) static void say(const char *kind, const char *pattern, va_list values)
{
    char *text = format_list(pattern, values);
    char *shown = printable(text);
    progress_clear();
    fflush(stdout);
    fprintf(stderr, "bgemix: %s%s\n", kind, shown);
    free(shown);
    free(text);
}

void notice(const char *pattern, ...)
{
    if (silenced)
        return;
    va_list values;
    va_start(values, pattern);
    say("", pattern, values);
    va_end(values);
}

void warning(const char *pattern, ...)
{
    va_list values;
    va_start(values, pattern);
    say("warning: ", pattern, values);
    va_end(values);
}

static _Noreturn void stop(int status)
{
    output_discard();
    _Exit(status);
}

void fail(const char *pattern, ...)
{
    va_list values;
    va_start(values, pattern);
    say("error: ", pattern, values);
    va_end(values);
    stop(EXIT_FAILURE);
}

void fail_usage(const char *pattern, ...)
{
    va_list values;
    va_start(values, pattern);
    say("error: ", pattern, values);
    va_end(values);
    fprintf(stderr, "Try 'bgemix %s%s--help'.\n", command_name ? command_name : "",
            command_name ? " " : "");
    stop(EXIT_USAGE);
}

void fail_for_memory(void)
{
    fputs("bgemix: error: out of memory\n", stderr);
    stop(EXIT_FAILURE);
}

void fail_with_status(bgemix_status status, const char *subject)
{
    char *cause = respell_options(bgemix_last_error());
    if (status == BGEMIX_ERROR_OPTION)
        fail_usage("%s", cause);
    fail("%s%s%s", subject ? subject : "", subject ? ": " : "", cause);
}
