#include "sample/storage.h"

#include "base/memory.h"
#include "move/actions.h"
#include "sample/counts.h"
#include "sample/run.h"
#include "sample/storage_v1.h"
#include "state/state_format.h"

#include <string.h>

static const struct bgx_format format = {"SMPL", 2, "sampler"};

#define CURSOR_TAG "next"
#define LEAN_TAG "lean"

void bgx_sampler_put(struct bgx_buffer *out, const bgemix_sampler *sampler)
{
    bgx_put_array(out, &sampler->state->problem->target, 1, sizeof(uint64_t));
    bgx_put_integer(out, sampler->options->sampler);
    bgx_put_integer(out, sampler->options->burn_in);
    bgx_put_integer(out, sampler->iterations);
    bgx_random_put(out, bgx_cursor_random(&sampler->cursor, &sampler->random));
    bgx_state_put(out, sampler->state);

    int64_t block = bgx_begin_block(out, BGX_COUNTS_TAG);
    bgx_move_counts_put(out, &sampler->moves);
    bgx_end_block(out, block);
    block = bgx_begin_block(out, CURSOR_TAG);
    bgx_cursor_put(out, &sampler->cursor, bgx_sampler_agenda(sampler));
    bgx_end_block(out, block);
    block = bgx_begin_block(out, LEAN_TAG);
    bgx_put_integer(out, sampler->state->lean);
    bgx_end_block(out, block);
    bgx_moves_put(out, &sampler->moves);
    bgx_end_blocks(out);
}

static bgemix_status get_settings(struct bgx_input *in, bgemix_sampler *sampler)
{
    bgemix_options *options = sampler->options;
    uint64_t target;
    bgx_get_array(in, &target, 1, sizeof target);
    int64_t kind = bgx_get_integer(in, 0, INT64_MAX);
    int64_t burn_in = bgx_get_integer(in, 0, BGX_MOST_ITERATIONS);
    TRY(in->status);
    if (sampler->has_default_burn_in &&
        (options->iterations == BGX_AUTO || burn_in < options->iterations))
        options->burn_in = burn_in;
    if (target != sampler->state->problem->target || kind != options->sampler ||
        burn_in != options->burn_in)
        return BGX_FAIL(BGEMIX_ERROR_FORMAT,
                        "the saved %s is from a run with other data or other settings", in->name);
    return BGEMIX_OK;
}

static bgemix_status get_moves(struct bgx_input *in, bgemix_sampler *sampler)
{
    struct bgx_blocks blocks;
    TRY(bgx_get_blocks(in, &blocks));
    if (bgx_enter_block(&blocks, BGX_COUNTS_TAG))
        TRY(bgx_move_counts_get(in, &sampler->moves));
    if (bgx_enter_block(&blocks, LEAN_TAG))
        sampler->state->lean = (int32_t)bgx_get_integer(in, -1, 1);
    TRY(bgx_moves_get(&blocks, &sampler->moves));
    if (!bgx_enter_block(&blocks, CURSOR_TAG) ||
        !bgx_cursor_get(in, &sampler->cursor, bgx_sampler_agenda(sampler)))
        bgx_sampler_abandon_iteration(sampler);
    return bgx_leave_blocks(&blocks);
}

static bgemix_status get_present_version(struct bgx_input *in, bgemix_sampler *sampler)
{
    TRY(get_settings(in, sampler));
    sampler->iterations = bgx_get_integer(in, 0, BGX_MOST_ITERATIONS);
    bgx_random_get(in, &sampler->random);
    TRY(bgx_state_get(in, sampler->state));
    TRY(bgx_sampler_complete(sampler));
    TRY(bgx_sampler_plan_iteration(sampler));
    return get_moves(in, sampler);
}

static bgemix_status get_any_version(struct bgx_input *in, bgemix_sampler *sampler)
{
    if (in->version > 1)
        return get_present_version(in, sampler);
    /* Other data is to be named as the cause, before its sizes make the rest unreadable. */
    struct bgx_input settings = *in;
    TRY(get_settings(&settings, sampler));
    struct bgx_buffer migrated = {0};
    bgemix_status status = bgx_migrate_sampler_v1(in, sampler->state->problem, &migrated);
    if (status == BGEMIX_OK) {
        const unsigned char *bytes = (const unsigned char *)migrated.bytes;
        struct bgx_input present = {bytes, bytes + migrated.size, in->name, format.version,
                                    BGEMIX_OK};
        status = get_present_version(&present, sampler);
    }
    bgx_buffer_release(&migrated);
    return status;
}

bgemix_status bgx_sampler_get(struct bgx_input *in, struct bgx_problem *problem,
                              const bgemix_options *options, bgemix_sampler **sampler)
{
    bgemix_sampler *made;
    bgemix_status status = bgx_sampler_begin(problem, options, &made);
    RETURN_MADE(status == BGEMIX_OK ? get_any_version(in, made) : status, made, sampler,
                bgemix_sampler_free);
}

bgemix_status bgemix_sampler_save(const bgemix_sampler *sampler, void *buffer, int64_t capacity,
                                  int64_t *size)
{
    NEED(sampler);
    struct bgx_buffer out = {.measuring = !buffer};
    bgx_put_begin(&out, &format);
    bgx_sampler_put(&out, sampler);
    bgx_put_end(&out);
    return bgx_buffer_deliver_bytes(&out, buffer, capacity, size);
}

/* The exact engine's tables depend on the problem alone, so they stay with the handle. */
static void replace(bgemix_sampler *sampler, bgemix_sampler *loaded)
{
    struct bgx_exact_move *old = bgx_sampler_exact_move(sampler),
                          *new = bgx_sampler_exact_move(loaded);
    if (old && new)
        SWAP(struct bgx_exact *, old->engine, new->engine);
    memcpy(loaded->message, sampler->message, sizeof loaded->message);
    SWAP(bgemix_sampler, *sampler, *loaded);
}

static bgemix_status restore(bgemix_sampler *sampler, const void *bytes, int64_t size)
{
    struct bgx_input in;
    bgemix_sampler *loaded;
    bgemix_options options = *sampler->options;
    if (sampler->has_default_burn_in)
        options.burn_in = BGX_AUTO;
    TRY(bgx_get_begin(&in, &format, bytes, size));
    TRY(bgx_sampler_get(&in, sampler->state->problem, &options, &loaded));
    bgemix_status status = bgx_get_end(&in);
    if (status == BGEMIX_OK)
        replace(sampler, loaded);
    bgemix_sampler_free(loaded);
    return status;
}

bgemix_status bgemix_sampler_restore(bgemix_sampler *sampler, const void *bytes, int64_t size)
{
    NEED(sampler);
    return bgx_keep_message(restore(sampler, bytes, size), sampler->message);
}
