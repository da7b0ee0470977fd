/* Datasets from a caller's matrix, which keep every row and column. */
#include "base/arguments.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/options.h"
#include "data/build.h"
#include "data/names.h"
#include "data/provenance.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static bgemix_status check_size(int64_t rows, int64_t columns, int64_t fewest_rows)
{
    if (rows < 0 || columns < 0)
        return BGX_FAIL(BGEMIX_ERROR_ARGUMENT, "a matrix cannot be %" PRId64 " x %" PRId64, rows,
                        columns);
    if (columns == 0)
        return BGX_FAIL(BGEMIX_ERROR_DATA, "the data has no columns");
    if (rows < fewest_rows)
        return BGX_FAIL(BGEMIX_ERROR_DATA, "the data has %s, and needs at least %s",
                        rows == 0 ? "no rows" : "one row", fewest_rows == 1 ? "one" : "two rows");
    return BGEMIX_OK;
}

static bgemix_status refuse_cell(double value, int64_t row, const char *name, int64_t missing)
{
    const char *fault =
        isinf(value)    ? "is infinite"
        : !isnan(value) ? "is too large to compute with"
        : missing == BGX_MISSING_ERROR
            ? "is missing, which `missing=error` refuses"
            : "is missing, and `missing=drop` applies only to files, since a matrix never loses "
              "rows: remove the row, or set `missing=sample`";
    return BGX_FAIL(BGEMIX_ERROR_DATA,
                    "the value in row %" PRId64 " (counting from 1) of column '%s' %s", row + 1,
                    BGX_SHOWN(name), fault);
}

/* Variable j, named names[j], is the matrix's column source[j], or j if `source` is null. */
static bgemix_status copy_values(bgemix_dataset *dataset, const double *values, int64_t row_stride,
                                 int64_t column_stride, const int64_t *source, char *const *names,
                                 int64_t missing)
{
    int32_t n = dataset->variables;
    for (int64_t i = 0; i < dataset->rows; i++) {
        for (int32_t j = 0; j < n; j++) {
            double value = AT(values, i, source ? source[j] : j);
            if (isnan(value) ? missing != BGX_MISSING_SAMPLE : fabs(value) > BGX_LARGEST_VALUE)
                return refuse_cell(value, i, names[j], missing);
            dataset->values[i * n + j] = isnan(value) ? NAN : value;
        }
    }
    return BGEMIX_OK;
}

static bgemix_status copy_labels(bgemix_dataset *dataset, const int32_t *labels,
                                 const char *const *class_names, int32_t classes, bool partial)
{
    if (classes > BGX_MOST_COMPONENTS)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT, "the data has %d classes, past the limit of %d",
                        classes, BGX_MOST_COMPONENTS);
    for (int32_t i = 0; i < dataset->rows; i++)
        if (!partial || labels[i] != -1)
            TRY(bgx_check_index("label", labels[i], classes));
    dataset->labels = bgx_duplicate(labels, dataset->rows, sizeof *labels);
    if (!dataset->labels)
        return BGEMIX_ERROR_MEMORY;
    return bgx_dataset_name_classes(dataset, class_names, classes);
}

bgemix_status bgemix_dataset_new(const double *values, int64_t rows, int64_t columns,
                                 int64_t row_stride, int64_t column_stride,
                                 const char *const *names, const int32_t *labels,
                                 const char *const *class_names, int32_t classes,
                                 const bgemix_options *options, bgemix_dataset **dataset)
{
    NEED(dataset);
    TRY(check_size(rows, columns, 2));
    NEED(values);
    bgemix_dataset *made;
    TRY(bgx_dataset_begin(rows, columns, &made));
    bgemix_status status = BGEMIX_OK;
    for (int32_t j = 0; j < columns && status == BGEMIX_OK; j++)
        status = bgx_new_name(names ? names[j] : NULL, "X", j + 1, &made->names[j]);
    if (status == BGEMIX_OK)
        status = copy_values(made, values, row_stride, column_stride, NULL, made->names,
                             options ? options->missing : BGX_MISSING_SAMPLE);
    if (status == BGEMIX_OK && labels)
        status = copy_labels(made, labels, class_names, classes,
                             options && options->missing_labels == BGX_MISSING_LABELS_SAMPLE);
    if (status == BGEMIX_OK)
        status = bgx_dataset_summarize(made);
    if (status == BGEMIX_OK)
        status = bgx_dataset_complete(made, !options || options->standardize);
    RETURN_MADE(status, made, dataset, bgemix_dataset_free);
}

/* Sets source[j] to the column that has the name of `wanted`'s variable j. */
static bgemix_status match_names(const struct bgx_name_set *wanted, const char *const *names,
                                 int64_t columns, int64_t *source)
{
    for (int32_t j = 0; j < wanted->count; j++)
        source[j] = -1;
    for (int64_t column = 0; column < columns; column++) {
        const char *name = names[column];
        int32_t j = name ? bgx_name_set_find(wanted, name, (int64_t)strlen(name)) : -1;
        if (j < 0)
            continue;
        if (source[j] >= 0)
            return BGX_FAIL(BGEMIX_ERROR_DATA, "two columns have the duplicate name '%s'",
                            BGX_SHOWN(name));
        source[j] = column;
    }
    for (int32_t j = 0; j < wanted->count; j++)
        if (source[j] < 0)
            return BGX_FAIL(BGEMIX_ERROR_DATA,
                            "the new data has no column '%s', which the model was trained on",
                            BGX_SHOWN(wanted->names[j]));
    return BGEMIX_OK;
}

static bgemix_status find_columns(const bgemix_dataset *training, const char *const *names,
                                  int64_t columns, int64_t **source)
{
    TRY(ALLOCATE(*source, training->variables));
    struct bgx_name_set wanted = {0};
    bgemix_status status = BGEMIX_OK;
    for (int32_t j = 0, number; j < training->variables && status == BGEMIX_OK; j++)
        status = bgx_name_set_add(&wanted, training->names[j], (int64_t)strlen(training->names[j]),
                                  &number);
    if (status == BGEMIX_OK)
        status = match_names(&wanted, names, columns, *source);
    bgx_name_set_release(&wanted);
    return status;
}

static bgemix_status complete_like(bgemix_dataset *dataset, const bgemix_dataset *training)
{
    for (int32_t j = 0; j < dataset->variables; j++)
        TRY(bgx_copy_text(training->names[j], &dataset->names[j]));
    TRY(bgx_dataset_take_logs(dataset, training->provenance.logged));
    TRY(bgx_dataset_summarize(dataset));
    return bgx_dataset_complete_like(dataset, training);
}

bgemix_status bgemix_dataset_new_like(const bgemix_dataset *training, const double *values,
                                      int64_t rows, int64_t columns, int64_t row_stride,
                                      int64_t column_stride, const char *const *names,
                                      bgemix_dataset **dataset)
{
    NEED(training);
    NEED(dataset);
    TRY(check_size(rows, columns, 1));
    NEED(values);
    if (!names)
        TRY(bgx_check_shape("new rows without names", rows, columns, rows, training->variables));
    bgemix_dataset *made;
    TRY(bgx_dataset_begin(rows, training->variables, &made));
    int64_t *source = NULL;
    bgemix_status status = names ? find_columns(training, names, columns, &source) : BGEMIX_OK;
    if (status == BGEMIX_OK)
        status = copy_values(made, values, row_stride, column_stride, source, training->names,
                             BGX_MISSING_SAMPLE);
    made->holds_new_rows = true;
    if (status == BGEMIX_OK)
        status = complete_like(made, training);
    free(source);
    RETURN_MADE(status, made, dataset, bgemix_dataset_free);
}
