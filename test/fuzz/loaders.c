/* The loaders of posteriors, fits and samplers, and the use of whatever they accept.
 *
 * An input's first byte picks the loader and a small problem. The rest is a list of edits to that
 * problem's own saved payload, so that inputs stay short and follow the format as it grows. The
 * envelope's length and checksum are then made right. An odd first byte takes the rest as the
 * whole file instead. */
#include "base/bytes.h"
#include "base/file.h"
#include "base/memory.h"
#include "compatibility/saved_problem.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum {
    M = 8,
    MOST_N = 19,
    HEADER_SIZE = 24,
    CHECKSUM_SIZE = 8,
    ROOM = 1 << 16
};

enum kind {
    MCMC,
    PAPER,
    EXACT,
    RESTARTING,
    CLIMBING,
    VERSION_1,
    ADAPTIVE,
    SHIFTS,
    CONDITIONS,
    PROBLEMS
};

#define SHORT "burn_in=4 draws=4 chains=2 "

static const struct recipe {
    int32_t n;
    const char *settings;
    const char *search; /* the tag of one within which the sampler is saved */
} recipes[PROBLEMS] = {
    [MCMC] = {3, SHORT "sampler=mcmc", NULL},
    [PAPER] = {3, SHORT "sampler=paper model=full iterations=20", NULL},
    [EXACT] = {3, SHORT "sampler=exact iterations=20", NULL},
    [RESTARTING] = {MOST_N, "burn_in=2 draws=2 chains=1 graph_prior=fair", "rstr"},
    [CLIMBING] = {MOST_N, "burn_in=2 draws=2 chains=1 graph_prior=fair", "clmb"},
    [VERSION_1] = {3, saved_settings, NULL},
    [ADAPTIVE] = {3, "burn_in=5 draws=2 chains=1 preset=adaptive", "shak"},
    [SHIFTS] = {3, SHORT "categories=sex labels=kind missing_labels=sample", NULL},
    [CONDITIONS] =
        {3,
         SHORT
         "categories=sex category_model=conditional targets=set model=homogeneous sampler=mcmc",
         NULL},
};

static const char experiment[] =
    "a,b,c,sex,set,kind\n1,2,7,f,,p\n2,1,3,m,a,\n4,4,1,f,,q\n3,0,2,,b+c,\n"
    "0,5,6,m,,p\n5,3,4,f,a,\n";

enum loader {
    POSTERIOR,
    FIT,
    SAMPLER,
    LOADERS
};

struct problem {
    bgemix_options *options;
    bgemix_scorer *scorer;
    bgemix_graph_prior *prior;
    unsigned char saved[LOADERS][ROOM];
    int64_t size[LOADERS];
};

static void insist(bool holds)
{
    if (!holds)
        abort();
}

static void make_model(struct problem *problem, enum kind kind)
{
    static const int32_t labels[M] = {0, 1, 0, 1, 0, 1, 0, 1};
    const char *settings = recipes[kind].settings;
    char name[32], value[32];
    insist(!bgemix_options_new(&problem->options));
    for (int used; sscanf(settings, " %31[^=]=%31s%n", name, value, &used) == 2; settings += used)
        insist(!bgemix_options_set_string(problem->options, name, value));

    int32_t n = recipes[kind].n;
    double values[M * MOST_N];
    for (int at = 0; at < M * n; at++)
        values[at] = kind == MCMC && at == 4 ? NAN : sin(at * at);
    bgemix_dataset *dataset = NULL;
    if (kind == VERSION_1)
        insist(!bgemix_dataset_parse(saved_table, sizeof saved_table - 1, NULL, &dataset));
    else if (kind >= SHIFTS)
        insist(
            !bgemix_dataset_parse(experiment, sizeof experiment - 1, problem->options, &dataset));
    else
        insist(!bgemix_dataset_new(values, M, n, n, 1, NULL, kind == EXACT ? labels : NULL, NULL,
                                   kind == EXACT ? 2 : 0, NULL, &dataset));
    insist(!bgemix_scorer_new(dataset, problem->options, &problem->scorer) &&
           !bgemix_graph_prior_new(dataset, problem->options, &problem->prior) &&
           (kind != VERSION_1 || !add_saved_knowledge(problem->prior)));
    bgemix_dataset_free(dataset);
}

static bool is_cut_in(const struct problem *problem, const char *search)
{
    for (int64_t at = 0; at + 4 <= problem->size[SAMPLER]; at++)
        if (memcmp(problem->saved[SAMPLER] + at, search, 4) == 0)
            return true;
    return false;
}

static void save_run(struct problem *problem, const char *search)
{
    bgemix_fit *fit;
    bgemix_posterior *posterior = NULL;
    bgemix_sampler *sampler = NULL;
    insist(!bgemix_fit_new(problem->scorer, problem->prior, problem->options, &fit) &&
           !bgemix_sampler_new(problem->scorer, NULL, problem->prior, problem->options, &sampler));
    while (bgemix_fit_iterations(fit) < (search ? 3 : 13))
        insist(!bgemix_fit_advance(fit, 0));
    do
        insist(
            bgemix_sampler_iterations(sampler) < 1000 &&
            !bgemix_sampler_advance_within(sampler, 1, 0) &&
            !bgemix_sampler_save(sampler, problem->saved[SAMPLER], ROOM, &problem->size[SAMPLER]));
    while (search ? !is_cut_in(problem, search) : bgemix_sampler_iterations(sampler) < 2);
    insist(!bgemix_fit_save(fit, problem->saved[FIT], ROOM, &problem->size[FIT]) &&
           !bgemix_fit_posterior(fit, &posterior) &&
           !bgemix_posterior_save(posterior, problem->saved[POSTERIOR], ROOM,
                                  &problem->size[POSTERIOR]));
    bgemix_sampler_free(sampler);
    bgemix_posterior_free(posterior);
    bgemix_fit_free(fit);
}

static void read_version_1(struct problem *problem)
{
    static const char *const paths[LOADERS] = {
        [POSTERIOR] = "test/compatibility/saved/1.0/posterior.bgx",
        [FIT] = "test/compatibility/saved/1.0/checkpoint.bin",
        [SAMPLER] = "test/compatibility/saved/1.0/sampler.bin",
    };
    for (int loader = 0; loader < LOADERS; loader++) {
        struct bgx_buffer file = {0};
        insist(!bgx_read_file(paths[loader], ROOM, &file));
        memcpy(problem->saved[loader], file.bytes, (size_t)file.size);
        problem->size[loader] = file.size;
        bgx_buffer_release(&file);
    }
}

static void make_problem(struct problem *problem, enum kind kind)
{
    make_model(problem, kind);
    if (kind == VERSION_1)
        read_version_1(problem);
    else
        save_run(problem, recipes[kind].search);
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
    for (int32_t diagnostic = 0; diagnostic <= BGEMIX_DIAGNOSTIC_ESS_LEARNT; diagnostic++)
        if (!bgemix_posterior_diagnostic(posterior, diagnostic, values))
            insist(isfinite(values[0]));
    (void)bgemix_posterior_network(posterior, 0.5, integers, n, n, n, 1);
    (void)bgemix_posterior_component_probabilities(posterior, values, m, &size);
    (void)bgemix_posterior_clusters(posterior, integers, values, m);
    (void)bgemix_posterior_coallocation(posterior, NULL, values, m, m, m, 1);
    (void)bgemix_posterior_imputations(posterior, 0.9, values, missing, 3, 3, 1);
    (void)bgemix_posterior_learnt(posterior, BGEMIX_LEARNT_PRIOR_SCALE, 0.9, values, n, 3, 3, 1);
    (void)bgemix_posterior_learnt(posterior, BGEMIX_LEARNT_SHIFT, 0.9, values, 2 * n, 3, 3, 1);
    (void)bgemix_posterior_edges(posterior, 0, values, n + 1, n + 1, n + 1, 1);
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
    insist(!bgemix_fit_new(problem->scorer, problem->prior, problem->options, &fit));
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
    insist(!bgemix_sampler_new(problem->scorer, NULL, problem->prior, problem->options, &sampler));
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
        make_problem(problem, (enum kind)index);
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
