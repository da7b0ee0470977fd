/* Pools the rows of a components and deals them into b: a split, a merge, or a new division.
 *
 * The a components are picked uniformly, and so is one anchor in each. Then b new anchors are
 * picked uniformly from the pool, and the other rows are dealt in a random order, each by its
 * predictive weight given those dealt so far (Dahl's sequential allocation). The way back is the
 * same procedure with old and new anchors exchanged, and its probability comes from dealing the
 * rows as they were. The weights may be any function of the rows dealt so far, so they are brought
 * up to date only as the count grows by a quarter, which spares nearly all the factorizing. */
#include "base/memory.h"
#include "sample/sampler_impl.h"

#include <string.h>

enum {
    MOST_PARTS = 3
};

/* How often each kind is tried, beside the others. Its reverse must be in the table too. A merge is
 * scored without a look at the rows, and one of distant components fails there, so they are many.
 */
static const struct kind {
    int32_t from, into, tries;
} kinds[] = {{2, 1, 25}, {1, 2, 2}, {2, 2, 1}, {2, 3, 1}, {3, 2, 1}};

/* One division of the pool. */
struct division {
    int32_t parts;
    int32_t anchors[MOST_PARTS]; /* rows */
    int32_t sizes[MOST_PARTS];
    uint8_t *part; /* of each row, by its place in the pool */
};

struct bgx_regroup {
    struct bgx_statistics rest;  /* with the pool taken out */
    struct bgx_statistics trial; /* of a division, as far as it has been dealt */
    struct bgx_local_scores scores;
    struct bgx_network network; /* of the trial */
    int32_t chosen[MOST_PARTS];
    int32_t size, *pool, *batch;
    struct division old, new;
};

bgemix_status bgx_regroup_new(const bgemix_sampler *sampler, struct bgx_regroup **regroup)
{
    const bgemix_scorer *scorer = sampler->scorer;
    struct bgx_regroup *made = *regroup = bgx_allocate_aligned(1, sizeof *made);
    if (!made)
        return BGEMIX_ERROR_MEMORY;
    TRY(bgx_statistics_init(&made->rest, scorer->hyper, scorer->statistics.kernels));
    TRY(bgx_statistics_init(&made->trial, scorer->hyper, scorer->statistics.kernels));
    TRY(bgx_local_scores_init(&made->scores, &made->trial));
    TRY(bgx_network_init(&made->network, &made->scores, sampler->dag));
    TRY(ALLOCATE(made->pool, scorer->rows));
    TRY(ALLOCATE(made->batch, scorer->rows));
    TRY(ALLOCATE(made->old.part, scorer->rows));
    return ALLOCATE(made->new.part, scorer->rows);
}

void bgx_regroup_free(struct bgx_regroup *regroup)
{
    if (!regroup)
        return;
    bgx_network_release(&regroup->network);
    bgx_local_scores_release(&regroup->scores);
    bgx_statistics_release(&regroup->rest);
    bgx_statistics_release(&regroup->trial);
    free(regroup->pool);
    free(regroup->batch);
    free(regroup->old.part);
    free(regroup->new.part);
    free(regroup);
}

/* Picks `count` distinct numbers below `range`. */
static void pick_distinct(struct bgx_random *random, int32_t range, int32_t count, int32_t *picked)
{
    for (int32_t i = 0; i < count; i++) {
        bool repeated = true;
        while (repeated) {
            picked[i] = bgx_random_below(random, range);
            repeated = false;
            for (int32_t j = 0; j < i; j++)
                repeated |= picked[j] == picked[i];
        }
    }
}

/* Pools the chosen components in a random order, and takes them out of the statistics. */
static void make_pool(bgemix_sampler *sampler)
{
    struct bgx_regroup *regroup = sampler->regroup;
    const bgemix_scorer *scorer = sampler->scorer;
    struct division *old = &regroup->old;
    bgx_statistics_extract(&regroup->rest, &scorer->statistics, regroup->chosen, old->parts);
    int32_t size = 0;
    for (int32_t part = 0; part < old->parts; part++) {
        const int32_t *members = bgx_members(scorer, regroup->chosen[part]);
        bgx_statistics_update(&regroup->rest, part, -1, scorer->values, members, old->sizes[part]);
        old->anchors[part] = members[bgx_random_below(&sampler->random, old->sizes[part])];
        for (int32_t i = 0; i < old->sizes[part]; i++)
            regroup->pool[size++] = members[i];
    }
    bgx_random_shuffle(&sampler->random, regroup->pool, size);
    for (int32_t i = 0; i < size; i++) {
        int32_t component = scorer->allocation[regroup->pool[i]];
        old->part[i] = component == regroup->chosen[0]   ? 0
                       : component == regroup->chosen[1] ? 1
                                                         : 2;
    }
}

static int32_t anchor_part(const struct division *division, int32_t row)
{
    int32_t found = -1;
    for (int32_t part = 0; part < division->parts; part++)
        found = division->anchors[part] == row ? part : found;
    return found;
}

/* Adds the rows at places `from` to before `to` in the pool to the trial, anchors aside. */
static void add_dealt(bgemix_sampler *sampler, const struct division *division, int32_t from,
                      int32_t to)
{
    struct bgx_regroup *regroup = sampler->regroup;
    for (int32_t part = 0; part < division->parts; part++) {
        int32_t count = 0;
        for (int32_t i = from; i < to; i++) {
            regroup->batch[count] = regroup->pool[i];
            count += division->part[i] == part && regroup->pool[i] != division->anchors[part];
        }
        if (count > 0)
            bgx_statistics_update(&regroup->trial, part, 1, sampler->scorer->values, regroup->batch,
                                  count);
    }
}

/* Deals the pool into the trial: at random, or with `replay` as the division has it. Sets the log
 * probability of the deal. A replay stops once that is below `floor`, and leaves the trial
 * unfinished. */
static bgemix_status deal(bgemix_sampler *sampler, struct division *division, bool replay,
                          double floor, double *log_probability)
{
    struct bgx_regroup *regroup = sampler->regroup;
    const bgemix_scorer *scorer = sampler->scorer;
    int32_t parts = division->parts, sizes[MOST_PARTS];
    bgx_statistics_extract(&regroup->trial, &regroup->rest, NULL, parts);
    for (int32_t part = 0; part < parts; part++) {
        bgx_statistics_update(&regroup->trial, part, 1, scorer->values, &division->anchors[part],
                              1);
        sizes[part] = 1;
    }
    *log_probability = 0;
    for (int32_t from = 0, to; from < regroup->size && *log_probability >= floor; from = to) {
        to = MIN(regroup->size, from + 2 + from / 4);
        TRY(bgx_network_refresh(&regroup->network));
        double *weights = regroup->network.weights, probability = 1;
        for (int32_t i = from; i < to; i++) {
            int32_t part = anchor_part(division, regroup->pool[i]);
            if (part < 0) {
                bgx_network_weigh(&regroup->network, bgx_row(scorer, regroup->pool[i]), -1, parts);
                double total = 0;
                for (int32_t k = 0; k < parts; k++)
                    total += weights[k] *= sizes[k] + 1;
                part = replay ? division->part[i]
                              : bgx_random_choice(&sampler->random, weights, parts);
                probability *= weights[part] / total;
                sizes[part]++;
            }
            division->part[i] = (uint8_t)part;
            if (probability < 1e-30 || i == to - 1) {
                *log_probability += log(probability);
                probability = 1;
            }
        }
        if (!replay || to < regroup->size)
            add_dealt(sampler, division, from, to);
    }
    for (int32_t part = 0; !replay && part < parts; part++)
        division->sizes[part] = sizes[part];
    return BGEMIX_OK;
}

static double tries_of(int32_t from, int32_t into)
{
    const struct kind *kind = kinds;
    while (kind->from != from || kind->into != into)
        kind++;
    return kind->tries;
}

/* The log posterior of the division that the trial holds, among `components` in all, times the
 * chance of picking this kind of move from there, these components, its anchors and the other's. */
static bgemix_status log_weight(bgemix_sampler *sampler, const struct division *division,
                                int32_t components, int32_t other_parts, double *value)
{
    TRY(bgx_network_score(&sampler->regroup->network, value));
    *value += bgx_count_log_prior(sampler->scorer, components) +
              log(tries_of(division->parts, other_parts));
    *value -= bgx_log_choose(components, division->parts) +
              bgx_log_choose(sampler->regroup->size, other_parts);
    for (int32_t part = 0; part < division->parts; part++)
        *value += bgx_log_gamma(division->sizes[part]);
    return BGEMIX_OK;
}

/* Gives the new parts the old ones' numbers, then fresh ones; or closes up the number left over. */
static void install(bgemix_sampler *sampler, int32_t components_after)
{
    struct bgx_regroup *regroup = sampler->regroup;
    bgemix_scorer *scorer = sampler->scorer;
    int32_t components = scorer->statistics.components, *numbers = regroup->chosen;
    if (components_after > components)
        numbers[regroup->new.parts - 1] = components;
    for (int32_t i = 0; i < regroup->size; i++)
        scorer->allocation[regroup->pool[i]] = numbers[regroup->new.part[i]];
    for (int32_t row = 0; components_after < components && row < scorer->rows; row++)
        if (scorer->allocation[row] == components_after)
            scorer->allocation[row] = numbers[regroup->new.parts];
    bgx_scorer_rebuild(scorer, components_after);
}

static bgemix_status propose_deal(bgemix_sampler *sampler, double *log_probability)
{
    struct bgx_regroup *regroup = sampler->regroup;
    struct division *new = &regroup->new;
    make_pool(sampler);
    pick_distinct(&sampler->random, regroup->size, new->parts, new->anchors);
    for (int32_t part = 0; part < new->parts; part++)
        new->anchors[part] = regroup->pool[new->anchors[part]];
    return deal(sampler, new, false, -INFINITY, log_probability);
}

static bgemix_status decide(bgemix_sampler *sampler, int32_t components_after, bool *accepted)
{
    struct bgx_regroup *regroup = sampler->regroup;
    const struct bgx_statistics *statistics = &sampler->scorer->statistics;
    struct division *old = &regroup->old, *new = &regroup->new;
    double before, after, forward = 0, backward = 0;
    bgx_statistics_extract(&regroup->trial, statistics, regroup->chosen, old->parts);
    TRY(log_weight(sampler, old, statistics->components, new->parts, &before));
    if (new->parts > 1) {
        TRY(propose_deal(sampler, &forward));
    } else {
        bgx_statistics_merge(&regroup->trial);
        new->sizes[0] = regroup->size;
    }
    TRY(log_weight(sampler, new, components_after, old->parts, &after));

    /* The way back has probability at most 1, so it is replayed only while it could be enough. */
    double needed = log(bgx_random_uniform(&sampler->random)) - (after - before - forward);
    if (needed < 0 && new->parts == 1) {
        make_pool(sampler);
        memset(new->part, 0, (size_t)regroup->size);
    }
    if (needed < 0 && old->parts > 1)
        TRY(deal(sampler, old, true, needed, &backward));
    *accepted = backward > needed;
    return BGEMIX_OK;
}

static bgemix_status attempt(bgemix_sampler *sampler, const struct kind *kind)
{
    struct bgx_regroup *regroup = sampler->regroup;
    const struct bgx_statistics *statistics = &sampler->scorer->statistics;
    int32_t components_after = statistics->components - kind->from + kind->into;
    if (kind->from > statistics->components || components_after < sampler->least_components ||
        components_after > sampler->most_components)
        return BGEMIX_OK;

    regroup->old.parts = kind->from;
    regroup->new.parts = kind->into;
    pick_distinct(&sampler->random, statistics->components, kind->from, regroup->chosen);
    regroup->size = 0;
    for (int32_t part = 0; part < kind->from; part++)
        regroup->size += regroup->old.sizes[part] = statistics->size[regroup->chosen[part]];
    if (regroup->size < kind->into)
        return BGEMIX_OK;

    bool accepted;
    TRY(bgx_scorer_reserve(sampler->scorer, components_after));
    TRY(decide(sampler, components_after, &accepted));
    enum bgx_move move = kind->from == 1   ? BGX_MOVE_SPLIT
                         : kind->into == 1 ? BGX_MOVE_MERGE
                                           : BGX_MOVE_REGROUP;
    if (bgx_count_move(&sampler->counts[move], accepted))
        install(sampler, components_after);
    return BGEMIX_OK;
}

bgemix_status bgx_move_regroup(bgemix_sampler *sampler, int32_t attempts)
{
    double weights[LENGTH(kinds)];
    for (int32_t i = 0; i < LENGTH(kinds); i++)
        weights[i] = kinds[i].tries;
    for (; attempts > 0; attempts--)
        TRY(attempt(sampler, &kinds[bgx_random_choice(&sampler->random, weights, LENGTH(kinds))]));
    return BGEMIX_OK;
}
