/* A host may set any locale. German writes 0,5; Turkish does too, and its capital of i is not I. */
#include "failure/handles.h"
#include "support/check.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

static const char *const locales[] = {"de_DE.UTF-8", "tr_TR.UTF-8"};

static uint64_t with_message(uint64_t digest)
{
    return digest_bytes(digest, bgemix_last_error(), (int64_t)strlen(bgemix_last_error()));
}

/* Everything that turns numbers into text or back: files, options, verdicts and messages. */
static uint64_t whole_run(const struct scenario *scenario)
{
    const char odds[] = "from,to,odds\na,b,2.5\n";
    struct handles h = handles_for(scenario);
    OK(bgemix_graph_prior_parse(h.prior, BGEMIX_KNOWLEDGE_ODDS, odds, sizeof odds - 1));
    OK(bgemix_options_set_string(h.options, "tolerance", "1.25e-2"));
    OK(bgemix_options_set_real(h.options, "lambda", 1234.5));
    OK(bgemix_fit_new(h.scorer, h.prior, h.options, &h.fit));
    OK(run_fit(h.fit));
    OK(bgemix_fit_posterior(h.fit, &h.posterior));
    OK(bgemix_comparison_new(h.dataset, h.prior, h.options, &h.comparison));
    OK(run_comparison(h.comparison));
    uint64_t digest = handles_digest(&h);

    FAILS(bgemix_options_set_real(h.options, "alpha_mu", -0.5), BGEMIX_ERROR_OPTION, "alpha_mu");
    digest = with_message(digest);
    FAILS(bgemix_options_set_string(h.options, "lambda", "0,5"), BGEMIX_ERROR_OPTION, "lambda");
    assert_int_not_equal(bgemix_scorer_set_alpha_w(h.scorer, BGEMIX_ALL_COMPONENTS, 2.5), 0);
    digest = with_message(digest);
    assert_int_not_equal(bgemix_graph_prior_set_odds(h.prior, 0, 1, -0.5), 0);
    handles_free(&h);
    return with_message(digest);
}

TEST(results_and_texts_are_those_of_the_c_locale)
{
    for (int i = 0; i < SCENARIOS; i++) {
        assert_non_null(setlocale(LC_ALL, "C"));
        uint64_t expected = whole_run(&scenarios[i]);
        for (int j = 0; j < 2; j++) {
            assert_non_null(setlocale(LC_ALL, locales[j]));
            assert_int_equal(whole_run(&scenarios[i]), expected);
            assert_string_equal(localeconv()->decimal_point, ",");
        }
    }
}

TEST(both_decimal_marks_are_read)
{
    /* Digits past the seventeenth take a parser's slow path. */
    const char *const tables[] = {"ID,x\n1,0.25\n2,1.5000000000000000000001e-30\n3,NaN\n4,2\n",
                                  "ID;x\n1;0,25\n2;1,5000000000000000000001E-30\n3;NAN\n4;2\n"};
    bgemix_options *options = options_from("standardize=false columns=x");
    for (int i = 0; i < 4; i++) {
        assert_non_null(setlocale(LC_ALL, locales[i / 2]));
        bgemix_dataset *dataset;
        double values[4];
        OK(bgemix_dataset_parse(tables[i % 2], (int64_t)strlen(tables[i % 2]), options, &dataset));
        OK(bgemix_dataset_values(dataset, values, 4, 1, 1, 1));
        assert_true(values[0] == 0.25 && values[1] == 1.5e-30);
        assert_int_equal(bgemix_dataset_missing_cells(dataset), 1);
        bgemix_dataset_free(dataset);
    }
    bgemix_options_free(options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_and_texts_are_those_of_the_c_locale),
        cmocka_unit_test(both_decimal_marks_are_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
