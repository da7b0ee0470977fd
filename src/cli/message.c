#include "cli/message.h"

#include "cli/caps.h"
#include "cli/progress.h"
#include "cli/settings.h"
#include "cli/text.h"
#include "io/output.h"

enum {
    SPARE_BYTES = 96 << 10 /* listing a folder takes 32 kB, and a message a few streams' buffers */
};

static void *spare;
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

void keep_memory_for_failure(void)
{
    spare = allocate(SPARE_BYTES, 1);
}

static void release_spare(void)
{
    free(spare);
    spare = NULL;
}

static _Noreturn void stop(int status)
{
    output_discard();
    _Exit(status);
}

void fail(const char *pattern, ...)
{
    release_spare();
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

void fail_for_bytes(double bytes)
{
    release_spare();
    progress_clear();
    fprintf(stderr, "bgemix: error: out of memory: cannot get %s more",
            bytes > 0 ? format_size(bytes).text : "any");
    print_caps(stderr);
    fputc('\n', stderr);
    stop(EXIT_FAILURE);
}

void fail_for_memory(void)
{
    fail_for_bytes(0);
}

void fail_with_status(bgemix_status status, const char *subject)
{
    release_spare();
    char *cause = respell_options(bgemix_last_error());
    if (status == BGEMIX_ERROR_OPTION)
        fail_usage("%s", cause);
    fail("%s%s%s", subject ? subject : "", subject ? ": " : "", cause);
}
