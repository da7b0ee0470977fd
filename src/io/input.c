#include "io/input.h"

#include "cli/message.h"
#include "cli/settings.h"
#include "cli/text.h"
#include "results/files.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MANY_VARIABLES = 30
};

const struct flag knowledge_flags[] = {
    {"forbid", FLAG_TEXT, "FILE", .help = "Edges that no graph has: CSV with the header from,to."},
    {"require", FLAG_TEXT, "FILE", .help = "Edges that every graph has, likewise."},
    {"tiers", FLAG_TEXT, "FILE",
     .help = "CSV with the header variable,tier. No edge runs from a higher tier to a lower."},
    {"edge-odds", FLAG_TEXT, "FILE",
     .help = "Prior odds on single edges: CSV with the header from,to,odds."},
    {"dag", FLAG_TEXT, "GRAPH",
     .help = "Fix the graph: a model string such as '[A][B|A]', or a file with one, an edge list "
             "or an adjacency matrix."},
    {0}};

/* The library's own message about a file may name it already. */
static void check_file(const char *path, bgemix_status status)
{
    check_about(strstr(bgemix_last_error(), path) && status == BGEMIX_ERROR_IO ? NULL : path,
                status);
}

bgemix_dataset *read_table(const char *path, const bgemix_dataset *training,
                           const bgemix_options *options)
{
    bgemix_dataset *data;
    int64_t size;
    char *bytes = read_file(path, &size);
    check_about(input_name(path),
                training ? bgemix_dataset_parse_like(training, bytes, size, options, &data)
                         : bgemix_dataset_parse(bytes, size, options, &data));
    free(bytes);
    return data;
}

void show_notices(const bgemix_dataset *data)
{
    const char *sentence;
    for (int32_t i = 0; (sentence = bgemix_dataset_notice(data, i)); i++) {
        char *respelled = respell_options(sentence);
        notice("%s", respelled);
        free(respelled);
    }
}

bgemix_dataset *read_data(const struct arguments *arguments)
{
    if (setting_is(arguments->options, "categories", ""))
        refuse_flags(arguments, "category-model", "needs --categories");
    if (setting_is(arguments->options, "labels", ""))
        refuse_flags(arguments, "missing-labels", "needs --labels");
    bgemix_dataset *data = read_table(arguments->operands[0], NULL, arguments->options);
    show_notices(data);
    return data;
}

bgemix_dataset *read_classified_data(const struct arguments *arguments)
{
    bgemix_dataset *data = read_data(arguments);
    if (unlabelled_rows(data) > 0)
        fail_usage("a score needs every row's class, and only 'bgemix fit' infers one: leave the "
                   "rows with no label out, by --missing drop in place of --missing-labels");
    return data;
}

/* A model string opens with a bracket, and an edge list has the words from and to on one of its
 * first lines. Only ASCII is looked at, so the encoding, separator and quotes do not matter. */
static int32_t graph_format(const char *bytes, int64_t size)
{
    char word[8] = "";
    size_t length = 0, letters = 0;
    bool from = false, to = false;
    for (int64_t i = 0; i <= MIN(size, 4096) && !(from && to); i++) {
        char c = i < size ? bytes[i] : '\n', lower = (char)(c | 0x20);
        if (c == '[' && letters == 0)
            return BGEMIX_FORMAT_MODEL_STRING;
        if ((lower >= 'a' && lower <= 'z') || (c >= '0' && c <= '9') || c == '_') {
            word[MIN(length, sizeof word - 1)] = lower;
            length++, letters++;
        } else if (c != '\0') {
            from |= length == 4 && memcmp(word, "from", 4) == 0;
            to |= length == 2 && memcmp(word, "to", 2) == 0;
            length = 0;
            if ((c == '\n' || c == '\r') && !(from && to))
                from = to = false;
        }
    }
    return from && to ? BGEMIX_FORMAT_EDGE_LIST : BGEMIX_FORMAT_ADJACENCY;
}

static char *read_beside(const char *path, const bgemix_options *options, int64_t *size)
{
    char *encoding = setting_text(options, "encoding"),
         *bytes = read_side_file(path, encoding, size);
    free(encoding);
    return bytes;
}

bgemix_dag *read_dag(const char *source, const bgemix_dataset *data, const bgemix_options *options)
{
    bool is_literal = source[strspn(source, " ")] == '[' && access(source, F_OK) != 0;
    int64_t size = (int64_t)strlen(source);
    char *bytes = is_literal ? format("%s", source) : read_beside(source, options, &size);
    const char **names = node_names(data);
    bgemix_dag *dag;
    check(bgemix_dag_new(bgemix_dataset_variables(data), &dag));
    bgemix_status status = bgemix_dag_parse(dag, graph_format(bytes, size), names, bytes, size);
    if (status == BGEMIX_ERROR_DATA && bgemix_dataset_categories(data) > 0) {
        bgemix_dag_free(dag);
        check(bgemix_dag_new(node_count(data), &dag));
        status = bgemix_dag_parse(dag, graph_format(bytes, size), names, bytes, size);
    }
    char *subject = format("%s%s", is_literal ? "the model string" : input_name(source),
                           graph_format(bytes, size) == BGEMIX_FORMAT_ADJACENCY
                               ? ", read as an adjacency matrix since it has no header from,to"
                               : "");
    check_about(subject, status);
    free(subject);
    free(names);
    free(bytes);
    return dag;
}

static void add_knowledge(bgemix_graph_prior *prior, const struct given_flag *flag,
                          const bgemix_options *options)
{
    static const char *const names[] = {[BGEMIX_KNOWLEDGE_FORBIDDEN] = "forbid",
                                        [BGEMIX_KNOWLEDGE_REQUIRED] = "require",
                                        [BGEMIX_KNOWLEDGE_ODDS] = "edge-odds",
                                        [BGEMIX_KNOWLEDGE_TIERS] = "tiers"};
    for (int32_t knowledge = 0; knowledge < LENGTH(names); knowledge++) {
        if (strcmp(flag->name, names[knowledge]) != 0)
            continue;
        int64_t size;
        char *bytes = read_beside(flag->value, options, &size);
        check_about(input_name(flag->value),
                    bgemix_graph_prior_parse(prior, knowledge, bytes, size));
        free(bytes);
    }
}

bgemix_graph_prior *read_graph_prior(const struct arguments *arguments, const bgemix_dataset *data)
{
    bgemix_graph_prior *prior;
    check(bgemix_graph_prior_new(data, arguments->options, &prior));
    for (int i = 0; i < arguments->given_count; i++)
        add_knowledge(prior, &arguments->given[i], arguments->options);
    if (flag_given(arguments, "dag")) {
        bgemix_dag *dag = read_dag(flag_required(arguments, "dag"), data, arguments->options);
        check_about("--dag", bgemix_graph_prior_fix(prior, dag));
        bgemix_dag_free(dag);
    }
    return prior;
}

void suggest_fair_prior(const struct arguments *arguments, const bgemix_dataset *data)
{
    int32_t n = bgemix_dataset_variables(data);
    if (n >= MANY_VARIABLES && setting_is(arguments->options, "graph_prior", "uniform") &&
        !flag_given(arguments, "dag"))
        notice("with %d variables the uniform prior favours dense graphs; consider "
               "--graph-prior fair",
               n);
}

bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool is_same_file(const char *path, const char *other)
{
    struct stat a, b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

void protect_inputs(const struct arguments *arguments, const char *path)
{
    static const char inputs[] = "forbid require tiers edge-odds dag true-dag true-labels";
    struct stat status;
    if (!path || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return;
    bool is_input = false;
    for (int i = 0; i < arguments->operand_count; i++)
        is_input |= is_same_file(arguments->operands[i], path);
    for (int i = 0; i < arguments->given_count; i++)
        is_input |= is_listed(arguments->given[i].name, inputs, ' ') &&
                    is_same_file(arguments->given[i].value, path);
    if (is_input)
        fail("%s is an input, and the results would replace it; write them elsewhere", path);
}

bgemix_posterior *read_posterior(const char *path)
{
    bgemix_posterior *posterior;
    if (is_standard_input(path)) {
        int64_t size;
        char *bytes = read_file(path, &size);
        check_about(input_name(path), bgemix_posterior_load(bytes, size, &posterior));
        free(bytes);
        return posterior;
    }
    char *file = is_folder(path) ? format("%s/" POSTERIOR_FILE, path) : format("%s", path);
    if (is_folder(path) && access(file, F_OK) != 0 && errno == ENOENT)
        fail("%s holds no " POSTERIOR_FILE "; name a folder that 'bgemix fit' wrote", path);
    check_file(file, bgemix_posterior_read(file, &posterior));
    free(file);
    return posterior;
}

int64_t chosen_draw(const struct arguments *arguments, const bgemix_posterior *posterior)
{
    if (!flag_given(arguments, "draw"))
        return BGEMIX_BEST_DRAW;
    int64_t draw = (int64_t)flag_number(arguments, "draw");
    if (draw > bgemix_posterior_draws(posterior))
        fail_usage("--draw must be at most %" PRId64 ", the number of draws that this fit kept",
                   bgemix_posterior_draws(posterior));
    return draw - 1;
}
