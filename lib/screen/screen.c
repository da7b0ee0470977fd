/* All the judgements, on a caller's matrix. */
#include "base/arguments.h"
#include "base/memory.h"
#include "data/dataset.h"
#include "data/names.h"
#include "data/notice.h"
#include "screen/cells.h"
#include "screen/columns.h"
#include "screen/square.h"
#include "screen/summaries.h"

static bgemix_status screen_view(struct bgx_view view, struct bgx_buffer *out)
{
    TRY(bgx_notice_summary_rows(view, out));
    for (int32_t j = 0; j < view.count; j++)
        TRY(bgx_judge_column(&view.columns[j], j == 0 && view.count > 1));
    const char *kind = bgx_square_kind(view);
    if (kind)
        BGX_NOTICE(out, "The table looks like a %s matrix, " BGX_ROWS_ARE_NEEDED ".", kind);
    bgx_notice_doubtful_columns(view, out);
    TRY(bgx_screen_cells(view, out));
    for (int64_t at = 0; at < out->size; at++)
        if (out->bytes[at] == '\0')
            out->bytes[at] = '\n';
    return out->status;
}

bgemix_status bgemix_screen(const double *values, int64_t rows, int64_t columns, int64_t row_stride,
                            int64_t column_stride, const char *const *names, int32_t *findings,
                            char *buffer, int64_t capacity, int64_t *size)
{
    NEED(values);
    if (rows < 1 || rows > BGX_MOST_ROWS || columns < 1 || columns > INT32_MAX)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "the matrix needs a column, and from 1 to %d rows",
                        BGX_MOST_ROWS);
    struct bgx_view view = {.count = (int32_t)columns};
    struct bgx_buffer text = {0};
    char **copies;
    TRY(ALLOCATE(copies, columns));
    bgemix_status status = ALLOCATE(view.columns, columns);
    for (int32_t j = 0; j < view.count && status == BGEMIX_OK; j++) {
        status = bgx_new_name(names ? names[j] : NULL, "X", j + 1, &copies[j]);
        view.columns[j] = (struct bgx_screened){
            .series = {values + j * column_stride, row_stride, (int32_t)rows}, .name = copies[j]};
    }
    if (status == BGEMIX_OK)
        status = screen_view(view, &text);
    for (int32_t j = 0; j < view.count && findings && status == BGEMIX_OK; j++)
        findings[j] = view.columns[j].findings;
    if (status == BGEMIX_OK && (buffer || size))
        status = bgx_buffer_deliver_text(&text, buffer, capacity, size);
    bgx_buffer_release(&text);
    bgx_free_names(copies, view.count);
    free(view.columns);
    return status;
}
