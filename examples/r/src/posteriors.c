/* Posteriors: recording, merging and storing them, and what they were made from. */
#include "bridge.h"

SEXP c_posterior_new(SEXP sampler)
{
    bgemix_posterior *posterior;
    check(bgemix_posterior_new(unwrap(sampler, SAMPLER), &posterior));
    return own(posterior, POSTERIOR);
}

SEXP c_posterior_record(SEXP posterior, SEXP sampler)
{
    check(bgemix_posterior_record(unwrap(posterior, POSTERIOR), unwrap(sampler, SAMPLER)));
    return R_NilValue;
}

SEXP c_posterior_merge(SEXP posterior, SEXP other)
{
    check(bgemix_posterior_merge(unwrap(posterior, POSTERIOR), unwrap(other, POSTERIOR)));
    return R_NilValue;
}

SEXP c_posterior_save(SEXP object)
{
    SEXP bytes;
    SIZED(bytes, RAWSXP, RAW, bgemix_posterior_save, unwrap(object, POSTERIOR));
    return bytes;
}

SEXP c_posterior_load(SEXP bytes)
{
    bgemix_posterior *posterior;
    check(bgemix_posterior_load(RAW(bytes), XLENGTH(bytes), &posterior));
    return own(posterior, POSTERIOR);
}

static const char *as_path(SEXP path)
{
    return R_ExpandFileName(Rf_translateChar(Rf_asChar(path)));
}

SEXP c_posterior_read(SEXP path)
{
    bgemix_posterior *posterior;
    check(bgemix_posterior_read(as_path(path), &posterior));
    return own(posterior, POSTERIOR);
}

SEXP c_posterior_write(SEXP posterior, SEXP path)
{
    check(bgemix_posterior_write(unwrap(posterior, POSTERIOR), as_path(path)));
    return R_NilValue;
}

SEXP c_posterior_dataset(SEXP posterior)
{
    bgemix_dataset *dataset;
    check(bgemix_posterior_dataset(unwrap(posterior, POSTERIOR), &dataset));
    return own(dataset, DATASET);
}

SEXP c_posterior_options(SEXP posterior)
{
    bgemix_options *options;
    check(bgemix_posterior_options(unwrap(posterior, POSTERIOR), &options));
    return own(options, OPTIONS);
}

SEXP c_posterior_prior(SEXP posterior)
{
    bgemix_graph_prior *prior;
    check(bgemix_posterior_graph_prior(unwrap(posterior, POSTERIOR), &prior));
    return own(prior, PRIOR);
}

SEXP c_posterior_chains(SEXP posterior)
{
    return Rf_ScalarInteger(bgemix_posterior_chains(unwrap(posterior, POSTERIOR)));
}

SEXP c_posterior_draws(SEXP posterior)
{
    return Rf_ScalarReal((double)bgemix_posterior_draws(unwrap(posterior, POSTERIOR)));
}
