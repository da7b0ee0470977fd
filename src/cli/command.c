#include "cli/command.h"

#include "cli/cores.h"
#include "cli/message.h"
#include "cli/settings.h"
#include "cli/text.h"

#include <getopt.h>
#include <math.h>
#include <string.h>

enum {
    MOST_SPELLINGS = 256,
    FIRST_CODE = 1000 /* getopt_long's code for a spelling is this plus its index */
};

/* One way to write a flag, and what it stands for. */
struct spelling {
    char *name;
    const struct flag *flag; /* the tool's own, or else */
    const char *option;      /* the library's */
    const char *implied;     /* "true" or "false" if it takes no value */
};

struct vocabulary {
    struct spelling spellings[MOST_SPELLINGS];
    struct option table[MOST_SPELLINGS + 3];
    int count;
};

bool takes_option(const struct command *command, int32_t option)
{
    const char *name = bgemix_options_describe(option, BGEMIX_OPTION_NAME);
    const char *group = bgemix_options_describe(option, BGEMIX_OPTION_GROUP);
    /* "model" names both a group and an option in it, so a group is written "model:". */
    char *whole_group = format("%s:", group);
    bool taken =
        is_listed(name, command->options, ' ') || is_listed(whole_group, command->options, ' ');
    free(whole_group);
    return taken && !is_listed(name, command->except, ' ');
}

static void add_spelling(struct vocabulary *known, const char *name, struct spelling spelling)
{
    if (known->count == MOST_SPELLINGS)
        fail("this command has too many flags");
    bool negated = spelling.implied && strcmp(spelling.implied, "false") == 0;
    spelling.name = format("%s%s", negated ? "no-" : "", name);
    known->table[known->count] =
        (struct option){spelling.name, spelling.implied ? no_argument : required_argument, NULL,
                        FIRST_CODE + known->count};
    known->spellings[known->count++] = spelling;
}

static void add_own_flags(struct vocabulary *known, const struct flag *flags)
{
    for (const struct flag *flag = flags; flag && flag->name; flag++) {
        const char *implied =
            flag->type == FLAG_SWITCH || flag->type == FLAG_TOGGLE ? "true" : NULL;
        add_spelling(known, flag->name, (struct spelling){.flag = flag, .implied = implied});
        if (flag->type == FLAG_TOGGLE)
            add_spelling(known, flag->name, (struct spelling){.flag = flag, .implied = "false"});
    }
}

static void add_option(struct vocabulary *known, int32_t index)
{
    const char *option = bgemix_options_describe(index, BGEMIX_OPTION_NAME);
    char *name = hyphenate(option);
    if (strcmp(bgemix_options_describe(index, BGEMIX_OPTION_TYPE), "boolean") == 0) {
        add_spelling(known, name, (struct spelling){.option = option, .implied = "true"});
        add_spelling(known, name, (struct spelling){.option = option, .implied = "false"});
    } else {
        add_spelling(known, name, (struct spelling){.option = option});
    }
    free(name);
}

static struct vocabulary *vocabulary_new(const struct command *command)
{
    struct vocabulary *known = NEW(struct vocabulary, 1);
    for (int i = 0; i < LENGTH(command->flags); i++)
        add_own_flags(known, command->flags[i].flags);
    for (int32_t i = 0; bgemix_options_describe(i, BGEMIX_OPTION_NAME); i++)
        if (takes_option(command, i))
            add_option(known, i);
    known->table[known->count] = (struct option){"help", no_argument, NULL, 'h'};
    known->table[known->count + 1] = (struct option){"quiet", no_argument, NULL, 'q'};
    return known;
}

static void vocabulary_free(struct vocabulary *known)
{
    for (int i = 0; i < known->count; i++)
        free(known->spellings[i].name);
    free(known);
}

/* Suggests the flag that starts most like the word, if they share three letters. */
static _Noreturn void refuse_word(const struct vocabulary *known, const char *word)
{
    char *name = hyphenate(word + strspn(word, "-"));
    name[strcspn(name, "=")] = '\0';
    const char *nearest = NULL;
    size_t longest = 2;
    for (const struct option *option = known->table; option->name; option++) {
        size_t shared = 0;
        while (name[shared] && name[shared] == option->name[shared])
            shared++;
        if (shared > longest) {
            longest = shared;
            nearest = option->name;
        }
    }
    int length = (int)strcspn(word, "=");
    if (nearest)
        fail_usage("unknown flag '%.*s'; did you mean --%s?", length, word, nearest);
    fail_usage("unknown flag '%.*s'", length, word);
}

static void check_value(const struct flag *flag, const char *value)
{
    char *end;
    double number = strtod(value, &end);
    bool is_number = end != value && !*end;
    bool in_range = is_number && number >= flag->least && number <= flag->most;
    if (flag->type == FLAG_TEXT && !*value)
        fail_usage("--%s needs a value", flag->name);
    if (flag->type == FLAG_CHOICE && !is_listed(value, flag->value, '|'))
        fail_usage("--%s must be one of %s, not '%s'", flag->name, flag->value, value);
    if (flag->type == FLAG_PROBABILITY && !(is_number && number > 0 && number < 1))
        fail_usage("--%s must be a number above 0 and below 1, not '%s'", flag->name, value);
    if ((flag->type == FLAG_REAL && !in_range) ||
        (flag->type == FLAG_INTEGER && !(in_range && number == floor(number))))
        fail_usage("--%s must be a %snumber from %.15g to %.15g, not '%s'", flag->name,
                   flag->type == FLAG_INTEGER ? "whole " : "", flag->least, flag->most, value);
}

/* A list grows when its flag is repeated; any other value is replaced. */
static void set_option(bgemix_options *options, const char *name, const char *value)
{
    char *before = setting_text(options, name);
    bool grows = *before && is_listed(name, "columns ignore categories log missing_markers", ' ');
    char *text = grows ? format("%s,%s", before, value) : format("%s", value);
    check(bgemix_options_set_string(options, name, text));
    free(text);
    free(before);
}

static void take_flag(struct arguments *arguments, const struct spelling *spelling)
{
    const char *value = spelling->implied ? spelling->implied : optarg;
    if (spelling->flag)
        check_value(spelling->flag, value);
    else
        set_option(arguments->options, spelling->option, value);
    arguments->given[arguments->given_count++] = (struct given_flag){
        hyphenate(spelling->flag ? spelling->flag->name : spelling->option), value};
}

static bool read_words(struct arguments *arguments, const struct vocabulary *known, int count,
                       char **words)
{
    opterr = 0;
    for (;;) {
        /* The leading '-' keeps the words in order, so the next one read is the one at optind. */
        const char *word = optind < count ? words[optind] : "";
        int code = getopt_long(count, words, "-:hq", known->table, NULL);
        if (code == -1)
            return true;
        if (code == 'h')
            return false;
        if (code == 'q')
            set_quiet(true);
        else if (code == 1)
            arguments->operands[arguments->operand_count++] = optarg;
        else if (code == ':')
            fail_usage("%s needs a value", word);
        else if (code == '?' && optopt >= FIRST_CODE)
            fail_usage("--%s takes no value", known->spellings[optopt - FIRST_CODE].name);
        /* An abbreviation is refused too: a flag added later could change its meaning. */
        else if (code == '?' ||
                 strcspn(word + 2, "=") != strlen(known->spellings[code - FIRST_CODE].name))
            refuse_word(known, word);
        else
            take_flag(arguments, &known->spellings[code - FIRST_CODE]);
    }
}

static char *quote_for_shell(int count, char **words)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_=+.,/:@%";
    struct text text;
    FILE *out = text_begin(&text);
    fputs("bgemix", out);
    for (int i = 0; i < count; i++) {
        const char *quote = *words[i] && !words[i][strspn(words[i], plain)] ? "" : "'";
        fprintf(out, " %s", quote);
        for (const char *at = words[i]; *at; at++)
            fprintf(out, *at == '\'' ? "'\\'%c" : "%c", *at);
        fputs(quote, out);
    }
    return text_end(&text);
}

static void check_operands(const struct arguments *arguments)
{
    const struct command *command = arguments->command;
    if (arguments->operand_count > command->most_operands)
        fail_usage("unexpected argument '%s'", arguments->operands[command->most_operands]);
    if (arguments->operand_count < command->least_operands)
        fail_usage("too few arguments; the usage is: bgemix %s %s", command->name, command->usage);
}

bool arguments_parse(struct arguments *arguments, const struct command *command, int count,
                     char **words)
{
    *arguments = (struct arguments){.command = command,
                                    .operands = NEW(const char *, count),
                                    .given = NEW(struct given_flag, count),
                                    .command_line = quote_for_shell(count, words)};
    check(bgemix_options_new(&arguments->options));
    check(bgemix_options_set_integer(arguments->options, "threads", usable_cores()));
    struct vocabulary *known = vocabulary_new(command);
    bool wants_work = read_words(arguments, known, count, words);
    vocabulary_free(known);
    if (!wants_work)
        return false;
    while (optind < count) /* those after "--" */
        arguments->operands[arguments->operand_count++] = words[optind++];
    check_operands(arguments);
    return true;
}

void arguments_release(struct arguments *arguments)
{
    for (int i = 0; i < arguments->given_count; i++)
        free(arguments->given[i].name);
    free(arguments->given);
    free(arguments->operands);
    free(arguments->command_line);
    bgemix_options_free(arguments->options);
}

static const char *given_value(const struct arguments *arguments, const char *name)
{
    for (int i = arguments->given_count - 1; i >= 0; i--)
        if (strcmp(arguments->given[i].name, name) == 0)
            return arguments->given[i].value;
    return NULL;
}

bool flag_given(const struct arguments *arguments, const char *name)
{
    return given_value(arguments, name) != NULL;
}

const char *flag_text(const struct arguments *arguments, const char *name)
{
    const char *value = given_value(arguments, name);
    const struct command *command = arguments->command;
    for (int i = 0; !value && i < LENGTH(command->flags); i++)
        for (const struct flag *flag = command->flags[i].flags; flag && flag->name; flag++)
            if (strcmp(flag->name, name) == 0)
                value = flag->fallback;
    return value;
}

const char *flag_required(const struct arguments *arguments, const char *name)
{
    const char *value = flag_text(arguments, name);
    if (!value)
        fail_usage("--%s is required", name);
    return value;
}

double flag_number(const struct arguments *arguments, const char *name)
{
    return strtod(flag_required(arguments, name), NULL);
}

bool flag_on(const struct arguments *arguments, const char *name, bool otherwise)
{
    const char *value = given_value(arguments, name);
    return value ? strcmp(value, "true") == 0 : otherwise;
}

void refuse_flags(const struct arguments *arguments, const char *names, const char *reason)
{
    for (int i = 0; i < arguments->given_count; i++)
        if (is_listed(arguments->given[i].name, names, ' '))
            fail_usage("--%s %s", arguments->given[i].name, reason);
}
