/* A command, its flags, and what the user gave for them. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "bgemix.h"

#include <stdbool.h>

enum flag_type {
    FLAG_SWITCH, /* --name */
    FLAG_TOGGLE, /* --name and --no-name */
    FLAG_TEXT,
    FLAG_CHOICE, /* one of the words in `value`, such as "a|b" */
    FLAG_INTEGER,
    FLAG_REAL,
    FLAG_PROBABILITY /* a real between 0 and 1, both excluded */
};

/* One of the tool's own flags. Lists of them end with a null name. */
struct flag {
    const char *name;
    enum flag_type type;
    const char *value;    /* its placeholder in the help */
    const char *fallback; /* the default, or NULL */
    const char *help;
    double least, most; /* of an integer or a real */
};

struct flag_list {
    const char *title;
    const struct flag *flags;
};

struct arguments;

struct command {
    const char *name;
    const char *usage;
    const char *summary;     /* one line */
    const char *description; /* a paragraph */
    const char *examples;    /* indented lines */
    int least_operands, most_operands;
    struct flag_list flags[4];
    const char *options; /* the library's, by group or by name, between spaces */
    const char *except;  /* names left out of those groups */
    int (*run)(const struct arguments *arguments);
};

/* One flag as given. The value of a switch or a toggle is "true" or "false". */
struct given_flag {
    char *name;
    const char *value;
};

struct arguments {
    const struct command *command;
    bgemix_options *options;
    const char **operands;
    int operand_count;
    struct given_flag *given;
    int given_count;
    char *command_line; /* quoted for a shell */
};

/* Reads the words after the program's name, the first of which names `command`. Returns false if
 * they ask for help, and ends the program if they are bad. */
bool arguments_parse(struct arguments *arguments, const struct command *command, int count,
                     char **words);

void arguments_release(struct arguments *arguments);

/* Whether the command takes the library's option at this index. */
bool takes_option(const struct command *command, int32_t option);

/* Whether the user gave a flag, the tool's or the library's. */
bool flag_given(const struct arguments *arguments, const char *name);

/* The last value given, else the flag's default, else NULL. */
const char *flag_text(const struct arguments *arguments, const char *name);

/* As flag_text(), with a usage error in place of NULL. */
const char *flag_required(const struct arguments *arguments, const char *name);

double flag_number(const struct arguments *arguments, const char *name);

/* A switch or a toggle; `otherwise` if it was not given. */
bool flag_on(const struct arguments *arguments, const char *name, bool otherwise);

/* A usage error if any of `names`, between spaces, was given: "--name <reason>". */
void refuse_flags(const struct arguments *arguments, const char *names, const char *reason);

void print_command_help(const struct command *command);

#endif
