/* The commands beside fit. */
#include "support/tool.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define IRIS_DAG                                                                                   \
    "'[Sepal.Length][Sepal.Width|Sepal.Length][Petal.Length|Sepal.Length:Sepal.Width][Petal."      \
    "Width]'"

static int fit_species(void **state)
{
    int failed = enter_scratch(state);
    if (!failed)
        shell(0, "bgemix fit iris.csv --labels Species --out species --no-report --no-effects");
    return failed;
}

static double library_score(const char *settings)
{
    bgemix_options *options = options_from(settings);
    bgemix_dataset *data;
    bgemix_scorer *scorer;
    bgemix_dag *dag;
    double score;
    OK(bgemix_dataset_read("examples/data/iris.csv", options, &data));
    OK(bgemix_scorer_new(data, options, &scorer));
    OK(bgemix_dag_new(4, &dag));
    OK(bgemix_dag_add_edge(dag, 0, 1));
    OK(bgemix_dag_add_edge(dag, 0, 2));
    OK(bgemix_dag_add_edge(dag, 1, 2));
    OK(bgemix_scorer_dag(scorer, dag, &score));
    bgemix_dag_free(dag);
    bgemix_scorer_free(scorer);
    bgemix_dataset_free(data);
    bgemix_options_free(options);
    return score;
}

TEST(score_prints_the_library_s_number_alone)
{
    const char *printed = shell(0, "bgemix score iris.csv --dag " IRIS_DAG).out;
    NEAR(strtod(printed, NULL), library_score(""), 1e-10);
    assert_int_equal(strlen(strchr(printed, '.')), 1 + 10 + 1);
    printed = shell(0, "bgemix score iris.csv --labels Species --model full --no-standardize "
                       "--alpha-w 7 --prior-mean -1.5 --dag " IRIS_DAG)
                  .out;
    NEAR(strtod(printed, NULL),
         library_score("labels=Species model=full standardize=false alpha_w=7 prior_mean=-1.5"),
         1e-10);
}

TEST(each_exported_graph_reads_back)
{
    const char *scores = shell(0, "for form in model-string edge-list adjacency; do\n"
                                  "  bgemix export species --format $form --out graph.txt &&\n"
                                  "  bgemix score iris.csv --labels Species --dag graph.txt; done")
                             .out;
    struct sheet sheet = parse_csv(scores);
    assert_int_equal(sheet.rows, 3);
    double best = number_at(parse_json(file_text("species/summary.json")), "best_log_posterior");
    for (int row = 0; row < 3; row++)
        NEAR(sheet_number(sheet, row, 0), best, 1e-8);
    assert_string_equal(shell(0, "bgemix export species --format dot --threshold 0.5").out,
                        file_text("species/network.dot"));
    assert_string_equal(shell(0, "bgemix export species --format edge-list --threshold 1").out,
                        "from,to\n");
    refuses(2, "export species --format model-string --threshold 0.5", "--threshold");
    refuses(2, "export species --format dot --draw 999999", "--draw must be at most");
    refuses(2, "export species --format dot --model full", "only with --format jkl");
}

/* Fits Wine's first columns under other names, in the folder `renamed`. */
static void fit_renamed(const char *header, int columns)
{
    put_file("header.csv", header);
    shell(
        0,
        "{ cat header.csv; tail -n +2 wine.csv | cut -d, -f1-%d; } > renamed.csv &&\n"
        "bgemix fit renamed.csv --model homogeneous --out renamed --no-report --no-effects" BRIEFLY,
        columns);
}

TEST(graphviz_shows_every_name_as_it_is)
{
    fit_renamed("%fat,a&amp;b,\"say \"\"hi\"\"\",end\\,\\N,\033x\n", 6);
    shell(0, "bgemix export renamed --format dot --out best.dot");
    if (!*shell(0, "command -v dot || true").out)
        skip();
    const char *const files[] = {"renamed/network.dot", "best.dot"};
    const char *const shown[] = {">%fat<",  ">a&amp;amp;b<", ">say &quot;hi&quot;<",
                                 ">end\\<", ">\\N<",         ">\\x1bx<"};
    for (int file = 0; file < 2; file++) {
        const char *picture = shell(0, "dot -Tsvg %s", files[file]).out;
        for (int i = 0; i < 6; i++)
            CONTAINS(picture, shown[i]);
    }
}

TEST(a_model_string_that_bnlearn_cannot_read_comes_with_a_warning)
{
    fit_renamed("a[1,b],c|d,e:f,g\\h,plain\n", 6);
    struct outcome outcome = shell(0, "bgemix export renamed --format model-string --quiet");
    CONTAINS(outcome.out, "e\\:f");
    CONTAINS(outcome.err, "warning: ");
    CONTAINS(outcome.err, "'a[1', 'b]', 'c|d', 'e:f', 'g\\h', which");
    CONTAINS(outcome.err, "--format adjacency");
    assert_string_equal(shell(0, "bgemix export renamed --format adjacency").err, "");
    assert_string_equal(shell(0, "bgemix export species --format model-string").err, "");
}

TEST(an_output_keeps_links_pipes_and_permissions)
{
    const char *export = "bgemix export species --format edge-list";
    const char *expected = shell(0, "%s", export).out;
    shell(0, "mkdir far && ln -s far/next near && ln -s end far/next && %s --out near", export);
    assert_string_equal(file_text("far/end"), expected);
    shell(0, "echo old > far/end && chmod 600 far/end && %s --out near && test -L near", export);
    assert_string_equal(file_text("far/end"), expected);
    assert_string_equal(shell(0, "stat -c %%a far/end && ls -A far").out, "600\nend\nnext\n");
    assert_string_equal(
        shell(0, "mkfifo pipe && { cat pipe & %s --out pipe; wait; } && test -p pipe", export).out,
        expected);
    shell(0, "cp -r species private && chmod 600 private/network.dot && bgemix report private");
    assert_string_equal(shell(0, "stat -c %%a private/network.dot").out, "600\n");
}

/* The score of a family in .jkl text, given as it is printed there: "2 0 1". NaN if absent. */
static double jkl_score(const char *text, int node, const char *family)
{
    char *at = strchr(text, '\n');
    for (int i = 0; i <= node; i++) {
        assert_int_equal(strtol(at, &at, 10), i);
        for (long left = strtol(at, &at, 10); left > 0; left--) {
            double score = strtod(at, &at);
            size_t length = strcspn(++at, "\n");
            if (i == node && length == strlen(family) && strncmp(at, family, length) == 0)
                return score;
            at += length;
        }
    }
    return NAN;
}

TEST(local_scores_add_up_and_obey_the_prior)
{
    const char *all = shell(0, "bgemix export iris.csv --format jkl --labels Species").out;
    assert_memory_equal(all, "4\n0 8\n", 6);
    NEAR(jkl_score(all, 0, "0") + jkl_score(all, 1, "1 0") + jkl_score(all, 2, "2 0 1") +
             jkl_score(all, 3, "0"),
         library_score("labels=Species"), 1e-8);

    put_file("yes.csv", "from,to\nSepal.Length,Sepal.Width\n");
    put_file("no.csv", "from,to\nPetal.Width,Petal.Length\n");
    const char *some =
        shell(0, "bgemix export iris.csv --format jkl --labels Species --max-parents 2 "
                 "--require yes.csv --forbid no.csv --graph-prior fair")
            .out;
    assert_true(isnan(jkl_score(some, 0, "1 1")));     /* a cycle with the required edge */
    assert_true(isnan(jkl_score(some, 1, "0")));       /* lacks the required edge */
    assert_true(isnan(jkl_score(some, 2, "1 3")));     /* forbidden */
    assert_true(isnan(jkl_score(some, 3, "3 0 1 2"))); /* past the cap */
    NEAR(jkl_score(some, 1, "2 0 3"), jkl_score(all, 1, "2 0 3"), 1e-9); /* C(3, 2) = C(3, 1) */
    NEAR(jkl_score(some, 3, "2 0 2"), jkl_score(all, 3, "2 0 2") - log(3), 1e-9);
}

TEST(inspect_tells_how_a_file_was_read)
{
    put_file("odd.csv", "x;y;note;skip\n1,5;2,5;a;1\n2,5;NA;b;5\n5,0;4,5;a;2\n");
    const json_t *read =
        parse_json(shell(0, "bgemix inspect odd.csv --json --ignore note --ignore skip").out);
    assert_int_equal(number_at(read, "rows"), 3);
    assert_int_equal(json_array_size(member(read, "variables")), 2);
    assert_string_equal(string_at(read, "variables.1.name"), "y");
    NEAR(number_at(read, "variables.0.mean"), 3, 1e-12);
    assert_int_equal(number_at(read, "variables.1.missing"), 1);
    assert_string_equal(string_at(read, "dialect.separator"), "semicolon");
    CONTAINS(shell(0, "bgemix inspect iris.csv --labels Species").out, "versicolor");
}

TEST(predict_names_the_classes_and_both_figures)
{
    put_file("new.csv", "Petal.Width,id,Petal.Length,Sepal.Width,Sepal.Length\n"
                        "0.2,a,1.4,3.4,5.0\n2.3,b,6.0,NA,6.8\n900,c,900,900,-900\n");
    struct outcome outcome = shell(0, "bgemix predict species - < new.csv");
    CONTAINS(outcome.out, "row,log_density,cluster,probability\n");
    CONTAINS(outcome.err, "mean log density");
    CONTAINS(outcome.err, "geometric mean predictive probability");
    struct sheet rows = parse_csv(outcome.out);
    assert_int_equal(rows.rows, 4);
    assert_string_equal(sheet_text(rows, 1, 2), "setosa");
    assert_string_equal(sheet_text(rows, 2, 2), "virginica");
    assert_true(isfinite(sheet_number(rows, 3, 1)) && sheet_number(rows, 3, 1) < -1000);
    const json_t *figures = parse_json(shell(0, "bgemix predict species new.csv --json").out);
    CLOSE(3 * number_at(figures, "mean_log_density"),
          sheet_number(rows, 1, 1) + sheet_number(rows, 2, 1) + sheet_number(rows, 3, 1), 1e-12);
    shell(0, "bgemix predict species new.csv --out rows.csv");
    assert_string_equal(file_text("rows.csv"), outcome.out);
    refuses(1, "predict species wine.csv --out rows.csv", "Sepal.Length");
    assert_string_equal(file_text("rows.csv"), outcome.out);
}

TEST(a_simulated_graph_is_recovered)
{
    shell(0, "bgemix simulate --variables 6 --rows 3000 --components 3 --seed 5 --out sim &&\n"
             "bgemix simulate --variables 6 --rows 3000 --components 3 --seed 5 --out same &&\n"
             "diff -r sim same && bgemix fit sim/data.csv --labels component --no-standardize "
             "--no-report --no-effects --out sim/fit");
    const json_t *accuracy =
        parse_json(shell(0, "bgemix evaluate sim/fit --true-dag sim/dag.csv "
                            "--true-labels sim/labels.csv --curve curve.csv --json")
                       .out);
    assert_true(number_at(accuracy, "auc") > 0.9);
    NEAR(number_at(accuracy, "ari"), 1, 1e-12);
    NEAR(number_at(accuracy, "rshd"),
         number_at(accuracy, "shd") / number_at(accuracy, "true_edges"), 1e-12);
    struct sheet curve = parse_csv(file_text("curve.csv"));
    double area = 0;
    for (int i = 2; i < curve.rows; i++)
        area += (sheet_number(curve, i, 0) - sheet_number(curve, i - 1, 0)) *
                (sheet_number(curve, i, 1) + sheet_number(curve, i - 1, 1)) / 2;
    NEAR(area, number_at(accuracy, "auc"), 1e-8);
    refuses(1, "evaluate species --true-labels sim/labels.csv", "150 rows");
    refuses(2, "evaluate sim/fit --true-labels sim/data.csv", "--label-column");
}

TEST(what_is_undefined_is_null)
{
    put_file("empty.csv", "from,to\n");
    const json_t *accuracy =
        parse_json(shell(0, "bgemix evaluate species --true-dag empty.csv "
                            "--true-labels iris.csv --label-column Species --json")
                       .out);
    assert_true(json_is_null(member(accuracy, "auc")) && json_is_null(member(accuracy, "rshd")) &&
                json_is_null(member(accuracy, "curve")));
    assert_true(number_at(accuracy, "shd") > 0);
    NEAR(number_at(accuracy, "ari"), 1, 1e-12);
    CONTAINS(shell(0, "bgemix evaluate species --true-dag empty.csv").out, "undefined");
}

TEST(rows_from_a_fit_look_like_its_data)
{
    shell(0, "bgemix simulate --from species --rows 3000 --out copy");
    const json_t *read = parse_json(
        shell(0, "grep -v ,v copy/data.csv | bgemix inspect - --labels component --json").out);
    assert_string_equal(string_at(read, "classes.0.name"), "setosa");
    assert_string_equal(string_at(read, "variables.2.name"), "Petal.Length");
    NEAR(number_at(read, "variables.2.mean"), 1.46, 0.3);
    refuses(2, "simulate --from species --variables 3 --out copy", "does not go with --from");
}

TEST(no_command_writes_over_the_user_s_data)
{
    shell(0, "mkdir mine && cp iris.csv mine/data.csv");
    refuses(1, "simulate --out mine", "not from an earlier simulation");
    refuses(1, "predict species mine/data.csv --out ./mine/data.csv", "is an input");
    refuses(1, "export mine/data.csv --format jkl --out mine/data.csv", "is an input");
    shell(0, "cmp iris.csv mine/data.csv && test \"$(ls -A mine)\" = data.csv");
    shell(
        0,
        "echo before > log.txt && bgemix export species --format dot --out /dev/stdout >> log.txt");
    CONTAINS(file_text("log.txt"), "before\ndigraph");
}

TEST(compare_prefers_a_mixture_for_the_species)
{
    const char *compare = "bgemix compare iris.csv --labels Species --folds 3" BRIEFLY;
    const json_t *outcome = parse_json(shell(0, "%s --json", compare).out);
    assert_true(number_at(outcome, "models.homogeneous.difference") <
                -2 * number_at(outcome, "models.homogeneous.difference_error"));
    assert_true(number_at(outcome, "models.tied.mean_log_density") >
                number_at(outcome, "models.homogeneous.mean_log_density"));
    CONTAINS(shell(0, "%s", compare).out, "std. error");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(score_prints_the_library_s_number_alone),
        cmocka_unit_test(each_exported_graph_reads_back),
        cmocka_unit_test(graphviz_shows_every_name_as_it_is),
        cmocka_unit_test(a_model_string_that_bnlearn_cannot_read_comes_with_a_warning),
        cmocka_unit_test(an_output_keeps_links_pipes_and_permissions),
        cmocka_unit_test(local_scores_add_up_and_obey_the_prior),
        cmocka_unit_test(inspect_tells_how_a_file_was_read),
        cmocka_unit_test(predict_names_the_classes_and_both_figures),
        cmocka_unit_test(a_simulated_graph_is_recovered),
        cmocka_unit_test(what_is_undefined_is_null),
        cmocka_unit_test(rows_from_a_fit_look_like_its_data),
        cmocka_unit_test(no_command_writes_over_the_user_s_data),
        cmocka_unit_test(compare_prefers_a_mixture_for_the_species),
    };
    return cmocka_run_group_tests(tests, fit_species, leave_scratch);
}
