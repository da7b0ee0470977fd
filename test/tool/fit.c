/* The files of a fit, and the folder that holds them. */
#include "support/tool.h"

static int fit_iris(void **state)
{
    int failed = enter_scratch(state);
    if (!failed)
        shell(0, "bgemix fit iris.csv --out iris --seed 7 --threads 1" BRIEFLY " > printed.txt");
    return failed;
}

TEST(the_summary_keeps_the_contract)
{
    const json_t *summary = parse_json(file_text("iris/summary.json"));
    assert_int_equal(number_at(summary, "rows"), 150);
    assert_int_equal(json_array_size(member(summary, "variables")), 4);
    assert_string_equal(string_at(summary, "variables.3"), "Petal.Width");
    assert_string_equal(string_at(summary, "model"), "tied");
    assert_int_equal(number_at(summary, "seed"), 7);
    assert_true(json_is_boolean(member(summary, "converged")));
    assert_int_equal(number_at(summary, "settings.alpha_w"), 5);
    assert_int_equal(number_at(summary, "settings.threads"), 1);
    assert_true(number_at(summary, "diagnostics.rhat_log_posterior") > 0.9);
    CONTAINS(string_at(summary, "run.notices.0"), "Species");
    double total = 0;
    json_t *components = json_object_get(summary, "components");
    for (void *at = json_object_iter(components); at; at = json_object_iter_next(components, at))
        total += json_number_value(json_object_iter_value(at));
    NEAR(total, 1, 1e-12);
    const json_t *files = member(summary, "files");
    for (size_t i = 0; i < json_array_size(files); i++)
        shell(0, "test -s iris/%s", json_string_value(json_array_get(files, i)));
    shell(0, "test $(find iris -type f | wc -l) = %zu", json_array_size(files));
    CONTAINS(file_text("printed.txt"), "P(K)");
    CONTAINS(file_text("printed.txt"), "Petal.Length");
}

TEST(the_tables_hold_the_posterior)
{
    bgemix_posterior *posterior;
    OK(bgemix_posterior_read(shell(0, "printf %%s \"$PWD/iris/posterior.bgx\"").out, &posterior));
    static double cpdag[16], dag[16], probabilities[150], shares[150 * 150];
    int32_t clusters[150];
    OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_CPDAG, cpdag, 4, 4, 4, 1));
    OK(bgemix_posterior_edges(posterior, BGEMIX_EDGES_DAG, dag, 4, 4, 4, 1));
    OK(bgemix_posterior_clusters(posterior, clusters, probabilities, 150));
    OK(bgemix_posterior_coallocation(posterior, NULL, shares, 150, 150, 150, 1));
    bgemix_posterior_free(posterior);

    const char *const names[] = {"Sepal.Length", "Sepal.Width", "Petal.Length", "Petal.Width"};
    CONTAINS(file_text("iris/edges.csv"), "from,to,cpdag,dag\n");
    struct sheet edges = parse_csv(file_text("iris/edges.csv"));
    assert_int_equal(edges.rows, 1 + 12);
    for (int pair = 0; pair < 16; pair++) {
        if (pair / 4 == pair % 4)
            continue;
        int row = row_of_pair(edges, 0, names[pair / 4], names[pair % 4]);
        NEAR(sheet_number(edges, row, 2), cpdag[pair], 1e-10);
        NEAR(sheet_number(edges, row, 3), dag[pair], 1e-10);
    }
    CONTAINS(file_text("iris/clusters.csv"), "row,cluster,probability\n");
    struct sheet rows = parse_csv(file_text("iris/clusters.csv"));
    struct sheet matrix = parse_csv(file_text("iris/coallocation.csv"));
    assert_true(rows.rows == 151 && matrix.rows == 150 && matrix.columns == 150);
    for (int row = 0; row < 150; row++) {
        assert_int_equal(sheet_number(rows, row + 1, 0), row + 1);
        assert_int_equal(sheet_number(rows, row + 1, 1), clusters[row] + 1);
        NEAR(sheet_number(rows, row + 1, 2), probabilities[row], 1e-6);
        for (int other = 0; other < 150; other++)
            NEAR(sheet_number(matrix, row, other), shares[row * 150 + other], 1e-6);
    }
}

TEST(threads_and_standard_input_change_no_file)
{
    struct outcome outcome =
        shell(0, "bgemix fit - --out again --seed 7 --threads 2 -q" BRIEFLY " < iris.csv");
    assert_string_equal(outcome.out, "");
    LACKS(outcome.err, "Species");
    LACKS(outcome.err, "\r"); /* no progress bar */
    shell(0, "diff -r -x summary.json -x report.html iris again >&2");
}

TEST(an_unconverged_fit_warns_and_still_writes)
{
    struct outcome outcome = shell(
        0, "bgemix fit wine.csv --out short --sampler paper --iterations 100 -q --no-effects");
    CONTAINS(outcome.err, "warning: Not converged");
    CONTAINS(outcome.err, "--iterations");
    assert_true(json_is_false(member(parse_json(file_text("short/summary.json")), "converged")));
    CONTAINS(file_text("short/report.html"), "class=\"unconverged\"");
}

TEST(only_the_earlier_fit_s_files_are_removed)
{
    shell(0, "cp -r iris reused && echo mine | tee reused/imputed.csv reused/figures/mine.svg");
    shell(0, "bgemix fit iris.csv --out reused --no-report --no-effects --no-coallocation" BRIEFLY);
    assert_string_equal(shell(0, "cd reused && LC_ALL=C ls -A . figures | xargs").out,
                        ".: clusters.csv edge_agreement.csv edges.csv figures imputed.csv "
                        "network.dot posterior.bgx summary.json figures: mine.svg\n");
}

TEST(a_failure_leaves_earlier_results_alone)
{
    shell(0, "cp -r iris kept");
    /* The first limit is found before the run, and the second while writing. */
    CONTAINS(shell(1, "ulimit -f 8; bgemix fit iris.csv --out kept" BRIEFLY).err, "at least");
    CONTAINS(shell(1, "ulimit -f 64; bgemix fit iris.csv --out kept --no-coallocation" BRIEFLY).err,
             "File too large");
    refuses(1, "fit kept/coallocation.csv --out kept --columns 1,60" BRIEFLY, "is an input");
    refuses(1, "fit iris.csv --out kept/edges.csv", "kept/edges.csv");
    shell(0, "diff -r iris kept >&2");
    shell(0, "mkdir -p blocked/edges.csv");
    refuses(1, "fit iris.csv --out blocked", "a folder has that name");
}

TEST(coallocation_is_left_out_past_2000_rows_unless_asked_for)
{
    shell(0, "bgemix simulate --rows 2001 --variables 2 --out big");
    const char *fit =
        "bgemix fit big/data.csv --labels component --out big/fit --no-report --no-effects";
    CONTAINS(shell(0, "%s --iterations 10 --draws 2", fit).err, "--coallocation writes it");
    assert_false(file_exists("big/fit/coallocation.csv"));
    shell(0,
          "%s --iterations 10 --draws 2 --coallocation && test $(wc -l < big/fit/coallocation.csv) "
          "= 2001",
          fit);
}

TEST(prior_knowledge_is_honoured)
{
    put_file("no1.csv", "from,to\nPetal.Length,Petal.Width\n");
    put_file("no2.csv", "from,to\nPetal.Width,Petal.Length\n");
    put_file("yes.csv", "from,to\nSepal.Width,Petal.Width\n");
    put_file("tiers.csv", "variable,tier\nSepal.Length,1\nPetal.Length,2\n");
    put_file("odds.csv", "from,to,odds\nSepal.Length,Sepal.Width,1e-200\n");
    shell(0, "bgemix fit iris.csv --out known --forbid no1.csv --forbid no2.csv --require yes.csv "
             "--tiers tiers.csv --edge-odds odds.csv --no-report" BRIEFLY);
    struct sheet edges = parse_csv(file_text("known/edges.csv"));
    NEAR(sheet_number(edges, row_of_pair(edges, 0, "Petal.Length", "Petal.Width"), 2), 0, 0);
    NEAR(sheet_number(edges, row_of_pair(edges, 0, "Petal.Width", "Petal.Length"), 2), 0, 0);
    NEAR(sheet_number(edges, row_of_pair(edges, 0, "Sepal.Width", "Petal.Width"), 3), 1, 0);
    NEAR(sheet_number(edges, row_of_pair(edges, 0, "Petal.Length", "Sepal.Length"), 2), 0, 0);
    NEAR(sheet_number(edges, row_of_pair(edges, 0, "Sepal.Length", "Sepal.Width"), 3), 0, 0);
    refuses(1, "fit iris.csv --out known --forbid yes.csv --require yes.csv", "Sepal.Width");
}

TEST(the_fair_prior_is_suggested_for_many_variables)
{
    shell(0, "bgemix simulate --variables 30 --rows 20 --out wide");
    const char *fit = "bgemix fit wide/data.csv --out wide/fit --sampler paper --iterations 4 "
                      "--no-report --no-effects";
    CONTAINS(shell(0, "%s", fit).err, "with 30 variables");
    LACKS(shell(0, "%s --graph-prior fair", fit).err, "--graph-prior");
}

/* In a chain a -> b -> c the total effect of a on c is the product of the two slopes. */
TEST(effects_are_in_the_data_s_units_and_per_cluster_in_the_full_model)
{
    shell(0, "awk 'BEGIN { print \"a,b,c,group\"; for (i = 1; i <= 2000; i++) {"
             "  a = sin(i); b = (i %% 2 ? 2 : -1) * a + 0.3 * sin(7.3 * i);"
             "  print a \",\" b \",\" 100 * b + 20 * sin(3.7 * i) \",\" (i %% 2 ? \"g1\" : \"g2\") "
             "} }' > chain.csv\n"
             "bgemix fit chain.csv --labels group --model full --dag '[a][b|a][c|b]' --out chain "
             "--no-report --no-coallocation --iterations 200");
    struct sheet direct = parse_csv(shell(0, "grep -v ^2 chain/coefficients.csv").out);
    struct sheet total = parse_csv(shell(0, "grep -v ^1 chain/total_effects.csv").out);
    int slope = row_of_pair(direct, 1, "a", "b"), path = row_of_pair(total, 1, "a", "c");
    assert_true(sheet_number(direct, slope, 4) < 2 && sheet_number(direct, slope, 5) > 2);
    NEAR(sheet_number(direct, slope, 3), 2, 0.03);
    NEAR(sheet_number(direct, row_of_pair(direct, 1, "a", "c"), 3), 0, 0);
    NEAR(sheet_number(total, path, 3), -100, 3);
    NEAR(sheet_number(total, row_of_pair(total, 1, "c", "a"), 3), 0, 0);
    assert_string_equal(sheet_text(parse_csv(file_text("iris/coefficients.csv")), 1, 0), "all");
}

TEST(a_fit_that_ran_out_of_time_resumes_to_the_same_files)
{
    const char *fit = "bgemix fit iris.csv --out capped --seed 7 --resume" BRIEFLY;
    struct outcome first = shell(0, "%s --max-time 1e-6", fit);
    CONTAINS(first.err, "starts afresh");
    CONTAINS(first.err, "reached --max-time");
    assert_true(file_exists("capped/checkpoint.bgx"));
    CONTAINS(shell(1, "%s --lambda 2", fit).err, "cannot resume");
    CONTAINS(shell(0, "%s", fit).err, "resuming");
    shell(0, "diff -r -x summary.json -x report.html iris capped >&2");
}

/* As has any fit on one thread that is stopped within its first search. */
TEST(a_single_state_has_results_and_a_report)
{
    CONTAINS(shell(0, "bgemix fit iris.csv --out single --chains 1 --max-time 1e-6").out,
             "Not converged");
    CONTAINS(file_text("single/report.html"), "Monte Carlo error");
}

/* Starts a fit of iris.csv into `folder`, with a `dot` that never answers but leaves a mark, and
 * sends SIGINT once `condition` holds. */
static struct outcome interrupt_fit(const char *folder, const char *flags, const char *condition)
{
    put_file("stuck", "#!/bin/sh\ntouch \"$MARK\"\nexec sleep 60\n");
    return shell(130,
                 "mkdir -p bin; cp stuck bin/dot; chmod +x bin/dot\n"
                 "MARK=%s.mark PATH=$PWD/bin:$PATH \"$tool\" fit iris.csv --out %s %s &\n"
                 "until %s || ! kill -0 $!; do sleep 0.01; done; kill -INT $!; wait $!",
                 folder, folder, flags, condition);
}

TEST(an_interrupted_fit_answers_and_leaves_out_what_is_slow)
{
    struct outcome outcome = interrupt_fit(
        "stopped",
        "--tolerance 0.001 --burn-in 0 --checkpoint-every 0.2 --effects --parameter-draws 1000000",
        "test -e stopped/checkpoint.bgx");
    CONTAINS(outcome.err, "stopping");
    CONTAINS(outcome.err, "'bgemix report DIR --effects' adds");
    LACKS(file_text("stopped/summary.json"), "total_effects.csv");
    shell(0, "cd stopped && test -s checkpoint.bgx -a -s clusters.csv -a -s report.html "
             "-a ! -e total_effects.csv");
}

TEST(an_interrupt_during_the_summaries_loses_no_draw)
{
    struct outcome outcome = interrupt_fit("late", "--seed 7" BRIEFLY, "test -e late.mark");
    CONTAINS(outcome.err, "'bgemix report DIR' adds");
    assert_string_equal(string_at(parse_json(file_text("late/summary.json")), "run.ending"),
                        "completed");
    shell(0, "bgemix report late --effects --coallocation");
    shell(0, "diff -r -x summary.json -x report.html iris late >&2");
}

TEST(a_terminal_sees_the_progress_of_the_summaries)
{
    if (!*shell(0, "command -v script || true").out)
        skip();
    static const char *const cases[][2] = {
        {"fit iris.csv --out shown" BRIEFLY, "total_effects.csv"},
        {"report iris --out shown --coallocation", "coallocation.csv"},
        {"predict iris iris.csv --out shown.csv", "predicting"},
        {"evaluate iris --true-labels iris.csv --label-column Species", "finding the clusters"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        shell(0,
              "script -qec '\"$tool\" %s' /dev/null > screen && grep -q '%%  [0-9:]*  %s' screen",
              cases[i][0], cases[i][1]);
}

TEST(merging_pools_streams_and_refuses_the_rest)
{
    const char *fit = "bgemix fit --seed 7 --no-report --no-effects" BRIEFLY;
    shell(0, "%s iris.csv --stream 1 --out second", fit);
    shell(0, "%s iris.csv --stream 2 --lambda 2 --out settings", fit);
    shell(0, "head -100 iris.csv | %s - --stream 3 --out data", fit);
    shell(0, "bgemix merge iris second/posterior.bgx --out both");
    assert_int_equal(number_at(parse_json(file_text("both/summary.json")), "chains"), 4);
    assert_true(file_exists("both/report.html"));
    refuses(1, "merge iris iris --out never", "stream");
    refuses(1, "merge both second --out never", "stream");
    refuses(1, "merge iris settings --out never", "other settings: --lambda differs");
    refuses(1, "merge iris data --out never", "other data");
    assert_false(file_exists("never"));
}

TEST(a_damaged_posterior_is_refused)
{
    shell(0, "head -c 3000 iris/posterior.bgx > cut.bgx; cp iris/posterior.bgx altered.bgx\n"
             "printf 'changed' | dd of=altered.bgx bs=1 seek=2000 conv=notrunc");
    refuses(1, "predict cut.bgx iris.csv", "cut.bgx");
    refuses(1, "report altered.bgx --out never", "altered.bgx");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_summary_keeps_the_contract),
        cmocka_unit_test(the_tables_hold_the_posterior),
        cmocka_unit_test(threads_and_standard_input_change_no_file),
        cmocka_unit_test(an_unconverged_fit_warns_and_still_writes),
        cmocka_unit_test(only_the_earlier_fit_s_files_are_removed),
        cmocka_unit_test(a_failure_leaves_earlier_results_alone),
        cmocka_unit_test(coallocation_is_left_out_past_2000_rows_unless_asked_for),
        cmocka_unit_test(prior_knowledge_is_honoured),
        cmocka_unit_test(the_fair_prior_is_suggested_for_many_variables),
        cmocka_unit_test(effects_are_in_the_data_s_units_and_per_cluster_in_the_full_model),
        cmocka_unit_test(a_fit_that_ran_out_of_time_resumes_to_the_same_files),
        cmocka_unit_test(a_single_state_has_results_and_a_report),
        cmocka_unit_test(an_interrupted_fit_answers_and_leaves_out_what_is_slow),
        cmocka_unit_test(an_interrupt_during_the_summaries_loses_no_draw),
        cmocka_unit_test(a_terminal_sees_the_progress_of_the_summaries),
        cmocka_unit_test(merging_pools_streams_and_refuses_the_rest),
        cmocka_unit_test(a_damaged_posterior_is_refused),
    };
    return cmocka_run_group_tests(tests, fit_iris, leave_scratch);
}
