#include "state/learnt.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

/* Where a chain starts: groups that are narrower than the table, lie well apart, are free to differ
 * in shape, and have tails heavy enough that no wild row can open a component of its own. */
static const double starts[BGX_LATENT_KINDS] = {
    [BGX_LATENT_ALPHA_MU] = 0.1,    [BGX_LATENT_PRIOR_DEGREES] = 4, [BGX_LATENT_SCALES] = 0.2,
    [BGX_LATENT_TAIL_DEGREES] = 10, [BGX_LATENT_ROW_WEIGHTS] = 1,
};

double bgx_learnt_log_prior(const struct bgx_problem *problem, const double *latent)
{
    const double *scales = latent + bgx_latent_start(problem, BGX_LATENT_SCALES);
    double sum = 0;
    for (int64_t i = 0; i < bgx_latent_count(problem, BGX_LATENT_SCALES); i++)
        sum += bgx_scale_log_prior(log(scales[i]), scales[i]);
    return sum;
}

void bgx_learnt_start(const struct bgx_problem *problem, double *latent)
{
    for (enum bgx_latent_kind kind = BGX_LATENT_ALPHA_MU; kind <= BGX_LATENT_ROW_WEIGHTS; kind++) {
        double *values = latent + bgx_latent_start(problem, kind);
        for (int64_t i = bgx_latent_count(problem, kind) - 1; i >= 0; i--)
            values[i] = starts[kind];
    }
}

void bgx_learnt_copy(const struct bgx_problem *problem, double *latent,
                     const struct bgx_problem *source_problem, const double *source)
{
    int64_t first = bgx_latent_start(problem, BGX_LATENT_ALPHA_MU);
    int64_t count = bgx_latent_start(problem, BGX_LATENT_ROW_WEIGHTS) - first;
    memcpy(latent + first, source + bgx_latent_start(source_problem, BGX_LATENT_ALPHA_MU),
           (size_t)count * sizeof *latent);
}

bgemix_status bgx_learnt_require(const struct bgx_problem *problem, enum bgx_latent_kind kind)
{
    if (bgx_latent_count(problem, kind) > 0)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "the run did not learn this quantity, as %s does",
                    kind == BGX_LATENT_SHIFTS ? "one with `categories`" : "`preset=adaptive`");
}

static double fixed_prior_degrees(const struct bgx_problem *problem)
{
    return problem->hyper->priors->alpha_w - problem->hyper->n + 1;
}

double bgx_learnt_value(const struct bgx_problem *problem, const double *latent,
                        enum bgx_latent_kind kind, int64_t index)
{
    double value = latent[bgx_latent_start(problem, kind) + index];
    if (kind == BGX_LATENT_PRIOR_DEGREES)
        return value + (problem->hyper->n - 1);
    if (kind == BGX_LATENT_SHIFTS)
        return value * problem->dataset->scale[index % problem->dataset->variables];
    if (kind != BGX_LATENT_SCALES)
        return value;
    return value * problem->units[index] *
           (problem->hyper->extensions.learns_alpha_w
                ? latent[bgx_latent_start(problem, BGX_LATENT_PRIOR_DEGREES)]
                : fixed_prior_degrees(problem));
}

static void put_in_force(double *in_force, double value, bool *changed)
{
    *changed |= *in_force != value;
    *in_force = value;
}

void bgx_learnt_apply(const struct bgx_problem *problem, const double *latent,
                      struct bgx_hyper *hyper)
{
    const struct bgx_extensions *extensions = &hyper->extensions;
    struct bgx_component_prior *prior = hyper->priors;
    bool changed = false;
    if (extensions->learns_alpha_mu)
        put_in_force(&prior->alpha_mu, bgx_learnt_value(problem, latent, BGX_LATENT_ALPHA_MU, 0),
                     &changed);
    if (extensions->learns_alpha_w)
        put_in_force(&prior->alpha_w,
                     bgx_learnt_value(problem, latent, BGX_LATENT_PRIOR_DEGREES, 0), &changed);
    for (int32_t i = 0; extensions->learns_scales && i < hyper->n; i++)
        put_in_force(&prior->diagonal[i], bgx_learnt_value(problem, latent, BGX_LATENT_SCALES, i),
                     &changed);
    if (extensions->learns_model) {
        bool full = bgx_learnt_value(problem, latent, BGX_LATENT_FULL_MODEL, 0) != 0;
        changed |= full != (hyper->model == BGEMIX_MODEL_FULL);
        hyper->model = full ? BGEMIX_MODEL_FULL : BGEMIX_MODEL_TIED;
    }
    if (changed)
        bgx_hyper_changed(hyper);
}

double bgx_least_prior_entry(const struct bgx_problem *problem, int32_t i)
{
    return bgx_latent_range(BGX_LATENT_SCALES).least * problem->units[i] *
           (problem->hyper->extensions.learns_alpha_w
                ? bgx_latent_range(BGX_LATENT_PRIOR_DEGREES).least
                : fixed_prior_degrees(problem));
}
