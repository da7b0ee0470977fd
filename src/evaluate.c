#include "cli/message.h"
#include "cli/text.h"
#include "commands.h"
#include "io/csv.h"
#include "io/input.h"
#include "io/json.h"
#include "io/output.h"
#include "results/results.h"
#include "results/task.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const struct flag truth_flags[] = {
    {"true-dag", FLAG_TEXT, "GRAPH",
     .help = "The true graph: a model string, or a file with one, an edge list (from,to) or an "
             "adjacency matrix."},
    {"true-labels", FLAG_TEXT, "FILE",
     .help = "The true class of each of the input's rows: a list, or a table."},
    {"label-column", FLAG_TEXT, "COLUMN", .help = "The column of that table, by name or number."},
    {0}};

static const struct flag output_flags[] = {
    THRESHOLD_FLAG,
    {"curve", FLAG_TEXT, "FILE", .help = "Write the precision-recall curve there, as CSV."},
    {"json", FLAG_SWITCH, .help = "Print JSON, with the curve, and null for what is undefined."},
    {0}};

static const struct {
    const char *key, *title;
} measures[] = {[BGEMIX_ACCURACY_AUC] = {"auc", "Area under precision-recall (AUC)"},
                [BGEMIX_ACCURACY_SHD] = {"shd", "Structural Hamming distance (SHD)"},
                [BGEMIX_ACCURACY_RELATIVE_SHD] = {"rshd", "SHD per true edge (rSHD)"},
                {"ari", "Adjusted Rand index (ARI)"}};

/* A fit's edge probabilities beside the truth. */
struct graphs {
    int32_t n;
    double *probabilities;
    bgemix_dag *truth;
    bgemix_graph_prior *prior;
};

/* Pairs [recall, precision], or null for an empty truth. */
static json_t *curve_of(const struct graphs *graphs)
{
    int64_t n = graphs->n, size;
    if (!is_defined(bgemix_accuracy_curve(graphs->probabilities, n, n, n, 1, graphs->truth,
                                          graphs->prior, NULL, 0, &size)))
        return json_null();
    double *points = NEW(double, size);
    check(bgemix_accuracy_curve(graphs->probabilities, n, n, n, 1, graphs->truth, graphs->prior,
                                points, size, &size));
    json_t *curve = json_array();
    for (int64_t i = 0; i < size; i += 2)
        json_array_append_new(curve, json_pack("[ff]", points[i], points[i + 1]));
    free(points);
    return curve;
}

static void write_curve(const char *path, const json_t *curve)
{
    FILE *out = single_output_open(path);
    fputs("recall,precision\n", out);
    for (size_t i = 0; i < json_array_size(curve); i++)
        for (size_t j = 0; j < 2; j++)
            csv_put_fixed(out, json_real_value(json_array_get(json_array_get(curve, i), j)), 10,
                          j == 0 ? ',' : '\n');
    single_output_close(out);
}

static int64_t edges_into_categories(const bgemix_dag *dag, const bgemix_dataset *data)
{
    int64_t count = 0, parents;
    for (int32_t node = bgemix_dataset_variables(data); node < bgemix_dag_nodes(dag); node++) {
        check(bgemix_dag_parents(dag, node, NULL, 0, &parents));
        count += parents;
    }
    return count;
}

static void evaluate_graph(json_t *report, const struct arguments *arguments,
                           const bgemix_posterior *posterior, const bgemix_dataset *data)
{
    bgemix_dag *truth = read_dag(flag_required(arguments, "true-dag"), data, arguments->options);
    int32_t n = bgemix_dag_nodes(truth);
    int64_t ignored = edges_into_categories(truth, data);
    if (ignored > 0)
        notice("categories have no parents, so %" PRId64 " true edge%s into them %s left out",
               ignored, plural(ignored), ignored == 1 ? "is" : "are");
    if (n < node_count(data))
        notice(
            "the true graph names no category, so only the edges between variables are compared");
    double threshold = flag_number(arguments, "threshold");
    struct graphs graphs = {n, edge_matrix(posterior, n, BGEMIX_EDGES_CPDAG), truth, NULL};
    check(bgemix_posterior_graph_prior(posterior, &graphs.prior));
    for (int32_t measure = 0; measure <= BGEMIX_ACCURACY_RELATIVE_SHD; measure++) {
        double value;
        bool defined =
            is_defined(bgemix_accuracy_network(graphs.probabilities, n, n, n, 1, graphs.truth,
                                               graphs.prior, measure, threshold, &value));
        json_put(report, measures[measure].key,
                 !defined                         ? json_null()
                 : measure == BGEMIX_ACCURACY_SHD ? json_integer(llround(value))
                                                  : json_from_real(value));
    }
    json_put(report, "threshold", json_real(threshold));
    json_put(report, "true_edges", json_integer(bgemix_dag_edge_count(truth) - ignored));
    json_put(report, "curve", curve_of(&graphs));
    if (flag_given(arguments, "curve"))
        write_curve(flag_text(arguments, "curve"), json_object_get(report, "curve"));
    bgemix_graph_prior_free(graphs.prior);
    bgemix_dag_free(graphs.truth);
    free(graphs.probabilities);
}

/* -1 for a row that has none. The library's messages call the column `labels`, which is no flag
 * here. */
static int32_t *read_labels(const struct arguments *arguments, const bgemix_dataset *data)
{
    const char *path = flag_required(arguments, "true-labels"),
               *column = flag_text(arguments, "label-column");
    int64_t size, m = bgemix_dataset_rows(data);
    char *bytes = read_file(path, &size);
    bgemix_dataset *labelled;
    check(bgemix_options_set_string(arguments->options, "labels", column ? column : ""));
    bgemix_status status =
        bgemix_dataset_parse_labels(data, bytes, size, arguments->options, &labelled);
    const char *cause = bgemix_last_error(), *option = status ? strstr(cause, "`labels`") : NULL;
    if (status == BGEMIX_ERROR_OPTION && option)
        fail_usage("%s: %.*s--label-column%s", input_name(path), (int)(option - cause), cause,
                   option + strlen("`labels`"));
    check_about(input_name(path), status);
    show_notices(labelled);
    int32_t *labels = NEW(int32_t, m);
    check(bgemix_dataset_labels(labelled, labels, m));
    bgemix_dataset_free(labelled);
    free(bytes);
    return labels;
}

static void evaluate_clusters(json_t *report, const struct arguments *arguments,
                              bgemix_posterior *posterior, const bgemix_dataset *data)
{
    int64_t m = bgemix_dataset_rows(data), known = 0;
    int32_t *truth = read_labels(arguments, data), *clusters = NEW(int32_t, m);
    find_clusters(posterior);
    check(bgemix_posterior_clusters(posterior, clusters, NULL, m));
    for (int64_t row = 0; row < m; row++) {
        clusters[known] = clusters[row];
        truth[known] = truth[row];
        known += truth[row] >= 0;
    }
    if (known < m)
        notice("left out %" PRId64 " row%s with no true label", m - known, plural(m - known));
    double index;
    bool defined = is_defined(bgemix_accuracy_adjusted_rand(clusters, truth, known, &index));
    json_put(report, "ari", defined ? json_from_real(index) : json_null());
    free(clusters);
    free(truth);
}

static void print_text(const json_t *report)
{
    for (int i = 0; i < LENGTH(measures); i++) {
        const json_t *value = json_object_get(report, measures[i].key);
        if (json_is_null(value))
            printf("%-36sundefined\n", measures[i].title);
        else if (value)
            printf("%-36s%.*f\n", measures[i].title, json_is_integer(value) ? 0 : 4,
                   json_number_value(value));
    }
}

static int run(const struct arguments *arguments)
{
    bool has_graph = flag_given(arguments, "true-dag");
    bool has_labels = flag_given(arguments, "true-labels");
    if (!has_graph && !has_labels)
        fail_usage("give the truth to compare with: --true-dag, --true-labels or both");
    if (!has_graph)
        refuse_flags(arguments, "curve threshold", "needs --true-dag");
    if (!has_labels)
        refuse_flags(arguments, "label-column", "needs --true-labels");
    protect_inputs(arguments, flag_text(arguments, "curve"));
    bgemix_posterior *posterior = read_posterior(arguments->operands[0]);
    bgemix_dataset *data;
    check(bgemix_posterior_dataset(posterior, &data));
    json_t *report = json_object();
    if (has_labels)
        evaluate_clusters(report, arguments, posterior, data);
    if (has_graph)
        evaluate_graph(report, arguments, posterior, data);
    if (flag_given(arguments, "json"))
        json_print(stdout, report);
    else
        print_text(report);
    json_decref(report);
    bgemix_dataset_free(data);
    bgemix_posterior_free(posterior);
    return EXIT_SUCCESS;
}

const struct command evaluate_command = {
    .name = "evaluate",
    .usage = "FIT [--true-dag GRAPH] [--true-labels FILE] [FLAGS]",
    .summary = "Measure a fit against a known graph or known classes",
    .description =
        "Compares a fit's edge probabilities with the true graph's equivalence class (AUC, "
        "SHD, rSHD), and its clusters with the true classes (ARI). FIT is a folder that "
        "'bgemix fit' wrote.",
    .examples = "  bgemix evaluate results --true-dag sim/dag.csv --true-labels sim/labels.csv\n"
                "  bgemix evaluate results --true-labels iris.csv --label-column Species\n",
    .least_operands = 1,
    .most_operands = 1,
    .flags = {{"The truth", truth_flags}, {"Output", output_flags}},
    .options = DIALECT_OPTIONS,
    .run = run};
