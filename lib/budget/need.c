/* Each function stands for the arrays of one object of the library. The least need leaves out
 * all that depends on where the chains go, so that it never exceeds the truth; the ample need makes
 * a generous guess at that. test/failure/need.c holds both to the measured peak. */
#include "budget/need.h"

#include "base/memory.h"
#include "bgemix/scorer.h"

#include <math.h>

/* As the samplers and the fit have them. */
enum {
    LANES = 8,
    BATCH_ROWS = 65,
    USUAL_CHAINS = 4,
    USUAL_DRAWS = 4000,
    MOST_EXACT = 20,           /* variables that the exact engine takes */
    MOST_EXACT_BY_CHOICE = 16, /* for which "auto" takes it */
    MOST_CANDIDATES = 19,      /* of a node, for reordering */
    MOST_PARENT_SUMS = 1 << 23,
    PILOT_COMPONENTS = 32,
    PILOT_ROWS_EACH = 8
};

/* The guesses of the ample need. */
enum {
    AMPLE_FAMILY = BGX_AMPLE_PARENTS + 5, /* with the node, and room to grow */
    AMPLE_EDGE_BYTES = 12000,             /* for each node, in a record's batches of edge counts */
    AMPLE_DRAW_BYTES = 48000000,          /* what "auto" spends on the draws that it reports */
    AMPLE_REST = 24000000                 /* for all that is small, and for the report */
};
#define AMPLE_WASTE 1.15 /* for gaps in the heap, and arrays held twice as they grow */

/* How the arrays are counted. */
struct count {
    const struct bgx_shape *shape;
    double rows, n;
    double sparse; /* 1, or 0 to leave out arrays of which most pages may never be written */
    bool ample;
};

static struct count count_of(const struct bgx_shape *shape, double sparse, bool ample)
{
    return (struct count){shape, (double)shape->rows, (double)shape->variables, sparse, ample};
}

static double padded(double count)
{
    return LANES * ceil(count / LANES);
}

static double square_matrix(struct count c)
{
    return 8 * padded(c.n) * padded(c.n);
}

/* The groups' matrices: one, or a triangle in each lane, with a lane for a component to open. */
static double stack(struct count c, double components)
{
    return c.shape->model == BGEMIX_MODEL_FULL ? 8 * padded(components + 1) * c.n * (c.n + 1) / 2
                                               : square_matrix(c);
}

static double statistics(struct count c, double components)
{
    double scatter = square_matrix(c), batch = 8 * BATCH_ROWS * padded(c.n);
    double means = 8 * padded(components + 1) * c.n;
    double idle = c.shape->extensions.learns_model ? square_matrix(c) : 0; /* for the tied model */
    return stack(c, components) + idle + scatter + batch + means;
}

static double bit_matrix(struct count c)
{
    return 8 * c.n * ceil(c.n / 64);
}

/* Parents and children. */
static double dag(struct count c)
{
    return 2 * bit_matrix(c) * c.sparse;
}

/* The allowed edges and the required. */
static double graph_prior(struct count c)
{
    return bit_matrix(c) + dag(c);
}

/* Work space, the parents last seen, and a factor for each node's family. */
static double network(struct count c, double components)
{
    double family = fmin(c.n, AMPLE_FAMILY);
    double lanes = c.shape->model == BGEMIX_MODEL_FULL ? padded(components + 1) : 1;
    double factors = c.ample ? 8 * family * (2 * LANES + lanes * (family + 1) / 2) : 0;
    return c.n * (8 * 3 * LANES + factors) + bit_matrix(c) * c.sparse;
}

static double weights(struct count c)
{
    return c.shape->extensions.student ? 8 * c.rows : 0;
}

/* With three indices for each row, and a copy of the table if cells are missing or shifted. */
static double state(struct count c, double components)
{
    double cells = (double)c.shape->missing_cells, shifts = (double)c.shape->contrasts * c.n,
           completed = cells + shifts > 0 ? 8 * (c.rows * c.n + cells + 2 * shifts) : 0;
    return statistics(c, components) + dag(c) + network(c, components) + completed + weights(c) +
           12 * c.rows;
}

/* The trial's statistics, of a few components, the pool of rows, and a block of those. */
static double regroup_move(struct count c)
{
    return statistics(c, 1) + network(c, 1) +
           ((c.ample ? 13 : 6) * c.rows + 8 * BATCH_ROWS * c.n) * c.sparse;
}

static int32_t sampler_of(const struct bgx_shape *shape, enum bgx_task task)
{
    bool exact = task != BGX_TASK_SAMPLER && !shape->latent && shape->missing_cells == 0 &&
                 shape->contrasts == 0 && !bgx_learns(&shape->extensions) &&
                 shape->variables <= MOST_EXACT_BY_CHOICE;
    return shape->sampler != BGX_SAMPLER_AUTO ? shape->sampler
           : exact                            ? BGX_SAMPLER_EXACT
                                              : BGX_SAMPLER_MCMC;
}

/* For each subset a score, a probability, a wide sum, and another for each node outside it. */
double bgx_table_bytes(const struct bgx_shape *shape, enum bgx_task task)
{
    if (task == BGX_TASK_SCORER || sampler_of(shape, task) != BGX_SAMPLER_EXACT ||
        shape->variables > MOST_EXACT)
        return 0;
    return ldexp(8 + 8 + 16 + 8 * (double)shape->variables, (int)shape->variables);
}

/* A lone sampler may never be asked to fill them. */
static double exact_engine(struct count c, enum bgx_task task)
{
    return bgx_table_bytes(c.shape, task) * (task != BGX_TASK_SAMPLER ? 1 : c.sparse);
}

/* The tables that guide reordering, with the scratch in which one node's is made. How much of that
 * is used depends on the data, and may be next to nothing. */
static double parent_sums(struct count c, enum bgx_task task)
{
    if (!c.ample || sampler_of(c.shape, task) != BGX_SAMPLER_MCMC)
        return 0;
    double sets = ldexp(1, (int)fmin(c.n - 1, MOST_CANDIDATES));
    return 4 * fmin(c.n * sets, MOST_PARENT_SUMS) + 6 * 8 * sets + 256 * c.n;
}

/* For the moves that propose another prior or model, and an outlier's component. */
static double proposed_states(struct count c)
{
    const struct bgx_extensions *extensions = &c.shape->extensions;
    return (extensions->learns_model || extensions->learns_alpha_w) +
           (extensions->student && c.shape->latent);
}

/* A sampler as it is made. */
static double chain(struct count c, enum bgx_task task, double components)
{
    int32_t sampler = sampler_of(c.shape, task);
    if (sampler == BGX_SAMPLER_EXACT)
        return state(c, components) + exact_engine(c, task);
    double neighbourhoods = 4 * bit_matrix(c) * c.sparse;
    if (sampler == BGX_SAMPLER_PAPER)
        return state(c, components) + neighbourhoods;
    double states = 2 + proposed_states(c); /* the second is the reference of reordering */
    double sweep = c.ample ? 4 * c.rows + 8 * (double)c.shape->missing_cells + 4 * weights(c) : 0;
    return states * state(c, components) + sweep + (c.shape->latent ? regroup_move(c) : 0);
}

/* The components that a chain makes room for. */
static double chain_components(struct count c)
{
    const struct bgx_shape *shape = c.shape;
    if (!shape->latent)
        return (double)shape->components;
    double piloted = fmax(fmin(c.rows / PILOT_ROWS_EACH, PILOT_COMPONENTS), 2 * LANES - 1);
    return fmax((double)MAX(shape->components, shape->least_components),
                c.ample ? fmin(piloted, (double)shape->most_components) : 1);
}

/* A pilot chain on a few of the rows, and beside it the state to go back to. */
static double restart(struct count c)
{
    if (!c.shape->latent || !c.shape->burns_in || c.shape->sampler == BGX_SAMPLER_PAPER)
        return 0;
    struct count few = c;
    few.rows = c.ample ? fmin(c.rows, 64 * PILOT_COMPONENTS) : 0;
    double components = chain_components(c),
           pilot = state(few, components) + regroup_move(few) + graph_prior(c);
    if (c.ample && bgx_learns(&c.shape->extensions))
        pilot += 2 * state(few, components);
    return pilot + state(c, components) + (c.ample ? 8 * few.rows * c.n + 12 * c.rows : 0);
}

/* Each edge's place in the open batch, and two bit matrices for the CPDAG. */
static double record(struct count c)
{
    return (4 * c.n * c.n + 2 * bit_matrix(c)) * c.sparse + (c.ample ? AMPLE_EDGE_BYTES * c.n : 0);
}

/* A chain holds up to three times the draws that it reports, and they are written out once. */
static double ample_draws(struct count c)
{
    const struct bgx_shape *shape = c.shape;
    double each =
        (shape->latent ? c.rows : 0) + 8 * (double)shape->missing_cells + 40 * c.n + weights(c);
    each += 8 * c.n * (double)(bgx_learns(&shape->extensions) + shape->contrasts);
    if (shape->draws != BGX_AUTO)
        return 4 * each * (double)shape->draws;
    return 4 * fmax(fmin(each * USUAL_DRAWS, AMPLE_DRAW_BYTES), each * 2 * (double)shape->chains);
}

int64_t bgx_chains_of(const struct bgx_shape *shape, enum bgx_task task)
{
    if (task == BGX_TASK_SCORER)
        return 0;
    return task == BGX_TASK_SAMPLER || sampler_of(shape, task) == BGX_SAMPLER_EXACT ? 1
                                                                                    : shape->chains;
}

static double total(struct count c, enum bgx_task task)
{
    double spread = c.shape->extensions.spreads_ties ? 8 * c.rows * c.n : 0;
    double scorer = state(c, (double)c.shape->components) + spread,
           components = chain_components(c);
    double chains = (double)bgx_chains_of(c.shape, task);
    bool counts_scorer = c.ample || (task != BGX_TASK_SAMPLER && task != BGX_TASK_FIT);
    double made = (counts_scorer ? scorer : 0) + chains * chain(c, task, components);
    if (task == BGX_TASK_SCORER || (task == BGX_TASK_SAMPLER && !c.ample))
        return made;

    made += graph_prior(c) + spread;
    if (c.ample)
        return made + scorer + restart(c) + chains * (2 * record(c) + parent_sums(c, task)) +
               ample_draws(c);
    /* The caller may free its scorer and its prior before the fit runs. */
    double running = fmax(restart(c), chains * record(c));
    return made + fmax(running - scorer - graph_prior(c), 0);
}

struct bgx_need bgx_least_need(const struct bgx_shape *shape, enum bgx_task task)
{
    return (struct bgx_need){total(count_of(shape, 1, false), task),
                             total(count_of(shape, 0, false), task)};
}

double bgx_ample_need(const struct bgx_shape *shape, enum bgx_task task)
{
    return AMPLE_WASTE * total(count_of(shape, 1, true), task) + AMPLE_REST;
}

double bgx_ample_need_of_thread(const struct bgx_shape *shape)
{
    return AMPLE_WASTE * restart(count_of(shape, 1, true));
}

double bgx_matrix_bytes(const struct bgx_shape *shape)
{
    return stack(count_of(shape, 1, false), (double)shape->components);
}

struct bgx_shape bgx_shape_with_options(struct bgx_shape shape, const bgemix_options *options)
{
    static const bgemix_options defaults = {.components = BGX_AUTO,
                                            .max_components = BGX_AUTO,
                                            .max_parents = BGX_AUTO,
                                            .burn_in = BGX_AUTO,
                                            .draws = BGX_AUTO,
                                            .chains = BGX_AUTO};
    if (!options)
        options = &defaults;
    bool known = options->allocation == BGX_ALLOCATION_AUTO
                     ? shape.labelled
                     : options->allocation == BGX_ALLOCATION_FIXED;
    int64_t fixed = options->components, most = fixed == BGX_AUTO ? options->max_components : fixed;
    if (shape.model == BGEMIX_MODEL_HOMOGENEOUS || shape.components < 1)
        shape.components = 1;
    shape.latent = !known && shape.model != BGEMIX_MODEL_HOMOGENEOUS;
    shape.burns_in = options->burn_in != 0;
    shape.sampler = (int32_t)options->sampler;
    shape.chains = options->chains == BGX_AUTO ? USUAL_CHAINS : options->chains;
    shape.draws = options->draws;
    /* More components than rows are refused for that, and not for their memory. */
    shape.least_components = fixed == BGX_AUTO || fixed > shape.rows ? 1 : fixed;
    shape.most_components = most == BGX_AUTO ? shape.rows : most;
    shape.most_parents =
        options->max_parents == BGX_AUTO ? shape.variables - 1 : options->max_parents;
    return shape;
}

static struct bgx_shape shape_of(const bgemix_dataset *dataset, int32_t model,
                                 struct bgx_extensions extensions, int32_t components,
                                 const bgemix_options *options)
{
    struct bgx_shape shape = {.rows = dataset->rows,
                              .variables = dataset->variables,
                              .missing_cells = dataset->missing_count,
                              .model = extensions.learns_model ? BGEMIX_MODEL_FULL : model,
                              .extensions = extensions,
                              .components = components,
                              .contrasts = extensions.conditional ? 0 : dataset->contrasts,
                              .labelled = dataset->labels && dataset->unlabelled == 0};
    return bgx_shape_with_options(shape, options);
}

struct bgx_shape bgx_dataset_shape(const bgemix_dataset *dataset, const bgemix_options *options)
{
    return shape_of(dataset, options ? (int32_t)options->model : BGEMIX_MODEL_TIED,
                    options ? bgx_extensions_of(options) : (struct bgx_extensions){0},
                    dataset->classes, options);
}

struct bgx_shape bgx_state_shape(const struct bgx_state *state, const bgemix_options *options)
{
    return shape_of(state->problem->dataset, state->hyper->model, state->hyper->extensions,
                    state->statistics.components, options);
}
