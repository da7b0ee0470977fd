/* Independent draws. Nodes are placed one at a time, by asking of an unplaced node whether all its
 * parents are placed. Every DAG answers these questions in one way only, and each answer is drawn
 * given the earlier ones, so the DAG comes out with its posterior probability. */
#include "exact/exact.h"
#include "exact/sieve.h"
#include "exact/tables.h"

enum {
    MOST_LISTED = 7
};

/* What is known of a node's parents: they are not all within `refused`, which weighs `excluded`. */
struct refusal {
    uint32_t refused;
    struct bgx_wide excluded;
};

/* The parents do not lie within the refused set. Striking off the other candidates one by one leads
 * down to its weight, and each step is the weight of that candidate being the first parent of them.
 */
static void draw_first_parent(struct bgx_sieve *sieve, uint32_t refused, struct bgx_random *random)
{
    const struct bgx_wide *table = sieve->table;
    uint32_t index = sieve->set, bit = 0;
    double bottom = bgx_wide_ratio(table[refused], table[sieve->set]);
    double level = bottom + (1 - bottom) * bgx_random_uniform(random);
    for (uint32_t rest = index & ~refused; rest; rest &= rest - 1) {
        bit = rest & -rest;
        if (rest == bit || bgx_wide_ratio(table[index ^ bit], table[sieve->set]) < level)
            break;
        index ^= bit;
    }
    bgx_sieve_start(sieve, table, index);
    bgx_sieve_rule_out(sieve, bit, BGX_WIDE_ONE);
}

/* Weighs every way to strike some of `undecided` off the parents, against `total`, which bounds
 * them all. Gives all nodes, which no DAG allows, if all weigh nothing. */
static uint32_t draw_by_listing(const struct bgx_exact *exact, int32_t node, uint32_t parents,
                                uint32_t undecided, struct bgx_wide total,
                                struct bgx_random *random)
{
    double weights[1 << MOST_LISTED], sum = 0;
    uint32_t choices[1 << MOST_LISTED], struck = 0;
    int32_t count = 0;
    do {
        choices[count] = parents ^ struck;
        sum += weights[count] = bgx_wide_ratio(
            bgx_exact_family_weight(exact->prior, &exact->scores, node, choices[count]), total);
        count++;
        struck = (struck - undecided) & undecided;
    } while (struck);
    return sum > 0 ? choices[bgx_random_choice(random, weights, count)] : exact->all;
}

/* Asks of each placed node whether it is absent from the parents. Each parent found can double the
 * cost of a question, so once there are many the last few candidates are listed instead. */
static uint32_t draw_parents(const struct bgx_exact *exact, int32_t node, uint32_t placed,
                             struct refusal refusal, struct bgx_random *random)
{
    struct bgx_sieve sieve;
    uint32_t candidates = placed & (uint32_t)*bgx_allowed_parents(exact->prior, node);
    bgx_sieve_start(&sieve, bgx_families_of(exact, node), bgx_squeeze(candidates, node));
    if (refusal.excluded.mantissa > 0)
        draw_first_parent(&sieve, bgx_squeeze(refusal.refused & candidates, node), random);
    for (uint32_t rest = sieve.events ? sieve.set ^ sieve.bit[0] : sieve.set; rest;
         rest &= rest - 1) {
        int32_t left = bgx_count_bits(rest);
        if (left <= MOST_LISTED && sieve.terms >= 1 << left)
            return draw_by_listing(exact, node, bgx_unsqueeze(sieve.set, node),
                                   bgx_unsqueeze(rest, node), sieve.table[sieve.set], random);
        (void)bgx_sieve_ask(&sieve, rest & -rest, BGX_WIDE_ONE, random);
    }
    return bgx_unsqueeze(sieve.set, node);
}

/* The next node to place, or -1 if none will be. The likeliest is asked first, since every refusal
 * lengthens the later sums. */
static int32_t draw_root(const struct bgx_exact *exact, struct bgx_sieve *sieve,
                         struct refusal *refusals, struct bgx_random *random)
{
    uint32_t placed = sieve->set;
    double promise[BGX_MOST_TABLED_NODES];
    for (uint32_t rest = exact->all & ~placed; rest; rest &= rest - 1) {
        int32_t node = __builtin_ctz(rest);
        struct bgx_wide gain = bgx_wide_sum(bgx_families_within(exact, node, placed),
                                            bgx_wide_negative(refusals[node].excluded));
        promise[node] =
            bgx_wide_ratio(bgx_wide_product(gain, exact->completion[placed | (rest & -rest)]),
                           exact->completion[placed]);
    }
    for (uint32_t unasked = exact->all & ~placed; unasked;) {
        int32_t node = __builtin_ctz(unasked);
        for (uint32_t rest = unasked; rest; rest &= rest - 1)
            node = promise[__builtin_ctz(rest)] > promise[node] ? __builtin_ctz(rest) : node;
        struct bgx_wide families = bgx_families_within(exact, node, placed);
        if (bgx_sieve_ask(sieve, UINT32_C(1) << node, families, random))
            return node;
        refusals[node] = (struct refusal){placed, families};
        unasked ^= UINT32_C(1) << node;
    }
    return -1;
}

/* Rounding can, with about its own probability, give answers that no DAG does. False if so. */
static bool try_draw(const struct bgx_exact *exact, struct bgx_random *random, bgemix_dag *dag)
{
    struct refusal refusals[BGX_MOST_TABLED_NODES];
    for (int32_t node = 0; node < BGX_MOST_TABLED_NODES; node++)
        refusals[node] = (struct refusal){0, BGX_WIDE_ZERO};
    struct bgx_sieve sieve;
    bgx_sieve_start(&sieve, exact->completion, 0);
    bgx_dag_clear(dag);
    while (sieve.set != exact->all) {
        uint32_t placed = sieve.set;
        int32_t node = draw_root(exact, &sieve, refusals, random);
        if (node < 0)
            return false;
        uint32_t parents = draw_parents(exact, node, placed, refusals[node], random);
        if (bgx_count_bits(parents) > exact->prior->max_parents)
            return false;
        for (uint32_t rest = parents; rest; rest &= rest - 1)
            bgx_link(dag, __builtin_ctz(rest), node);
    }
    return true;
}

bgemix_status bgx_exact_draw(const struct bgx_exact *exact, struct bgx_random *random,
                             bgemix_dag *dag)
{
    TRY(bgx_dag_check_nodes(dag, exact->nodes));
    while (!try_draw(exact, random, dag))
        continue;
    return BGEMIX_OK;
}
