#include "order/block.h"

#include "base/memory.h"
#include "graph/paths.h"

#include <string.h>

bgemix_status bgx_block_init(struct bgx_node_block *block, int32_t n)
{
    TRY(ALLOCATE(block->needs, n));
    TRY(ALLOCATE(block->list, 2 * (int64_t)n));
    return ALLOCATE(block->pull, n);
}

void bgx_block_release(struct bgx_node_block *block)
{
    free(block->needs);
    free(block->list);
    free(block->pull);
}

void bgx_block_pick(struct bgx_node_block *block, const struct bgx_parent_sums *sums, int32_t size,
                    struct bgx_random *random)
{
    /* The nodes met so far are listed, with their pull: 0 once they have joined. */
    int32_t *met = block->list, *place = block->list + sums->n, count = 1, waiting = 1;
    memset(place, -1, (size_t)sums->n * sizeof *place);
    met[0] = bgx_random_choice(random, sums->crowding, sums->n);
    place[met[0]] = 0;
    block->pull[0] = 1;
    for (block->size = 0; block->size < size && waiting > 0; waiting--) {
        int32_t joining = bgx_random_choice(random, block->pull, count);
        const struct bgx_node_sums *own = &sums->nodes[met[joining]];
        block->members[block->size].node = met[joining];
        block->members[block->size++].sums = own;
        block->pull[joining] = 0;
        for (int32_t j = 0; j < own->candidates.count; j++) {
            int32_t other = own->candidates.nodes[j];
            double pull = own->candidates.affinities[j] * own->candidates.affinities[j];
            if (place[other] < 0) {
                met[count] = other;
                block->pull[place[other] = count++] = pull;
                waiting++;
            } else if (block->pull[place[other]] > 0) {
                block->pull[place[other]] += pull;
            }
        }
    }
}

void bgx_block_take_all(struct bgx_node_block *block, const struct bgx_parent_sums *sums)
{
    for (block->size = 0; block->size < sums->n; block->size++) {
        block->members[block->size].node = block->size;
        block->members[block->size].sums = &sums->nodes[block->size];
    }
}

static void find_needs(struct bgx_node_block *block, const bgemix_dag *dag)
{
    uint32_t *needs = block->needs;
    memset(needs, 0, (size_t)dag->nodes * sizeof *needs);
    for (int32_t i = 0; i < block->size; i++)
        needs[block->members[i].node] = UINT32_C(1) << i;
    if (block->size == dag->nodes)
        return;
    (void)bgx_dag_sort(dag, block->list, block->list + dag->nodes);
    for (const int32_t *node = block->list; node < block->list + dag->nodes; node++)
        if (needs[*node] == 0)
            FOR_EACH_BIT (parent, bgx_parents(dag, *node), dag->words)
                needs[*node] |= needs[parent];
}

static void read_member(struct bgx_member *member, const uint32_t *needs, const bgemix_dag *dag)
{
    const struct bgx_candidates *candidates = &member->sums->candidates;
    member->parents = member->kept_needs = member->needing_several = 0;
    memset(member->needing, 0, sizeof member->needing);
    for (int32_t j = 0; j < candidates->count; j++) {
        member->needs[j] = needs[candidates->nodes[j]];
        member->needing_several |= (uint32_t)((member->needs[j] & (member->needs[j] - 1)) != 0)
                                   << j;
        for (uint32_t rest = member->needs[j]; rest; rest &= rest - 1)
            member->needing[__builtin_ctz(rest)] |= UINT32_C(1) << j;
    }
    FOR_EACH_BIT (parent, bgx_parents(dag, member->node), dag->words) {
        int32_t j = 0;
        while (j < candidates->count && candidates->nodes[j] != parent)
            j++;
        if (j < candidates->count)
            member->parents |= UINT32_C(1) << j;
        else
            member->kept_needs |= needs[parent];
    }
    member->pins = member->kept_needs;
}

void bgx_block_read_graph(struct bgx_node_block *block, const bgemix_dag *dag)
{
    find_needs(block, dag);
    for (int32_t i = 0; i < block->size; i++)
        read_member(&block->members[i], block->needs, dag);
}

void bgx_block_write_graph(const struct bgx_node_block *block, bgemix_dag *dag)
{
    for (const struct bgx_member *member = block->members; member < block->members + block->size;
         member++) {
        const struct bgx_candidates *candidates = &member->sums->candidates;
        for (int32_t j = 0; j < candidates->count; j++) {
            bool wanted = member->parents >> j & 1;
            if (wanted != bgx_has_edge(dag, candidates->nodes[j], member->node))
                (wanted ? bgx_link : bgx_unlink)(dag, candidates->nodes[j], member->node);
        }
    }
}

/* For each member, all those that must come after it. `later` starts as zeros. */
static void find_precedence(const struct bgx_node_block *block, uint32_t *later)
{
    for (int32_t i = 0; i < block->size; i++) {
        const struct bgx_member *member = &block->members[i];
        uint32_t earlier = member->kept_needs;
        for (uint32_t rest = member->parents; rest; rest &= rest - 1)
            earlier |= member->needs[__builtin_ctz(rest)];
        for (; earlier; earlier &= earlier - 1)
            later[__builtin_ctz(earlier)] |= UINT32_C(1) << i;
    }
    for (int32_t by = 0; by < block->size; by++) {
        uint32_t beyond = later[by];
        for (int32_t i = 0; i < BGX_MOST_MEMBERS; i++)
            later[i] |= beyond & -(later[i] >> by & 1);
    }
}

/* Among the members that are ready, the next is picked in proportion to itself and those that wait
 * for it, which is uniform over the orders of a forest. */
double bgx_block_draw_order(const struct bgx_node_block *block, int32_t *order,
                            struct bgx_random *random)
{
    uint32_t later[BGX_MOST_MEMBERS] = {0};
    uint32_t unplaced = UINT32_MAX >> (BGX_MOST_MEMBERS - block->size);
    double probability = 1;
    find_precedence(block, later);
    for (int32_t place = 0; place < block->size; place++) {
        uint32_t ready = unplaced;
        for (uint32_t rest = unplaced; rest; rest &= rest - 1)
            ready &= ~later[__builtin_ctz(rest)];
        int32_t total = 0;
        for (uint32_t rest = ready; rest; rest &= rest - 1)
            total += 1 + bgx_count_bits(later[__builtin_ctz(rest)]);
        for (int32_t left = random ? bgx_random_below(random, total) : -1; left >= 0;
             ready &= ready - 1) {
            order[place] = __builtin_ctz(ready);
            left -= 1 + bgx_count_bits(later[order[place]]);
        }
        probability *= (1.0 + bgx_count_bits(later[order[place]])) / total;
        unplaced ^= UINT32_C(1) << order[place];
    }
    return log(probability);
}
