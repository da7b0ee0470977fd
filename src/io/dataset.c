#include "io/dataset.h"

#include "cli/message.h"

int32_t node_count(const bgemix_dataset *data)
{
    return bgemix_dataset_variables(data) + bgemix_dataset_categories(data);
}

const char **node_names(const bgemix_dataset *data)
{
    int32_t n = bgemix_dataset_variables(data);
    const char **names = NEW(const char *, node_count(data));
    for (int32_t i = 0; i < node_count(data); i++)
        names[i] = i < n ? bgemix_dataset_variable_name(data, i)
                         : bgemix_dataset_category_name(data, i - n);
    return names;
}

double *dataset_statistic(const bgemix_dataset *data, int32_t statistic)
{
    int32_t n = bgemix_dataset_variables(data);
    double *values = NEW(double, n);
    check(bgemix_dataset_statistic(data, statistic, values, n));
    return values;
}

double *dataset_values(const bgemix_dataset *data)
{
    int64_t m = bgemix_dataset_rows(data), n = bgemix_dataset_variables(data);
    double *values = NEW(double, m *n);
    check(bgemix_dataset_values(data, values, m, n, n, 1));
    return values;
}

int64_t *dataset_source_rows(const bgemix_dataset *data)
{
    int64_t m = bgemix_dataset_rows(data);
    int64_t *rows = NEW(int64_t, m);
    check(bgemix_dataset_source_rows(data, rows, m));
    return rows;
}

int32_t *dataset_levels(const bgemix_dataset *data, int32_t category)
{
    int64_t m = bgemix_dataset_rows(data);
    int32_t *levels = NEW(int32_t, m);
    check(bgemix_dataset_levels(data, category, levels, m));
    return levels;
}

int32_t level_count(const bgemix_dataset *data, int32_t category)
{
    int32_t count = 0;
    while (bgemix_dataset_level_name(data, category, count))
        count++;
    return count;
}

int64_t unlabelled_rows(const bgemix_dataset *data)
{
    int64_t m = bgemix_dataset_rows(data), count = 0;
    int32_t *labels = NEW(int32_t, m);
    if (is_defined(bgemix_dataset_labels(data, labels, m)))
        for (int64_t row = 0; row < m; row++)
            count += labels[row] < 0;
    free(labels);
    return count;
}
