#include "cli/command.h"
#include "cli/memory.h"
#include "cli/settings.h"
#include "cli/text.h"

#include <string.h>

enum {
    HELP_COLUMN = 27
};

static void print_entry(const char *prefix, const char *name, const char *value, const char *help,
                        const char *fallback)
{
    int column = printf("  --%s%s%s%s", prefix, name, value ? " " : "", value ? value : "");
    if (column > HELP_COLUMN - 2)
        printf("\n%*s", HELP_COLUMN, "");
    else
        printf("%*s", HELP_COLUMN - column, "");
    char *text = fallback && *fallback ? format("%s [%s]", help, fallback) : format("%s", help);
    char *respelled = respell_options(text);
    put_wrapped(stdout, respelled, HELP_COLUMN);
    free(respelled);
    free(text);
}

static const char *placeholder(int32_t option)
{
    static const char *const by_name[][2] = {
        {"labels", "COLUMN"},   {"columns", "A,B"},    {"ignore", "A,B"},
        {"categories", "A,B"},  {"targets", "COLUMN"}, {"id", "COLUMN"},
        {"log", "A,B"},         {"encoding", "NAME"},  {"missing_markers", "A,B"},
        {"max_time", "SECONDS"}};
    for (int i = 0; i < LENGTH(by_name); i++)
        if (strcmp(bgemix_options_describe(option, BGEMIX_OPTION_NAME), by_name[i][0]) == 0)
            return by_name[i][1];
    const char *type = bgemix_options_describe(option, BGEMIX_OPTION_TYPE);
    if (strcmp(type, "choice") == 0)
        return bgemix_options_describe(option, BGEMIX_OPTION_CHOICES);
    return strcmp(type, "integer") == 0 ? "N" : strcmp(type, "real") == 0 ? "X" : "TEXT";
}

static void print_option(int32_t option)
{
    char *name = hyphenate(bgemix_options_describe(option, BGEMIX_OPTION_NAME));
    const char *help = bgemix_options_describe(option, BGEMIX_OPTION_HELP);
    const char *fallback = bgemix_options_describe(option, BGEMIX_OPTION_DEFAULT);
    if (strcmp(bgemix_options_describe(option, BGEMIX_OPTION_TYPE), "boolean") != 0) {
        print_entry("", name, placeholder(option), help,
                    strcmp(name, "threads") == 0 ? "every core" : fallback);
    } else if (strcmp(fallback, "true") == 0) {
        char *negated = format("Do not %c%s", help[0] | 0x20, help + 1);
        print_entry("no-", name, NULL, negated, NULL);
        free(negated);
    } else {
        print_entry("", name, NULL, help, NULL);
    }
    free(name);
}

static const char *group_title(const char *group)
{
    static const char *const titles[][2] = {{"reading", "Reading the data"},
                                            {"model", "The model"},
                                            {"graph", "The prior on graphs"},
                                            {"run", "The run"},
                                            {"prediction", "Estimates and predictions"},
                                            {"compare", "Holding rows out"}};
    for (int i = 0; i < LENGTH(titles); i++)
        if (strcmp(group, titles[i][0]) == 0)
            return titles[i][1];
    return group;
}

static void print_options(const struct command *command)
{
    const char *previous = "", *group;
    for (int32_t i = 0; (group = bgemix_options_describe(i, BGEMIX_OPTION_GROUP)); i++) {
        if (!takes_option(command, i))
            continue;
        if (strcmp(group, previous) != 0)
            printf("\n%s:\n", group_title(group));
        previous = group;
        print_option(i);
    }
}

void print_command_help(const struct command *command)
{
    printf("Usage: bgemix %s %s\n\n", command->name, command->usage);
    put_wrapped(stdout, command->description, 0);
    printf("\nExamples:\n%s", command->examples);
    for (int i = 0; i < LENGTH(command->flags) && command->flags[i].flags; i++) {
        if (command->flags[i].title)
            printf("\n%s:\n", command->flags[i].title);
        for (const struct flag *flag = command->flags[i].flags; flag->name; flag++)
            print_entry(flag->type == FLAG_TOGGLE ? "[no-]" : "", flag->name, flag->value,
                        flag->help, flag->fallback);
    }
    print_options(command);
    printf("\nGeneral:\n");
    print_entry("", "quiet, -q", NULL, "Leave out notices, progress and a fit's summary.", NULL);
    print_entry("", "help, -h", NULL, "Show this help. Defaults are in brackets.", NULL);
}
