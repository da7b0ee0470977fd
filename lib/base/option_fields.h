/* The options as the library reads them. option_table.c has their ranges, defaults and help. */
#ifndef BGX_BASE_OPTION_FIELDS_H
#define BGX_BASE_OPTION_FIELDS_H

#include "bgemix/options.h"

#include <math.h>

#include <stdbool.h>

/* "auto", for an integer. A real that is "auto" is NaN. */
enum {
    BGX_AUTO = -1
};

/* "learn", for a real that the chain is to sample. */
#define BGX_LEARN (-INFINITY)

/* A choice is its position in the option's list. The models are the public BGEMIX_MODEL_*, and
 * one more. */
enum {
    BGX_MODEL_EITHER = 3
};
enum {
    BGX_PRESET_PAPER,
    BGX_PRESET_ADAPTIVE
};
enum {
    BGX_TAILS_NORMAL,
    BGX_TAILS_STUDENT
};
enum {
    BGX_TIES_KEEP,
    BGX_TIES_SPREAD
};
enum {
    BGX_MISSING_SAMPLE,
    BGX_MISSING_DROP,
    BGX_MISSING_ERROR
};
enum {
    BGX_MISSING_LABELS_ERROR,
    BGX_MISSING_LABELS_SAMPLE
};
enum {
    BGX_CATEGORIES_SHIFT,
    BGX_CATEGORIES_CONDITIONAL
};
enum {
    BGX_SEPARATOR_AUTO,
    BGX_SEPARATOR_COMMA,
    BGX_SEPARATOR_SEMICOLON,
    BGX_SEPARATOR_TAB,
    BGX_SEPARATOR_SPACE,
    BGX_SEPARATOR_PIPE
};
enum {
    BGX_DECIMAL_AUTO,
    BGX_DECIMAL_POINT,
    BGX_DECIMAL_COMMA
};
enum {
    BGX_HEADER_AUTO,
    BGX_HEADER_YES,
    BGX_HEADER_NO
};
enum {
    BGX_ALLOCATION_AUTO,
    BGX_ALLOCATION_FIXED,
    BGX_ALLOCATION_LATENT
};
enum {
    BGX_GRAPH_UNIFORM,
    BGX_GRAPH_FAIR
};
enum {
    BGX_SAMPLER_AUTO,
    BGX_SAMPLER_MCMC,
    BGX_SAMPLER_EXACT,
    BGX_SAMPLER_PAPER
};

/* A component's number fits 16 bits wherever allocations are stored. */
enum {
    BGX_MOST_COMPONENTS = 65535
};

/* No count of iterations or tallies comes near this, so sums of a few cannot overflow. */
#define BGX_MOST_ITERATIONS (INT64_C(1) << 56)

/* Strings are never null. */
struct bgemix_options {
    char *labels, *categories, *targets, *columns, *ignore, *id, *log, *missing_markers, *encoding;
    int64_t standardize, missing, missing_labels, separator, decimal, header, skip_lines,
        skip_after_header, transpose;

    int64_t preset, model, category_model, allocation, components, max_components, tails, ties;
    double alpha_w, alpha_mu, prior_scale, prior_mean, lambda, component_price;

    int64_t graph_prior, max_parents;

    int64_t sampler, iterations, burn_in, draws, chains, threads, seed, stream, initial_components;
    double max_time, tolerance;

    int64_t parameter_draws;

    int64_t folds, splits, training_rows;

    uint64_t given; /* a bit for each option that the user has set, which no preset then changes */
};

#endif
