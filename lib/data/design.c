#include "data/design.h"

#include "base/memory.h"
#include "data/build.h"
#include "data/names.h"
#include "data/notice.h"

#include <string.h>

/* With more levels than this share of the rows, a column names rows and not groups of them. */
#define MOST_LEVELS_PER_ROW 0.75

static int32_t find_name(char *const *names, int32_t count, const char *name)
{
    for (int32_t i = 0; i < count; i++)
        if (strcmp(names[i], name) == 0)
            return i;
    return -1;
}

static const struct bgx_category *find_category(const bgemix_dataset *dataset, const char *name)
{
    for (int32_t k = 0; k < dataset->categories; k++)
        if (strcmp(dataset->category[k].name, name) == 0)
            return &dataset->category[k];
    return NULL;
}

static bgemix_status fill_in_missing_levels(bgemix_dataset *dataset, struct bgx_category *category)
{
    int32_t missing = 0,
            level = find_name(category->level_names, category->levels, BGX_MISSING_LEVEL);
    for (int32_t row = 0; row < dataset->rows; row++) {
        if (category->of_row[row] >= 0)
            continue;
        category->of_row[row] = level < 0 ? category->levels : level;
        missing++;
    }
    if (missing > 0 && !dataset->holds_new_rows)
        BGX_NOTICE(&dataset->notices,
                   "The category '%s' is missing in %d row%s, kept as the level '" BGX_MISSING_LEVEL
                   "'. To leave such rows out, set `missing=drop`.",
                   BGX_SHOWN(category->name), missing, missing == 1 ? "" : "s");
    return missing > 0 && level < 0
               ? bgx_copy_text(BGX_MISSING_LEVEL, &category->level_names[category->levels++])
               : BGEMIX_OK;
}

static bgemix_status check_levels(const bgemix_dataset *dataset,
                                  const struct bgx_category *category)
{
    if (category->levels == 1)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "the category '%s' has only one level, '%s', so it can explain nothing: "
                        "leave it out of `categories`",
                        BGX_SHOWN(category->name), BGX_SHOWN(category->level_names[0]));
    if (category->levels > MOST_LEVELS_PER_ROW * dataset->rows)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "the category '%s' has %d levels in %d rows, a level for nearly every row: "
                        "if it is an identifier or a measurement, leave it out of `categories`; "
                        "else join its levels into fewer",
                        BGX_SHOWN(category->name), category->levels, dataset->rows);
    if (dataset->contrasts > BGX_MOST_CONTRASTS)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT,
                        "with '%s' the categories have %d levels beyond their first, past the "
                        "limit of %d: join levels, or name fewer `categories`",
                        BGX_SHOWN(category->name), dataset->contrasts, BGX_MOST_CONTRASTS);
    return BGEMIX_OK;
}

static bgemix_status open_category(bgemix_dataset *dataset, const char *name,
                                   struct bgx_category **opened)
{
    if (dataset->categories == BGX_MOST_CATEGORIES)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT, "`categories` is past the limit of %d columns",
                        BGX_MOST_CATEGORIES);
    if (find_category(dataset, name) || find_name(dataset->names, dataset->variables, name) >= 0)
        return BGX_FAIL(
            BGEMIX_ERROR_DATA,
            "the category '%s' has the name of another category or of a variable: rename one",
            BGX_SHOWN(name));
    struct bgx_category *category = *opened = &dataset->category[dataset->categories++];
    category->first_contrast = dataset->contrasts;
    TRY(bgx_copy_text(name, &category->name));
    TRY(bgx_check_names("categories", &category->name, 1));
    return ALLOCATE(category->of_row, dataset->rows);
}

bgemix_status bgx_dataset_add_category(bgemix_dataset *dataset, const char *name,
                                       const int32_t *levels, const char *const *level_names,
                                       int32_t range)
{
    struct bgx_category *category;
    TRY(open_category(dataset, name, &category));
    memcpy(category->of_row, levels, (size_t)dataset->rows * sizeof *levels);
    TRY(bgx_name_codes(category->of_row, dataset->rows, level_names, range, &category->level_names,
                       &category->levels));
    TRY(fill_in_missing_levels(dataset, category));
    TRY(bgx_check_names("levels", category->level_names, category->levels));
    dataset->contrasts += category->levels - 1;
    return dataset->holds_new_rows ? BGEMIX_OK : check_levels(dataset, category);
}

bgemix_status bgx_dataset_begin_targets(bgemix_dataset *dataset)
{
    free(dataset->targets);
    return ALLOCATE(dataset->targets, (int64_t)dataset->rows * bgx_words(dataset->variables));
}

bgemix_status bgx_dataset_check_targets(const bgemix_dataset *dataset)
{
    for (int32_t j = 0; !dataset->holds_new_rows && j < dataset->variables; j++)
        if (bgx_targeted_rows(dataset, j) == dataset->rows)
            return BGX_FAIL(
                BGEMIX_ERROR_DATA,
                "'%s' was set in every row, so no row shows what it depends on: take it out of the "
                "targets, and put it in a first tier of its own so that it has no parents",
                BGX_SHOWN(dataset->names[j]));
    return BGEMIX_OK;
}

static bgemix_status copy_category(bgemix_dataset *part, const struct bgx_category *source,
                                   const int32_t *rows)
{
    struct bgx_category *category;
    TRY(open_category(part, source->name, &category));
    for (int32_t i = 0; i < part->rows; i++)
        category->of_row[i] = source->of_row[rows ? rows[i] : i];
    TRY(bgx_copy_names(source->level_names, source->levels, &category->level_names));
    category->levels = source->levels;
    part->contrasts += category->levels - 1;
    return BGEMIX_OK;
}

bgemix_status bgx_dataset_copy_design(bgemix_dataset *part, const bgemix_dataset *whole,
                                      const int32_t *rows)
{
    int64_t words = bgx_words(whole->variables);
    for (int32_t k = 0; k < whole->categories; k++)
        TRY(copy_category(part, &whole->category[k], rows));
    if (!whole->targets)
        return BGEMIX_OK;
    TRY(bgx_dataset_begin_targets(part));
    for (int32_t i = 0; i < part->rows; i++)
        memcpy(part->targets + i * words, whole->targets + (rows ? rows[i] : i) * words,
               (size_t)words * sizeof *part->targets);
    return whole->target_column ? bgx_copy_text(whole->target_column, &part->target_column)
                                : BGEMIX_OK;
}

static bgemix_status refuse_level(const bgemix_dataset *dataset, const struct bgx_category *known,
                                  const struct bgx_category *category, int32_t row)
{
    const char *level = category->level_names[category->of_row[row]];
    if (strcmp(level, BGX_MISSING_LEVEL) == 0)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "the category '%s' is missing in new row %d, and was in no training row: "
                        "fill it in, or leave such rows out with `missing=drop`",
                        BGX_SHOWN(category->name), dataset->source_rows[row] + 1);
    return BGX_FAIL(BGEMIX_ERROR_DATA,
                    "new row %d has the level '%s' of '%s', which no training row had: mend it, "
                    "remove the row, or fit again with rows of that level. Levels are matched as "
                    "text, and the first two known are '%s' and '%s'",
                    dataset->source_rows[row] + 1, BGX_SHOWN(level), BGX_SHOWN(category->name),
                    BGX_SHOWN(known->level_names[0]),
                    BGX_SHOWN(known->level_names[known->levels > 1]));
}

/* Writes a level at every `stride` places. */
static bgemix_status match_category(const bgemix_dataset *dataset, const struct bgx_category *known,
                                    int32_t *levels, int64_t stride)
{
    const struct bgx_category *category = find_category(dataset, known->name);
    if (!category)
        return BGX_FAIL(BGEMIX_ERROR_DATA,
                        "the new data has no category '%s', which the model was trained on",
                        BGX_SHOWN(known->name));
    int32_t *matches; /* plus one, once looked up */
    TRY(ALLOCATE(matches, category->levels));
    bgemix_status status = BGEMIX_OK;
    for (int32_t row = 0; row < dataset->rows && status == BGEMIX_OK; row++) {
        int32_t own = category->of_row[row];
        if (matches[own] == 0)
            matches[own] =
                find_name(known->level_names, known->levels, category->level_names[own]) + 1;
        levels[row * stride] = matches[own] - 1;
        status = matches[own] > 0 ? BGEMIX_OK : refuse_level(dataset, known, category, row);
    }
    free(matches);
    return status;
}

bgemix_status bgx_match_levels(const bgemix_dataset *dataset, const bgemix_dataset *training,
                               int32_t **levels)
{
    int32_t *made;
    TRY(ALLOCATE(made, (int64_t)dataset->rows * training->categories));
    bgemix_status status = BGEMIX_OK;
    for (int32_t k = 0; k < training->categories && status == BGEMIX_OK; k++)
        status = match_category(dataset, &training->category[k], made + k, training->categories);
    RETURN_MADE(status, made, levels, free);
}
