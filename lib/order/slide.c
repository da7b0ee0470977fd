#include "order/slide.h"

#include "base/memory.h"

#define LOG_NEGLIGIBLE (-37) /* a share below what a uniform draw can resolve */

void bgx_block_order_complete(struct bgx_block_order *order, const struct bgx_node_block *block)
{
    uint32_t placed = 0;
    for (int32_t place = 0; place < block->size; place++) {
        int32_t i = order->members[place];
        const struct bgx_member *member = &block->members[i];
        order->before[i] = placed;
        order->open[i] = 0;
        for (int32_t j = 0; j < member->sums->candidates.count; j++)
            order->open[i] |= (uint32_t)((member->needs[j] & ~placed) == 0) << j;
        placed |= UINT32_C(1) << i;
    }
}

static inline struct bgx_choice choice_of(const struct bgx_member *member, uint32_t open,
                                          int32_t previous)
{
    return (struct bgx_choice){open, open & member->needing[previous]};
}

double bgx_block_order_weigh(const struct bgx_block_order *order,
                             const struct bgx_node_block *block, struct bgx_choice *choices)
{
    double sum = 0;
    for (int32_t place = 0, previous = BGX_NO_MEMBER; place < block->size; place++) {
        int32_t i = order->members[place];
        choices[i] = choice_of(&block->members[i], order->open[i], previous);
        sum += bgx_choice_log_weight(block->members[i].sums, choices[i]);
        previous = i;
    }
    return sum;
}

static inline double log_weight(const struct bgx_member *member, uint32_t open, int32_t previous)
{
    return bgx_choice_log_weight(member->sums, choice_of(member, open, previous));
}

/* A member's open candidates once `other` has joined those `before` it. */
static inline uint32_t opened(const struct bgx_member *member, uint32_t open, uint32_t before,
                              int32_t other)
{
    open |= member->needing[other];
    for (uint32_t rest = member->needing[other] & member->needing_several; rest; rest &= rest - 1)
        open ^= member->needs[__builtin_ctz(rest)] & ~before ? rest & -rest : 0;
    return open;
}

/* One member, taken out of the order and tried at each place from `first` to `last`. */
struct slide {
    int32_t moving, from, first, last;
    double log_weights[BGX_MOST_MEMBERS], largest; /* of the order, up to a constant */
    uint32_t own[BGX_MOST_MEMBERS];                /* its open candidates there */
    uint32_t passed[BGX_MOST_MEMBERS]; /* by member: theirs, with it on the other side */
};

static void find_range(struct slide *slide, const struct bgx_block_order *order,
                       const struct bgx_node_block *block)
{
    uint32_t pins = block->members[slide->moving].pins;
    slide->first = pins ? slide->from : 0;
    while (slide->first > 0 && !(pins >> order->members[slide->first - 1] & 1))
        slide->first--;
    slide->last = slide->from;
    while (slide->last < block->size - 1 &&
           !(block->members[order->members[slide->last + 1]].pins >> slide->moving & 1))
        slide->last++;
}

/* The weights are taken beside that of the others, each as if the moving one came somewhere before
 * it. A place changes that for those in front, and for the one that would follow directly. */
static void weigh_places(struct slide *slide, const struct bgx_block_order *order,
                         const struct bgx_node_block *block)
{
    int32_t moving = slide->moving,
            previous = slide->first > 0 ? order->members[slide->first - 1] : BGX_NO_MEMBER;
    const struct bgx_member *own = &block->members[moving];
    uint32_t bit = UINT32_C(1) << moving, open = order->open[moving];
    for (int32_t place = slide->first; place < slide->from; place++)
        open &= ~own->needing[order->members[place]];
    double others = 0;
    slide->largest = -INFINITY;
    for (int32_t place = slide->first; place <= slide->last; place++) {
        slide->own[place] = open;
        double sum = others + log_weight(own, open, previous);
        if (place < block->size - 1) {
            int32_t next = order->members[place + (place >= slide->from)];
            const struct bgx_member *member = &block->members[next];
            uint32_t with = opened(member, order->open[next], order->before[next] | bit, moving);
            uint32_t without = with & ~member->needing[moving];
            double behind = log_weight(member, with, previous);
            sum += log_weight(member, with, moving) - behind;
            others += log_weight(member, without, previous) - behind;
            slide->passed[next] = order->open[next] ^ with ^ without;
            open = opened(own, open, (order->before[next] & ~bit) | UINT32_C(1) << next, next);
            previous = next;
        }
        slide->log_weights[place] = sum;
        slide->largest = MAX(slide->largest, sum);
    }
}

static int32_t draw_place(const struct slide *slide, double beta, struct bgx_random *random)
{
    double sums[BGX_MOST_MEMBERS], total = 0;
    for (int32_t place = slide->first; place <= slide->last; place++) {
        double log_share = beta * (slide->log_weights[place] - slide->largest);
        sums[place] = total += log_share < LOG_NEGLIGIBLE ? 0 : exp(log_share);
    }
    double level = total * bgx_random_uniform(random);
    int32_t place = slide->first;
    while (place < slide->last && sums[place] < level)
        place++;
    return place;
}

double bgx_redraw_place(struct bgx_block_order *order, const struct bgx_node_block *block,
                        int32_t member, double beta, struct bgx_random *random)
{
    struct slide slide = {.moving = member, .from = bgx_count_bits(order->before[member])};
    find_range(&slide, order, block);
    weigh_places(&slide, order, block);
    int32_t to = draw_place(&slide, beta, random);
    for (int32_t place = slide.from, step = to > place ? 1 : -1; place != to; place += step) {
        int32_t other = order->members[place] = order->members[place + step];
        order->open[other] = slide.passed[other];
        order->before[other] ^= UINT32_C(1) << slide.moving;
        order->before[slide.moving] ^= UINT32_C(1) << other;
    }
    order->members[to] = slide.moving;
    order->open[slide.moving] = slide.own[to];
    return slide.log_weights[to] - slide.log_weights[slide.from];
}
