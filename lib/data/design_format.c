#include "data/design_format.h"

#include "base/memory.h"
#include "data/names.h"

#define CATEGORIES_TAG "CATS"
#define TARGETS_TAG "TRGT"

static int64_t target_words(const bgemix_dataset *dataset)
{
    return (int64_t)dataset->rows * bgx_words(dataset->variables);
}

static void put_category(struct bgx_buffer *out, const struct bgx_category *category, int32_t rows)
{
    bgx_put_string(out, category->name);
    bgx_put_integer(out, category->levels);
    for (int32_t level = 0; level < category->levels; level++)
        bgx_put_string(out, category->level_names[level]);
    bgx_put_array(out, category->of_row, rows, sizeof(int32_t));
}

void bgx_design_put(struct bgx_buffer *out, const bgemix_dataset *dataset)
{
    int64_t block = bgx_begin_block(out, CATEGORIES_TAG);
    for (int32_t k = 0; k < dataset->categories; k++)
        put_category(out, &dataset->category[k], dataset->rows);
    bgx_end_block(out, block);
    if (!dataset->targets)
        return;
    block = bgx_begin_block(out, TARGETS_TAG);
    bgx_put_array(out, dataset->targets, target_words(dataset), sizeof(uint64_t));
    if (dataset->target_column)
        bgx_put_string(out, dataset->target_column);
    bgx_end_block(out, block);
}

bgemix_status bgx_get_names(struct bgx_input *in, char **names, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        names[i] = bgx_get_string(in);
        if (!names[i] || !bgx_get_check(in, *names[i] != '\0', "a name is empty"))
            return in->status;
    }
    bgemix_status status = bgx_check_names("names", names, count);
    if (status == BGEMIX_ERROR_MEMORY)
        return status;
    (void)bgx_get_check(in, status == BGEMIX_OK, "a name is repeated or is not text");
    return in->status;
}

static bgemix_status get_category(struct bgx_input *in, bgemix_dataset *dataset)
{
    TRY(bgx_get_require(in, dataset->categories < BGX_MOST_CATEGORIES,
                        "it has too many categories"));
    struct bgx_category *category = &dataset->category[dataset->categories++];
    TRY(bgx_get_names(in, &category->name, 1));
    int32_t levels = (int32_t)bgx_get_integer(in, 1, BGX_MOST_CONTRASTS - dataset->contrasts + 1);
    TRY(ALLOCATE(category->level_names, levels));
    category->levels = levels;
    category->first_contrast = dataset->contrasts;
    dataset->contrasts += levels - 1;
    TRY(bgx_get_names(in, category->level_names, levels));
    category->of_row = bgx_get_new_array(in, dataset->rows, sizeof(int32_t));
    for (int32_t row = 0; category->of_row && row < dataset->rows; row++)
        TRY(bgx_get_require(in, category->of_row[row] >= 0 && category->of_row[row] < levels,
                            "a level is out of range"));
    return in->status;
}

static bgemix_status get_targets(struct bgx_input *in, bgemix_dataset *dataset)
{
    dataset->targets = bgx_get_new_array(in, target_words(dataset), sizeof(uint64_t));
    if (dataset->targets && in->at < in->end)
        TRY(bgx_get_names(in, &dataset->target_column, 1));
    return bgx_get_end(in);
}

bgemix_status bgx_design_get(struct bgx_blocks *blocks, bgemix_dataset *dataset)
{
    struct bgx_input *in = blocks->in;
    if (bgx_enter_block(blocks, CATEGORIES_TAG))
        while (in->at < in->end)
            TRY(get_category(in, dataset));
    if (bgx_enter_block(blocks, TARGETS_TAG))
        TRY(get_targets(in, dataset));
    return BGEMIX_OK;
}
