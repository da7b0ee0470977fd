/* The loaders of posteriors, fits and samplers, and the use of whatever they accept.
 *
 * An input's first byte picks the loader and a small problem. The rest is a list of edits to that
 * problem's own saved payload, so that inputs stay short and follow the format as it grows. The
 * envelope's length and checksum are then made right. An odd first byte takes the rest as the
 * whole file instead. */
#include "base/bytes.h"
#include "base/memory.h"
#include "bgemix.h"

#include <math.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum {
    M = 8,
    N = 3,
    HEADER_SIZE = 24,
    CHECKSUM_SIZE = 8,
    ROOM = 1 << 16,
    PROBLEMS = 3
};

enum loader {
    POSTERIOR,
    FIT,
    SAMPLER,
    LOADERS
};

struct problem {
    bgemix_options *options;
    bgemix_scorer *scorer;
    unsigned char saved[LOADERS][ROOM];
    int64_t size[LOADERS];
};

static void insist(bool holds)
{
    if (!holds)
        abort();
}

static void make_model(struct problem *problem, int index)
{
    static const char *const samplers[] = {"mcmc", "paper", "exact"};
    static const int32_t labels[M] = {0, 1, 0, 1, 0, 1, 0, 1};
    double values[M * N];
    for (int at = 0; at < M * N; at++)
        values[at] = index == 0 && at == 4 ? NAN : sin(at * at);
    bgemix_dataset *dataset = NULL;
    insist(!bgemix_options_new(&problem->options) &&
           !bgemix_options_set_string(problem->options, "sampler", samplers[index]) &&
           !bgemix_options_set_string(problem->options, "model", index == 1 ? "full" : "tied") &&
           !bgemix_options_set_string(problem->options, "iterations", index ? "20" : "auto") &&
           !bgemix_options_set_integer(problem->options, "burn_in", 4) &&
           !bgemix_options_set_integer(problem->options, "draws", 4) &&
           !bgemix_options_set_integer(problem->options, "chains", 2) &&
           !bgemix_dataset_new(values, M, N, N, 1, NULL, index == 2 ? labels : NULL, NULL,
                               index == 2 ? 2 : 0, NULL, &dataset) &&
           !bgemix_scorer_new(dataset, problem->options, &problem->scorer));
    bgemix_dataset_free(dataset);
}

static void make_problem(struct problem *problem, int index)
{
    make_model(problem, index);
    bgemix_fit *fit;
    bgemix_posterior *posterior = NULL;
    bgemix_sampler *sampler = NULL;
    insist(!bgemix_fit_new(problem->scorer, NULL, problem->options, &fit));
    while (bgemix_fit_iterations(fit) < 13)
        insist(!bgemix_fit_advance(fit, 0));
    insist(!bgemix_fit_save(fit, problem->saved[FIT], ROOM, &problem->size[FIT]) &&
           !bgemix_fit_posterior(fit, &posterior) &&
           !bgemix_posterior_save(posterior, problem->saved[POSTERIOR], ROOM,
                                  &problem->size[POSTERIOR]) &&
           !bgemix_sampler_new(problem->scorer, NULL, NULL, problem->options, &sampler) &&
           !bgemix_sampler_advance(sampler, 2) &&
           !bgemix_sampler_save(sampler, problem->saved[SAMPLER], ROOM, &problem->size[SAMPLER]));
    bgemix_sampler_free(sampler);
    bgemix_posterior_free(posterior);
    bgemix_fit_free(fit);
}

/* An edit is a 16-bit position, a byte for what to do and to how many bytes, and any new bytes. */
static int64_t edit(unsigned char *payload, int64_t length, const uint8_t *edits, int64_t size)
{
    for (int64_t used = 0; used + 3 <= size && length > 0;) {
        int64_t at = (edits[used] | edits[used + 1] << 8) % length, count = edits[used + 2] % 8 + 1;
        int action = edits[used + 2] / 32;
        used += 3;
        if (action == 0) {
            count = MIN(count, length - at);
            length -= count;
            memmove(payload + at, payload + at + count, (size_t)(length - at));
            continue;
        }
        count = MIN(count, size - used);
        if (action == 1 && length + count < ROOM - HEADER_SIZE) {
            memmove(payload + at + count, payload + at, (size_t)(length - at));
            length += count;
        }
        memcpy(payload + at, edits + used, (size_t)MIN(count, length - at));
        used += count;
    }
    return length;
}

static void summarize(bgemix_posterior *posterior, int64_t m, int64_t n, int64_t missing)
{
    static double values[64 * 64 * 3];
    static int32_t integers[64 * 64];
    static char words[4096];
    int64_t size;
    for (int32_t kind = 0; kind < 4; kind++)
        (void)bgemix_posterior_edges(posterior, kind, values, n, n, n, 1);
    for (int32_t diagnostic = 0; diagnostic < 10; diagnostic++)
        if (!bgemix_posterior_diagnostic(posterior, diagnostic, values))
            insist(isfinite(values[0]));
    (void)bgemix_posterior_network(posterior, 0.5, integers, n, n, n, 1);
    (void)bgemix_posterior_component_probabilities(posterior, values, m, &size);
    (void)bgemix_posterior_clusters(posterior, integers, values, m);
    (void)bgemix_posterior_coallocation(posterior, NULL, values, m, m, m, 1);
    (void)bgemix_posterior_imputations(posterior, 0.9, values, missing, 3, 3, 1);
    (void)bgemix_posterior_verdict(posterior, integers, words, sizeof words, &size);
    (void)bgemix_posterior_move_counts(posterior, 0, &size, NULL);
    bgemix_parameters *parameters = NULL;
    (void)bgemix_posterior_parameters(posterior, 0, 1, &parameters);
    bgemix_parameters_free(parameters);
}

static void use_posterior(bgemix_posterior *posterior, const struct problem *problem)
{
    bgemix_posterior *original;
    bgemix_dataset *dataset = NULL;
    insist(!bgemix_posterior_load(problem->saved[POSTERIOR], problem->size[POSTERIOR], &original) &&
           !bgemix_posterior_dataset(posterior, &dataset));
    (void)bgemix_posterior_merge(posterior, original);
    int64_t m = bgemix_dataset_rows(dataset), n = bgemix_dataset_variables(dataset);
    if (m <= 64 && n <= 64)
        summarize(posterior, m, n, bgemix_dataset_missing_cells(dataset));
    bgemix_dataset_free(dataset);
    bgemix_posterior_free(original);
}

static void load_posterior(const struct problem *problem, const void *bytes, int64_t size)
{
    bgemix_posterior *posterior = NULL;
    if (!bgemix_posterior_load(bytes, size, &posterior))
        use_posterior(posterior, problem);
    bgemix_posterior_free(posterior);
}

static void load_fit(const struct problem *problem, const void *bytes, int64_t size)
{
    bgemix_fit *fit;
    bgemix_posterior *posterior = NULL;
    insist(!bgemix_fit_new(problem->scorer, NULL, problem->options, &fit));
    if (!bgemix_fit_restore(fit, bytes, size)) {
        for (int step = 0; step < 20; step++)
            (void)bgemix_fit_advance(fit, 0);
        if (!bgemix_fit_posterior(fit, &posterior))
            use_posterior(posterior, problem);
    }
    bgemix_posterior_free(posterior);
    bgemix_fit_free(fit);
}

static void load_sampler(const struct problem *problem, const void *bytes, int64_t size)
{
    bgemix_sampler *sampler;
    double log_posterior;
    insist(!bgemix_sampler_new(problem->scorer, NULL, NULL, problem->options, &sampler));
    if (!bgemix_sampler_restore(sampler, bytes, size) && !bgemix_sampler_advance(sampler, 5) &&
        !bgemix_sampler_log_posterior(sampler, &log_posterior))
        insist(!isnan(log_posterior));
    bgemix_sampler_free(sampler);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static void (*const load[LOADERS])(const struct problem *, const void *,
                                       int64_t) = {load_posterior, load_fit, load_sampler};
    static struct problem problems[PROBLEMS];
    static unsigned char file[ROOM];
    if (size == 0)
        return 0;
    int loader = data[0] / 2 % LOADERS, index = data[0] / 2 / LOADERS % PROBLEMS;
    struct problem *problem = &problems[index];
    if (!problem->scorer)
        make_problem(problem, index);
    if (data[0] % 2) {
        load[loader](problem, data + 1, (int64_t)size - 1);
        return 0;
    }
    memcpy(file, problem->saved[loader], (size_t)problem->size[loader]);
    int64_t length = edit(file + HEADER_SIZE, problem->size[loader] - HEADER_SIZE - CHECKSUM_SIZE,
                          data + 1, (int64_t)size - 1);
    struct bgx_buffer sealed = {0};
    bgx_buffer_append(&sealed, file, HEADER_SIZE + length);
    bgx_put_end(&sealed);
    load[loader](problem, sealed.bytes, sealed.size);
    bgx_buffer_release(&sealed);
    return 0;
}
