#include "diagnostics/model_check.h"

#include "base/arguments.h"
#include "base/memory.h"
#include "data/names.h"
#include "diagnostics/misfit.h"
#include "posterior/states.h"

#include <math.h>
#include <string.h>

/* Over a narrower range than this ratio, the logarithm is nearly a straight line. */
#define LEAST_RANGE_FOR_LOGS 2

/* Undoing the standardization can turn a zero into this share of the largest value. */
#define ROUNDING_OF_ZERO 1e-12

enum {
    MOST_NAMED = 5,            /* in one list */
    MOST_CELLS_READ = 4000000, /* in looking for variables to take logs of */
};

/* The variables with the largest departures, largest first, out of `count`. */
struct worst {
    int32_t count, variables[MOST_NAMED + 1];
    double sizes[MOST_NAMED + 1];
};

static void add_to_worst(struct worst *worst, int32_t variable, double size)
{
    int32_t at = MIN(worst->count, MOST_NAMED);
    for (; at > 0 && worst->sizes[at - 1] < size; at--) {
        worst->variables[at] = worst->variables[at - 1];
        worst->sizes[at] = worst->sizes[at - 1];
    }
    worst->variables[at] = variable;
    worst->sizes[at] = size;
    worst->count++;
}

static void put_names(struct bgx_buffer *out, const bgemix_dataset *data, const struct worst *worst)
{
    for (int32_t i = 0; i < MIN(worst->count, MOST_NAMED); i++) {
        struct bgx_excerpt name = bgx_excerpt_of_string(data->names[worst->variables[i]]);
        /* Backquotes mark options, which callers respell. */
        for (char *at = name.text; (at = strchr(at, '`'));)
            *at = '\'';
        (void)bgx_list_item(out, i, worst->count);
        bgx_buffer_print(out, "'%s'", name.text);
    }
    if (worst->count > MOST_NAMED)
        bgx_buffer_print(out, " and %d more", worst->count - MOST_NAMED);
}

static bool suits_logs(const bgemix_dataset *data, int32_t variable, int64_t step)
{
    double lowest = INFINITY, highest = -INFINITY;
    for (int64_t row = 0; row < data->rows; row += step) {
        double value = data->center[variable] +
                       data->scale[variable] * data->values[row * data->variables + variable];
        lowest = fmin(lowest, value);
        highest = fmax(highest, value);
    }
    return lowest > ROUNDING_OF_ZERO * fabs(highest) && highest > LEAST_RANGE_FOR_LOGS * lowest;
}

static void advise(struct bgx_buffer *out, const bgemix_dataset *data,
                   const struct bgx_misfit *misfits)
{
    int64_t cells = 0;
    for (int32_t j = 0; j < data->variables; j++)
        cells += misfits[j].right_skewed ? data->rows : 0;
    struct worst logs = {0};
    for (int32_t j = 0; j < data->variables; j++)
        if (misfits[j].right_skewed && suits_logs(data, j, 1 + cells / MOST_CELLS_READ))
            add_to_worst(&logs, j, misfits[j].size[BGX_CHECK_SKEW]);
    bgx_buffer_print(out, " Try `preset=adaptive`%s", logs.count > 0 ? ", or take logs of " : "");
    put_names(out, data, &logs);
    bgx_buffer_print(out, ".");
}

static void describe(struct bgx_buffer *out, const struct bgx_problem *problem,
                     const struct bgx_misfit *misfits)
{
    static const char *const faults[BGX_CHECKS] = {[BGX_CHECK_SKEW] = "skew",
                                                   [BGX_CHECK_TAILS] = "heavy tails",
                                                   [BGX_CHECK_SPREAD] = "unequal spread"};
    const char *opening = problem->hyper->model == BGEMIX_MODEL_HOMOGENEOUS
                              ? "The model does not suit these data: the residuals show"
                              : "The model does not suit these data: within components, the "
                                "residuals show";
    bool found = false;
    for (int32_t check = 0; check < BGX_CHECKS; check++) {
        struct worst worst = {0};
        for (int32_t j = 0; j < problem->dataset->variables; j++)
            if (misfits[j].size[check] > 0)
                add_to_worst(&worst, j, misfits[j].size[check]);
        if (worst.count == 0)
            continue;
        bgx_buffer_print(out, "%s %s in ", found ? ";" : opening, faults[check]);
        put_names(out, problem->dataset, &worst);
        found = true;
    }
    if (!found)
        return;
    bgx_buffer_print(out, ". Some %s may only be making up for that.",
                     problem->latent ? "clusters and edges" : "edges");
    advise(out, problem->dataset, misfits);
}

bgemix_status bgx_describe_misfit(struct bgx_buffer *out, const bgemix_posterior *posterior)
{
    struct bgx_misfit *misfits;
    TRY(bgx_find_misfits(posterior, &misfits));
    describe(out, posterior->problem, misfits);
    free(misfits);
    return out->status;
}

bgemix_status bgemix_posterior_check_model(const bgemix_posterior *posterior, int32_t *misfits,
                                           int64_t length, char *buffer, int64_t capacity,
                                           int64_t *size)
{
    TRY(bgx_posterior_check_draws(posterior));
    int32_t n = posterior->problem->dataset->variables;
    if (misfits)
        TRY(bgx_check_length("the misfits", length, n));
    struct bgx_misfit *found;
    TRY(bgx_find_misfits(posterior, &found));
    for (int32_t j = 0; misfits && j < n; j++)
        misfits[j] = bgx_misfit_bits(&found[j]);
    bgemix_status status = BGEMIX_OK;
    if (buffer || size) {
        struct bgx_buffer words = {0};
        describe(&words, posterior->problem, found);
        status = bgx_buffer_deliver_text(&words, buffer, capacity, size);
    }
    free(found);
    return status;
}
