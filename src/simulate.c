#include "cli/message.h"
#include "cli/settings.h"
#include "cli/text.h"
#include "commands.h"
#include "io/csv.h"
#include "io/input.h"
#include "io/output.h"
#include "results/graphs.h"
#include "results/results.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

static const struct flag flags[] = {
    {"out", FLAG_TEXT, "DIR", .help = "The folder for data.csv, labels.csv and dag.csv."},
    {"rows", FLAG_INTEGER, "M", "200", "Rows to draw.", 1, INT32_MAX},
    {0}};

static const struct flag generator_flags[] = {
    {"variables", FLAG_INTEGER, "N", "20", "Variables.", 1, 100000},
    {"components", FLAG_INTEGER, "K", "4", "Components, of equal weight.", 1, 100000},
    {"edges", FLAG_REAL, "X", NULL,
     "The expected number of edges: N unless given, and at most the number of pairs.", 0, 1e12},
    {0}};

static const struct flag fitted_flags[] = {
    {"from", FLAG_TEXT, "FIT", .help = "Draw the parameters from this fit's posterior."},
    {"draw", FLAG_INTEGER, "N", NULL,
     "Draw them given this kept state, counting from 1, and not the best one.", 1, 1e9},
    {0}};

/* A mixture to draw rows from, with names for its variables and components. */
struct source {
    bgemix_parameters *parameters;
    char **variables;
    char **components;
    bool has_units; /* values may be of any size, where the generator's are near 1 */
};

/* prefix1, prefix2, ... */
static char **numbered_names(const char *prefix, int32_t count)
{
    char **names = NEW(char *, count + 1);
    for (int32_t i = 0; i < count; i++)
        names[i] = format("%s%d", prefix, i + 1);
    return names;
}

static void rename_to(char **name, const char *text)
{
    free(*name);
    *name = format("%s", text);
}

/* Components are named in words, so that a fit does not take their column for a variable. */
static struct source source_of(bgemix_parameters *parameters)
{
    return (struct source){parameters, numbered_names("X", bgemix_parameters_variables(parameters)),
                           numbered_names("c", bgemix_parameters_components(parameters)), false};
}

static struct source random_source(const struct arguments *arguments, int64_t seed)
{
    refuse_flags(arguments, "draw", "needs --from");
    int32_t n = (int32_t)flag_number(arguments, "variables");
    double edges = flag_given(arguments, "edges") ? flag_number(arguments, "edges") : n;
    bgemix_parameters *parameters;
    check(bgemix_parameters_new_random(n, (int32_t)flag_number(arguments, "components"), edges,
                                       seed, &parameters));
    return source_of(parameters);
}

static void name_by_classes(char **components, const bgemix_posterior *posterior, int64_t draw,
                            const bgemix_dataset *data)
{
    int64_t m = bgemix_dataset_rows(data);
    int32_t *allocation = NEW(int32_t, m), *labels = NEW(int32_t, m);
    check(bgemix_posterior_state(posterior, draw, NULL, allocation, m, NULL));
    check(bgemix_dataset_labels(data, labels, m));
    for (int64_t row = 0; row < m; row++)
        if (labels[row] >= 0)
            rename_to(&components[allocation[row]], bgemix_dataset_class_name(data, labels[row]));
    free(allocation);
    free(labels);
}

static struct source fitted_source(const struct arguments *arguments, int64_t seed)
{
    refuse_flags(arguments, "variables components edges", "does not go with --from");
    bgemix_posterior *posterior = read_posterior(flag_required(arguments, "from"));
    bgemix_parameters *parameters;
    bgemix_dataset *data;
    check(bgemix_posterior_parameters(posterior, chosen_draw(arguments, posterior), seed,
                                      &parameters));
    check(bgemix_posterior_dataset(posterior, &data));
    if (bgemix_dataset_categories(data) > 0)
        notice("the rows are drawn at the first level of each category");
    double *logged = dataset_statistic(data, BGEMIX_VARIABLE_LOGGED), logs = 0;
    for (int32_t j = 0; j < bgemix_dataset_variables(data); j++)
        logs += logged[j];
    if (logs > 0)
        notice("the columns that the fit took logs of are written as logs");
    free(logged);
    struct source source = source_of(parameters);
    source.has_units = true;
    for (int32_t i = 0; source.variables[i]; i++)
        rename_to(&source.variables[i], bgemix_dataset_variable_name(data, i));
    if (clusters_with_classes(posterior) > 0)
        name_by_classes(source.components, posterior, chosen_draw(arguments, posterior), data);
    bgemix_dataset_free(data);
    bgemix_posterior_free(posterior);
    return source;
}

/* "component", lengthened until no variable has that name. */
static char *label_column(char *const *variables)
{
    char *name = format("component");
    for (int32_t i = 0; variables[i]; i++) {
        if (strcmp(variables[i], name) == 0) {
            char *longer = format("%s_", name);
            free(name);
            name = longer;
            i = -1;
        }
    }
    return name;
}

static void write_rows(const struct source *source, const double *values, const int32_t *labels,
                       int64_t m)
{
    int32_t n = bgemix_parameters_variables(source->parameters);
    char **variables = csv_cells((const char *const *)source->variables, n);
    char **components = csv_cells((const char *const *)source->components,
                                  bgemix_parameters_components(source->parameters));
    char *column = label_column(source->variables);
    FILE *out = output_create("data.csv");
    for (int32_t i = 0; i < n; i++)
        csv_put_cell(out, variables[i], ',');
    csv_put_cell(out, column, '\n');
    for (int64_t row = 0; row < m; row++) {
        for (int32_t i = 0; i < n; i++) {
            if (source->has_units)
                csv_put_real(out, values[row * n + i], ',');
            else
                csv_put_fixed(out, values[row * n + i], 8, ',');
        }
        csv_put_cell(out, components[labels[row]], '\n');
    }
    output_finish(out);

    out = output_create("labels.csv");
    csv_put_cell(out, column, '\n');
    for (int64_t row = 0; row < m; row++)
        csv_put_cell(out, components[labels[row]], '\n');
    output_finish(out);
    free(column);
    free_strings(components);
    free_strings(variables);
}

/* Returns the number of edges. */
static int64_t write_dag(const struct source *source)
{
    bgemix_dag *dag;
    check(bgemix_parameters_dag(source->parameters, &dag));
    FILE *out = output_create("dag.csv");
    put_dag(out, dag, BGEMIX_FORMAT_EDGE_LIST, (const char *const *)source->variables);
    output_finish(out);
    int64_t edges = bgemix_dag_edge_count(dag);
    bgemix_dag_free(dag);
    return edges;
}

static bool folder_has(const char *name)
{
    char *path = output_path(name);
    bool exists = access(path, F_OK) == 0;
    free(path);
    return exists;
}

/* These are common names, and real data must not be taken for an earlier simulation. */
static void protect_real_data(const char *folder)
{
    int present = folder_has("data.csv") + folder_has("labels.csv") + folder_has("dag.csv");
    if (present == 1 || present == 2)
        fail("%s has a data.csv, labels.csv or dag.csv that is not from an earlier simulation; "
             "choose another --out",
             folder);
}

static int run(const struct arguments *arguments)
{
    const char *folder = flag_required(arguments, "out");
    int64_t seed = setting_integer(arguments->options, "seed", 0);
    struct source source = flag_given(arguments, "from") ? fitted_source(arguments, seed)
                                                         : random_source(arguments, seed);
    int64_t m = (int64_t)flag_number(arguments, "rows");
    int32_t n = bgemix_parameters_variables(source.parameters);
    output_open(folder);
    protect_real_data(folder);
    double *values = NEW(double, m *n);
    int32_t *labels = NEW(int32_t, m);
    check(bgemix_parameters_simulate(source.parameters, seed, values, m, n, n, 1, labels));
    write_rows(&source, values, labels, m);
    int64_t edges = write_dag(&source);
    output_commit();
    output_discard();
    notice("wrote data.csv, labels.csv and dag.csv in %s: m = %" PRId64 ", n = %d, K = %d, "
           "%" PRId64 " edge%s",
           folder, m, n, bgemix_parameters_components(source.parameters), edges, plural(edges));
    free(labels);
    free(values);
    free_strings(source.components);
    free_strings(source.variables);
    bgemix_parameters_free(source.parameters);
    return EXIT_SUCCESS;
}

const struct command simulate_command = {
    .name = "simulate",
    .usage = "--out DIR [FLAGS]",
    .summary = "Draw data from a random network, or from a fitted model",
    .description =
        "Draws rows from a random tied mixture by the paper's generator or, with --from, "
        "from one set of parameters drawn from a fit. Writes data.csv, whose last column "
        "names each row's component; labels.csv, that column alone; and dag.csv, the true "
        "graph.",
    .examples = "  bgemix simulate --variables 20 --rows 200 --components 4 --out sim\n"
                "  bgemix simulate --from results --rows 1000 --seed 2 --out synthetic\n",
    .flags = {{"Output", flags},
              {"A random model", generator_flags},
              {"A fitted model", fitted_flags}},
    .options = "seed",
    .run = run};
