/* Gaussian elimination that branches. After j candidates, each of their 2^j subsets has its own
 * Schur complement on the later members. The next candidate doubles them: those that leave it out
 * stay as they are, and the new ones eliminate it. The matrices shrink as they multiply, so all the
 * work is a few operations a subset. */
#include "score/subsets.h"

#include "base/bits.h"
#include "base/memory.h"

#include <math.h>

struct elimination {
    struct bgx_subsets subsets;
    double *matrix;       /* the lower triangle on all the members */
    double *complements;  /* entry (a, b) on the candidates and the node, for 2^b subsets */
    double *determinants; /* on each subset of the candidates, over the product of its diagonal */
};

/* Column b has the rows from b to `last`. */
static int64_t column_start(int32_t last, int32_t b)
{
    return ((int64_t)(last - b + 3) << b) - last - 3;
}

static double *entry(const struct elimination *work, int32_t a, int32_t b)
{
    return work->complements + column_start(work->subsets.candidates, b) + ((int64_t)(a - b) << b);
}

static void eliminate_fixed(const struct elimination *work, const struct bgx_stack *stack,
                            int32_t group)
{
    const int32_t *members = work->subsets.members;
    int32_t fixed = work->subsets.fixed, size = fixed + work->subsets.candidates + 1;
    double *matrix = work->matrix;
    for (int32_t a = 0; a < size; a++) {
        double *row = matrix + bgx_triangle(a);
        for (int32_t b = 0; b <= a; b++) {
            const double *above = matrix + bgx_triangle(b);
            row[b] = *bgx_stack_entry(stack, group, members[a], members[b]);
            for (int32_t j = 0; j < MIN(b, fixed); j++)
                row[b] -= row[j] * above[j] / matrix[bgx_packed_at(j, j)];
            if (b >= fixed)
                *entry(work, a - fixed, b - fixed) = row[b];
        }
    }
}

static void branch(const struct elimination *work, int32_t j)
{
    int32_t last = work->subsets.candidates, half = 1 << j;
    double *pivots = entry(work, j, j), first = pivots[0];
    for (int32_t s = 0; s < half; s++) {
        work->determinants[half + s] = work->determinants[s] * (pivots[s] / first);
        pivots[s] = 1 / pivots[s];
    }
    for (int32_t b = j + 1; b <= last; b++) {
        for (int32_t a = b; a <= last; a++) {
            const double *left = entry(work, a, j), *right = entry(work, b, j);
            double *values = entry(work, a, b);
            for (int32_t s = 0; s < half; s++)
                values[half + s] = values[s] - left[s] * right[s] * pivots[s];
        }
    }
}

/* Adds `sign` times a matrix's penalty to the scores, but for a part that is a sum over the
 * parents, whose terms it adds to `singles`. */
static void add_penalty(const struct elimination *work, const struct bgx_stack *stack,
                        int32_t group, double sign, double *singles, double *scores)
{
    int32_t last = work->subsets.candidates;
    eliminate_fixed(work, stack, group);
    work->determinants[0] = 1;
    for (int32_t j = 0; j < last; j++) {
        singles[j] += sign * log(*entry(work, j, j)) / 2;
        branch(work, j);
    }
    const double *residuals = entry(work, last, last);
    double power = stack->degrees[group] + work->subsets.fixed + 1;
    for (int32_t s = 0; s < 1 << last; s++)
        scores[s] += sign / 2 *
                     ((power + bgx_count_bits((uint64_t)s)) * log(residuals[s]) +
                      log(work->determinants[s]));
}

static void score_all(const struct elimination *work, const struct bgx_statistics *statistics,
                      double *singles, double *scores)
{
    int32_t fixed = work->subsets.fixed, last = work->subsets.candidates;
    const int32_t *candidates = work->subsets.members + fixed;
    for (int32_t s = 0; s < 1 << last; s++)
        scores[s] = bgx_statistics_size_term(statistics, fixed + bgx_count_bits((uint64_t)s));
    for (int32_t group = 0; group < statistics->posterior.count; group++) {
        add_penalty(work, &statistics->posterior, group, -1, singles, scores);
        if (statistics->prior.entries)
            add_penalty(work, &statistics->prior, group, 1, singles, scores);
    }
    double *sums = work->determinants;
    sums[0] = 0;
    for (int32_t j = 0; j < last; j++) {
        double single = singles[j] + bgx_edge_term(statistics, candidates[j], candidates[last]);
        for (int32_t half = 1 << j, s = 0; s < half; s++)
            scores[half + s] += sums[half + s] = sums[s] + single;
    }
}

static bgemix_status score_stratum(const struct bgx_statistics *statistics,
                                   struct bgx_subsets subsets, double *scores)
{
    int32_t last = subsets.candidates;
    int64_t triangle = bgx_triangle(subsets.fixed + last + 1),
            entries = column_start(last, last + 1);
    double *singles;
    TRY(ALLOCATE(singles, last + triangle + entries + (INT64_C(1) << last)));
    double *matrix = singles + last;
    struct elimination work = {subsets, matrix, matrix + triangle, matrix + triangle + entries};
    score_all(&work, statistics, singles, scores);
    free(singles);
    return BGEMIX_OK;
}

/* Adds a stratum's scores, with the constant that they lack, to `sums`. */
static bgemix_status add_stratum(const struct bgx_statistics *stratum, struct bgx_subsets subsets,
                                 double *scratch, double *sums)
{
    struct bgx_family family = {0};
    TRY(score_stratum(stratum, subsets, scratch));
    TRY(bgx_family_list(&family, stratum, subsets.members[subsets.fixed + subsets.candidates],
                        subsets.members, subsets.fixed));
    double constant = bgx_family_score(&family) - scratch[0];
    bgx_family_release(&family);
    for (int32_t s = 0; s < 1 << subsets.candidates; s++)
        sums[s] += scratch[s] + constant;
    return BGEMIX_OK;
}

/* `scratch` has room for the result twice. */
static bgemix_status average_choices(const struct bgx_local_scores *local,
                                     struct bgx_subsets subsets, double *scratch, double *scores)
{
    int32_t node = subsets.members[subsets.fixed + subsets.candidates],
            size = 1 << subsets.candidates;
    double *sums = scratch + size;
    for (int32_t s = 0; s < size; s++)
        scores[s] = -INFINITY;
    for (int32_t choice = 0; choice < local->choices; choice++) {
        double log_prior = bgx_choice_log_priors(local, node)[choice];
        struct bgx_split split = bgx_split_of(local, node, choice);
        for (int32_t s = 0; s < size; s++)
            sums[s] = log_prior;
        for (int32_t i = 0; isfinite(log_prior) && i < split.count; i++)
            TRY(add_stratum(&split.strata[i], subsets, scratch, sums));
        for (int32_t s = 0; s < size; s++)
            scores[s] = bgx_log_add(scores[s], sums[s]);
    }
    return BGEMIX_OK;
}

bgemix_status bgx_score_subsets(const struct bgx_local_scores *local, struct bgx_subsets subsets,
                                double *scores)
{
    if (local->choices == 1)
        return score_stratum(local->statistics[subsets.members[subsets.fixed + subsets.candidates]],
                             subsets, scores);
    double *scratch;
    TRY(ALLOCATE(scratch, INT64_C(2) << subsets.candidates));
    bgemix_status status = average_choices(local, subsets, scratch, scores);
    free(scratch);
    return status;
}
