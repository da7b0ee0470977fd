/* The finding of the check on the model, in words. */
#ifndef BGX_DIAGNOSTICS_MODEL_CHECK_H
#define BGX_DIAGNOSTICS_MODEL_CHECK_H

#include "base/buffer.h"
#include "bgemix/model_check.h"

/* Appends nothing if every variable passes, or no draw is kept. */
bgemix_status bgx_describe_misfit(struct bgx_buffer *out, const bgemix_posterior *posterior);

#endif
