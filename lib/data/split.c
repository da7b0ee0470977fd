/* A dataset cut into training and test rows. */
#include "base/memory.h"
#include "data/build.h"
#include "data/design.h"
#include "data/names.h"

#include <math.h>
#include <string.h>

/* Fills `part` with the listed rows of `values`, and their names, categories and targets. */
static bgemix_status take_rows(bgemix_dataset *part, const bgemix_dataset *whole,
                               const double *values, const int32_t *rows)
{
    int64_t n = whole->variables;
    for (int32_t j = 0; j < n; j++)
        TRY(bgx_new_name(whole->names[j], "X", j + 1, &part->names[j]));
    for (int64_t i = 0; i < part->rows; i++) {
        memcpy(part->values + i * n, values + rows[i] * n, (size_t)n * sizeof *values);
        if (part->labels && whole->labels)
            part->labels[i] = whole->labels[rows[i]];
    }
    return bgx_dataset_copy_design(part, whole, rows);
}

/* The same, in the data's units, for the rows whose flag is `flag`. */
static bgemix_status copy_rows(bgemix_dataset *part, const bgemix_dataset *whole,
                               const bool *held_out, bool flag)
{
    int32_t n = whole->variables, *rows = part->source_rows;
    for (int32_t i = 0, count = 0; i < whole->rows; i++)
        if (held_out[i] == flag)
            rows[count++] = i;
    TRY(take_rows(part, whole, whole->values, rows));
    for (int64_t i = 0; i < part->rows; i++) {
        for (int32_t j = 0; j < n; j++)
            part->values[i * n + j] = whole->center[j] + whole->scale[j] * part->values[i * n + j];
        part->source_rows[i] = whole->source_rows[rows[i]];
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
    for (int32_t j = 0; whole->standardized && j < whole->variables; j++) {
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

static int by_position(const void *first, const void *second)
{
    int64_t a = *(const int64_t *)first, b = *(const int64_t *)second;
    return (a > b) - (a < b);
}

/* The classes keep their numbers, whether or not the part has rows of them. */
static bgemix_status fill_part(bgemix_dataset *part, const bgemix_dataset *whole,
                               const double *values, const double *cells, const int32_t *rows)
{
    int64_t n = whole->variables;
    if (whole->unlabelled > 0) {
        TRY(ALLOCATE(part->labels, part->rows));
        TRY(bgx_copy_names(whole->class_names, whole->classes, &part->class_names));
        part->classes = whole->classes;
    }
    TRY(take_rows(part, whole, values, rows));
    for (int64_t at = 0; whole->missing_count > 0 && at < part->rows * n; at++) {
        if (!isnan(part->values[at]))
            continue;
        int64_t position = rows[at / n] * n + at % n;
        const int64_t *cell = bsearch(&position, whole->missing, (size_t)whole->missing_count,
                                      sizeof position, by_position);
        part->values[at] = cells[cell - whole->missing];
    }
    TRY(bgx_dataset_summarize(part));
    return bgx_dataset_seal(part);
}

bgemix_status bgx_dataset_of_rows(const bgemix_dataset *dataset, const double *values,
                                  const double *cells, const int32_t *rows, int32_t count,
                                  bgemix_dataset **part)
{
    bgemix_dataset *made;
    TRY(bgx_dataset_begin(count, dataset->variables, &made));
    RETURN_MADE(fill_part(made, dataset, values, cells, rows), made, part, bgemix_dataset_free);
}
