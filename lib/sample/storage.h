/* A sampler as bytes, laid out in docs/formats.md. */
#ifndef BGX_SAMPLE_STORAGE_H
#define BGX_SAMPLE_STORAGE_H

#include "sample/sampler.h"

/* Without an envelope. */
void bgx_sampler_put(struct bgx_buffer *out, const bgemix_sampler *sampler);

/* Reads any version into a new sampler. Where `options` leave the length of burn-in to the default,
 * it takes the saved one. */
bgemix_status bgx_sampler_get(struct bgx_input *in, struct bgx_problem *problem,
                              const bgemix_options *options, bgemix_sampler **sampler);

#endif
