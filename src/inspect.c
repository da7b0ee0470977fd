#include "cli/message.h"
#include "cli/text.h"
#include "commands.h"
#include "io/input.h"
#include "io/json.h"

#include <inttypes.h>

static const struct flag flags[] = {{"json", FLAG_SWITCH, .help = "Print JSON."}, {0}};

static const char *const dialect_names[][2] = {{"encoding", "Encoding"},
                                               {"separator", "Separator"},
                                               {"decimal", "Decimal mark"},
                                               {"header", "Header"},
                                               {"skip_lines", "Lines skipped"}};

struct reading {
    bgemix_dataset *data;
    double *mean, *sd, *missing;
    int64_t *class_sizes;
};

static int64_t *count_classes(const bgemix_dataset *data)
{
    int64_t m = bgemix_dataset_rows(data);
    int64_t *sizes = NEW(int64_t, bgemix_dataset_classes(data));
    int32_t *labels = NEW(int32_t, m);
    if (is_defined(bgemix_dataset_labels(data, labels, m)))
        for (int64_t row = 0; row < m; row++)
            if (labels[row] >= 0)
                sizes[labels[row]]++;
    free(labels);
    return sizes;
}

static void print_json(const struct reading *reading)
{
    const bgemix_dataset *data = reading->data;
    json_t *variables = json_array(), *classes = json_array(), *dialect = json_object();
    for (int32_t i = 0; i < bgemix_dataset_variables(data); i++)
        json_array_append_new(variables,
                              json_pack("{so so so sI}", "name",
                                        json_from_text(bgemix_dataset_variable_name(data, i)),
                                        "mean", json_from_real(reading->mean[i]), "sd",
                                        json_from_real(reading->sd[i]), "missing",
                                        (json_int_t)reading->missing[i]));
    for (int32_t k = 0; k < bgemix_dataset_classes(data); k++)
        json_array_append_new(classes, json_pack("{so sI}", "name",
                                                 json_from_text(bgemix_dataset_class_name(data, k)),
                                                 "rows", (json_int_t)reading->class_sizes[k]));
    for (int i = 0; i < LENGTH(dialect_names); i++)
        json_put(dialect, dialect_names[i][0],
                 json_from_text(bgemix_dataset_dialect(data, dialect_names[i][0])));
    json_t *root = json_pack("{sI so so so so}", "rows", (json_int_t)bgemix_dataset_rows(data),
                             "variables", variables, "classes", classes, "dialect", dialect,
                             "notices", json_from_notices(data));
    json_put(root, "unlabelled_rows", json_integer(unlabelled_rows(data)));
    json_put(root, "categories", json_from_categories(data));
    json_put(root, "targets", json_from_targets(data));
    json_print(stdout, root);
    json_decref(root);
}

static int widest_name(const bgemix_dataset *data)
{
    int widest = 13;
    for (int32_t i = 0; i < bgemix_dataset_variables(data); i++)
        widest = MAX(widest, printable_width(bgemix_dataset_variable_name(data, i)));
    for (int32_t k = 0; k < bgemix_dataset_classes(data); k++)
        widest = MAX(widest, printable_width(bgemix_dataset_class_name(data, k)));
    return MIN(widest, 40);
}

/* A list of names, each with its number of rows. */
static void print_counts(const char *heading, const json_t *counts, int width)
{
    if (json_array_size(counts) == 0)
        return;
    putchar('\n');
    put_padded(stdout, heading, width);
    printf(" %13s\n", "Rows");
    for (size_t i = 0; i < json_array_size(counts); i++) {
        const json_t *count = json_array_get(counts, i);
        put_padded(stdout, json_string_value(json_object_get(count, "name")), width);
        printf(" %13" JSON_INTEGER_FORMAT "\n", json_integer_value(json_object_get(count, "rows")));
    }
}

static void print_design(const bgemix_dataset *data, int width)
{
    json_t *categories = json_from_categories(data), *targets = json_from_targets(data);
    for (int32_t k = 0; k < bgemix_dataset_categories(data); k++) {
        char *heading = format("Level of %s", bgemix_dataset_category_name(data, k));
        print_counts(heading, json_object_get(json_array_get(categories, (size_t)k), "levels"),
                     width);
        free(heading);
    }
    print_counts("Target", targets, width);
    json_decref(targets);
    json_decref(categories);
}

static void print_text(const struct reading *reading)
{
    const bgemix_dataset *data = reading->data;
    int64_t m = bgemix_dataset_rows(data), cells = bgemix_dataset_missing_cells(data);
    int32_t n = bgemix_dataset_variables(data);
    int width = widest_name(data);
    printf("%" PRId64 " rows, %d variable%s, %" PRId64 " missing cell%s\n\n", m, n, plural(n),
           cells, plural(cells));
    for (int i = 0; i < LENGTH(dialect_names); i++) {
        printf("%-15s", dialect_names[i][1]);
        put_wrapped(stdout, bgemix_dataset_dialect(data, dialect_names[i][0]), 15);
    }
    printf("\n%-*s %13s %13s %8s\n", width, "Variable", "Mean", "SD", "Missing");
    for (int32_t i = 0; i < n; i++) {
        put_padded(stdout, bgemix_dataset_variable_name(data, i), width);
        printf(" %13.6g %13.6g %8.0f\n", reading->mean[i], reading->sd[i], reading->missing[i]);
    }
    if (bgemix_dataset_classes(data) > 0)
        printf("\n%-*s %13s\n", width, "Class", "Rows");
    for (int32_t k = 0; k < bgemix_dataset_classes(data); k++) {
        put_padded(stdout, bgemix_dataset_class_name(data, k), width);
        printf(" %13" PRId64 "\n", reading->class_sizes[k]);
    }
    if (unlabelled_rows(data) > 0)
        printf("%-*s %13" PRId64 "\n", width, "(no label)", unlabelled_rows(data));
    print_design(data, width);
}

static int run(const struct arguments *arguments)
{
    bgemix_dataset *data = read_data(arguments);
    struct reading reading = {data, dataset_statistic(data, BGEMIX_VARIABLE_MEAN),
                              dataset_statistic(data, BGEMIX_VARIABLE_SD),
                              dataset_statistic(data, BGEMIX_VARIABLE_MISSING),
                              count_classes(data)};
    if (flag_given(arguments, "json"))
        print_json(&reading);
    else
        print_text(&reading);
    free(reading.mean);
    free(reading.sd);
    free(reading.missing);
    free(reading.class_sizes);
    bgemix_dataset_free(data);
    return EXIT_SUCCESS;
}

const struct command inspect_command = {
    .name = "inspect",
    .usage = "DATA [FLAGS]",
    .summary = "Show how a file is read",
    .description =
        "Reads a table as every other command would, and shows its format, its variables "
        "and what was left out. DATA is a text file, or - for standard input.",
    .examples = "  bgemix inspect data.csv\n"
                "  bgemix inspect data.csv --ignore year --labels species --json\n",
    .least_operands = 1,
    .most_operands = 1,
    .flags = {{"Output", flags}},
    .options = "reading:",
    .run = run};
