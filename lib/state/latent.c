#include "state/latent.h"

static int64_t missing_cells(const struct bgx_problem *problem)
{
    return problem->dataset->missing_count;
}

static const struct kind {
    char tag[BGX_TAG_SIZE + 1];
    int64_t (*length)(const struct bgx_problem *problem);
    double least, most; /* of a saved value */
} kinds[BGX_LATENT_KINDS] = {
    [BGX_LATENT_CELLS] = {"CELL", missing_cells, -1e150, 1e150}, /* squares must not overflow */
};

int64_t bgx_latent_start(const struct bgx_problem *problem, enum bgx_latent_kind kind)
{
    int64_t start = 0;
    for (const struct kind *earlier = kinds; earlier < kinds + kind; earlier++)
        start += earlier->length(problem);
    return start;
}

void bgx_latent_put(struct bgx_buffer *out, const struct bgx_problem *problem, const double *latent)
{
    for (const struct kind *kind = kinds; kind < kinds + BGX_LATENT_KINDS; kind++) {
        int64_t length = kind->length(problem);
        if (length == 0)
            continue;
        int64_t block = bgx_begin_block(out, kind->tag);
        bgx_put_array(out, latent, length, sizeof *latent);
        bgx_end_block(out, block);
        latent += length;
    }
}

bgemix_status bgx_latent_get_kind(struct bgx_input *in, const struct bgx_problem *problem,
                                  enum bgx_latent_kind kind, double *latent)
{
    double *values = latent + bgx_latent_start(problem, kind);
    int64_t length = kinds[kind].length(problem);
    bool within = true;
    bgx_get_array(in, values, length, sizeof *values);
    for (int64_t i = 0; i < length; i++)
        within &= values[i] >= kinds[kind].least && values[i] <= kinds[kind].most;
    (void)bgx_get_check(in, within, "a sampled value is out of range");
    return in->status;
}

bgemix_status bgx_latent_get(struct bgx_blocks *blocks, const struct bgx_problem *problem,
                             double *latent)
{
    for (enum bgx_latent_kind kind = 0; kind < BGX_LATENT_KINDS; kind++) {
        if (kinds[kind].length(problem) == 0)
            continue;
        TRY(bgx_require_block(blocks, kinds[kind].tag));
        TRY(bgx_latent_get_kind(blocks->in, problem, kind, latent));
        TRY(bgx_get_end(blocks->in));
    }
    return BGEMIX_OK;
}
