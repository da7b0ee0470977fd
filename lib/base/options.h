/* Copying, comparing and saving a set of options. */
#ifndef BGX_BASE_OPTIONS_H
#define BGX_BASE_OPTIONS_H

#include "base/bytes.h"
#include "base/option_fields.h"

/* A new copy of `options`, or the defaults for NULL. */
bgemix_status bgx_options_copy(const bgemix_options *options, bgemix_options **copy);

/* The name of the first option of `group` on which two sets differ, or NULL. */
const char *bgx_options_difference(const bgemix_options *a, const bgemix_options *b,
                                   const char *group);

/* Saved as names and text, so that a release may add options. */
void bgx_options_put(struct bgx_buffer *out, const bgemix_options *options);
bgemix_status bgx_options_get(struct bgx_input *in, bgemix_options **options);

#endif
