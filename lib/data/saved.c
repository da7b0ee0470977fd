/* A dataset within saved bytes. Its notices go with it; how its file was laid out does not. */
#include "base/memory.h"
#include "base/number.h"
#include "base/options.h"
#include "base/utf8.h"
#include "data/build.h"
#include "data/design_format.h"
#include "data/names.h"
#include "data/provenance.h"

#include <math.h>
#include <string.h>

void bgx_dataset_put(struct bgx_buffer *out, const bgemix_dataset *dataset)
{
    int32_t m = dataset->rows, n = dataset->variables;
    bgx_put_integer(out, m);
    bgx_put_integer(out, n);
    bgx_put_array(out, dataset->values, (int64_t)m * n, sizeof(double));
    bgx_put_array(out, dataset->source_rows, m, sizeof(int32_t));
    bgx_put_integer(out, dataset->standardized);
    bgx_put_array(out, dataset->center, n, sizeof(double));
    bgx_put_array(out, dataset->scale, n, sizeof(double));
    bgx_put_array(out, dataset->mean, n, sizeof(double));
    bgx_put_array(out, dataset->sd, n, sizeof(double));
    for (int32_t j = 0; j < n; j++)
        bgx_put_string(out, dataset->names[j]);
    bgx_put_integer(out, dataset->classes);
    if (dataset->labels)
        bgx_put_array(out, dataset->labels, m, sizeof(int32_t));
    for (int32_t k = 0; k < dataset->classes; k++)
        bgx_put_string(out, dataset->class_names[k]);
    bgx_put_integer(out, dataset->notices.size);
    bgx_buffer_append(out, dataset->notices.bytes, dataset->notices.size);
    bgx_design_put(out, dataset);
    bgx_provenance_put(out, dataset);
    bgx_end_blocks(out);
}

static bgemix_status get_rows(struct bgx_input *in, bgemix_dataset *dataset)
{
    int32_t m = dataset->rows, n = dataset->variables;
    bgx_get_array(in, dataset->values, (int64_t)m * n, sizeof(double));
    bgx_get_array(in, dataset->source_rows, m, sizeof(int32_t));
    bool bounded = true, ascending = true;
    for (int64_t i = 0; i < m; i++) {
        for (int32_t j = 0; j < n; j++) {
            bounded &= !(fabs(dataset->values[i * n + j]) > BGX_LARGEST_VALUE);
            dataset->observed[j] += !isnan(dataset->values[i * n + j]);
        }
        int32_t source = dataset->source_rows[i];
        ascending &= source > (i > 0 ? dataset->source_rows[i - 1] : -1) && source < BGX_MOST_ROWS;
    }
    (void)bgx_get_check(in, bounded, "a value is too large");
    (void)bgx_get_check(in, ascending, "the row numbers are out of order");
    return in->status;
}

static bgemix_status get_transform(struct bgx_input *in, bgemix_dataset *dataset)
{
    int32_t n = dataset->variables;
    dataset->standardized = bgx_get_integer(in, 0, 1);
    bgx_get_array(in, dataset->center, n, sizeof(double));
    bgx_get_array(in, dataset->scale, n, sizeof(double));
    bgx_get_array(in, dataset->mean, n, sizeof(double));
    bgx_get_array(in, dataset->sd, n, sizeof(double));
    for (int32_t j = 0; j < n; j++) {
        double center = dataset->center[j], scale = dataset->scale[j];
        bool usable = dataset->standardized ? isfinite(center) && isfinite(scale) && scale > 0
                                            : center == 0 && scale == 1;
        (void)bgx_get_check(in, usable, "the transform is impossible");
        (void)bgx_get_check(in, dataset->observed[j] < 1 || isfinite(dataset->mean[j]),
                            "a mean is not finite");
        (void)bgx_get_check(
            in, dataset->observed[j] < 2 || (isfinite(dataset->sd[j]) && dataset->sd[j] >= 0),
            "a standard deviation is impossible");
    }
    return in->status;
}

static bgemix_status get_labels(struct bgx_input *in, bgemix_dataset *dataset)
{
    int32_t classes = (int32_t)bgx_get_integer(in, 0, MIN(dataset->rows, BGX_MOST_COMPONENTS));
    if (classes == 0)
        return in->status;
    dataset->labels = bgx_get_new_array(in, dataset->rows, sizeof(int32_t));
    if (!dataset->labels)
        return in->status;
    bool *seen;
    TRY(ALLOCATE(seen, classes));
    int32_t distinct = 0;
    for (int32_t i = 0; i < dataset->rows; i++) {
        int32_t label = dataset->labels[i];
        if (!bgx_get_check(in, label >= -1 && label < classes, "a label is out of range"))
            break;
        if (label < 0)
            continue;
        distinct += !seen[label];
        seen[label] = true;
    }
    free(seen);
    if (!bgx_get_check(in, distinct == classes, "a class has no row"))
        return in->status;
    TRY(ALLOCATE(dataset->class_names, classes));
    dataset->classes = classes;
    return bgx_get_names(in, dataset->class_names, classes);
}

static bgemix_status get_notices(struct bgx_input *in, struct bgx_buffer *notices)
{
    int64_t size = bgx_get_integer(in, 0, 1 << 20);
    if (size == 0 || !bgx_get_has(in, size, 1))
        return in->status;
    char *text = bgx_buffer_extend(notices, size);
    if (!text)
        return notices->status;
    bgx_get_array(in, text, size, 1);
    (void)bgx_get_check(in, text[size - 1] == '\0' && bgx_utf8_prefix(text, size) == size,
                        "a notice is not text");
    return in->status;
}

/* Before version 3, only the reader's notice tells of rows that were dropped from the end of a
 * file. */
static void recover_input_rows(bgemix_dataset *dataset)
{
    static const char opening[] = "Dropped ";
    const char *notice;
    for (int32_t i = 0; (notice = bgemix_dataset_notice(dataset, i)); i++) {
        if (strncmp(notice, opening, strlen(opening)) != 0)
            continue;
        const char *count = notice + strlen(opening);
        double dropped;
        if (bgx_parse_real(count, strspn(count, "0123456789"), '.', &dropped) &&
            dropped <= BGX_MOST_ROWS - dataset->rows &&
            dataset->rows + dropped > dataset->source_rows[dataset->rows - 1])
            dataset->provenance.rows = dataset->rows + (int32_t)dropped;
    }
}

static bgemix_status get_blocks(struct bgx_input *in, bgemix_dataset *dataset)
{
    struct bgx_blocks blocks;
    TRY(bgx_get_blocks(in, &blocks));
    TRY(bgx_design_get(&blocks, dataset));
    TRY(bgx_provenance_get(&blocks, dataset));
    return bgx_leave_blocks(&blocks);
}

static bgemix_status get_dataset(struct bgx_input *in, bgemix_dataset **made)
{
    int64_t m = bgx_get_integer(in, 1, BGX_MOST_ROWS);
    int64_t n = bgx_get_integer(in, 1, BGX_MOST_VARIABLES);
    if (!bgx_get_has(in, m * n, sizeof(double)))
        return in->status;
    TRY(bgx_dataset_begin(m, n, made));
    bgemix_dataset *dataset = *made;
    TRY(get_rows(in, dataset));
    TRY(get_transform(in, dataset));
    TRY(bgx_get_names(in, dataset->names, dataset->variables));
    TRY(get_labels(in, dataset));
    TRY(get_notices(in, &dataset->notices));
    if (in->version >= 3)
        TRY(get_blocks(in, dataset));
    else
        recover_input_rows(dataset);
    return bgx_dataset_seal(dataset);
}

bgemix_status bgx_dataset_get(struct bgx_input *in, bgemix_dataset **dataset)
{
    bgemix_dataset *made = NULL;
    in->status = get_dataset(in, &made);
    RETURN_MADE(in->status, made, dataset, bgemix_dataset_free);
}
