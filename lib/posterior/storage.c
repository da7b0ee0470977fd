/* A posterior as bytes, laid out in docs/formats.md. */
#include "posterior/posterior_impl.h"

#include "base/file.h"

static const struct bgx_format format = {"POST", 1, "posterior"};

enum {
    LEAST_RECORD_BYTES = 88
};

static void put_posterior(struct bgx_buffer *out, const bgemix_posterior *posterior)
{
    bgx_put_begin(out, &format);
    bgx_problem_put(out, posterior->problem);
    bgx_put_integer(out, posterior->chains);
    for (int32_t chain = 0; chain < posterior->chains; chain++)
        bgx_record_put(out, &posterior->records[chain], posterior->problem->dataset);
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
    const struct bgx_problem *problem = posterior->problem;
    while (posterior->chains < chains)
        TRY(bgx_record_get(in, problem->dataset, problem->prior,
                           &posterior->records[posterior->chains++]));
    return bgx_get_end(in);
}

static bgemix_status get_posterior(struct bgx_input *in, struct bgx_problem *problem,
                                   bgemix_posterior **posterior)
{
    int32_t chains = (int32_t)bgx_get_integer(in, 1, INT32_MAX / 2);
    if (!bgx_get_has(in, chains, LEAST_RECORD_BYTES))
        return in->status;
    bgemix_posterior *made;
    TRY(bgx_posterior_new(problem, chains, &made));
    return bgx_posterior_deliver(get_records(in, chains, made), made, posterior);
}

bgemix_status bgemix_posterior_load(const void *bytes, int64_t size, bgemix_posterior **posterior)
{
    NEED(posterior);
    struct bgx_input in;
    struct bgx_problem *problem;
    TRY(bgx_get_begin(&in, &format, bytes, size));
    TRY(bgx_problem_get(&in, &problem));
    bgemix_status status = get_posterior(&in, problem, posterior);
    bgx_problem_free(problem);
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
