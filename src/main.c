#include "cli/caps.h"
#include "cli/message.h"
#include "commands.h"
#include "io/json.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static const struct command *const commands[] = {
    &inspect_command, &fit_command,   &predict_command,  &compare_command,  &report_command,
    &merge_command,   &score_command, &simulate_command, &evaluate_command, &export_command};

static void print_overview(FILE *out)
{
    fputs("Usage: bgemix COMMAND [ARGUMENTS] [FLAGS]\n\n"
          "Finds the clusters in a table of measurements, and the Gaussian Bayesian\n"
          "network that they share, with the posterior probability of every edge.\n\n"
          "Commands:\n",
          out);
    for (int i = 0; i < LENGTH(commands); i++)
        fprintf(out, "  %-10s%s\n", commands[i]->name, commands[i]->summary);
    fputs("\nTo start:\n"
          "  bgemix fit data.csv --preset adaptive --out results\n"
          "and open results/report.html.\n\n"
          "'bgemix COMMAND --help' lists a command's flags, and 'bgemix --version' gives\n"
          "the version.\n",
          out);
}

static const struct command *find_command(const char *name)
{
    for (int i = 0; i < LENGTH(commands); i++)
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
    fail_usage("unknown command '%s'", name);
}

static int run_command(int count, char **words)
{
    const struct command *command = find_command(words[0]);
    set_command_name(command->name);
    struct arguments arguments;
    int status = EXIT_SUCCESS;
    if (arguments_parse(&arguments, command, count, words))
        status = command->run(&arguments);
    else
        print_command_help(command);
    arguments_release(&arguments);
    return status;
}

static int run(int count, char **words)
{
    if (count <= 0) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    bool wants_help =
        !strcmp(words[0], "--help") || !strcmp(words[0], "-h") || !strcmp(words[0], "help");
    if (wants_help && count > 1)
        print_command_help(find_command(words[1]));
    else if (wants_help)
        print_overview(stdout);
    else if (strcmp(words[0], "--version") == 0)
        printf("bgemix %s\n", bgemix_version_string());
    else
        return run_command(count, words);
    return EXIT_SUCCESS;
}

/* Were a standard stream closed, a result file would take its number and be printed into. Each
 * gap is filled by a descriptor on which its stream's use still fails. */
static void guard_standard_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 &&
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) < 0)
            fail("a standard stream is closed");
}

int main(int argc, char **argv)
{
    settle_under_caps();
    keep_memory_for_failure();
    guard_standard_streams();
    signal(SIGXFSZ, SIG_IGN); /* a file size limit is then a failed write, like a full disk */
    json_start();
    int status = run(argc - 1, argv + 1);
    if (fflush(stdout) != 0 || ferror(stdout))
        fail("cannot write to standard output: %s", strerror(errno));
    return status;
}
