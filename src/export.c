#include "cli/message.h"
#include "cli/settings.h"
#include "cli/text.h"
#include "commands.h"
#include "io/input.h"
#include "io/jkl.h"
#include "io/single_output.h"
#include "results/graphs.h"

#include <string.h>

enum {
    DEFAULT_PARENT_CAP = 3,
    MOST_NAMES_IN_A_WARNING = 10
};

static const struct flag output_flags[] = {
    {"format", FLAG_CHOICE, "jkl|model-string|edge-list|adjacency|dot",
     .help = "Local scores of DATA, or one of the four forms of a graph of FIT."},
    {"out", FLAG_TEXT, "FILE", .help = "Write there, and not to standard output."},
    {0}};

static const struct flag graph_flags[] = {
    {"draw", FLAG_INTEGER, "N", NULL, "This kept DAG, counting from 1, and not the best one.", 1,
     1e9},
    {"threshold", FLAG_REAL, "P", NULL,
     "The network of edges more probable than this, in which some may be undirected.", 0, 1},
    {0}};

static void export_scores(const struct arguments *arguments)
{
    refuse_flags(arguments, "draw threshold", "does not go with --format jkl");
    if (is_folder(arguments->operands[0]))
        fail_usage("--format jkl scores a table of data, and %s is a folder",
                   arguments->operands[0]);
    bgemix_dataset *data = read_classified_data(arguments);
    int32_t n = bgemix_dataset_variables(data);
    int32_t cap = (int32_t)setting_integer(arguments->options, "max_parents", DEFAULT_PARENT_CAP);
    if (setting_is(arguments->options, "max_parents", "auto") && cap < n - 1)
        notice("scoring sets of up to %d parents; --max-parents changes that", cap);
    bgemix_graph_prior *prior = read_graph_prior(arguments, data);
    bgemix_scorer *scorer;
    check(bgemix_scorer_new(data, arguments->options, &scorer));
    FILE *out = single_output_open(flag_text(arguments, "out"));
    put_jkl(out, scorer, prior, n, cap);
    single_output_close(out);
    bgemix_scorer_free(scorer);
    bgemix_graph_prior_free(prior);
    bgemix_dataset_free(data);
}

/* bnlearn has no escapes: it would split a name at the punctuation, and keep a doubled backslash.
 */
static void warn_of_escapes(const char *const *names, int32_t n)
{
    struct text text;
    FILE *list = text_begin(&text);
    int count = 0;
    for (int32_t i = 0; i < n; i++)
        if (strpbrk(names[i], "[]|:\\") && ++count <= MOST_NAMES_IN_A_WARNING)
            fprintf(list, "%s'%s'", count > 1 ? ", " : "", names[i]);
    if (count > MOST_NAMES_IN_A_WARNING)
        fprintf(list, " and %d more", count - MOST_NAMES_IN_A_WARNING);
    char *listed = text_end(&text);
    if (count > 0)
        warning("the model string has a backslash before each of []|:\\ in the name%s %s, which "
                "bgemix reads but bnlearn does not; for bnlearn, use --format adjacency",
                plural(count), listed);
    free(listed);
}

static void export_dag(FILE *out, const bgemix_posterior *posterior, int64_t draw, int32_t form)
{
    bgemix_dataset *data;
    bgemix_dag *dag;
    check(bgemix_posterior_dataset(posterior, &data));
    check(bgemix_dag_new(node_count(data), &dag));
    check(bgemix_posterior_state(posterior, draw, dag, NULL, bgemix_dataset_rows(data), NULL));
    const char **names = node_names(data);
    put_dag(out, dag, form, names);
    if (form == BGEMIX_FORMAT_MODEL_STRING)
        warn_of_escapes(names, bgemix_dag_nodes(dag));
    free(names);
    bgemix_dag_free(dag);
    bgemix_dataset_free(data);
}

static void export_network(FILE *out, bgemix_posterior *posterior, double threshold, int32_t form)
{
    struct results results;
    results_gather(&results, posterior, threshold, 0.95, NULL);
    put_network(out, &results, form);
    results_release(&results);
}

static void export_graph(const struct arguments *arguments, int32_t form)
{
    for (int i = 0; i < arguments->given_count; i++)
        if (!is_listed(arguments->given[i].name, "format out draw threshold", ' '))
            fail_usage("--%s goes only with --format jkl", arguments->given[i].name);
    if (form == BGEMIX_FORMAT_MODEL_STRING)
        refuse_flags(arguments, "threshold", "gives a network that a model string cannot hold");
    if (flag_given(arguments, "threshold"))
        refuse_flags(arguments, "draw", "does not go with --threshold");
    bgemix_posterior *posterior = read_posterior(arguments->operands[0]);
    FILE *out = single_output_open(flag_text(arguments, "out"));
    if (flag_given(arguments, "threshold"))
        export_network(out, posterior, flag_number(arguments, "threshold"), form);
    else
        export_dag(out, posterior, chosen_draw(arguments, posterior), form);
    single_output_close(out);
    bgemix_posterior_free(posterior);
}

static int run(const struct arguments *arguments)
{
    static const char *const forms[] = {[BGEMIX_FORMAT_MODEL_STRING] = "model-string",
                                        [BGEMIX_FORMAT_EDGE_LIST] = "edge-list",
                                        [BGEMIX_FORMAT_ADJACENCY] = "adjacency",
                                        [BGEMIX_FORMAT_DOT] = "dot"};
    const char *chosen = flag_required(arguments, "format");
    protect_inputs(arguments, flag_text(arguments, "out"));
    if (strcmp(chosen, "jkl") == 0)
        export_scores(arguments);
    for (int32_t form = 0; form < LENGTH(forms); form++)
        if (strcmp(chosen, forms[form]) == 0)
            export_graph(arguments, form);
    return EXIT_SUCCESS;
}

const struct command export_command = {
    .name = "export",
    .usage = "DATA|FIT --format FORMAT [FLAGS]",
    .summary = "Write local scores or a graph for other programs",
    .description = "With --format jkl, scores every parent set of the table DATA that the prior "
                   "knowledge allows, up to 3 parents unless --max-parents is given, for programs "
                   "such as Gibby. The other formats give the best DAG that the fit FIT found.",
    .examples = "  bgemix export data.csv --format jkl --labels group --out scores.jkl\n"
                "  bgemix export results --format model-string\n"
                "  bgemix export results --format adjacency --threshold 0.8\n",
    .least_operands = 1,
    .most_operands = 1,
    .flags = {{"Output", output_flags},
              {"Which graph", graph_flags},
              {"Prior knowledge", knowledge_flags}},
    .options = "reading: model: graph:",
    .except = "allocation components max_components lambda categories category_model",
    .run = run};
