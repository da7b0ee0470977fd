#include "results/categories.h"

#include "cli/memory.h"
#include "io/dataset.h"

void categories_gather(struct categories *categories, const bgemix_posterior *posterior,
                       const bgemix_dataset *data, double level)
{
    *categories = (struct categories){.count = bgemix_dataset_categories(data)};
    for (int32_t k = 0; k < categories->count; k++) {
        int32_t levels = level_count(data, k);
        categories->contrasts = reallocate(
            categories->contrasts, categories->contrast_count + levels, sizeof(struct contrast));
        for (int32_t own = 1; own < levels; own++)
            categories->contrasts[categories->contrast_count++] =
                (struct contrast){k, own, bgemix_dataset_level_name(data, k, own),
                                  bgemix_dataset_level_name(data, k, 0)};
    }
    categories->shifts =
        intervals_of(posterior, BGEMIX_LEARNT_SHIFT,
                     (int64_t)categories->contrast_count * bgemix_dataset_variables(data), level);
}

void categories_release(struct categories *categories)
{
    free(categories->contrasts);
    free(categories->shifts);
}

void subtract_shifts(const struct categories *categories, const bgemix_dataset *data,
                     double *values)
{
    int64_t n = bgemix_dataset_variables(data), first = 0;
    for (int32_t k = 0; categories->shifts && k < categories->count; k++) {
        int32_t *levels = dataset_levels(data, k);
        for (int64_t row = 0; row < bgemix_dataset_rows(data); row++)
            for (int64_t j = 0; levels[row] > 0 && j < n; j++)
                values[row * n + j] -= categories->shifts[(first + levels[row] - 1) * n + j].mean;
        first += level_count(data, k) - 1;
        free(levels);
    }
}
