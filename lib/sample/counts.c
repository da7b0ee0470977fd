#include "sample/counts.h"

#include "move/actions.h"

#include <stdlib.h>
#include <string.h>

/* So that the sum over many chains cannot overflow. */
#define MOST_PROPOSALS (INT64_MAX / 4096)

/* An action of each move that counts, in the order that they are listed. */
static const struct bgx_action *const listed[] = {
    &bgx_change_single_edge,
    &bgx_change_graph_locally,
    &bgx_reorder_by_excursion,
    &bgx_redraw_any_row,
    &bgx_sweep,
    &bgx_regroup,
    &bgx_absorb_or_expel,
    &bgx_switch_model,
    &bgx_redraw_shifts,
    &bgx_shear_shifts,
    &bgx_redraw_conditions,
    NULL,
};

const char *bgx_move_count_at(const struct bgx_moves *moves, int32_t index,
                              struct bgx_move_count **count)
{
    for (int32_t i = 0; listed[i]; i++) {
        const struct bgx_move_type *type = listed[i]->type;
        for (int32_t own = 0; own < BGX_COUNTS_PER_MOVE && type->counted[own]; own++) {
            if (index-- != 0)
                continue;
            struct bgx_move *move = bgx_moves_find(moves, type);
            *count = move ? &move->counts[own] : NULL;
            return type->counted[own];
        }
    }
    return NULL;
}

void bgx_move_counts_put(struct bgx_buffer *out, const struct bgx_moves *moves)
{
    const char *name;
    struct bgx_move_count *count;
    for (int32_t index = 0; (name = bgx_move_count_at(moves, index, &count)); index++) {
        if (!count || count->proposed == 0)
            continue;
        bgx_put_string(out, name);
        bgx_put_integer(out, count->proposed);
        bgx_put_integer(out, count->accepted);
    }
}

bgemix_status bgx_move_counts_get(struct bgx_input *in, struct bgx_moves *moves)
{
    while (in->status == BGEMIX_OK && in->at < in->end) {
        char *saved_name = bgx_get_string(in);
        struct bgx_move_count saved, *count;
        saved.proposed = bgx_get_integer(in, 0, MOST_PROPOSALS);
        saved.accepted = bgx_get_integer(in, 0, saved.proposed);
        const char *name;
        for (int32_t index = 0; saved_name && (name = bgx_move_count_at(moves, index, &count));
             index++)
            if (count && strcmp(name, saved_name) == 0)
                *count = saved;
        free(saved_name);
    }
    return in->status;
}
