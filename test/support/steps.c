#include "support/steps.h"

bgemix_status take_steps(bgemix_sampler *sampler, const struct bgx_action *action, int32_t steps)
{
    struct bgx_agenda agenda;
    agenda.count = 0;
    TRY(bgx_agenda_add(&agenda, &sampler->moves, action, steps));
    return bgx_agenda_run(&agenda, agenda.count, &(struct bgx_cursor){0}, sampler->state,
                          &sampler->random, &BGX_NO_DEADLINE);
}
