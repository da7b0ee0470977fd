#include "report/report.h"

#include "cli/message.h"
#include "commands.h"
#include "io/input.h"
#include "io/json.h"
#include "io/output.h"
#include "results/files.h"
#include "results/folder.h"
#include "results/graphs.h"
#include "results/tables.h"

static const struct flag flags[] = {
    {"threshold", FLAG_REAL, "P", NULL,
     "The network has the edges more probable than this. [as before]", 0, 1},
    {"out", FLAG_TEXT, "DIR", .help = "Write there, and leave the fit's folder as it is."},
    {"effects", FLAG_SWITCH,
     .help = "Also write " COEFFICIENTS_FILE " and " TOTAL_EFFECTS_FILE "."},
    {"coallocation", FLAG_SWITCH, .help = "Also write the m x m " COALLOCATION_FILE "."},
    {0}};

/* A probability that the fit's summary records, if it has one. */
static double recorded(const json_t *summary, const char *key, double otherwise)
{
    const json_t *value = json_object_get(summary, key);
    double number = json_number_value(value);
    return json_is_number(value) && number >= 0 && number <= 1 ? number : otherwise;
}

static int run(const struct arguments *arguments)
{
    const char *source = arguments->operands[0];
    const char *folder = flag_given(arguments, "out") ? flag_text(arguments, "out") : source;
    bgemix_posterior *posterior = read_posterior(source);
    if (!is_folder(source) && !flag_given(arguments, "out"))
        fail_usage("--out is required, since %s is not a folder", input_name(source));
    output_open(folder);
    json_t *summary = folder_summary(source);
    double threshold = flag_given(arguments, "threshold") ? flag_number(arguments, "threshold")
                                                          : recorded(summary, "threshold", 0.5);
    struct results results;
    results_gather(&results, posterior, threshold, recorded(summary, "level", 0.95),
                   json_object_get(summary, "run"));
    if (flag_given(arguments, "effects"))
        write_effects(&results);
    if (flag_given(arguments, "coallocation"))
        write_coallocation(&results);
    write_network(&results);
    write_report(&results);
    if (json_is_object(summary) && is_same_file(source, folder)) {
        json_put(summary, "threshold", json_real(threshold));
        folder_write_summary(summary);
    }
    output_commit();
    char *path = output_path(REPORT_FILE);
    notice("wrote %s", path);
    free(path);
    output_discard();
    results_release(&results);
    json_decref(summary);
    bgemix_posterior_free(posterior);
    return EXIT_SUCCESS;
}

const struct command report_command = {
    .name = "report",
    .usage = "FIT [FLAGS]",
    .summary = "Redraw a fit's report, at another threshold if wished",
    .description =
        "Writes " REPORT_FILE ", its figures and " NETWORK_FILE " again from a saved fit, "
        "without sampling. FIT is a folder that 'bgemix fit' wrote.",
    .examples = "  bgemix report results --threshold 0.8\n"
                "  bgemix report results --effects\n",
    .least_operands = 1,
    .most_operands = 1,
    .flags = {{"Output", flags}},
    .run = run};
