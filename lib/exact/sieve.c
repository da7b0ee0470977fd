#include "exact/sieve.h"

#include "base/memory.h"

/* How much smaller the terms are that each further attempt takes in. */
static const double refinement = 1.0 / 256;

/* A term whose extensions, by the events before `end`, are still to be visited. The
 * likeliest events were asked first, and so have the fewest extensions. */
struct branch {
    struct bgx_wide product;
    uint32_t set;
    int32_t end;
};

/* Bounds on the share of table[set] in which none of the events but `ignored` happens, extending
 * only terms above `cutoff`. */
static struct bgx_bounds bound(struct bgx_sieve *sieve, uint32_t set, int32_t ignored,
                               double cutoff)
{
    struct branch stack[BGX_MOST_TABLED_NODES * BGX_MOST_TABLED_NODES];
    stack[0] =
        (struct branch){bgx_wide_quotient(BGX_WIDE_ONE, sieve->table[set]), set, sieve->events};
    struct bgx_bounds share = {1, 1};
    for (int32_t height = 1; height > 0;) {
        struct branch branch = stack[--height];
        sieve->terms += branch.end;
        for (int32_t event = 0; event < branch.end; event++) {
            if (event == ignored)
                continue;
            struct branch twig = {
                bgx_wide_negative(bgx_wide_product(branch.product, sieve->factor[event])),
                branch.set ^ sieve->bit[event], event};
            double term = bgx_wide_value(bgx_wide_product(twig.product, sieve->table[twig.set]));
            bool extended = event == 0 || fabs(term) > cutoff;
            share.low += extended || term < 0 ? term : 0;
            share.high += extended || term > 0 ? term : 0;
            stack[height] = twig;
            height += extended;
        }
    }
    return share;
}

static double width(struct bgx_bounds bounds)
{
    return bounds.high - bounds.low;
}

/* The cutoff reaches 0 in the end, and there the bounds meet. */
static void tighten(struct bgx_sieve *sieve, uint32_t set, int32_t ignored,
                    struct bgx_bounds *bounds, double *cutoff)
{
    *cutoff = MIN(*cutoff, width(*bounds)) * refinement;
    *bounds = bound(sieve, set, ignored, *cutoff);
}

void bgx_sieve_start(struct bgx_sieve *sieve, const struct bgx_wide *table, uint32_t set)
{
    sieve->table = table;
    sieve->set = set;
    sieve->events = 0;
    sieve->terms = 0;
    sieve->share = (struct bgx_bounds){1, 1};
}

void bgx_sieve_rule_out(struct bgx_sieve *sieve, uint32_t bit, struct bgx_wide factor)
{
    sieve->bit[sieve->events] = bit;
    sieve->factor[sieve->events++] = factor;
    sieve->share.low = 0;
}

/* Whether `uniform` is below the event's probability: `reach`, the share of the whole collection
 * where it newly happens, times the share `within` that which the other events spare, over the
 * sieve's own share. */
static bool happens(struct bgx_sieve *sieve, uint32_t bit, int32_t event, double reach,
                    struct bgx_bounds *within, double uniform)
{
    double own_cutoff = 1, within_cutoff = 1;
    for (;;) {
        if (reach * within->high <= uniform * sieve->share.low)
            return false;
        if (reach * within->low > uniform * sieve->share.high)
            return true;
        if (width(sieve->share) <= 0 || reach * width(*within) > uniform * width(sieve->share))
            tighten(sieve, sieve->set ^ bit, event, within, &within_cutoff);
        else
            tighten(sieve, sieve->set, -1, &sieve->share, &own_cutoff);
    }
}

bool bgx_sieve_ask(struct bgx_sieve *sieve, uint32_t bit, struct bgx_wide factor,
                   struct bgx_random *random)
{
    int32_t event = 0;
    while (event < sieve->events && sieve->bit[event] != bit)
        event++;
    bool known = event < sieve->events;
    struct bgx_wide gain =
        known ? bgx_wide_sum(factor, bgx_wide_negative(sieve->factor[event])) : factor;
    double reach = bgx_wide_ratio(bgx_wide_product(gain, sieve->table[sieve->set ^ bit]),
                                  sieve->table[sieve->set]);
    struct bgx_bounds within = {0, 1};
    if (reach > 0 && happens(sieve, bit, event, reach, &within, bgx_random_uniform(random))) {
        sieve->set ^= bit;
        sieve->share = within;
        if (known) {
            sieve->events--;
            sieve->bit[event] = sieve->bit[sieve->events];
            sieve->factor[event] = sieve->factor[sieve->events];
        }
        return true;
    }
    sieve->bit[event] = bit;
    sieve->factor[event] = factor;
    sieve->events += !known;
    if (reach > 0) {
        sieve->share.low -= reach * within.high;
        sieve->share.high -= reach * within.low;
    }
    return false;
}
