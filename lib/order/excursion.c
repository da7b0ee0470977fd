#include "order/excursion.h"

#include "base/memory.h"

/* Ridges grow with the rows, so the hottest excursions see the data as about this many. */
#define ROWS_AT_MOST_HEAT 80.0

/* Longer excursions stay nearer to equilibrium, and so are accepted more often. */
#define LEAST_HEAT 0.3
#define SWEEPS_PER_HEAT 2.0 /* times the root of the size */

/* Large blocks reach further, and small ones are accepted more often. */
enum {
    LEAST_MEMBERS = 6
};

struct bgx_excursion bgx_plan_excursion(int32_t rows, struct bgx_random *random)
{
    const double chances[] = {2, 2, 1};
    const double heats[] = {LEAST_HEAT, 1, fmax(1.5, log(rows / ROWS_AT_MOST_HEAT))};
    int32_t members =
        LEAST_MEMBERS + bgx_random_below(random, BGX_MOST_MEMBERS - LEAST_MEMBERS + 1);
    return (struct bgx_excursion){members,
                                  heats[bgx_random_choice(random, chances, LENGTH(chances))]};
}

/* Each step is reversible at its own temperature, and the temperatures read the same backwards. So
 * the way back over the way taken is, step by step, the tempered weight before over that after. */
double bgx_make_excursion(struct bgx_block_order *order, const struct bgx_node_block *block,
                          struct bgx_excursion plan, struct bgx_random *random)
{
    int32_t size = block->size;
    int32_t steps = (int32_t)ceil(SWEEPS_PER_HEAT * (plan.heat + LEAST_HEAT) * size * sqrt(size));
    double beta = 1, factor = exp(-plan.heat / steps), log_ratio = 0;
    for (int32_t step = 0; step < 2 * steps; step++) {
        beta = step < steps ? beta * factor : step == steps ? beta : beta / factor;
        log_ratio -=
            beta * bgx_redraw_place(order, block, bgx_random_below(random, size), beta, random);
    }
    return log_ratio;
}
