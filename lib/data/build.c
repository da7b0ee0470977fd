#include "data/build.h"

#include "base/memory.h"
#include "base/number.h"
#include "data/collinear.h"
#include "data/design_format.h"
#include "data/names.h"
#include "data/notice.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

static bgemix_status allocate_arrays(bgemix_dataset *dataset)
{
    int32_t m = dataset->rows, n = dataset->variables;
    dataset->values = bgx_allocate_dense((int64_t)m * n, sizeof(double));
    if (!dataset->values)
        return BGEMIX_ERROR_MEMORY;
    TRY(ALLOCATE(dataset->source_rows, m));
    TRY(ALLOCATE(dataset->names, n));
    TRY(ALLOCATE(dataset->center, n));
    TRY(ALLOCATE(dataset->scale, n));
    TRY(ALLOCATE(dataset->mean, n));
    TRY(ALLOCATE(dataset->sd, n));
    TRY(ALLOCATE(dataset->observed, n));
    for (int32_t i = 0; i < m; i++)
        dataset->source_rows[i] = i;
    for (int32_t j = 0; j < n; j++)
        dataset->scale[j] = 1;
    return BGEMIX_OK;
}

bgemix_status bgx_dataset_begin(int64_t rows, int64_t variables, bgemix_dataset **dataset)
{
    if (variables > BGX_MOST_VARIABLES)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT,
                        "the data has %" PRId64 " variables, past the limit of %d", variables,
                        BGX_MOST_VARIABLES);
    if (rows > BGX_MOST_ROWS)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT, "the data has %" PRId64 " rows, past the limit of %d",
                        rows, BGX_MOST_ROWS);
    bgemix_dataset *made;
    TRY(ALLOCATE(made, 1));
    atomic_init(&made->references, 1);
    made->rows = (int32_t)rows;
    made->variables = (int32_t)variables;
    bgemix_status status = allocate_arrays(made);
    RETURN_MADE(status, made, dataset, bgemix_dataset_free);
}

bgemix_status bgx_name_codes(int32_t *codes, int32_t rows, const char *const *names, int32_t range,
                             char ***kept, int32_t *count)
{
    TRY(ALLOCATE(*kept, range + 1));
    int32_t *renumbered;
    TRY(ALLOCATE(renumbered, range));
    for (int32_t i = 0; i < rows; i++)
        if (codes[i] >= 0)
            renumbered[codes[i]] = 1;
    bgemix_status status = BGEMIX_OK;
    for (int32_t k = 0; k < range && status == BGEMIX_OK; k++) {
        if (!renumbered[k])
            continue;
        renumbered[k] = (*count)++;
        status = bgx_new_name(names ? names[k] : NULL, "", k + 1, &(*kept)[renumbered[k]]);
    }
    for (int32_t i = 0; i < rows; i++)
        codes[i] = codes[i] < 0 ? -1 : renumbered[codes[i]];
    free(renumbered);
    return status;
}

bgemix_status bgx_dataset_name_classes(bgemix_dataset *dataset, const char *const *names,
                                       int32_t classes)
{
    TRY(bgx_name_codes(dataset->labels, dataset->rows, names, classes, &dataset->class_names,
                       &dataset->classes));
    if (dataset->classes == 0)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "no row has a label: fill some in, or do without labels");
    return bgx_check_names("classes", dataset->class_names, dataset->classes);
}

/* Deviations from `origin`, in a `unit` that keeps their squares from overflow and underflow. */
struct moments {
    double least, most, origin, per_unit, sum, squares;
};

static void find_ranges(bgemix_dataset *dataset, struct moments *moments)
{
    int32_t n = dataset->variables;
    for (int32_t j = 0; j < n; j++) {
        moments[j] = (struct moments){.least = INFINITY, .most = -INFINITY};
        dataset->observed[j] = 0;
    }
    double weight = 1.0 / MAX(dataset->rows, 1);
    for (int64_t i = 0; i < dataset->rows; i++) {
        for (int32_t j = 0; j < n; j++) {
            double value = dataset->values[i * n + j];
            if (isnan(value))
                continue;
            moments[j].least = MIN(moments[j].least, value);
            moments[j].most = MAX(moments[j].most, value);
            moments[j].origin += weight * value;
            dataset->observed[j]++;
        }
    }
    for (int32_t j = 0; j < n; j++) {
        struct moments *column = &moments[j];
        double rough_mean = column->origin / (weight * dataset->observed[j]);
        column->origin = fmin(fmax(rough_mean, column->least), column->most);
        column->per_unit = 1 / fmax(column->most - column->least, DBL_MIN);
    }
}

/* The corrected two-pass algorithm (Chan, Golub and LeVeque 1983). */
bgemix_status bgx_dataset_summarize(bgemix_dataset *dataset)
{
    int32_t n = dataset->variables;
    struct moments *moments;
    TRY(ALLOCATE(moments, n));
    find_ranges(dataset, moments);
    for (int64_t i = 0; i < dataset->rows; i++) {
        for (int32_t j = 0; j < n; j++) {
            double deviation =
                (dataset->values[i * n + j] - moments[j].origin) * moments[j].per_unit;
            if (isnan(deviation))
                continue;
            moments[j].sum += deviation;
            moments[j].squares += deviation * deviation;
        }
    }
    for (int32_t j = 0; j < n; j++) {
        const struct moments *column = &moments[j];
        double count = dataset->observed[j], shift = column->sum / count;
        double variance = fmax(column->squares - shift * column->sum, 0) / (count - 1);
        dataset->mean[j] = count > 0 ? column->origin + shift / column->per_unit : NAN;
        dataset->sd[j] = count > 1 ? sqrt(variance) / column->per_unit : NAN;
    }
    free(moments);
    return BGEMIX_OK;
}

bgemix_status bgx_dataset_transform(bgemix_dataset *dataset)
{
    int32_t n = dataset->variables;
    for (int64_t i = 0; dataset->standardized && i < dataset->rows; i++) {
        double *row = dataset->values + i * n;
        for (int32_t j = 0; j < n; j++) {
            double standard = (row[j] - dataset->center[j]) / dataset->scale[j];
            if (fabs(standard) > BGX_LARGEST_VALUE)
                return BGX_FAIL(BGEMIX_ERROR_DATA,
                                "row %d, column '%s': %s is too far from the training data to be "
                                "standardized",
                                dataset->source_rows[i] + 1, BGX_SHOWN(dataset->names[j]),
                                BGX_REAL(row[j]));
            row[j] = standard;
        }
    }
    return BGEMIX_OK;
}

/* A hash of the values' bits, in which all NaNs are one. */
static uint64_t hash_values(const double *values, int64_t count)
{
    uint64_t hash = 0;
    for (int64_t i = 0; i < count; i++) {
        uint64_t bits = UINT64_MAX;
        if (!isnan(values[i]))
            memcpy(&bits, &values[i], sizeof bits);
        hash = (hash ^ bits) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 32;
    }
    return hash;
}

static bgemix_status take_fingerprint(bgemix_dataset *dataset)
{
    struct bgx_buffer out = {0};
    int32_t m = dataset->rows, n = dataset->variables;
    uint64_t hash = hash_values(dataset->values, (int64_t)m * n);
    bgx_put_integer(&out, m);
    bgx_put_array(&out, &hash, 1, sizeof hash);
    bgx_put_array(&out, dataset->center, n, sizeof(double));
    bgx_put_array(&out, dataset->scale, n, sizeof(double));
    for (int32_t j = 0; j < n; j++)
        bgx_put_string(&out, dataset->names[j]);
    if (dataset->labels)
        bgx_put_array(&out, dataset->labels, m, sizeof(int32_t));
    for (int32_t k = 0; k < dataset->classes; k++)
        bgx_put_string(&out, dataset->class_names[k]);
    bgx_design_put(&out, dataset);
    return bgx_put_fingerprint(&out, &dataset->fingerprint);
}

/* Row by row, each pattern splits into the variables that the row sets and the rest. */
static bgemix_status find_set_patterns(bgemix_dataset *dataset)
{
    int32_t n = dataset->variables, *numbers; /* plus one, of each old pattern's two halves */
    if (!dataset->targets)
        return BGEMIX_OK;
    TRY(ALLOCATE(dataset->set_pattern, n));
    TRY(ALLOCATE(numbers, 2 * n));
    for (int32_t row = 0; row < dataset->rows; row++) {
        memset(numbers, 0, 2 * (size_t)n * sizeof *numbers);
        dataset->set_patterns = 0;
        for (int32_t j = 0; j < n; j++) {
            int32_t *number =
                &numbers[2 * dataset->set_pattern[j] + bgx_is_target(dataset, row, j)];
            if (*number == 0)
                *number = ++dataset->set_patterns;
            dataset->set_pattern[j] = *number - 1;
        }
    }
    free(numbers);
    return BGEMIX_OK;
}

bgemix_status bgx_dataset_seal(bgemix_dataset *dataset)
{
    TRY(dataset->notices.status);
    int64_t count = 0;
    for (int32_t j = 0; j < dataset->variables; j++)
        count += dataset->rows - dataset->observed[j];
    TRY(ALLOCATE(dataset->missing, count));
    for (int64_t cell = 0; dataset->missing_count < count; cell++)
        if (isnan(dataset->values[cell]))
            dataset->missing[dataset->missing_count++] = cell;
    for (int32_t i = 0; dataset->labels && i < dataset->rows; i++)
        dataset->unlabelled += dataset->labels[i] < 0;
    TRY(find_set_patterns(dataset));
    return take_fingerprint(dataset);
}

static bool has_measurement(const bgemix_dataset *dataset, int64_t row)
{
    for (int32_t j = 0; j < dataset->variables; j++)
        if (!isnan(dataset->values[row * dataset->variables + j]))
            return true;
    return false;
}

static void notice_empty_rows(bgemix_dataset *dataset)
{
    int64_t count = 0, listed = 0;
    for (int32_t i = 0; i < dataset->rows; i++)
        count += !has_measurement(dataset, i);
    if (count == 0)
        return;
    struct bgx_buffer *out = &dataset->notices;
    bgx_buffer_print(out, "%s", count == 1 ? "Row " : "Rows ");
    for (int32_t i = 0; i < dataset->rows; i++)
        if (!has_measurement(dataset, i) && bgx_list_item(out, listed++, count))
            bgx_buffer_print(out, "%d", dataset->source_rows[i] + 1);
    BGX_NOTICE(out, " %s kept, but only the other rows inform what is said of %s.",
               count == 1 ? "has no measurements. It is" : "have no measurements. They are",
               count == 1 ? "it" : "them");
}

static bgemix_status choose_transform(bgemix_dataset *dataset, int32_t j)
{
    const char *name = dataset->names[j];
    if (dataset->observed[j] == 0)
        return BGX_FAIL(BGEMIX_ERROR_DATA, "column '%s' has no values: leave it out",
                        BGX_SHOWN(name));
    if (!dataset->standardized)
        return BGEMIX_OK;
    if (!(dataset->sd[j] > 0))
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "column '%s' is constant, so it cannot be standardized: leave it out, or "
                        "set `standardize=false`",
                        BGX_SHOWN(name));
    dataset->center[j] = dataset->mean[j];
    dataset->scale[j] = dataset->sd[j];
    return BGEMIX_OK;
}

bgemix_status bgx_dataset_complete(bgemix_dataset *dataset, bool standardize)
{
    TRY(bgx_check_names("columns", dataset->names, dataset->variables));
    dataset->standardized = standardize;
    for (int32_t j = 0; j < dataset->variables; j++)
        TRY(choose_transform(dataset, j));
    notice_empty_rows(dataset);
    TRY(bgx_notice_collinear(dataset));
    TRY(bgx_dataset_transform(dataset));
    return bgx_dataset_seal(dataset);
}

bgemix_status bgx_dataset_complete_like(bgemix_dataset *dataset, const bgemix_dataset *training)
{
    dataset->standardized = training->standardized;
    dataset->holds_new_rows = true;
    for (int32_t j = 0; j < dataset->variables; j++) {
        dataset->center[j] = training->center[j];
        dataset->scale[j] = training->scale[j];
        free(dataset->names[j]);
        TRY(bgx_new_name(training->names[j], "X", j + 1, &dataset->names[j]));
    }
    notice_empty_rows(dataset);
    TRY(bgx_dataset_transform(dataset));
    return bgx_dataset_seal(dataset);
}
