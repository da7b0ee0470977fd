/* A dataset cut into training and test rows. */
#include "base/memory.h"
#include "data/build.h"
#include "data/names.h"

/* Fills `part`, in the data's units, with the rows whose flag is `flag`. */
static bgemix_status copy_rows(bgemix_dataset *part, const bgemix_dataset *whole,
                               const bool *held_out, bool flag)
{
    int32_t n = whole->variables;
    for (int64_t i = 0, row = 0; i < whole->rows; i++) {
        if (held_out[i] != flag)
            continue;
        for (int32_t j = 0; j < n; j++)
            part->values[row * n + j] =
                whole->center[j] + whole->scale[j] * whole->values[i * n + j];
        if (part->labels && whole->labels)
            part->labels[row] = whole->labels[i];
        part->source_rows[row++] = whole->source_rows[i];
    }
    return bgx_dataset_summarize(part);
}

static bgemix_status fill_training(bgemix_dataset *training, const bgemix_dataset *whole,
                                   const bool *held_out)
{
    if (whole->labels)
        TRY(ALLOCATE(training->labels, training->rows));
    TRY(copy_rows(training, whole, held_out, false));
    if (whole->labels)
        TRY(bgx_dataset_name_classes(training, (const char *const *)whole->class_names,
                                     whole->classes));
    training->standardized = whole->standardized;
    for (int32_t j = 0; j < whole->variables; j++) {
        TRY(bgx_new_name(whole->names[j], "X", j + 1, &training->names[j]));
        if (!whole->standardized)
            continue;
        training->center[j] = training->observed[j] > 0 ? training->mean[j] : whole->center[j];
        training->scale[j] = training->sd[j] > 0 ? training->sd[j] : whole->scale[j];
    }
    TRY(bgx_dataset_transform(training));
    return bgx_dataset_seal(training);
}

static bgemix_status fill_parts(bgemix_dataset **training, bgemix_dataset **test,
                                const bgemix_dataset *whole, const bool *held_out)
{
    int32_t test_rows = 0;
    for (int32_t i = 0; i < whole->rows; i++)
        test_rows += held_out[i];
    if (test_rows < 1 || whole->rows - test_rows < 2)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "a split needs two training rows and one test row, and has %d and %d",
                        whole->rows - test_rows, test_rows);
    TRY(bgx_dataset_begin(whole->rows - test_rows, whole->variables, training));
    TRY(fill_training(*training, whole, held_out));
    TRY(bgx_dataset_begin(test_rows, whole->variables, test));
    TRY(copy_rows(*test, whole, held_out, true));
    return bgx_dataset_complete_like(*test, *training);
}

bgemix_status bgx_dataset_split(const bgemix_dataset *dataset, const bool *held_out,
                                bgemix_dataset **training, bgemix_dataset **test)
{
    bgemix_dataset *kept = NULL, *held = NULL;
    bgemix_status status = fill_parts(&kept, &held, dataset, held_out);
    if (status == BGEMIX_OK)
        *training = kept;
    else
        bgemix_dataset_free(kept);
    RETURN_MADE(status, held, test, bgemix_dataset_free);
}

bgemix_status bgx_dataset_of_rows(const bgemix_dataset *dataset, const double *values,
                                  const int32_t *rows, int32_t count, bgemix_dataset **part)
{
    int64_t n = dataset->variables;
    bgemix_dataset *made = NULL;
    bgemix_status status = bgx_dataset_begin(count, n, &made);
    for (int32_t j = 0; j < n && status == BGEMIX_OK; j++)
        status = bgx_new_name(dataset->names[j], "X", j + 1, &made->names[j]);
    for (int64_t i = 0; i < count && status == BGEMIX_OK; i++)
        for (int64_t j = 0; j < n; j++)
            made->values[i * n + j] = values[rows[i] * n + j];
    if (status == BGEMIX_OK)
        status = bgx_dataset_summarize(made);
    RETURN_MADE(status == BGEMIX_OK ? bgx_dataset_seal(made) : status, made, part,
                bgemix_dataset_free);
}
