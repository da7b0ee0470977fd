/* What a finished dataset can be asked. */
#include "data/dataset.h"

#include "base/arguments.h"
#include "base/memory.h"
#include "data/names.h"

#include <string.h>

bgemix_dataset *bgx_dataset_share(const bgemix_dataset *dataset)
{
    bgemix_dataset *shared = (bgemix_dataset *)dataset;
    atomic_fetch_add(&shared->references, 1);
    return shared;
}

void bgemix_dataset_free(bgemix_dataset *dataset)
{
    if (!dataset || atomic_fetch_sub(&dataset->references, 1) > 1)
        return;
    free(dataset->values);
    free(dataset->center);
    free(dataset->scale);
    bgx_free_names(dataset->names, dataset->variables);
    free(dataset->labels);
    bgx_free_names(dataset->class_names, dataset->classes);
    for (int32_t k = 0; k < dataset->categories; k++) {
        free(dataset->category[k].name);
        bgx_free_names(dataset->category[k].level_names, dataset->category[k].levels);
        free(dataset->category[k].of_row);
    }
    free(dataset->targets);
    free(dataset->target_column);
    free(dataset->set_pattern);
    free(dataset->provenance.logged);
    free(dataset->provenance.id_column);
    bgx_free_names(dataset->provenance.ids, dataset->rows);
    free(dataset->missing);
    free(dataset->mean);
    free(dataset->sd);
    free(dataset->observed);
    free(dataset->source_rows);
    bgx_buffer_release(&dataset->notices);
    free(dataset);
}

int64_t bgemix_dataset_rows(const bgemix_dataset *dataset)
{
    return dataset ? dataset->rows : 0;
}

int32_t bgemix_dataset_variables(const bgemix_dataset *dataset)
{
    return dataset ? dataset->variables : 0;
}

int32_t bgemix_dataset_classes(const bgemix_dataset *dataset)
{
    return dataset ? dataset->classes : 0;
}

int64_t bgemix_dataset_missing_cells(const bgemix_dataset *dataset)
{
    return dataset ? dataset->missing_count : 0;
}

const char *bgemix_dataset_variable_name(const bgemix_dataset *dataset, int32_t variable)
{
    return dataset && variable >= 0 && variable < dataset->variables ? dataset->names[variable]
                                                                     : NULL;
}

const char *bgemix_dataset_class_name(const bgemix_dataset *dataset, int32_t label)
{
    return dataset && label >= 0 && label < dataset->classes ? dataset->class_names[label] : NULL;
}

bgemix_status bgemix_dataset_values(const bgemix_dataset *dataset, double *values, int64_t rows,
                                    int64_t columns, int64_t row_stride, int64_t column_stride)
{
    NEED(dataset);
    NEED(values);
    TRY(bgx_check_shape("the values", rows, columns, dataset->rows, dataset->variables));
    for (int64_t i = 0; i < rows; i++)
        for (int64_t j = 0; j < columns; j++)
            AT(values, i, j) =
                dataset->center[j] + dataset->scale[j] * dataset->values[i * columns + j];
    return BGEMIX_OK;
}

bgemix_status bgemix_dataset_labels(const bgemix_dataset *dataset, int32_t *labels, int64_t length)
{
    NEED(dataset);
    NEED(labels);
    if (!dataset->labels)
        return BGX_FAIL(BGEMIX_ERROR_UNDEFINED, "the dataset has no labels");
    TRY(bgx_check_length("the labels", length, dataset->rows));
    memcpy(labels, dataset->labels, (size_t)length * sizeof *labels);
    return BGEMIX_OK;
}

bgemix_status bgemix_dataset_source_rows(const bgemix_dataset *dataset, int64_t *source_rows,
                                         int64_t length)
{
    NEED(dataset);
    NEED(source_rows);
    TRY(bgx_check_length("the source rows", length, dataset->rows));
    for (int64_t i = 0; i < length; i++)
        source_rows[i] = dataset->source_rows[i];
    return BGEMIX_OK;
}

const char *bgemix_dataset_row_id(const bgemix_dataset *dataset, int64_t row)
{
    return dataset && dataset->provenance.ids && row >= 0 && row < dataset->rows
               ? dataset->provenance.ids[row]
               : NULL;
}

static double statistic_of(const bgemix_dataset *dataset, int32_t statistic, int32_t j)
{
    switch (statistic) {
    case BGEMIX_VARIABLE_MEAN:
        return dataset->mean[j];
    case BGEMIX_VARIABLE_SD:
        return dataset->sd[j];
    case BGEMIX_VARIABLE_MISSING:
        return dataset->rows - dataset->observed[j];
    case BGEMIX_VARIABLE_CENTER:
        return dataset->center[j];
    case BGEMIX_VARIABLE_SCALE:
        return dataset->scale[j];
    case BGEMIX_VARIABLE_TARGETED:
        return bgx_targeted_rows(dataset, j);
    default:
        return dataset->provenance.logged && dataset->provenance.logged[j];
    }
}

bgemix_status bgemix_dataset_statistic(const bgemix_dataset *dataset, int32_t statistic,
                                       double *values, int64_t length)
{
    NEED(dataset);
    NEED(values);
    TRY(bgx_check_index("statistic", statistic, BGEMIX_VARIABLE_LOGGED + 1));
    TRY(bgx_check_length("the statistics", length, dataset->variables));
    for (int32_t j = 0; j < length; j++)
        values[j] = statistic_of(dataset, statistic, j);
    return BGEMIX_OK;
}

int32_t bgx_targeted_rows(const bgemix_dataset *dataset, int32_t variable)
{
    int32_t count = 0;
    for (int32_t row = 0; dataset->targets && row < dataset->rows; row++)
        count += bgx_is_target(dataset, row, variable);
    return count;
}

int32_t bgemix_dataset_categories(const bgemix_dataset *dataset)
{
    return dataset ? dataset->categories : 0;
}

static bool has_category(const bgemix_dataset *dataset, int32_t category)
{
    return category >= 0 && category < bgemix_dataset_categories(dataset);
}

const char *bgemix_dataset_category_name(const bgemix_dataset *dataset, int32_t category)
{
    return has_category(dataset, category) ? dataset->category[category].name : NULL;
}

const char *bgemix_dataset_level_name(const bgemix_dataset *dataset, int32_t category,
                                      int32_t level)
{
    if (!has_category(dataset, category) || level < 0 ||
        level >= dataset->category[category].levels)
        return NULL;
    return dataset->category[category].level_names[level];
}

bgemix_status bgemix_dataset_levels(const bgemix_dataset *dataset, int32_t category,
                                    int32_t *levels, int64_t length)
{
    NEED(dataset);
    NEED(levels);
    TRY(bgx_check_index("category", category, dataset->categories));
    TRY(bgx_check_length("the levels", length, dataset->rows));
    memcpy(levels, dataset->category[category].of_row, (size_t)length * sizeof *levels);
    return BGEMIX_OK;
}

const char *bgemix_dataset_notice(const bgemix_dataset *dataset, int32_t index)
{
    for (int64_t at = 0; dataset && index >= 0 && at < dataset->notices.size; index--) {
        const char *notice = dataset->notices.bytes + at;
        if (index == 0)
            return notice;
        at += (int64_t)strlen(notice) + 1;
    }
    return NULL;
}

const char *bgemix_dataset_dialect(const bgemix_dataset *dataset, const char *name)
{
    if (!dataset || !name)
        return NULL;
    const struct bgx_dialect *dialect = &dataset->dialect;
    const char *const settings[][2] = {
        {"encoding", dialect->encoding},     {"separator", dialect->separator},
        {"decimal", dialect->decimal},       {"header", dialect->header},
        {"skip_lines", dialect->skip_lines},
    };
    for (int32_t i = 0; i < LENGTH(settings); i++)
        if (strcmp(settings[i][0], name) == 0 && *settings[i][1])
            return settings[i][1];
    return NULL;
}
