#include "cli/message.h"
#include "cli/settings.h"
#include "cli/text.h"
#include "commands.h"
#include "io/csv.h"
#include "io/input.h"
#include "io/json.h"
#include "io/output.h"
#include "results/results.h"
#include "results/task.h"

#include <math.h>
#include <unistd.h>

static const struct flag flags[] = {
    {"out", FLAG_TEXT, "FILE", .help = "Write there, and not to standard output."},
    {"json", FLAG_SWITCH, .help = "Give the two overall figures as JSON, in place of the rows."},
    {0}};

struct prediction {
    int64_t rows;
    double *log_densities;
    double *clusters;
    double *probabilities;
    double mean_log_density;
    double joint_log_density;
};

/* New rows are likely to mark missing cells as the training rows did. */
static void inherit_missing_markers(const struct arguments *arguments,
                                    const bgemix_posterior *posterior)
{
    bgemix_options *settings;
    check(bgemix_posterior_options(posterior, &settings));
    char *markers = setting_text(settings, "missing_markers");
    if (!flag_given(arguments, "missing-markers"))
        check(bgemix_options_set_string(arguments->options, "missing_markers", markers));
    free(markers);
    bgemix_options_free(settings);
}

static struct prediction predict(bgemix_posterior *posterior, const bgemix_dataset *data,
                                 const bgemix_options *options)
{
    int64_t m = bgemix_dataset_rows(data);
    find_clusters(posterior);
    struct task task = needed_task("predicting");
    bgemix_summary *summary;
    check(
        bgemix_summary_new_prediction(posterior, data, BGEMIX_PREDICT_CLUSTERS, options, &summary));
    task_run(&task, summary);
    struct prediction made = {
        .rows = m,
        .log_densities = summary_matrix(summary, BGEMIX_SUMMARY_LOG_DENSITY, m, 1),
        .clusters = summary_matrix(summary, BGEMIX_SUMMARY_CLUSTER, m, 1),
        .probabilities = summary_matrix(summary, BGEMIX_SUMMARY_CLUSTER_PROBABILITY, m, 1)};
    check(bgemix_summary_get(summary, BGEMIX_SUMMARY_JOINT_LOG_DENSITY, &made.joint_log_density, 1,
                             1, 1, 1));
    bgemix_summary_free(summary);
    for (int64_t row = 0; row < m; row++)
        made.mean_log_density += made.log_densities[row] / (double)m;
    return made;
}

/* The clusters' names as CSV cells. */
static char **cluster_cells(bgemix_posterior *posterior, const bgemix_dataset *training,
                            bool on_terminal)
{
    int32_t count, classes = clusters_with_classes(posterior);
    check(bgemix_posterior_cluster_count(posterior, &count));
    char **cells = NEW(char *, count + 1);
    for (int32_t k = 0; k < count; k++) {
        char *name = cluster_name(training, classes, k), *shown = printable(name);
        cells[k] = csv_cell(on_terminal ? shown : name);
        free(shown);
        free(name);
    }
    return cells;
}

static void put_rows(FILE *out, const struct prediction *prediction, const bgemix_dataset *data,
                     char *const *clusters)
{
    int64_t *source = dataset_source_rows(data);
    fputs("row,log_density,cluster,probability", out);
    csv_end_row(out, data, -1);
    for (int64_t row = 0; row < prediction->rows; row++) {
        int32_t cluster = (int32_t)prediction->clusters[row];
        csv_put_integer(out, source[row] + 1, ',');
        csv_put_fixed(out, prediction->log_densities[row], 10, ',');
        csv_put_cell(out, clusters[cluster], ',');
        csv_put_fixed(out, prediction->probabilities[row], 6, 0);
        csv_end_row(out, data, row);
    }
    free(source);
}

static void put_json(FILE *out, const struct prediction *prediction)
{
    json_t *root =
        json_pack("{sI so so so}", "rows", (json_int_t)prediction->rows, "mean_log_density",
                  json_from_real(prediction->mean_log_density), "joint_log_density",
                  json_from_real(prediction->joint_log_density), "geometric_mean_probability",
                  json_from_real(exp(prediction->joint_log_density)));
    json_print(out, root);
    json_decref(root);
}

static int run(const struct arguments *arguments)
{
    protect_inputs(arguments, flag_text(arguments, "out"));
    bgemix_posterior *posterior = read_posterior(arguments->operands[0]);
    bgemix_dataset *training;
    check(bgemix_posterior_dataset(posterior, &training));
    inherit_missing_markers(arguments, posterior);
    bgemix_dataset *data = read_table(arguments->operands[1], training, arguments->options);
    show_notices(data);
    FILE *out = single_output_open(flag_text(arguments, "out"));
    struct prediction prediction = predict(posterior, data, arguments->options);
    char **clusters = cluster_cells(posterior, training, isatty(fileno(out)));
    if (flag_given(arguments, "json"))
        put_json(out, &prediction);
    else
        put_rows(out, &prediction, data, clusters);
    single_output_close(out);
    if (!flag_given(arguments, "json")) {
        notice("mean log density, each row on its own: %.6g", prediction.mean_log_density);
        notice("geometric mean predictive probability, all rows jointly: %.6g (log %.6g)",
               exp(prediction.joint_log_density), prediction.joint_log_density);
    }
    free_strings(clusters);
    free(prediction.log_densities);
    free(prediction.clusters);
    free(prediction.probabilities);
    bgemix_dataset_free(data);
    bgemix_dataset_free(training);
    bgemix_posterior_free(posterior);
    return EXIT_SUCCESS;
}

const struct command predict_command = {
    .name = "predict",
    .usage = "FIT NEW [FLAGS]",
    .summary = "Give new rows a density and a cluster",
    .description =
        "Prints row,log_density,cluster,probability for each row of the table NEW, whose "
        "columns, and those of any categories and targets, are matched by name. Missing cells are "
        "integrated out. The mean log "
        "density and the paper's geometric mean predictive probability go to standard "
        "error. FIT is a folder that 'bgemix fit' wrote.",
    .examples = "  bgemix predict results new.csv > predictions.csv\n"
                "  bgemix predict results new.csv --json\n",
    .least_operands = 2,
    .most_operands = 2,
    .flags = {{"Output", flags}},
    .options = DIALECT_OPTIONS " id missing seed prediction:",
    .run = run};
