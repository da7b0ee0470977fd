/* A posterior as bytes, laid out in docs/formats.md. */
#include "posterior/handle.h"

#include "base/file.h"
#include "base/memory.h"
#include "record/record_format.h"
#include "state/conditioning.h"
#include "state/start.h"

static const struct bgx_format format = {"POST", 3, "posterior"};

enum {
    LEAST_RECORD_BYTES = 88
};

/* "threads" and "max_time" change no draw. They are saved at their defaults, so that equal results
 * are equal files. */
static void put_options(struct bgx_buffer *out, const bgemix_options *options)
{
    bgemix_options *defaults, saved = *options;
    if (bgx_options_copy(NULL, &defaults) != BGEMIX_OK) {
        out->status = BGEMIX_ERROR_MEMORY;
        return;
    }
    saved.threads = defaults->threads;
    saved.max_time = defaults->max_time;
    bgx_options_put(out, &saved);
    bgemix_options_free(defaults);
}

static void put_posterior(struct bgx_buffer *out, const bgemix_posterior *posterior)
{
    bgx_put_begin(out, &format);
    bgx_put_array(out, &posterior->problem->target, 1, sizeof(uint64_t));
    put_options(out, posterior->options);
    bgx_problem_put(out, posterior->problem);
    bgx_put_integer(out, posterior->chains);
    for (int32_t chain = 0; chain < posterior->chains; chain++)
        bgx_record_put(out, &posterior->records[chain], posterior->problem);
    bgx_put_end(out);
}

bgemix_status bgemix_posterior_save(const bgemix_posterior *posterior, void *buffer,
                                    int64_t capacity, int64_t *size)
{
    NEED(posterior);
    struct bgx_buffer out = {.measuring = !buffer};
    put_posterior(&out, posterior);
    return bgx_buffer_deliver_bytes(&out, buffer, capacity, size);
}

bgemix_status bgemix_posterior_write(const bgemix_posterior *posterior, const char *path)
{
    NEED(posterior);
    NEED(path);
    struct bgx_buffer out = {0};
    put_posterior(&out, posterior);
    bgemix_status status = out.status;
    if (status == BGEMIX_OK)
        status = bgx_replace_file(path, out.bytes, out.size);
    bgx_buffer_release(&out);
    return status;
}

static bgemix_status get_records(struct bgx_input *in, int32_t chains, bgemix_posterior *posterior)
{
    while (posterior->chains < chains)
        TRY(bgx_record_get(in, posterior->problem, &posterior->records[posterior->chains++]));
    return bgx_get_end(in);
}

/* Parameters are drawn from the saved data, so it must be such as a scorer would have accepted. */
static bgemix_status check_scorable(struct bgx_input *in, struct bgx_problem *problem)
{
    struct bgx_state *state;
    TRY(bgx_state_new(problem, &state));
    bgemix_status status = bgx_state_reset(state);
    if (status == BGEMIX_OK)
        status = bgx_check_conditioning(state);
    bgx_state_free(state);
    return status == BGEMIX_ERROR_MEMORY
               ? status
               : bgx_get_require(in, status == BGEMIX_OK,
                                 "its data cannot be scored under its prior");
}

static bgemix_status get_chains(struct bgx_input *in, struct bgx_problem *problem,
                                const bgemix_options *options, bgemix_posterior **posterior)
{
    TRY(check_scorable(in, problem));
    int32_t chains = (int32_t)bgx_get_integer(in, 1, INT32_MAX / 2);
    if (!bgx_get_has(in, chains, LEAST_RECORD_BYTES))
        return in->status;
    bgemix_posterior *made;
    TRY(bgx_posterior_new(problem, options, chains, &made));
    RETURN_MADE(get_records(in, chains, made), made, posterior, bgemix_posterior_free);
}

bgemix_status bgemix_posterior_load(const void *bytes, int64_t size, bgemix_posterior **posterior)
{
    NEED(posterior);
    struct bgx_input in;
    uint64_t target;
    bgemix_options *options;
    struct bgx_problem *problem = NULL;
    TRY(bgx_get_begin(&in, &format, bytes, size));
    bgx_get_array(&in, &target, 1, sizeof target);
    TRY(bgx_options_get(&in, &options));
    bgemix_status status = bgx_problem_get(&in, target, options, &problem);
    if (status == BGEMIX_OK)
        status = get_chains(&in, problem, options, posterior);
    bgx_problem_free(problem);
    bgemix_options_free(options);
    return status;
}

bgemix_status bgemix_posterior_read(const char *path, bgemix_posterior **posterior)
{
    NEED(path);
    NEED(posterior);
    struct bgx_buffer contents = {0};
    bgemix_status status = bgx_read_file(path, INT64_C(1) << 40, &contents);
    if (status == BGEMIX_OK) {
        const char *bytes = contents.bytes ? contents.bytes : "";
        status = bgemix_posterior_load(bytes, contents.size, posterior);
        if (status == BGEMIX_ERROR_FORMAT)
            bgx_set_message("%s: %s", path, bgemix_last_error());
    }
    bgx_buffer_release(&contents);
    return status;
}
