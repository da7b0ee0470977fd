#include "score/strata.h"

#include "base/memory.h"
#include "base/room.h"

#include <string.h>

/* A row's place in a split. */
struct entry {
    uint64_t configuration;
    int32_t component, row;
};

/* The levels of the acting categories, as the digits of one number. */
static uint64_t configuration_of(const bgemix_dataset *dataset, uint32_t acting,
                                 const int32_t *levels)
{
    uint64_t configuration = 0;
    for (; acting; acting &= acting - 1) {
        int32_t k = __builtin_ctz(acting);
        configuration = configuration * (uint64_t)dataset->category[k].levels + (uint64_t)levels[k];
    }
    return configuration;
}

static int by_place(const void *first, const void *second)
{
    const struct entry *a = first, *b = second;
    if (a->configuration != b->configuration)
        return a->configuration < b->configuration ? -1 : 1;
    return a->component != b->component ? a->component - b->component : a->row - b->row;
}

/* The rows of one split, in order. */
struct listing {
    const bgemix_dataset *dataset;
    const int32_t *allocation; /* may be NULL */
    int32_t choices;
    struct entry *entries;
    int32_t rows, strata;
};

static void list_split(struct listing *listing, int32_t split)
{
    const bgemix_dataset *dataset = listing->dataset;
    uint32_t acting = (uint32_t)(split % listing->choices);
    int32_t node = 0, levels[BGX_MOST_CONDITIONING] = {0};
    while (dataset->set_pattern && dataset->set_pattern[node] != split / listing->choices)
        node++;
    listing->rows = 0;
    for (int32_t row = 0; row < dataset->rows; row++) {
        for (int32_t k = 0; acting >> k; k++)
            levels[k] = dataset->category[k].of_row[row];
        if (!bgx_is_target(dataset, row, node))
            listing->entries[listing->rows++] =
                (struct entry){configuration_of(dataset, acting, levels),
                               listing->allocation ? listing->allocation[row] : 0, row};
    }
    qsort(listing->entries, (size_t)listing->rows, sizeof *listing->entries, by_place);
    listing->strata = 1;
    for (int32_t i = 1; i < listing->rows; i++)
        listing->strata +=
            listing->entries[i].configuration != listing->entries[i - 1].configuration;
}

static int32_t splits_of(const bgemix_dataset *dataset, int32_t choices)
{
    return MAX(dataset->set_patterns, 1) * choices;
}

bgemix_status bgx_count_strata(const bgemix_dataset *dataset, const struct bgx_hyper *hyper,
                               int32_t *count)
{
    if (hyper->extensions.conditional && dataset->categories > BGX_MOST_CONDITIONING)
        return BGX_FAIL(BGEMIX_ERROR_LIMIT,
                        "`category_model=conditional` takes at most %d categories, and there are "
                        "%d: name fewer, or use `category_model=shift`",
                        BGX_MOST_CONDITIONING, dataset->categories);
    struct listing listing = {dataset, .choices = bgx_choices_of(dataset, hyper)};
    TRY(ALLOCATE(listing.entries, dataset->rows));
    *count = 0;
    for (int32_t split = 0;
         split < splits_of(dataset, listing.choices) && *count <= BGX_MOST_STRATA; split++) {
        list_split(&listing, split);
        *count += listing.strata;
    }
    free(listing.entries);
    if (*count <= BGX_MOST_STRATA)
        return BGEMIX_OK;
    return BGX_FAIL(BGEMIX_ERROR_LIMIT,
                    "under `category_model=conditional` the sets of categories have more than %d "
                    "configurations in all: name fewer `categories`, join levels, or use "
                    "`category_model=shift`",
                    BGX_MOST_STRATA);
}

/* What making strata needs. */
struct source {
    struct listing listing;
    const double *values;
    const struct bgx_kernels *kernels;
    int32_t components;
    int32_t *rows; /* scratch for m */
};

/* Of the listed rows from `first` to before `end`. */
static bgemix_status sum_stratum(struct bgx_statistics *stratum, const struct bgx_hyper *hyper,
                                 const struct source *source, int32_t first, int32_t end)
{
    const struct entry *entries = source->listing.entries;
    TRY(bgx_statistics_init(stratum, hyper, NULL, source->kernels));
    TRY(bgx_statistics_reserve(stratum, source->components));
    bgx_statistics_clear(stratum, source->components);
    while (first < end) {
        int32_t component = entries[first].component, count = 0;
        for (; first < end && entries[first].component == component; first++)
            source->rows[count++] = entries[first].row;
        bgx_statistics_update(stratum, component, 1, source->values, source->rows, count);
    }
    bgx_statistics_freeze(stratum);
    return BGEMIX_OK;
}

static bgemix_status sum_split(struct bgx_split *split, const struct bgx_hyper *hyper,
                               const struct source *source)
{
    const struct listing *listing = &source->listing;
    TRY(ALLOCATE(split->configurations, listing->strata));
    TRY(ALLOCATE(split->strata, listing->strata));
    for (int32_t first = 0, end = 0; split->count < listing->strata; first = end) {
        uint64_t configuration = split->configurations[split->count] =
            listing->rows > 0 ? listing->entries[first].configuration : 0;
        while (end < listing->rows && listing->entries[end].configuration == configuration)
            end++;
        TRY(sum_stratum(&split->strata[split->count++], hyper, source, first, end));
    }
    return BGEMIX_OK;
}

/* Under the limits that end a process, a refusal must come before the memory is written to. */
static bgemix_status check_room(const struct bgx_strata *strata)
{
    int32_t count;
    TRY(bgx_count_strata(strata->dataset, strata->hyper, &count));
    const struct bgx_statistics *empty = &strata->empty;
    double n = empty->n, lanes = empty->capacity;
    double bytes = 8.0 * count * (lanes * n + (empty->separate ? lanes * n * (n + 1) / 2 : n * n));
    struct bgx_room rooms[BGX_LIMITS];
    bgx_measure_room(rooms);
    for (int32_t kind = 0; kind < BGX_LIMITS; kind++)
        if (bytes > bgx_room_left(&rooms[kind]))
            return BGX_FAIL(BGEMIX_ERROR_MEMORY,
                            "the `targets` and conditional `categories` make %d sets of rows, "
                            "whose statistics need %s of memory, more than is left under %s: use "
                            "fewer of them, or fewer variables",
                            count, BGX_SIZE(bytes), bgx_limit_name(rooms[kind].kind));
    return BGEMIX_OK;
}

static bgemix_status fill(struct bgx_strata *strata, const struct bgx_hyper *hyper,
                          struct source *source)
{
    const bgemix_dataset *dataset = strata->dataset;
    TRY(bgx_hyper_copy(hyper, hyper->count, &strata->hyper));
    TRY(ALLOCATE(strata->allocation, dataset->rows));
    memcpy(strata->allocation, source->listing.allocation, (size_t)dataset->rows * sizeof(int32_t));
    TRY(sum_stratum(&strata->empty, strata->hyper, source, 0, 0));
    TRY(check_room(strata));

    TRY(ALLOCATE(source->listing.entries, dataset->rows));
    TRY(ALLOCATE(source->rows, dataset->rows));
    TRY(ALLOCATE(strata->splits, splits_of(dataset, strata->choices)));
    while (strata->split_count < splits_of(dataset, strata->choices)) {
        list_split(&source->listing, strata->split_count);
        TRY(sum_split(&strata->splits[strata->split_count++], strata->hyper, source));
    }
    return BGEMIX_OK;
}

bgemix_status bgx_strata_new(const bgemix_dataset *dataset, const double *values,
                             const int32_t *allocation, int32_t components,
                             const struct bgx_statistics *whole, struct bgx_strata **strata)
{
    struct bgx_strata *made;
    TRY(ALLOCATE(made, 1));
    atomic_init(&made->references, 1);
    made->dataset = bgx_dataset_share(dataset);
    made->choices = bgx_choices_of(dataset, whole->hyper);
    struct source source = {
        {dataset, allocation, made->choices, NULL, 0, 0}, values, whole->kernels, components, NULL};
    bgemix_status status = fill(made, whole->hyper, &source);
    free(source.listing.entries);
    free(source.rows);
    RETURN_MADE(status, made, strata, bgx_strata_free);
}

struct bgx_strata *bgx_strata_share(struct bgx_strata *strata)
{
    if (strata)
        atomic_fetch_add(&strata->references, 1);
    return strata;
}

void bgx_strata_free(struct bgx_strata *strata)
{
    if (!strata || atomic_fetch_sub(&strata->references, 1) > 1)
        return;
    for (int32_t s = 0; s < strata->split_count; s++) {
        struct bgx_split *split = &strata->splits[s];
        for (int32_t i = 0; i < split->count; i++)
            bgx_statistics_release(&split->strata[i]);
        free(split->strata);
        free(split->configurations);
    }
    bgx_statistics_release(&strata->empty);
    free(strata->splits);
    free(strata->allocation);
    bgx_hyper_free(strata->hyper);
    bgemix_dataset_free(strata->dataset);
    free(strata);
}

const struct bgx_statistics *bgx_stratum_at(const struct bgx_strata *strata, int32_t node,
                                            uint32_t acting, const int32_t *levels)
{
    const struct bgx_split *split = &bgx_splits_of(strata, node)[acting];
    uint64_t configuration = configuration_of(strata->dataset, acting, levels);
    for (int32_t i = 0; i < split->count; i++)
        if (split->configurations[i] == configuration)
            return &split->strata[i];
    return &strata->empty;
}
