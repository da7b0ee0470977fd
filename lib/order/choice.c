/* Candidates are decided in turn. One that is left out just leaves the open set, but one that is
 * taken can be allowed for only by inclusion and exclusion, which doubles the terms and loses
 * digits. So that is done for a few doubtful ones. A sure parent constrains nothing, and an
 * unlikely one bears little on the rest. */
#include "order/choice.h"

enum {
    MOST_DOUBTFUL = 4
};
#define SURE 0.98
#define LEAST_CHANCE 1e-5

struct draw {
    const float *logs;
    struct bgx_choice choice; /* as far as it is left */
    uint32_t given, taken, doubtful;
    double
        total; /* the weight of the sets that hold the doubtful, over that of all the open ones */
    double probability;
    struct bgx_random *random;
};

static double weight_holding_doubtful(const struct draw *draw, uint32_t within)
{
    double sum = 0, unit = draw->logs[draw->choice.open];
    uint32_t absent = 0;
    do {
        double log_term = draw->logs[within ^ absent] - unit;
        sum += log_term < -20 ? 0 : __builtin_parity(absent) ? -exp(log_term) : exp(log_term);
        absent = (absent - draw->doubtful) & draw->doubtful;
    } while (absent);
    return sum;
}

static void decide(struct draw *draw, uint32_t bit)
{
    double without = weight_holding_doubtful(draw, draw->choice.open ^ bit);
    double plain = fmin(fmax(1 - without / draw->total, LEAST_CHANCE), 1 - LEAST_CHANCE);
    double chance =
        draw->choice.favoured & bit ? plain / (plain + (1 - plain) / BGX_LOOSENESS) : plain;
    bool taken =
        draw->random ? bgx_random_uniform(draw->random) < chance : (draw->given & bit) != 0;
    draw->probability *= taken ? chance : 1 - chance;
    draw->taken |= taken ? bit : 0;
    if (taken && (draw->choice.favoured & bit))
        draw->choice.favoured = 0;
    if (taken && plain > SURE)
        return;
    if (taken && plain > 1 - SURE && bgx_count_bits(draw->doubtful) < MOST_DOUBTFUL) {
        draw->doubtful |= bit;
        draw->total -= without;
    } else if (!taken || plain < 0.5) {
        draw->choice.open ^= bit;
        draw->total = draw->doubtful ? weight_holding_doubtful(draw, draw->choice.open) : 1;
    }
}

double bgx_redraw_parents(const struct bgx_node_sums *sums, struct bgx_choice choice,
                          uint32_t changed, uint32_t from, uint32_t *to, struct bgx_random *random)
{
    struct draw draw = {sums->logs, choice, *to, .total = 1, .probability = 1, .random = random};
    for (uint32_t rest = choice.open & changed; rest; rest &= rest - 1)
        decide(&draw, rest & -rest);
    bool kept = draw.taken == (from & changed);
    for (uint32_t rest = kept ? 0 : choice.open & ~changed; rest; rest &= rest - 1)
        decide(&draw, rest & -rest);
    *to = kept ? from : draw.taken;
    return log(draw.probability);
}
