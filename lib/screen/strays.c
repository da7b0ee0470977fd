#include "screen/strays.h"

#include "data/names.h"
#include "data/notice.h"

#include <math.h>

/* In standard deviations. */
#define FAR 20

static bool is_stray(const bgemix_dataset *rows, const bgemix_dataset *training, int64_t cell)
{
    int64_t j = cell % rows->variables;
    return fabs(rows->values[cell] - training->mean[j]) > FAR * training->sd[j];
}

void bgx_notice_strays(bgemix_dataset *rows, const bgemix_dataset *training)
{
    struct bgx_buffer *out = &rows->notices;
    int64_t n = rows->variables, count = 0, listed = 0;
    for (int64_t cell = 0; cell < rows->rows * n; cell++)
        count += is_stray(rows, training, cell);
    if (count == 0)
        return;
    bgx_buffer_print(out, "Over %d standard deviations from the training data: ", FAR);
    for (int64_t cell = 0; cell < rows->rows * n; cell++)
        if (is_stray(rows, training, cell) && bgx_list_item(out, listed++, count))
            bgx_buffer_print(out, "row %d of '%s'", rows->source_rows[cell / n] + 1,
                             BGX_SHOWN(rows->names[cell % n]));
    BGX_NOTICE(out, ". Check their units, and list any code for missing in `missing_markers`.");
}
