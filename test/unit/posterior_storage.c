/* Saving, loading and merging posteriors. */
#include "base/bytes.h"
#include "support/check.h"
#include "support/fitting.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    M = 10,
    N = 3,
    VERSION_AT = 12
};

static bgemix_posterior *fitted(int32_t rows, enum table_kind kind, const char *settings)
{
    bgemix_dataset *dataset = two_group_table(rows, N, kind);
    bgemix_fit *fit = fit_for(dataset, settings);
    bgemix_dataset_free(dataset);
    return finish_fit(fit, 1);
}

struct summary {
    double edges[4][N * N], probabilities[M], diagnostics[10];
    int32_t clusters[M];
};

static struct summary summary_of(bgemix_posterior *posterior)
{
    struct summary summary;
    for (int32_t kind = 0; kind < 4; kind++)
        OK(bgemix_posterior_edges(posterior, kind, summary.edges[kind], N, N, N, 1));
    for (int32_t diagnostic = 0; diagnostic < 10; diagnostic++)
        OK(bgemix_posterior_diagnostic(posterior, diagnostic, &summary.diagnostics[diagnostic]));
    OK(bgemix_posterior_clusters(posterior, summary.clusters, summary.probabilities, M));
    return summary;
}

static void check_round_trip(enum table_kind kind, const char *settings)
{
    bgemix_posterior *posterior = fitted(M, kind, settings), *loaded = NULL;
    struct saved saved = saved_posterior(posterior);
    OK(bgemix_posterior_load(saved.bytes, saved.size, &loaded));
    assert_same_bytes(saved, saved_posterior(loaded));
    struct summary before = summary_of(posterior), after = summary_of(loaded);
    assert_memory_equal(&before, &after, sizeof before);
    assert_int_equal(verdict_with(loaded, ""), verdict_with(posterior, ""));
    free(saved.bytes);
    bgemix_posterior_free(posterior);
    bgemix_posterior_free(loaded);
}

TEST(a_loaded_posterior_is_the_saved_one)
{
    check_round_trip(TABLE_PLAIN, "sampler=paper iterations=10000 model=full");
    check_round_trip(TABLE_WITH_HOLES, "iterations=200 graph_prior=fair max_parents=1");
    check_round_trip(TABLE_LABELLED, "sampler=exact iterations=200");
}

TEST(a_loaded_posterior_records_on_as_the_saved_one_does)
{
    bgemix_dataset *dataset = two_group_table(M, N, TABLE_PLAIN);
    bgemix_sampler *sampler = chain_for(dataset, "sampler=paper");
    bgemix_posterior *posterior = NULL, *loaded = NULL;
    OK(bgemix_posterior_new(sampler, &posterior));
    for (int step = 0; step < 6000; step++) {
        if (step == 0 || step == 3001) {
            struct saved saved = saved_posterior(posterior);
            bgemix_posterior_free(loaded);
            OK(bgemix_posterior_load(saved.bytes, saved.size, &loaded));
            free(saved.bytes);
        }
        OK(bgemix_sampler_advance(sampler, 1));
        OK(bgemix_posterior_record(posterior, sampler));
        OK(bgemix_posterior_record(loaded, sampler));
    }
    struct saved saved = saved_posterior(posterior);
    assert_same_bytes(saved, saved_posterior(loaded));
    free(saved.bytes);
    bgemix_posterior_free(posterior);
    bgemix_posterior_free(loaded);
    bgemix_sampler_free(sampler);
    bgemix_dataset_free(dataset);
}

TEST(cut_altered_and_newer_bytes_are_refused)
{
    bgemix_posterior *posterior = fitted(M, TABLE_PLAIN, "iterations=4 chains=1"), *loaded = NULL;
    struct saved saved = saved_posterior(posterior);
    for (int64_t at = 0; at < saved.size; at++) {
        FAILS(bgemix_posterior_load(saved.bytes, at, &loaded), BGEMIX_ERROR_FORMAT, "");
        saved.bytes[at] ^= 0x10;
        FAILS(bgemix_posterior_load(saved.bytes, saved.size, &loaded), BGEMIX_ERROR_FORMAT, "");
        saved.bytes[at] ^= 0x10;
    }
    saved.bytes[VERSION_AT]++;
    FAILS(bgemix_posterior_load(saved.bytes, saved.size, &loaded), BGEMIX_ERROR_FORMAT, "newer");
    assert_null(loaded);
    free(saved.bytes);
    bgemix_posterior_free(posterior);
}

static void reseal(struct saved saved)
{
    uint64_t checksum = bgx_checksum(0, saved.bytes, saved.size - 8);
    for (int i = 0; i < 8; i++)
        saved.bytes[saved.size - 8 + i] = (unsigned char)(checksum >> (8 * i));
}

/* The contents of the last block with this tag. */
static unsigned char *last_block(struct saved saved, const char *tag)
{
    int64_t at = saved.size - 4;
    while (at > 0 && memcmp(saved.bytes + at, tag, 4) != 0)
        at--;
    assert_true(at > 0);
    return saved.bytes + at + 12;
}

TEST(a_right_checksum_does_not_excuse_an_impossible_draw)
{
    static const struct {
        const char *tag;
        int offset, value;
        const char *words;
    } faults[] = {
        {"EDGE", 0, 0, "damaged: a draw's edges"},      /* from node 0 to itself */
        {"LABL", 8, 2, "damaged: a draw's allocation"}, /* a third component, of two */
        {"EDGE", -12, 'N', "upgrade bgemix"},           /* a tag from some later release */
    };
    bgemix_posterior *posterior = fitted(M, TABLE_LABELLED, "sampler=mcmc iterations=2 chains=1");
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        bgemix_posterior *loaded = NULL;
        struct saved saved = saved_posterior(posterior);
        last_block(saved, faults[i].tag)[faults[i].offset] = (unsigned char)faults[i].value;
        reseal(saved);
        FAILS(bgemix_posterior_load(saved.bytes, saved.size, &loaded), BGEMIX_ERROR_FORMAT,
              faults[i].words);
        free(saved.bytes);
    }
    bgemix_posterior_free(posterior);
}

TEST(files_are_written_and_read)
{
    char path[] = "/tmp/bgemix-posterior-XXXXXX";
    assert_int_equal(close(mkstemp(path)), 0);
    bgemix_posterior *posterior = fitted(M, TABLE_PLAIN, "iterations=20"), *loaded = NULL;
    FAILS(bgemix_posterior_read(path, &loaded), BGEMIX_ERROR_FORMAT, path);
    OK(bgemix_posterior_write(posterior, path));
    OK(bgemix_posterior_read(path, &loaded));
    struct saved saved = saved_posterior(posterior);
    assert_same_bytes(saved, saved_posterior(loaded));
    assert_int_equal(remove(path), 0);
    FAILS(bgemix_posterior_read(path, &loaded), BGEMIX_ERROR_IO, path);
    int64_t size;
    FAILS(bgemix_posterior_save(posterior, saved.bytes, 10, &size), BGEMIX_ERROR_ARGUMENT,
          "needed");
    assert_int_equal(size, saved.size);
    free(saved.bytes);
    bgemix_posterior_free(posterior);
    bgemix_posterior_free(loaded);
}

TEST(merged_runs_weigh_in_by_their_lengths)
{
    bgemix_posterior *first = fitted(M, TABLE_PLAIN, "iterations=100 chains=2");
    bgemix_posterior *second = fitted(M, TABLE_PLAIN, "iterations=600 chains=1 stream=1");
    struct summary a = summary_of(first), b = summary_of(second);
    int64_t proposed[3];
    assert_non_null(bgemix_posterior_move_counts(first, 0, &proposed[0], NULL));
    assert_non_null(bgemix_posterior_move_counts(second, 0, &proposed[1], NULL));
    OK(bgemix_posterior_merge(first, second));
    bgemix_posterior_free(second);

    assert_int_equal(bgemix_posterior_chains(first), 3);
    assert_int_equal(bgemix_posterior_draws(first), 400);
    assert_non_null(bgemix_posterior_move_counts(first, 0, &proposed[2], NULL));
    assert_int_equal(proposed[2], proposed[0] + proposed[1]);
    struct summary both = summary_of(first);
    double last[N * N];
    OK(bgemix_posterior_chain_edges(first, 2, BGEMIX_EDGES_CPDAG, last, N, N, N, 1));
    for (int pair = 0; pair < N * N; pair++) {
        NEAR(both.edges[0][pair], 0.25 * a.edges[0][pair] + 0.75 * b.edges[0][pair], 1e-15);
        NEAR(last[pair], b.edges[0][pair], 0);
    }
    bgemix_posterior_free(first);
}

TEST(merging_refuses_what_is_not_an_independent_run_of_the_same_problem)
{
    static const struct {
        int32_t rows;
        const char *settings, *words;
    } cases[] = {
        {M, "iterations=40", "its own `stream`"},
        {M + 1, "iterations=20 stream=1", "other data"},
        {M, "iterations=20 stream=1 alpha_mu=2", "other settings: `alpha_mu` differs"},
        {M, "iterations=20 stream=1 graph_prior=fair", "other settings: `graph_prior` differs"},
        {M, "iterations=20 stream=1 max_components=2", "other settings: `max_components` differs"},
        {M, "iterations=20 stream=1 sampler=paper", "`sampler`"},
    };
    bgemix_posterior *posterior = fitted(M, TABLE_PLAIN, "iterations=20");
    struct saved before = saved_posterior(posterior);
    for (size_t c = 0; c < sizeof cases / sizeof *cases; c++) {
        bgemix_posterior *other = fitted(cases[c].rows, TABLE_PLAIN, cases[c].settings);
        FAILS(bgemix_posterior_merge(posterior, other), BGEMIX_ERROR_ARGUMENT, cases[c].words);
        bgemix_posterior_free(other);
    }
    FAILS(bgemix_posterior_merge(posterior, posterior), BGEMIX_ERROR_ARGUMENT, "`stream`");
    assert_same_bytes(before, saved_posterior(posterior));
    free(before.bytes);
    bgemix_posterior_free(posterior);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_loaded_posterior_is_the_saved_one),
        cmocka_unit_test(a_loaded_posterior_records_on_as_the_saved_one_does),
        cmocka_unit_test(cut_altered_and_newer_bytes_are_refused),
        cmocka_unit_test(a_right_checksum_does_not_excuse_an_impossible_draw),
        cmocka_unit_test(files_are_written_and_read),
        cmocka_unit_test(merged_runs_weigh_in_by_their_lengths),
        cmocka_unit_test(merging_refuses_what_is_not_an_independent_run_of_the_same_problem),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
