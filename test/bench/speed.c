/* Rates of the hot paths, in CPU time, with the plain LAPACK scorer as the baseline. */
#include "base/memory.h"
#include "bench/bench.h"
#include "linalg/blas.h"
#include "move/parents.h"
#include "support/oracle.h"
#include "support/steps.h"

#include <stdio.h>
#include <stdlib.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

struct subject {
    struct table table;
    bgemix_options *options;
    bgemix_scorer *scorer;
    bgemix_sampler *sampler;
    struct oracle oracle;
    struct bgx_random random;
};

/* A chain at the true labels, if there are any. False if the table is not there. */
static bool subject_open(struct subject *subject, const char *source, const char *settings,
                         int64_t warm_up)
{
    *subject = (struct subject){.options = case_options(settings, 0, NULL),
                                .random = bgx_random_seeded(1, 0, 0)};
    subject->table = table_new(source, subject->options, 1);
    if (!subject->table.dataset) {
        printf("%s: skipped, its file is not there\n", source);
        bgemix_options_free(subject->options);
        return false;
    }
    must(bgemix_scorer_new(subject->table.dataset, subject->options, &subject->scorer));
    must(bgemix_sampler_new(subject->scorer, NULL, NULL, subject->options, &subject->sampler));
    must(bgemix_sampler_advance(subject->sampler, warm_up));
    subject->oracle = oracle_new(subject->table.dataset, false);
    return true;
}

static void subject_close(struct subject *subject)
{
    oracle_free(&subject->oracle);
    bgemix_sampler_free(subject->sampler);
    bgemix_scorer_free(subject->scorer);
    bgemix_options_free(subject->options);
    table_free(&subject->table);
}

/* Units of work a second. `work` does some and says how many. */
static double rate(double (*work)(struct subject *), struct subject *subject)
{
    double start = cpu_seconds(), done = 0;
    while (cpu_seconds() < start + 0.5)
        done += work(subject);
    return done / (cpu_seconds() - start);
}

static double iterate(struct subject *subject)
{
    must(bgemix_sampler_advance(subject->sampler, 10000));
    return 10000;
}

static void paper_iterations(void)
{
    const char *const cases[][2] = {{"iris", "labels=Species alpha_w=6"},
                                    {"wine", "labels=cultivar alpha_w=15"},
                                    {"paper 20 200 4 20", "labels=true alpha_w=22"},
                                    {"paper 20 800 16 20", "labels=true alpha_w=22"}};
    for (int i = 0; i < 8; i++) {
        struct subject subject;
        char settings[128];
        (void)snprintf(settings, sizeof settings, "%s sampler=paper allocation=latent model=%s",
                       cases[i / 2][1], i % 2 ? "full" : "tied");
        if (subject_open(&subject, cases[i / 2][0], settings, 0)) {
            printf("paper iterations/s  %-20s %s %10.0f\n", cases[i / 2][0],
                   i % 2 ? "full" : "tied", rate(iterate, &subject));
            subject_close(&subject);
        }
    }
}

/* A random node last, after none to three others. Returns their number. */
static int32_t random_family(struct subject *subject, int32_t *members)
{
    uint64_t bits = bgx_random_bits(&subject->random);
    int32_t count = (int32_t)(bits & 3), n = subject->table.n;
    members[0] = bgx_random_below(&subject->random, n);
    for (int32_t i = 1; i <= count; i++) {
        members[i] =
            members[i - 1] + 1 + (int32_t)((bits >> (8 * i) & 255) * (uint64_t)(n / 4) >> 8);
        members[i] -= members[i] >= n ? n : 0;
    }
    return count;
}

static double score_locally(struct subject *subject)
{
    int32_t members[4];
    double score;
    for (int i = 0; i < 10000; i++) {
        int32_t count = random_family(subject, members);
        must(bgemix_scorer_local(subject->scorer, members[count], members, count, &score));
    }
    return 10000;
}

static double score_plainly(struct subject *subject)
{
    int32_t members[4];
    for (int i = 0; i < 100; i++) {
        int32_t count = random_family(subject, members);
        (void)oracle_local(&subject->oracle, members[count], members, count);
    }
    return 100;
}

static double toggle_edges(struct subject *subject)
{
    struct bgx_state *state = subject->sampler->state;
    struct bgx_move_count counts[BGX_WALK_COUNTS] = {0};
    struct bgx_walk walk;
    must(bgx_walk_init(&walk, state->problem->prior, &state->scores, counts));
    walk.random = &subject->random;
    for (int i = 0; i < 1000; i++)
        must(bgx_toggle_parents(&walk, state->dag, bgx_random_below(walk.random, state->n)));
    bgx_walk_release(&walk);
    return (double)counts[BGX_WALK_TOGGLES].proposed;
}

static void scores_and_edges(void)
{
    const char *const sources[] = {"file bench/n20_m200.csv", "file bench/n100_m1000.csv"};
    for (int i = 0; i < 2; i++) {
        struct subject subject;
        if (!subject_open(&subject, sources[i], "model=homogeneous", 100))
            continue;
        printf("local scores/s      %-25s %10.0f, plain LAPACK %.0f\n", sources[i],
               rate(score_locally, &subject), rate(score_plainly, &subject));
        printf("edge proposals/s    %-25s %10.0f", sources[i], rate(toggle_edges, &subject));
        subject_close(&subject);
        if (subject_open(&subject, sources[i], "model=homogeneous sampler=paper", 200000)) {
            printf(", by the paper's move %.0f\n", rate(iterate, &subject));
            subject_close(&subject);
        }
    }
}

static double sweep(struct subject *subject)
{
    must(take_steps(subject->sampler, &bgx_sweep, 1));
    return 1;
}

static double move_rows(struct subject *subject)
{
    must(take_steps(subject->sampler, &bgx_redraw_row_by_component, 10000));
    return 10000;
}

static void growth_with_rows(void)
{
    const char *const sources[] = {"paper 20 10000 8 20", "paper 20 100000 8 20",
                                   "paper 20 1000000 8 20"};
    for (int i = 0; i < 3; i++) {
        struct subject subject;
        if (!subject_open(&subject, sources[i], "labels=true allocation=latent burn_in=0", 0))
            continue;
        must(bgemix_sampler_set_dag(subject.sampler, subject.table.dag));
        printf("growth with rows    %-25s a sweep %.2f ms, one row's move %.0f ns\n", sources[i],
               1e3 / rate(sweep, &subject), 1e9 / rate(move_rows, &subject));
        subject_close(&subject);
    }
}

static void reading(void)
{
    enum {
        ROWS = 200000,
        COLUMNS = 20,
        CELL = 16
    };
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    char *text = zeroed((int64_t)ROWS * COLUMNS, CELL), *end = text;
    for (int cell = 1; cell <= ROWS * COLUMNS; cell++)
        end +=
            snprintf(end, CELL, "%.6f%c", bgx_random_normal(&random), cell % COLUMNS ? ',' : '\n');
    bgemix_dataset *dataset;
    double start = cpu_seconds();
    must(bgemix_dataset_parse(text, end - text, NULL, &dataset));
    printf("reading a CSV       %.0f MB/s\n", (double)(end - text) / 1e6 / (cpu_seconds() - start));
    bgemix_dataset_free(dataset);
    free(text);
}

static void threads(void)
{
    bgemix_options *options = case_options("chains=2 iterations=6000", 0, NULL);
    struct table table = table_new("wine", options, 1);
    double seconds[2] = {0};
    for (int run = 0; run < 6; run++) {
        must(bgemix_options_set_integer(options, "threads", 1 + run % 2));
        struct outcome outcome = run_fit(&table, options);
        seconds[run % 2] += outcome.wall;
        bgemix_posterior_free(outcome.posterior);
    }
    printf("two chains          %.2f times as fast on two threads\n", seconds[0] / seconds[1]);
    table_free(&table);
    bgemix_options_free(options);
}

enum {
    SCATTER_ROWS = 64,
    WIDEST = 200
};

/* The scatter of a batch of rows, in millions of rows a second, by a kernel or with NULL by BLAS.
 */
static double scatter_rate(const struct bgx_kernels *kernels, int32_t n, double *x, double *scatter)
{
    double start = cpu_seconds(), rows = 0;
    for (int i = 0; i < SCATTER_ROWS * WIDEST; i++)
        x[i] = 1e-3 * (i % 7);
    while (cpu_seconds() < start + 0.2) {
        for (int repeat = 0; repeat < 100; repeat++) {
            if (kernels)
                kernels->add_outer(n, x, SCATTER_ROWS, 1, true, scatter);
            else
                bgx_add_scatter(SCATTER_ROWS, n, x, scatter);
        }
        rows += 100 * SCATTER_ROWS;
    }
    return rows / 1e6 / (cpu_seconds() - start);
}

static double predict(struct subject *subject)
{
    bgemix_sampler *sampler = subject->sampler;
    must(bgx_network_refresh(&sampler->state->network));
    for (int32_t row = 0; row < subject->table.m; row++)
        bgx_network_weigh(&sampler->state->network, bgx_row(sampler->state, row), 1,
                          sampler->state->allocation[row], BGX_LANES);
    return (double)subject->table.m;
}

#if defined(__x86_64__)
/* The machine's arithmetic limit: independent multiply-adds on registers, and nothing else. */
__attribute__((target("avx512f"))) static double peak_gigaflops(void)
{
    enum {
        SUMS = 16,
        STEPS = 100000000
    };
    __m512d sums[SUMS], factor = _mm512_set1_pd(0.5);
    for (int i = 0; i < SUMS; i++)
        sums[i] = _mm512_set1_pd(i);
    double start = cpu_seconds();
    for (int step = 0; step < STEPS; step++) {
#pragma GCC unroll 16
        for (int i = 0; i < SUMS; i++)
            sums[i] = _mm512_fmadd_pd(sums[i], factor, factor);
    }
    /* Each sum tends to 1. Counting the work from them keeps the loop from being dropped. */
    double lanes = 0;
#pragma GCC unroll 16
    for (int i = 0; i < SUMS; i++)
        lanes += _mm512_reduce_add_pd(sums[i]);
    return 2 * lanes * STEPS / 1e9 / (cpu_seconds() - start);
}
#endif

static void kernels(void)
{
#if defined(__x86_64__)
    if (bgx_kernels(0) == &bgx_kernels_avx512)
        printf("peak GFLOP/s        avx512 %.0f\n", peak_gigaflops());
#endif
    double *x = bgx_allocate_aligned(SCATTER_ROWS * WIDEST, sizeof *x),
           *scatter = bgx_allocate_aligned(WIDEST * WIDEST, sizeof *x);
    for (int32_t n = 20; x && scatter && n <= WIDEST; n *= 10) {
        printf("scatter GFLOP/s     n = %-3d BLAS %.0f", n,
               scatter_rate(NULL, n, x, scatter) * n * (n + 1) / 1e3);
        for (int variant = 0; bgx_kernels(variant); variant++)
            printf(", %s %.0f", bgx_kernels(variant)->name,
                   scatter_rate(bgx_kernels(variant), n, x, scatter) * n * (n + 1) / 1e3);
        printf("\n");
    }
    free(x);
    free(scatter);
    for (int full = 0; full < 2; full++) {
        struct subject subject;
        if (!subject_open(&subject, "paper 20 800 7 20",
                          full ? "labels=true model=full" : "labels=true", 0))
            continue;
        must(bgemix_sampler_set_dag(subject.sampler, subject.table.dag));
        /* Per lane: each member's distance and term of the form, the substitution, and the
         * products. */
        double operations = 0;
        for (int32_t node = 0; node < subject.table.n; node++) {
            double size = subject.table.dag->parent_count[node] + 1;
            operations +=
                (size * (size - 1) + 5 * size + 2 + (full ? 0 : 2 * size + 10)) * BGX_LANES;
        }
        printf("row weights, %s   n = 20, 8 lanes", full ? "full" : "tied");
        for (int variant = 0; bgx_kernels(variant); variant++) {
            subject.sampler->state->statistics.kernels = bgx_kernels(variant);
            double rows = rate(predict, &subject);
            printf(", %s %.0f ns (%.0f GFLOP/s)", bgx_kernels(variant)->name, 1e9 / rows,
                   rows * operations / 1e9);
        }
        printf("\n");
        subject_close(&subject);
    }
}

int main(int argc, char **argv)
{
    const struct {
        const char *name;
        void (*run)(void);
    } parts[] = {{"paper", paper_iterations},  {"scores", scores_and_edges},
                 {"growth", growth_with_rows}, {"reading", reading},
                 {"threads", threads},         {"kernels", kernels}};
    for (int i = 0; i < LENGTH(parts); i++)
        if (is_wanted(parts[i].name, argc, argv))
            parts[i].run();
    return 0;
}
