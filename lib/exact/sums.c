/* The two passes over pairs of disjoint sets (U, T): down from the full set for C, then up from
 * the empty one for the edges. */
#include "base/memory.h"
#include "exact/tables.h"

/* Even 2^20 shares of this size add up to less than a rounding error. */
static const double negligible = 0x1p-76;

enum {
    MOST_IN_HALF = (BGX_MOST_TABLED_NODES + 1) / 2
};

/* For each subset T of some nodes, the product of -A_i(U) over T. The nodes outside U are cut into
 * two halves, so that a term needs one entry from each of two small tables. */
struct half {
    int32_t count, size;
    int32_t nodes[MOST_IN_HALF];
    uint32_t members[1 << MOST_IN_HALF];
    struct bgx_wide product[1 << MOST_IN_HALF];
};

static void fill_half(struct half *half, const struct bgx_exact *exact, uint32_t set,
                      const int32_t *nodes, int32_t count)
{
    half->count = count;
    half->size = 1;
    half->members[0] = 0;
    half->product[0] = BGX_WIDE_ONE;
    for (int32_t i = 0; i < count; i++, half->size *= 2) {
        struct bgx_wide factor = bgx_wide_negative(bgx_families_within(exact, nodes[i], set));
        half->nodes[i] = nodes[i];
        for (int32_t entry = 0, filled = half->size; entry < filled; entry++) {
            half->members[filled + entry] = half->members[entry] | UINT32_C(1) << nodes[i];
            half->product[filled + entry] = bgx_wide_product(half->product[entry], factor);
        }
    }
}

static void fill_halves(struct half *low, struct half *high, const struct bgx_exact *exact,
                        uint32_t set)
{
    int32_t outside[BGX_MOST_TABLED_NODES];
    int32_t count = bgx_list_bits(&(uint64_t){exact->all & ~set}, 1, outside);
    fill_half(low, exact, set, outside, count - count / 2);
    fill_half(high, exact, set, outside + low->count, count / 2);
}

/* The terms that share their high half: scale * low->product[entry] * completion[members]. */
struct block {
    struct bgx_wide scale;
    uint32_t members;
};

static inline double term(const struct bgx_exact *exact, struct block block, const struct half *low,
                          int32_t entry)
{
    struct bgx_wide product = bgx_wide_product(block.scale, low->product[entry]);
    return bgx_wide_value(
        bgx_wide_product(product, exact->completion[block.members | low->members[entry]]));
}

/* t(U, T) falls as T grows, so a block's first term bounds the others. */
static bool is_negligible(const struct bgx_exact *exact, struct block block, const struct half *low)
{
    return fabs(term(exact, block, low, 0)) < negligible;
}

/* C(U) lies between the largest t(U, {i}) and n times that, which so sets the scale of the sum. */
static int64_t leading_exponent(const struct bgx_exact *exact, uint32_t set)
{
    int64_t exponent = BGX_WIDE_ZERO.exponent;
    for (uint32_t rest = exact->all & ~set; rest; rest &= rest - 1) {
        struct bgx_wide families = bgx_families_within(exact, __builtin_ctz(rest), set);
        exponent =
            MAX(exponent, families.exponent + exact->completion[set | (rest & -rest)].exponent);
    }
    return exponent;
}

void bgx_exact_complete(struct bgx_exact *exact, uint32_t set)
{
    if (set == exact->all) {
        exact->completion[set] = BGX_WIDE_ONE;
        return;
    }
    struct half low, high;
    fill_halves(&low, &high, exact, set);
    int64_t exponent = leading_exponent(exact, set);
    exact->completion[set] = BGX_WIDE_ZERO; /* leaves the empty T out */
    double total = 0;
    for (int32_t upper = 0; upper < high.size; upper++) {
        struct block block = {
            bgx_wide_product(high.product[upper], (struct bgx_wide){-1, -exponent}),
            set | high.members[upper]};
        if (upper > 0 && is_negligible(exact, block, &low))
            continue;
        double sum = 0;
        for (int32_t lower = 0; lower < low.size; lower++)
            sum += term(exact, block, &low, lower);
        total += sum;
    }
    exact->completion[set] = bgx_wide_tidy((struct bgx_wide){total, exponent});
}

/* The terms whose T holds node i add up to the probability that U is just the set of i's
 * non-descendants. Given that, its parents are any subset of U in proportion to f_i. */
static void add_edges(struct bgx_exact *exact, uint32_t set, const struct half *half,
                      const double *sums)
{
    for (int32_t i = 0; i < half->count; i++) {
        double probability = 0;
        for (int32_t entry = 1 << i; entry < half->size; entry = (entry + 1) | 1 << i)
            probability += sums[entry];
        if (fabs(probability) < negligible)
            continue;
        int32_t to = half->nodes[i];
        struct bgx_wide families = bgx_families_within(exact, to, set);
        exact->node_total[to] += probability;
        if (exact->non_descendants && probability > 0)
            exact->non_descendants[((int64_t)to << (exact->nodes - 1)) + bgx_squeeze(set, to)] =
                bgx_wide_quotient(bgx_wide_tidy((struct bgx_wide){probability, 0}), families);
        for (uint32_t rest = set; rest; rest &= rest - 1) {
            double without =
                bgx_wide_ratio(bgx_families_within(exact, to, set ^ (rest & -rest)), families);
            exact->edges[__builtin_ctz(rest) * exact->side + to] += probability * (1 - without);
        }
    }
}

/* The same inclusion and exclusion, over the sinks T of an ancestral set U + T: the probability
 * that U is ancestral and T is all roots is P(U) t(U, T) / C(U). */
void bgx_exact_spread(struct bgx_exact *exact, uint32_t set)
{
    double probability = set == 0 ? 1 : exact->ancestral[set];
    if (fabs(probability) < negligible)
        return;
    struct half low, high;
    fill_halves(&low, &high, exact, set);
    struct bgx_wide scale =
        bgx_wide_quotient((struct bgx_wide){-probability, 0}, exact->completion[set]);
    double low_sums[1 << MOST_IN_HALF], high_sums[1 << MOST_IN_HALF];
    memset(low_sums, 0, (size_t)low.size * sizeof *low_sums);
    memset(high_sums, 0, (size_t)high.size * sizeof *high_sums);
    for (int32_t upper = 0; upper < high.size; upper++) {
        struct block block = {bgx_wide_product(high.product[upper], scale),
                              set | high.members[upper]};
        if (is_negligible(exact, block, &low))
            continue;
        double sum = 0;
        for (int32_t lower = upper == 0; lower < low.size; lower++) {
            double share = term(exact, block, &low, lower);
            exact->ancestral[block.members | low.members[lower]] += share;
            low_sums[lower] += share;
            sum += share;
        }
        high_sums[upper] = sum;
    }
    add_edges(exact, set, &low, low_sums);
    add_edges(exact, set, &high, high_sums);
}
