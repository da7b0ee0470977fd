#include "results/folder.h"

#include "cli/message.h"
#include "cli/text.h"
#include "io/input.h"
#include "io/json.h"
#include "io/output.h"
#include "report/report.h"
#include "results/files.h"
#include "results/graphs.h"
#include "results/tables.h"

#include <string.h>

enum {
    MOST_COALLOCATION_ROWS = 2000
};

const struct flag folder_flags[] = {
    {"out", FLAG_TEXT, "DIR", .help = "The folder for the results; made if need be."},
    THRESHOLD_FLAG,
    {"level", FLAG_PROBABILITY, "P", "0.95", .help = "The probability of every credible interval."},
    {"coallocation", FLAG_TOGGLE,
     .help = "Write the m x m " COALLOCATION_FILE ". [up to 2,000 rows]"},
    {"effects", FLAG_TOGGLE,
     .help = "Write " COEFFICIENTS_FILE " and " TOTAL_EFFECTS_FILE ". [where that is quick]"},
    {"report", FLAG_TOGGLE, .help = "Write " REPORT_FILE " and its figures. [yes]"},
    {0}};

static const char *const result_files[] = {
    SUMMARY_FILE,      POSTERIOR_FILE,      EDGES_FILE,          CLUSTERS_FILE,
    COALLOCATION_FILE, IMPUTED_FILE,        COEFFICIENTS_FILE,   TOTAL_EFFECTS_FILE,
    NETWORK_FILE,      REPORT_FILE,         NETWORK_FIGURE,      EDGES_FIGURE,
    EDGES_IMAGE,       COALLOCATION_FIGURE, COALLOCATION_IMAGE,  COMPONENTS_FIGURE,
    SIZES_FIGURE,      PROFILES_FIGURE,     ROWS_FIGURE,         TRACES_FIGURE,
    AGREEMENT_FIGURE,  WEIGHTS_FIGURE,      EDGE_AGREEMENT_FILE, CATEGORY_EDGES_FILE,
    SHIFTS_FILE};

static bool wants_coallocation(const struct arguments *arguments, int64_t rows)
{
    return flag_on(arguments, "coallocation", rows <= MOST_COALLOCATION_ROWS);
}

static void check_place(const struct arguments *arguments, const char *name)
{
    char *path = output_path(name);
    if (is_folder(path))
        fail("cannot write %s: a folder has that name", path);
    protect_inputs(arguments, path);
    free(path);
}

void folder_open(const struct arguments *arguments, const bgemix_dataset *data)
{
    output_open(flag_required(arguments, "out"));
    for (int i = 0; i < LENGTH(result_files); i++)
        check_place(arguments, result_files[i]);
    /* The least that the data in the posterior, the edges and the rows can take. */
    int64_t m = bgemix_dataset_rows(data), n = bgemix_dataset_variables(data);
    int64_t coallocation = wants_coallocation(arguments, m) ? 2 * m * m : 0;
    output_need_room(8 * m * n + 8 * n * n + 8 * m + coallocation + 16384);
}

json_t *folder_summary(const char *folder)
{
    char *path = format("%s/" SUMMARY_FILE, folder);
    json_t *summary = json_load_file(path, 0, NULL);
    free(path);
    return summary;
}

static bool lists_file(const json_t *summary, const char *name)
{
    const json_t *files = json_object_get(summary, "files");
    for (size_t i = 0; i < json_array_size(files); i++) {
        const char *listed = json_string_value(json_array_get(files, i));
        if (listed && strcmp(listed, name) == 0)
            return true;
    }
    return false;
}

void folder_write_summary(json_t *summary)
{
    if (!json_is_array(json_object_get(summary, "files")))
        json_put(summary, "files", json_array());
    FILE *out = output_create(SUMMARY_FILE);
    const char *name;
    for (int i = 0; (name = output_staged(i)); i++)
        if (!lists_file(summary, name))
            json_array_append_new(json_object_get(summary, "files"), json_string(name));
    json_print(out, summary);
    output_finish(out);
}

static void note_omission(const char *what, const char *flag)
{
    notice("left out so as to stop quickly: %s; 'bgemix report DIR%s' adds that", what, flag);
}

static void write_tables(const struct arguments *arguments, const struct results *results)
{
    write_edges(results);
    if (results->doubts.of)
        write_edge_agreement(results);
    if (results->categories.count > 0)
        write_category_edges(results);
    if (results->categories.shifts)
        write_shifts(results);
    write_clusters(results);
    if (wants_coallocation(arguments, results->m)) {
        if (!write_coallocation(results))
            note_omission(COALLOCATION_FILE, " --coallocation");
    } else if (!flag_given(arguments, "coallocation")) {
        notice(COALLOCATION_FILE " is left out above 2,000 rows; --coallocation writes it");
    }
    if (bgemix_dataset_missing_cells(results->data) > 0)
        write_imputed(results);
    if (flag_on(arguments, "effects", effects_are_quick(results))) {
        if (!write_effects(results))
            note_omission("the effects", " --effects");
    } else if (!flag_given(arguments, "effects")) {
        notice("coefficients and total effects are slow at this size and are left out; "
               "'bgemix report DIR --effects' adds them");
    }
}

static void write_files(const struct arguments *arguments, const struct results *results,
                        json_t *summary)
{
    char *path = output_path(POSTERIOR_FILE);
    check_about(path, bgemix_posterior_write(results->posterior, output_stage(POSTERIOR_FILE)));
    free(path);
    write_tables(arguments, results);
    write_network(results);
    if (flag_on(arguments, "report", true) && !write_report(results))
        note_omission("part of the report", "");
    json_put(summary, "level", json_real(results->level));
    folder_write_summary(summary); /* last, so that a new summary means a whole new set */
}

/* A file is stale only if the earlier summary owns to it: one of the user's may share a name. */
static void replace_files(const json_t *summary, const json_t *earlier)
{
    output_commit();
    for (int i = 0; i < LENGTH(result_files); i++)
        if (lists_file(earlier, result_files[i]) && !lists_file(summary, result_files[i]))
            output_remove(result_files[i]);
}

void folder_publish(const struct arguments *arguments, bgemix_posterior *posterior, json_t *run)
{
    const char *folder = flag_required(arguments, "out");
    json_put(run, "command", json_from_text(arguments->command_line));
    struct results results;
    results_gather(&results, posterior, flag_number(arguments, "threshold"),
                   flag_number(arguments, "level"), run);
    json_t *summary = summary_of(&results), *earlier = folder_summary(folder);
    write_files(arguments, &results, summary);
    replace_files(summary, earlier);
    if (!is_quiet()) {
        print_results(&results);
        char *path = output_path(lists_file(summary, REPORT_FILE) ? REPORT_FILE : SUMMARY_FILE);
        printf("\nThe results are written; start with ");
        put_padded(stdout, path, 0);
        printf("\n");
        free(path);
    }
    if (!results.converged)
        warning("%s", results.verdict);
    json_decref(earlier);
    json_decref(summary);
    results_release(&results);
}
