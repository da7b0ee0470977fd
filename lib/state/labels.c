#include "state/labels.h"

#include "base/memory.h"
#include "data/names.h"
#include "state/membership.h"

#include <string.h>

static bgemix_status refuse_rows(const struct bgx_problem *problem, int32_t first, int32_t second)
{
    char *const *names = problem->dataset->class_names;
    int32_t a = problem->labels[first], b = problem->labels[second];
    return BGX_FAIL(BGEMIX_ERROR_OPTION,
                    "rows %d and %d have the labels '%s' and '%s', so they must be in %s", first,
                    second, BGX_SHOWN(names[a]), BGX_SHOWN(names[b]),
                    a == b ? "one component" : "different components");
}

bgemix_status bgx_check_labels(const struct bgx_problem *problem, const int32_t *allocation,
                               int32_t components)
{
    if (!problem->labels)
        return BGEMIX_OK;
    /* The first labelled row of each class and of each component, plus one. */
    int32_t *of_class;
    TRY(ALLOCATE(of_class, problem->dataset->classes + components));
    int32_t *of_component = of_class + problem->dataset->classes;
    bgemix_status status = BGEMIX_OK;
    for (int32_t row = 0; row < problem->dataset->rows && status == BGEMIX_OK; row++) {
        if (problem->labels[row] < 0)
            continue;
        int32_t *same_class = &of_class[problem->labels[row]],
                *same_component = &of_component[allocation[row]];
        if (*same_class != *same_component)
            status =
                refuse_rows(problem, (*same_class > 0 ? *same_class : *same_component) - 1, row);
        else if (*same_class == 0)
            *same_class = *same_component = row + 1;
    }
    free(of_class);
    return status;
}

/* Boyer and Moore's vote, which finds a majority if there is one. */
struct vote {
    int32_t component, lead;
    bool cast;
};

static void count_votes(const struct bgx_problem *problem, const int32_t *allocation,
                        struct vote *votes)
{
    for (int32_t row = 0; row < problem->dataset->rows; row++) {
        if (problem->labels[row] < 0)
            continue;
        struct vote *vote = &votes[problem->labels[row]];
        if (vote->lead == 0)
            *vote = (struct vote){allocation[row], 0, true};
        vote->lead += vote->component == allocation[row] ? 1 : -1;
    }
}

/* A class whose choice is taken gets a new component, or any free one if K may not grow. */
static void settle_votes(const struct bgx_problem *problem, struct vote *votes, int32_t components,
                         int32_t *taken)
{
    for (int32_t label = 0, spare = 0; label < problem->dataset->classes; label++) {
        int32_t *component = &votes[label].component;
        if (!votes[label].cast)
            continue;
        if (taken[*component] && components < problem->most_components)
            *component = components++;
        while (taken[*component])
            *component = spare++;
        taken[*component] = true;
    }
}

/* Opens components with one unlabelled row each, until there are enough. `sizes` is zeroed. */
static void open_components(const struct bgx_problem *problem, int32_t *allocation,
                            int32_t components, int32_t *sizes)
{
    for (int32_t row = 0; row < problem->dataset->rows; row++)
        sizes[allocation[row]]++;
    for (int32_t row = 0; row < problem->dataset->rows && components < problem->least_components;
         row++) {
        if (problem->labels[row] < 0 && sizes[allocation[row]] > 1) {
            sizes[allocation[row]]--;
            allocation[row] = components++;
        }
    }
}

/* `scratch` is zeroed, with room for twice the rows. */
static bgemix_status mend(const struct bgx_problem *problem, int32_t *allocation,
                          struct vote *votes, int32_t *scratch)
{
    int32_t rows = problem->dataset->rows, components = 0, *compact;
    for (int32_t row = 0; row < rows; row++)
        components = MAX(components, allocation[row] + 1);
    count_votes(problem, allocation, votes);
    settle_votes(problem, votes, components, scratch);
    for (int32_t row = 0; row < rows; row++)
        if (problem->labels[row] >= 0)
            allocation[row] = votes[problem->labels[row]].component;

    TRY(bgx_compact_allocation(allocation, rows, &compact, &components));
    memcpy(allocation, compact, (size_t)rows * sizeof *allocation);
    free(compact);
    open_components(problem, allocation, components, scratch + rows);
    return BGEMIX_OK;
}

bgemix_status bgx_obey_labels(const struct bgx_problem *problem, int32_t *allocation)
{
    if (!problem->labels)
        return BGEMIX_OK;
    struct vote *votes;
    int32_t *scratch;
    TRY(ALLOCATE(votes, problem->dataset->classes));
    bgemix_status status = ALLOCATE(scratch, 2 * (int64_t)problem->dataset->rows);
    if (status == BGEMIX_OK)
        status = mend(problem, allocation, votes, scratch);
    free(votes);
    free(scratch);
    return status;
}
