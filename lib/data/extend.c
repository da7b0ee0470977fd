/* Copies of a dataset that have a category or targets from a caller's arrays. */
#include "base/arguments.h"
#include "base/memory.h"
#include "data/build.h"
#include "data/design.h"
#include "data/names.h"
#include "data/provenance.h"

#include <string.h>

bgemix_status bgx_dataset_begin_copy(const bgemix_dataset *dataset, bgemix_dataset **made)
{
    size_t m = (size_t)dataset->rows, n = (size_t)dataset->variables;
    TRY(bgx_dataset_begin(dataset->rows, dataset->variables, made));
    bgemix_dataset *copy = *made;
    memcpy(copy->values, dataset->values, m * n * sizeof(double));
    memcpy(copy->center, dataset->center, n * sizeof(double));
    memcpy(copy->scale, dataset->scale, n * sizeof(double));
    memcpy(copy->mean, dataset->mean, n * sizeof(double));
    memcpy(copy->sd, dataset->sd, n * sizeof(double));
    memcpy(copy->observed, dataset->observed, n * sizeof(int32_t));
    memcpy(copy->source_rows, dataset->source_rows, m * sizeof(int32_t));
    copy->standardized = dataset->standardized;
    copy->holds_new_rows = dataset->holds_new_rows;
    copy->dialect = dataset->dialect;
    bgx_buffer_append(&copy->notices, dataset->notices.bytes, dataset->notices.size);
    for (int32_t j = 0; j < dataset->variables; j++)
        TRY(bgx_new_name(dataset->names[j], "X", j + 1, &copy->names[j]));
    if (dataset->labels) {
        TRY(ALLOCATE(copy->labels, dataset->rows));
        memcpy(copy->labels, dataset->labels, m * sizeof(int32_t));
        TRY(bgx_dataset_name_classes(copy, (const char *const *)dataset->class_names,
                                     dataset->classes));
    }
    TRY(bgx_provenance_copy(copy, dataset));
    return bgx_dataset_copy_design(copy, dataset, NULL);
}

bgemix_status bgemix_dataset_with_category(const bgemix_dataset *dataset, const char *name,
                                           const int32_t *levels, int64_t length,
                                           const char *const *level_names, int32_t level_count,
                                           bgemix_dataset **extended)
{
    NEED(dataset);
    NEED(name);
    NEED(levels);
    NEED(extended);
    if (!*name)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "a category needs a name");
    TRY(bgx_check_length("the levels", length, dataset->rows));
    TRY(bgx_check_index("the number of levels", level_count, BGX_MOST_ROWS));
    for (int64_t row = 0; row < length; row++)
        if (levels[row] != -1)
            TRY(bgx_check_index("level", levels[row], level_count));
    bgemix_dataset *made = NULL;
    bgemix_status status = bgx_dataset_begin_copy(dataset, &made);
    if (status == BGEMIX_OK)
        status = bgx_dataset_add_category(made, name, levels, level_names, level_count);
    RETURN_MADE(status == BGEMIX_OK ? bgx_dataset_seal(made) : status, made, extended,
                bgemix_dataset_free);
}

static bgemix_status take_targets(bgemix_dataset *dataset, const int32_t *targets,
                                  int64_t row_stride, int64_t column_stride)
{
    TRY(bgx_dataset_begin_targets(dataset));
    for (int64_t row = 0; row < dataset->rows; row++)
        for (int32_t j = 0; j < dataset->variables; j++)
            if (AT(targets, row, j))
                bgx_dataset_set_target(dataset, row, j);
    TRY(bgx_dataset_check_targets(dataset));
    return bgx_dataset_seal(dataset);
}

bgemix_status bgemix_dataset_with_targets(const bgemix_dataset *dataset, const int32_t *targets,
                                          int64_t rows, int64_t columns, int64_t row_stride,
                                          int64_t column_stride, bgemix_dataset **extended)
{
    NEED(dataset);
    NEED(targets);
    NEED(extended);
    TRY(bgx_check_shape("the targets", rows, columns, dataset->rows, dataset->variables));
    bgemix_dataset *made = NULL;
    bgemix_status status = bgx_dataset_begin_copy(dataset, &made);
    RETURN_MADE(status == BGEMIX_OK ? take_targets(made, targets, row_stride, column_stride)
                                    : status,
                made, extended, bgemix_dataset_free);
}
