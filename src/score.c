#include "cli/message.h"
#include "commands.h"
#include "io/input.h"

static const struct flag flags[] = {
    {"dag", FLAG_TEXT, "GRAPH",
     .help = "A model string such as '[A][B|A][C|A:B]', or a file with one, an edge list "
             "(from,to) or an adjacency matrix."},
    {0}};

static int run(const struct arguments *arguments)
{
    const char *graph = flag_required(arguments, "dag");
    bgemix_dataset *data = read_classified_data(arguments);
    bgemix_dag *dag = read_dag(graph, data, arguments->options);
    bgemix_scorer *scorer;
    double log_score;
    check(bgemix_scorer_new(data, arguments->options, &scorer));
    check(bgemix_scorer_dag(scorer, dag, &log_score));
    printf("%.10f\n", log_score);
    bgemix_scorer_free(scorer);
    bgemix_dag_free(dag);
    bgemix_dataset_free(data);
    return EXIT_SUCCESS;
}

const struct command score_command = {
    .name = "score",
    .usage = "DATA --dag GRAPH [FLAGS]",
    .summary = "Print the BGe score of one graph",
    .description = "Prints log p(D | z, G): the log marginal likelihood of the data given a graph, "
                   "with the rows in the classes of --labels, or else in one component.",
    .examples = "  bgemix score data.csv --dag '[A][B|A][C|A:B]'\n"
                "  bgemix score data.csv --dag edges.csv --labels group --model full\n",
    .least_operands = 1,
    .most_operands = 1,
    .flags = {{"The graph", flags}},
    .options = "reading: model:",
    .except = "allocation components max_components",
    .run = run};
