#include "state/latent.h"

static const struct {
    char tag[BGX_TAG_SIZE + 1];
    struct bgx_range range;
} kinds[BGX_LATENT_KINDS] = {
    [BGX_LATENT_CELLS] = {"CELL", {-1e150, 1e150}}, /* squares must not overflow */
    [BGX_LATENT_ALPHA_MU] = {"ALMU", {1e-4, 10}},
    [BGX_LATENT_PRIOR_DEGREES] = {"ALPW", {1, 1000}},
    [BGX_LATENT_SCALES] = {"SCAL", {1e-3, 1e6}},
    [BGX_LATENT_FULL_MODEL] = {"FULL", {0, 1}},
    [BGX_LATENT_TAIL_DEGREES] = {"TAIL", {2.5, 200}}, /* so that the covariance exists */
    [BGX_LATENT_ROW_WEIGHTS] = {"WGHT", {1e-100, 1e6}},
    [BGX_LATENT_SHIFTS] = {"SHFT", {-1e100, 1e100}},
    [BGX_LATENT_ACTING] = {"ACTS", {0, 1 << BGX_MOST_CATEGORIES}},
};

struct bgx_range bgx_latent_range(enum bgx_latent_kind kind)
{
    return kinds[kind].range;
}

int64_t bgx_latent_count(const struct bgx_problem *problem, enum bgx_latent_kind kind)
{
    const struct bgx_extensions *extensions = &problem->hyper->extensions;
    const int64_t counts[BGX_LATENT_KINDS] = {
        [BGX_LATENT_CELLS] = problem->dataset->missing_count,
        [BGX_LATENT_ALPHA_MU] = extensions->learns_alpha_mu,
        [BGX_LATENT_PRIOR_DEGREES] = extensions->learns_alpha_w,
        [BGX_LATENT_SCALES] = extensions->learns_scales ? problem->dataset->variables : 0,
        [BGX_LATENT_FULL_MODEL] = extensions->learns_model,
        [BGX_LATENT_TAIL_DEGREES] = extensions->student,
        [BGX_LATENT_ROW_WEIGHTS] = extensions->student ? problem->dataset->rows : 0,
        [BGX_LATENT_SHIFTS] = bgx_has_shifts(problem) ? (int64_t)problem->dataset->contrasts *
                                                            problem->dataset->variables
                                                      : 0,
        [BGX_LATENT_ACTING] = problem->dataset->categories > 0 ? problem->dataset->variables : 0,
    };
    return counts[kind];
}

int64_t bgx_latent_start(const struct bgx_problem *problem, enum bgx_latent_kind kind)
{
    int64_t start = 0;
    for (enum bgx_latent_kind earlier = 0; earlier < kind; earlier++)
        start += bgx_latent_count(problem, earlier);
    return start;
}

void bgx_latent_put(struct bgx_buffer *out, const struct bgx_problem *problem, const double *latent)
{
    for (enum bgx_latent_kind kind = 0; kind < BGX_LATENT_KINDS; kind++) {
        int64_t length = bgx_latent_count(problem, kind);
        if (length == 0)
            continue;
        int64_t block = bgx_begin_block(out, kinds[kind].tag);
        bgx_put_array(out, latent, length, sizeof *latent);
        bgx_end_block(out, block);
        latent += length;
    }
}

bgemix_status bgx_latent_get_kind(struct bgx_input *in, const struct bgx_problem *problem,
                                  enum bgx_latent_kind kind, double *latent)
{
    double *values = latent + bgx_latent_start(problem, kind);
    int64_t length = bgx_latent_count(problem, kind);
    bool within = true;
    bgx_get_array(in, values, length, sizeof *values);
    for (int64_t i = 0; i < length; i++)
        within &= values[i] >= kinds[kind].range.least && values[i] <= kinds[kind].range.most;
    if (kind == BGX_LATENT_FULL_MODEL)
        within &= values[0] == 0 || values[0] == 1;
    for (int32_t node = 0; kind == BGX_LATENT_ACTING && within && node < length; node++)
        within = values[node] == floor(values[node]) &&
                 bgx_may_act(problem->prior, node, (uint32_t)values[node]);
    (void)bgx_get_check(in, within, "a sampled value is out of range");
    return in->status;
}

bgemix_status bgx_latent_get(struct bgx_blocks *blocks, const struct bgx_problem *problem,
                             double *latent)
{
    for (enum bgx_latent_kind kind = 0; kind < BGX_LATENT_KINDS; kind++) {
        if (bgx_latent_count(problem, kind) == 0)
            continue;
        TRY(bgx_require_block(blocks, kinds[kind].tag));
        TRY(bgx_latent_get_kind(blocks->in, problem, kind, latent));
        TRY(bgx_get_end(blocks->in));
    }
    return BGEMIX_OK;
}
