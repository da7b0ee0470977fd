/* A record as bytes, laid out in docs/formats.md. */
#ifndef BGX_RECORD_RECORD_FORMAT_H
#define BGX_RECORD_RECORD_FORMAT_H

#include "record/record.h"

void bgx_record_put(struct bgx_buffer *out, const struct bgx_record *record,
                    const struct bgx_problem *problem);

/* Into an empty record, to be released whatever the outcome. */
bgemix_status bgx_record_get(struct bgx_input *in, const struct bgx_problem *problem,
                             struct bgx_record *record);

#endif
