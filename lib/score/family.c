#include "score/family.h"

#include "base/memory.h"

enum {
    SPARE_MEMBERS = 4, /* so that a family does not move with every parent that it gains */
    /* A parent leaves a larger family by a rank-one update, in O(p^2). Up to this size, factorizing
     * the later members afresh, in O(p^3), is about as quick. */
    MOST_REFACTORIZED = 32
};

void bgx_family_release(struct bgx_family *family)
{
    free(family->members);
    free(family->work);
    *family = (struct bgx_family){0};
}

/* Keeps the members and, with `keep_factors`, their factors too. */
static bgemix_status grow(struct bgx_family *family, const struct bgx_statistics *statistics,
                          int32_t size, bool keep_factors)
{
    int32_t room = MAX(family->room, MIN(statistics->n, size + SPARE_MEMBERS));
    int64_t width = MAX(family->width, bgx_family_width(statistics));
    int64_t pitch = bgx_triangle(room), member_capacity = family->room;
    int64_t work_length = 2 * (int64_t)room * BGX_LANES;
    double *work = bgx_allocate_aligned(work_length + pitch * width, sizeof *work);
    if (!work || RESERVE(family->members, member_capacity, room) != BGEMIX_OK) {
        free(work);
        return BGEMIX_ERROR_MEMORY;
    }
    struct bgx_factor factor = {family->factor.size, pitch, family->members, work + work_length};
    struct bgx_factor prior_factor = factor;
    prior_factor.values += pitch * (width / 2);
    if (keep_factors)
        bgx_factor_copy(&statistics->posterior, &factor, &family->factor);
    if (keep_factors && statistics->prior.entries)
        bgx_factor_copy(&statistics->prior, &prior_factor, &family->prior_factor);
    free(family->work);
    *family =
        (struct bgx_family){statistics, room, width, family->members, factor, prior_factor, work};
    return BGEMIX_OK;
}

static bgemix_status prepare(struct bgx_family *family, const struct bgx_statistics *statistics,
                             int32_t size)
{
    if (size > family->room || bgx_family_width(statistics) > family->width)
        TRY(grow(family, statistics, size, false));
    family->statistics = statistics;
    family->factor.size = size;
    return BGEMIX_OK;
}

void bgx_family_factorize(struct bgx_family *family, int32_t first)
{
    const struct bgx_statistics *statistics = family->statistics;
    statistics->kernels->factorize(&statistics->posterior, &family->factor, first, family->work);
    if (statistics->prior.entries) {
        family->prior_factor.size = family->factor.size;
        statistics->kernels->factorize(&statistics->prior, &family->prior_factor, first,
                                       family->work);
    }
}

bgemix_status bgx_family_list(struct bgx_family *family, const struct bgx_statistics *statistics,
                              int32_t node, const int32_t *parents, int32_t count)
{
    TRY(prepare(family, statistics, count + 1));
    for (int32_t i = 0; i < count; i++)
        family->members[i] = parents[i];
    family->members[count] = node;
    bgx_family_factorize(family, 0);
    return BGEMIX_OK;
}

bgemix_status bgx_family_set(struct bgx_family *family, const struct bgx_statistics *statistics,
                             int32_t node, const uint64_t *parents)
{
    int32_t words = bgx_words(statistics->n), count = 0;
    for (int32_t word = 0; word < words; word++)
        count += bgx_count_bits(parents[word]);
    TRY(prepare(family, statistics, count + 1));
    family->members[bgx_list_bits(parents, words, family->members)] = node;
    bgx_family_factorize(family, 0);
    return BGEMIX_OK;
}

static int32_t position_of(const struct bgx_family *family, int32_t candidate)
{
    int32_t position = -1;
    for (int32_t i = 0; i < family->factor.size - 1; i++)
        position = family->members[i] == candidate ? i : position;
    return position;
}

static void remove_parent(struct bgx_family *family, int32_t position)
{
    const struct bgx_statistics *statistics = family->statistics;
    bool by_update = family->factor.size > MOST_REFACTORIZED;
    if (by_update)
        statistics->kernels->remove(&statistics->posterior, &family->factor, position,
                                    family->work);
    if (by_update && statistics->prior.entries)
        statistics->kernels->remove(&statistics->prior, &family->prior_factor, position,
                                    family->work);
    family->prior_factor.size = --family->factor.size;
    for (int32_t i = position; i < family->factor.size; i++)
        family->members[i] = family->members[i + 1];
    if (!by_update)
        bgx_family_factorize(family, position);
}

/* The factors are kept through growth, or their last bits would depend on the room there was. */
bgemix_status bgx_family_toggle(struct bgx_family *family, int32_t candidate)
{
    int32_t size = family->factor.size, position = position_of(family, candidate);
    if (position >= 0) {
        remove_parent(family, position);
        return BGEMIX_OK;
    }
    if (size == family->room)
        TRY(grow(family, family->statistics, size + 1, true));
    family->members[size] = family->members[size - 1];
    family->members[size - 1] = candidate;
    family->factor.size++;
    bgx_family_factorize(family, size - 1);
    return BGEMIX_OK;
}

static double penalty(const struct bgx_family *family, bool conditional)
{
    const struct bgx_statistics *statistics = family->statistics;
    double value =
        statistics->kernels->penalty(&statistics->posterior, &family->factor, conditional);
    if (statistics->prior.entries)
        value -=
            statistics->kernels->penalty(&statistics->prior, &family->prior_factor, conditional);
    return value;
}

/* What a learnt T0 adds to the local score of one member, given those before it. */
static double diagonal_term(const struct bgx_family *family, int32_t position)
{
    const struct bgx_statistics *statistics = family->statistics;
    if (!statistics->log_diagonal)
        return 0;
    int32_t node = family->members[position];
    double term = statistics->posterior.count *
                  (statistics->hyper->priors->alpha_w - statistics->n + 1) *
                  statistics->log_diagonal[node] / 2;
    for (int32_t i = 0; i < position; i++)
        term += bgx_edge_term(statistics, family->members[i], node);
    return term;
}

double bgx_family_subset_score(const struct bgx_family *family)
{
    double score = family->factor.size * bgx_statistics_constant(family->statistics);
    for (int32_t before = 0; before < family->factor.size; before++)
        score +=
            bgx_statistics_size_term(family->statistics, before) + diagonal_term(family, before);
    return score - penalty(family, false);
}

double bgx_family_score(const struct bgx_family *family)
{
    return bgx_statistics_constant(family->statistics) +
           bgx_statistics_size_term(family->statistics, family->factor.size - 1) -
           penalty(family, true) + diagonal_term(family, family->factor.size - 1);
}

bgemix_status bgx_score_split(struct bgx_family *family, struct bgx_split split, int32_t node,
                              const uint64_t *parents, double *log_score)
{
    for (int32_t i = 0; i < split.count; i++) {
        TRY(bgx_family_set(family, &split.strata[i], node, parents));
        *log_score += bgx_family_score(family);
    }
    return BGEMIX_OK;
}

bgemix_status bgx_score_graph(struct bgx_family *family, const struct bgx_local_scores *scores,
                              const bgemix_dag *dag, const uint32_t *acting, double *log_score)
{
    *log_score = 0;
    for (int32_t node = 0; node < dag->nodes; node++)
        TRY(bgx_score_split(family, bgx_split_of(scores, node, acting ? (int32_t)acting[node] : 0),
                            node, bgx_parents(dag, node), log_score));
    return BGEMIX_OK;
}

static double size_gain(const struct bgx_family *family, int32_t step)
{
    int32_t parents = family->factor.size - 1;
    return bgx_statistics_size_term(family->statistics, parents + step) -
           bgx_statistics_size_term(family->statistics, parents);
}

double bgx_family_gain(const struct bgx_family *family, int32_t candidate)
{
    const struct bgx_statistics *statistics = family->statistics;
    int32_t position = position_of(family, candidate);
    double gain = size_gain(family, position < 0 ? 1 : -1) -
                  statistics->kernels->toggle(&statistics->posterior, &family->factor, candidate,
                                              position, family->work);
    if (statistics->prior.entries)
        gain += statistics->kernels->toggle(&statistics->prior, &family->prior_factor, candidate,
                                            position, family->work);
    double edge = bgx_edge_term(statistics, candidate, family->members[family->factor.size - 1]);
    return position < 0 ? gain + edge : gain - edge;
}

int32_t bgx_family_gains(const struct bgx_family *family, int32_t candidate, double *gains)
{
    const struct bgx_statistics *statistics = family->statistics;
    if (!bgx_stack_whole(&statistics->posterior) || statistics->prior.entries) {
        gains[candidate % BGX_LANES] = bgx_family_gain(family, candidate);
        return candidate + 1;
    }
    int32_t first = candidate & -BGX_LANES;
    statistics->kernels->toggle_block(&statistics->posterior, &family->factor, first, gains,
                                      family->work);
    int32_t node = family->members[family->factor.size - 1];
    double added = size_gain(family, 1);
    for (int32_t j = 0; j < BGX_LANES; j++)
        gains[j] = added - gains[j];
    for (int32_t j = 0; statistics->log_diagonal && j < BGX_LANES; j++)
        gains[j] += bgx_edge_term(statistics, first + j, node);
    for (int32_t i = 0; i < family->factor.size - 1; i++)
        if ((family->members[i] & -BGX_LANES) == first)
            gains[family->members[i] - first] +=
                size_gain(family, -1) - added -
                2 * bgx_edge_term(statistics, family->members[i], node);
    return first + BGX_LANES;
}
