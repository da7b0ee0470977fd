#include "data/provenance.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/utf8.h"
#include "data/names.h"
#include "data/notice.h"

#include <math.h>
#include <string.h>

#define ROWS_TAG "rows"
#define LOGS_TAG "LOGS"
#define IDS_TAG "RIDS"

static bgemix_status copy_logged(bgemix_dataset *dataset, const bool *logged)
{
    if (!logged)
        return BGEMIX_OK;
    TRY(ALLOCATE(dataset->provenance.logged, dataset->variables));
    memcpy(dataset->provenance.logged, logged, (size_t)dataset->variables * sizeof *logged);
    return BGEMIX_OK;
}

static void notice_logs(bgemix_dataset *dataset, const bool *logged)
{
    int32_t count = 0, listed = 0;
    for (int32_t j = 0; j < dataset->variables; j++)
        count += logged[j];
    bgx_buffer_print(&dataset->notices, "Results refer to the natural logs of ");
    for (int32_t j = 0; j < dataset->variables; j++)
        if (logged[j] && bgx_list_item(&dataset->notices, listed++, count))
            bgx_buffer_print(&dataset->notices, "'%s'", BGX_SHOWN(dataset->names[j]));
    BGX_NOTICE(&dataset->notices, ".");
}

bgemix_status bgx_dataset_take_logs(bgemix_dataset *dataset, const bool *logged)
{
    int32_t n = dataset->variables;
    for (int64_t cell = 0; logged && cell < (int64_t)dataset->rows * n; cell++) {
        double *value = &dataset->values[cell];
        if (logged[cell % n] && *value <= 0)
            return BGX_FAIL(BGEMIX_ERROR_DATA,
                            "row %d, column '%s': %s is not positive, so it has no log. If it "
                            "means missing, set `missing_markers=%s`; %s",
                            dataset->source_rows[cell / n] + 1, BGX_SHOWN(dataset->names[cell % n]),
                            BGX_REAL(*value), bgx_format_real(*value, 0).text,
                            dataset->holds_new_rows
                                ? "else mend it, since the fit is of this column's logs"
                                : "else add a constant to the column, or leave it out of `log`");
        if (logged[cell % n])
            *value = log(*value);
    }
    if (logged)
        notice_logs(dataset, logged);
    return copy_logged(dataset, logged);
}

bgemix_status bgx_provenance_copy(bgemix_dataset *copy, const bgemix_dataset *dataset)
{
    copy->provenance.rows = dataset->provenance.rows;
    TRY(copy_logged(copy, dataset->provenance.logged));
    if (!dataset->provenance.ids)
        return BGEMIX_OK;
    TRY(bgx_copy_text(dataset->provenance.id_column, &copy->provenance.id_column));
    TRY(ALLOCATE(copy->provenance.ids, dataset->rows));
    for (int32_t row = 0; row < dataset->rows; row++)
        TRY(bgx_copy_text(dataset->provenance.ids[row], &copy->provenance.ids[row]));
    return BGEMIX_OK;
}

void bgx_provenance_put(struct bgx_buffer *out, const bgemix_dataset *dataset)
{
    const struct bgx_provenance *provenance = &dataset->provenance;
    int64_t block = bgx_begin_block(out, ROWS_TAG);
    if (provenance->rows > 0)
        bgx_put_integer(out, provenance->rows);
    bgx_end_block(out, block);
    block = bgx_begin_block(out, LOGS_TAG);
    for (int32_t j = 0; provenance->logged && j < dataset->variables; j++)
        bgx_put_integer(out, provenance->logged[j]);
    bgx_end_block(out, block);
    block = bgx_begin_block(out, IDS_TAG);
    for (int32_t row = -1; provenance->ids && row < dataset->rows; row++)
        bgx_put_string(out, row < 0 ? provenance->id_column : provenance->ids[row]);
    bgx_end_block(out, block);
}

static bgemix_status get_text(struct bgx_input *in, char **text)
{
    *text = bgx_get_string(in);
    int64_t length = *text ? (int64_t)strlen(*text) : 0;
    return *text
               ? bgx_get_require(in, bgx_utf8_prefix(*text, length) == length, "an id is not text")
               : in->status;
}

bgemix_status bgx_provenance_get(struct bgx_blocks *blocks, bgemix_dataset *dataset)
{
    struct bgx_input *in = blocks->in;
    struct bgx_provenance *provenance = &dataset->provenance;
    if (bgx_enter_block(blocks, ROWS_TAG))
        provenance->rows = (int32_t)bgx_get_integer(in, dataset->source_rows[dataset->rows - 1] + 1,
                                                    BGX_MOST_ROWS);
    if (bgx_enter_block(blocks, LOGS_TAG)) {
        TRY(ALLOCATE(provenance->logged, dataset->variables));
        for (int32_t j = 0; j < dataset->variables; j++)
            provenance->logged[j] = bgx_get_integer(in, 0, 1);
    }
    if (bgx_enter_block(blocks, IDS_TAG)) {
        TRY(get_text(in, &provenance->id_column));
        TRY(bgx_get_require(in, *provenance->id_column, "a name is empty"));
        TRY(ALLOCATE(provenance->ids, dataset->rows));
        for (int32_t row = 0; row < dataset->rows; row++)
            TRY(get_text(in, &provenance->ids[row]));
    }
    return in->status;
}
