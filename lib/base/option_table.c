#include "base/option_table.h"

#include "base/memory.h"
#include "base/option_fields.h"

#include <math.h>
#include <string.h>

#define FIELD(name) #name, offsetof(bgemix_options, name)
#define BOOLEAN(fallback) BGX_BOOLEAN, fallback, 0, 1, ""
#define INTEGER(fallback, least, most) BGX_INTEGER, fallback, least, most, ""
#define REAL(fallback, above, most) BGX_REAL_NUMBER, fallback, above, most, ""
#define LEARNABLE(fallback, above, most) BGX_REAL_NUMBER, fallback, above, most, "learn"
#define STRING(fallback) BGX_STRING, fallback, 0, 0, ""
#define CHOICE(fallback, choices) BGX_CHOICE, fallback, 0, 0, choices

/* An option's group, and what reads it. */
#define COLUMNS "reading", "file|frame"
#define CELLS "reading", "file|frame|new_file|new_frame"
#define FORMAT "reading", "file|new_file"
#define MODEL(readers) "model", readers
#define GRAPH "graph", "graph_prior"
#define RUN(readers) "run", readers
#define PREDICTION "prediction", "summary|comparison"
#define COMPARE "compare", "comparison"
#define CHAINS "sampler|fit|comparison"
#define FITS "fit|comparison"

static const struct bgx_option table[] = {
    {FIELD(labels), COLUMNS, STRING(""),
     "The column of known classes, by name or by number from 1. It fixes the allocation."},
    {FIELD(missing_labels), COLUMNS, CHOICE("error", "error|sample"),
     "Refuse a row with no label, unless such rows are dropped, or sample its class, which may be "
     "a new one."},
    {FIELD(categories), COLUMNS, STRING(""),
     "Columns such as sex or batch that may act on the variables: names or numbers from 1, as one "
     "line of CSV."},
    {FIELD(targets), COLUMNS, STRING(""),
     "The column that names the variables set from outside in each row, joined by +; empty or none "
     "for no variable."},
    {FIELD(columns), COLUMNS, STRING(""),
     "Use only these columns: names or numbers from 1, as one line of CSV."},
    {FIELD(ignore), COLUMNS, STRING(""),
     "Leave these columns out: names or numbers from 1, as one line of CSV."},
    {FIELD(id), CELLS, STRING(""),
     "The column that identifies the rows, by name or by number from 1. Results carry it."},
    {FIELD(log), COLUMNS, STRING(""),
     "Take natural logs of these columns: names or numbers from 1, as one line of CSV."},
    {FIELD(standardize), COLUMNS, BOOLEAN("true"),
     "Give every variable mean 0 and standard deviation 1. The prior is not scale-free."},
    {FIELD(missing), CELLS, CHOICE("sample", "sample|drop|error"),
     "Sample missing cells within the chain, drop their rows, or refuse them."},
    {FIELD(missing_markers), CELLS, STRING(""),
     "Cells that mean missing besides the usual ones, such as -999, as one line of CSV."},
    {FIELD(separator), FORMAT, CHOICE("auto", "auto|comma|semicolon|tab|space|pipe"),
     "What separates the cells; space means any run of spaces and tabs."},
    {FIELD(decimal), FORMAT, CHOICE("auto", "auto|point|comma"), "The decimal mark."},
    {FIELD(encoding), FORMAT, STRING("auto"), "The file's encoding, by any name that iconv knows."},
    {FIELD(header), FORMAT, CHOICE("auto", "auto|yes|no"),
     "Whether the table's first line holds the column names."},
    {FIELD(skip_lines), FORMAT, INTEGER("auto", 0, INT32_MAX),
     "The number of lines above the table."},
    {FIELD(skip_after_header), FORMAT, INTEGER("0", 0, INT32_MAX),
     "The number of lines between the header and the rows, such as units."},
    {FIELD(transpose), FORMAT, BOOLEAN("false"),
     "Read the file's rows as the variables, and its columns as the rows."},

    {FIELD(preset), MODEL("scorer|graph_prior|comparison"), CHOICE("paper", "paper|adaptive"),
     "Defaults for the options that are not set: the published model's, or for real tables "
     "a learnt prior and model, Student-t tails, a price on components, spread ties and the fair "
     "graph prior."},
    {FIELD(model), MODEL("scorer"), CHOICE("tied", "tied|full|homogeneous|either"),
     "One covariance for all components, one for each, no mixture, or tied or full as the data "
     "decide."},
    {FIELD(category_model), MODEL("scorer|graph_prior|comparison"),
     CHOICE("shift", "shift|conditional"),
     "A category shifts the means of the variables that it acts on (mBGe), or gives them a "
     "regression of their own in each level (clG)."},
    {FIELD(allocation), MODEL(CHAINS), CHOICE("auto", "auto|fixed|latent"),
     "Keep the rows in their components, or sample them; auto keeps known labels."},
    {FIELD(components), MODEL(CHAINS), INTEGER("auto", 1, BGX_MOST_COMPONENTS),
     "Fix the number of components; auto learns it."},
    {FIELD(max_components), MODEL(CHAINS), INTEGER("auto", 1, BGX_MOST_COMPONENTS),
     "Cap the number of components; auto sets no cap."},
    {FIELD(alpha_w), MODEL("scorer|comparison"), LEARNABLE("auto", 0, 1e9),
     "The Wishart prior's degrees of freedom, above n - 1 for n variables; auto is n + 1, and "
     "learn samples it."},
    {FIELD(alpha_mu), MODEL("scorer|comparison"), LEARNABLE("1", 1e-9, 1e12),
     "The prior mean's weight, in rows; learn samples it."},
    {FIELD(prior_scale), MODEL("scorer|comparison"), LEARNABLE("1", 1e-50, 1e50),
     "The Wishart prior's matrix T0 is this times the identity; learn samples a scale for each "
     "variable."},
    {FIELD(prior_mean), MODEL("scorer|comparison"), REAL("0", -1e50, 1e50),
     "The prior mean of every variable."},
    {FIELD(lambda), MODEL("scorer|comparison"), REAL("1", 0, 1e9),
     "The rate of the Poisson prior on the number of components."},
    {FIELD(component_price), MODEL("scorer|comparison"), REAL("0", 0, 100),
     "The log likelihood that a component must gain for each row of a large table; more with a "
     "covariance of its own."},
    {FIELD(tails), MODEL("scorer|comparison"), CHOICE("normal", "normal|student"),
     "Normal components, or Student-t ones with learnt degrees of freedom, which resist outliers."},
    {FIELD(ties), MODEL("scorer|comparison"), CHOICE("keep", "keep|spread"),
     "Fit the equal values of a column as they are, or spread them by fixed noise so that no "
     "component collapses onto one."},

    {FIELD(graph_prior), GRAPH, CHOICE("uniform", "uniform|fair"),
     "Weigh all DAGs alike, or all numbers of parents alike, which suits many variables."},
    {FIELD(max_parents), GRAPH, INTEGER("auto", 0, INT32_MAX),
     "Cap every node's parents; auto sets no cap."},

    {FIELD(sampler), RUN(CHAINS), CHOICE("auto", "auto|mcmc|exact|paper"),
     "Our chain, the exact engine for known labels, or the published algorithm; auto takes the "
     "faster of the first two."},
    {FIELD(iterations), RUN(CHAINS), INTEGER("auto", 2, 1e15),
     "Iterations per chain, burn-in included; auto runs until the chains agree."},
    {FIELD(burn_in), RUN(CHAINS), INTEGER("auto", 0, 1e15),
     "Iterations discarded at the start of each chain; auto is half of a fixed run."},
    {FIELD(draws), RUN(FITS), INTEGER("auto", 1, 1e7),
     "Evenly spaced draws to keep, over all chains; auto keeps fewer as rows grow."},
    {FIELD(chains), RUN(FITS), INTEGER("auto", 1, 1024),
     "Chains to run from different starts; auto is 4."},
    {FIELD(threads), RUN(FITS), INTEGER("1", 1, 1024),
     "Threads to run the chains on. It never changes the results."},
    {FIELD(seed), RUN("sampler|fit|summary|comparison"), INTEGER("1", 0, INFINITY),
     "The random seed."},
    {FIELD(stream), RUN(CHAINS), INTEGER("0", 0, 65535),
     "The seed's independent stream. Runs to be merged each take their own."},
    {FIELD(initial_components), RUN(CHAINS), INTEGER("auto", 1, BGX_MOST_COMPONENTS),
     "Start each chain from this many random components; auto spreads the starts."},
    {FIELD(max_time), RUN(FITS), REAL("300", 0, 1e9),
     "Seconds after which a fit stops, converged or not."},
    {FIELD(tolerance), RUN(FITS), REAL("0.05", 0, 1),
     "How closely two converged fits agree on every edge; twice this on co-allocation."},

    {FIELD(parameter_draws), PREDICTION, INTEGER("500", 1, 1e8),
     "Parameter draws behind each prediction and estimate."},

    {FIELD(folds), COMPARE, INTEGER("5", 2, INT32_MAX), "Folds of cross-validation."},
    {FIELD(splits), COMPARE, INTEGER("auto", 2, 1e6),
     "Use this many random splits in place of folds."},
    {FIELD(training_rows), COMPARE, INTEGER("auto", 2, INT32_MAX),
     "Training rows in each random split; auto is four fifths of all."},
};

/* The adaptive preset, where it departs from the defaults. docs/adaptive.md gives the reasons. */
static const struct {
    const char *name, *value;
} adaptive[] = {
    {"model", "either"},      {"alpha_w", "learn"},        {"alpha_mu", "learn"},
    {"prior_scale", "learn"}, {"component_price", "0.14"}, {"tails", "student"},
    {"ties", "spread"},       {"graph_prior", "fair"},
};

_Static_assert(LENGTH(table) <= 64, "each option has a bit of `given`");

const char *bgx_option_default(const struct bgx_option *option, int64_t preset)
{
    for (int32_t i = 0; preset == BGX_PRESET_ADAPTIVE && i < LENGTH(adaptive); i++)
        if (strcmp(adaptive[i].name, option->name) == 0)
            return adaptive[i].value;
    return option->fallback;
}

const struct bgx_option *bgx_option_at(int32_t index)
{
    return index >= 0 && index < LENGTH(table) ? &table[index] : NULL;
}

const char *bgemix_options_describe(int32_t index, int32_t field)
{
    static const char *const types[] = {"boolean", "integer", "real", "string", "choice"};
    const struct bgx_option *option = bgx_option_at(index);
    if (!option)
        return NULL;
    const char *const fields[] = {
        [BGEMIX_OPTION_NAME] = option->name,
        [BGEMIX_OPTION_TYPE] = types[option->type],
        [BGEMIX_OPTION_DEFAULT] = option->fallback,
        [BGEMIX_OPTION_CHOICES] = option->type == BGX_CHOICE ? option->choices : "",
        [BGEMIX_OPTION_GROUP] = option->group,
        [BGEMIX_OPTION_HELP] = option->help,
        [BGEMIX_OPTION_READERS] = option->readers,
    };
    return field >= 0 && field < LENGTH(fields) ? fields[field] : NULL;
}
