/* What the tool says when the model does not suit the data, and of P(K) beside the clusters. */
#include "support/tool.h"

#define NAME "<b>x</b> & `seed`"
#define ONE_GROUP " --model homogeneous --threads 1 --no-effects"

static int make_tables(void **state)
{
    int failed = enter_scratch(state);
    if (!failed)
        shell(0, "%s",
              "bgemix simulate --variables 2 --components 1 --edges 0 --rows 500 --out sim -q && "
              "awk -F, 'NR == 1 { print \"" NAME ",y\"; next } { print exp($1) \",\" $2 }' "
              "sim/data.csv > skewed.csv");
    return failed;
}

TEST(a_converged_fit_shows_the_finding_everywhere)
{
    struct outcome outcome = shell(0, "bgemix fit skewed.csv --out long" ONE_GROUP);
    CONTAINS(outcome.out, "The model does not suit these data");
    const json_t *summary = parse_json(file_text("long/summary.json"));
    assert_true(json_is_true(member(summary, "converged")));
    assert_int_equal(json_array_size(member(summary, "model_check.skew")), 1);
    assert_string_equal(string_at(summary, "model_check.skew.0"), NAME);
    assert_string_equal(string_at(summary, "model_check.heavy_tails.0"), NAME);
    assert_int_equal(json_array_size(member(summary, "model_check.unequal_spread")), 0);
    CONTAINS(string_at(summary, "model_check.finding"), "take logs of '<b>x</b> & 'seed''");
    const char *page = file_text("long/report.html");
    CONTAINS(page, "id=\"misfit\"");
    CONTAINS(page, "&#60;b&#62;x&#60;/b&#62; &#38; ");
    LACKS(page, "<b>x");
}

TEST(an_unconverged_fit_names_the_columns_in_place_of_a_longer_run)
{
    struct outcome outcome =
        shell(0, "bgemix fit skewed.csv --out short -q --sampler mcmc --iterations 20" ONE_GROUP);
    CONTAINS(outcome.err, "Not converged");
    CONTAINS(outcome.err, "skew in '<b>x</b>");
    CONTAINS(outcome.err, "adaptive");
    LACKS(outcome.err, "longer");
    const char *page = file_text("short/report.html");
    CONTAINS(page, "does not suit");
    LACKS(page, "id=\"misfit\"");
    LACKS(page, "<b>x");
}

TEST(gaussian_data_have_no_finding)
{
    LACKS(shell(0, "bgemix fit sim/data.csv --out plain" ONE_GROUP).out, "does not suit");
    const json_t *summary = parse_json(file_text("plain/summary.json"));
    assert_true(json_is_null(member(summary, "model_check.finding")));
    assert_int_equal(json_array_size(member(summary, "model_check.skew")), 0);
    LACKS(file_text("plain/report.html"), "id=\"misfit\"");
}

TEST(the_peak_of_p_k_is_explained_only_where_it_is_not_the_number_of_clusters)
{
    /* One Gaussian group gives a second component no rows to keep. */
    const char *fit = "bgemix fit sim/data.csv --out k --no-report --threads 1" BRIEFLY;
    LACKS(shell(0, "%s --components 1", fit).out, "P(K) peaks");
    CONTAINS(shell(0, "%s --components 2", fit).out, "P(K) peaks at 2 beside 1 cluster because");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_converged_fit_shows_the_finding_everywhere),
        cmocka_unit_test(an_unconverged_fit_names_the_columns_in_place_of_a_longer_run),
        cmocka_unit_test(gaussian_data_have_no_finding),
        cmocka_unit_test(the_peak_of_p_k_is_explained_only_where_it_is_not_the_number_of_clusters),
    };
    return cmocka_run_group_tests(tests, make_tables, leave_scratch);
}
