/* The graph prior: weights, contradictions, tables of knowledge, and saving. */
#include "base/memory.h"
#include "graph/prior.h"
#include "graph/prior_format.h"
#include "support/check.h"
#include "support/dags.h"

#include <math.h>
#include <string.h>

static const char *const names[] = {"age", "diet", "weight", "pulse"};

static bgemix_dag *parsed(const char *text)
{
    bgemix_dag *dag = NULL;
    OK(bgemix_dag_new(4, &dag));
    OK(bgemix_dag_parse(dag, BGEMIX_FORMAT_MODEL_STRING, names, text, (int64_t)strlen(text)));
    return dag;
}

static double weight(const bgemix_graph_prior *prior, const char *text)
{
    bgemix_dag *dag = parsed(text);
    double log_weight;
    OK(bgemix_graph_prior_log_weight(prior, dag, &log_weight));
    bgemix_dag_free(dag);
    return exp(log_weight);
}

static bgemix_status add(bgemix_graph_prior *prior, int32_t knowledge, const char *table)
{
    return bgemix_graph_prior_parse(prior, knowledge, table, (int64_t)strlen(table));
}

static uint64_t fingerprint(const bgemix_graph_prior *prior)
{
    struct bgx_buffer out = {0};
    uint64_t print = 0;
    bgx_graph_prior_put(&out, prior);
    OK(bgx_put_fingerprint(&out, &print));
    return print;
}

TEST(weights_multiply_odds_and_sizes)
{
    bgemix_graph_prior *prior = prior_on(4, names, "graph_prior=fair max_parents=2");
    OK(bgemix_graph_prior_set_odds(prior, 0, 2, 5));
    OK(bgemix_graph_prior_forbid(prior, 3, 0));
    NEAR(weight(prior, ""), 1, 0);
    NEAR(weight(prior, "[weight|age:diet][pulse|age]"), 5.0 / 9, 1e-13);
    NEAR(weight(prior, "[age|weight]"), 1.0 / 3, 1e-13);
    NEAR(weight(prior, "[age|pulse]"), 0, 0);
    NEAR(weight(prior, "[pulse|age:diet:weight]"), 0, 0);
    NEAR(bgx_edge_log_prior(prior, 0, 2, 0), log(5.0 / 3), 1e-13);
    OK(bgemix_graph_prior_require(prior, 1, 2));
    NEAR(weight(prior, ""), 0, 0);
    FAILS(bgemix_graph_prior_set_odds(prior, 0, 1, 0), BGEMIX_ERROR_ARGUMENT, "'age' -> 'diet'");
    FAILS(bgemix_graph_prior_set_odds(prior, 0, 1, NAN), BGEMIX_ERROR_ARGUMENT, "finite");
    bgemix_graph_prior_free(prior);
}

TEST(contradictions_are_refused_by_name)
{
    bgemix_graph_prior *prior = prior_on(4, names, "max_parents=1");
    OK(bgemix_graph_prior_require(prior, 0, 1));
    OK(bgemix_graph_prior_require(prior, 0, 1));
    OK(bgemix_graph_prior_require(prior, 1, 2));
    OK(bgemix_graph_prior_forbid(prior, 0, 3));
    uint64_t before = fingerprint(prior);
    FAILS(bgemix_graph_prior_forbid(prior, 0, 1), BGEMIX_ERROR_GRAPH,
          "'age' -> 'diet' cannot be both");
    FAILS(bgemix_graph_prior_require(prior, 0, 3), BGEMIX_ERROR_GRAPH,
          "'age' -> 'pulse' cannot be both");
    FAILS(bgemix_graph_prior_require(prior, 2, 0), BGEMIX_ERROR_GRAPH,
          "cycle: 'weight' -> 'age' -> 'diet' -> 'weight'");
    FAILS(bgemix_graph_prior_require(prior, 3, 3), BGEMIX_ERROR_GRAPH, "'pulse' -> 'pulse'");
    FAILS(bgemix_graph_prior_require(prior, 3, 2), BGEMIX_ERROR_GRAPH,
          "'weight' more parents than `max_parents=1`");
    FAILS(bgemix_graph_prior_add_tiers(prior, (int32_t[]){0, 2, 1, 0}, 4), BGEMIX_ERROR_GRAPH,
          "'diet' -> 'weight' runs from tier 2 back to tier 1");

    const char *const misfits[][2] = {
        {"[diet|age]", "lacks the required edge 'diet' -> 'weight'"},
        {"[diet|age][weight|diet][pulse|age]", "forbidden edge 'age' -> 'pulse'"},
        {"[diet|age][weight|age:diet]", "gives 'weight' more parents"}};
    for (int32_t i = 0; i < LENGTH(misfits); i++) {
        bgemix_dag *dag = parsed(misfits[i][0]);
        FAILS(bgemix_graph_prior_fix(prior, dag), BGEMIX_ERROR_GRAPH, misfits[i][1]);
        bgemix_dag_free(dag);
    }
    assert_int_equal(fingerprint(prior), before);
    bgemix_graph_prior_free(prior);
}

TEST(a_fixed_graph_has_no_neighbours)
{
    bgemix_graph_prior *prior = prior_on(4, names, "");
    bgemix_dag *dag = parsed("[diet|age][pulse|diet]");
    OK(bgemix_graph_prior_fix(prior, dag));
    int64_t count;
    OK(bgemix_dag_neighbour_count(dag, prior, &count));
    assert_int_equal(count, 0);
    NEAR(weight(prior, "[diet|age][pulse|diet]"), 1, 0);
    bgemix_dag_free(dag);
    bgemix_graph_prior_free(prior);
}

TEST(tables_equal_the_calls)
{
    bgemix_graph_prior *read = prior_on(4, names, ""), *called = prior_on(4, names, "");
    OK(add(read, BGEMIX_KNOWLEDGE_FORBIDDEN,
           "\"\",\"from\",\"to\"\r\n\"1\",\"pulse\",\"diet\"\r\n"));
    OK(add(read, BGEMIX_KNOWLEDGE_REQUIRED,
           "# known\nTo\tFrom\tsource\n\nweight\tdiet\ta trial\n"));
    OK(add(read, BGEMIX_KNOWLEDGE_ODDS,
           "from;to;odds\nage;pulse;2,5\nage;diet;1e-3\nage;pulse;2,5\n"));
    OK(add(read, BGEMIX_KNOWLEDGE_TIERS, "variable,tier\nage,0\ndiet,1\nweight,1\npulse,\n"));
    OK(add(read, BGEMIX_KNOWLEDGE_FORBIDDEN, "from,to\n"));
    OK(bgemix_graph_prior_forbid(called, 3, 1));
    OK(bgemix_graph_prior_require(called, 1, 2));
    OK(bgemix_graph_prior_set_odds(called, 0, 3, 2.5));
    OK(bgemix_graph_prior_set_odds(called, 0, 1, 1e-3));
    OK(bgemix_graph_prior_forbid(called, 1, 0));
    OK(bgemix_graph_prior_forbid(called, 2, 0));
    assert_int_equal(fingerprint(read), fingerprint(called));
    bgemix_graph_prior_free(read);
    bgemix_graph_prior_free(called);
}

TEST(a_bad_table_adds_nothing)
{
    enum {
        FORBIDDEN = BGEMIX_KNOWLEDGE_FORBIDDEN,
        REQUIRED = BGEMIX_KNOWLEDGE_REQUIRED,
        ODDS = BGEMIX_KNOWLEDGE_ODDS,
        TIERS = BGEMIX_KNOWLEDGE_TIERS,
        DATA = BGEMIX_ERROR_DATA,
        GRAPH = BGEMIX_ERROR_GRAPH
    };
    static const struct {
        int32_t knowledge, status;
        const char *table, *words;
    } cases[] = {
        {FORBIDDEN, DATA, "", "needs the header from,to"},
        {FORBIDDEN, DATA, "age,diet\n", "line 1: the header must be from,to"},
        {FORBIDDEN, DATA, "from,to,to\n", "more than one column 'to'"},
        {FORBIDDEN, DATA, "from,to\nage,diet\n\nage,Diet\n", "line 4: 'Diet' is not a variable"},
        {FORBIDDEN, DATA, "from,to\nage,diet\nage\n", "line 3: a variable's name is missing"},
        {FORBIDDEN, DATA, "from,to\nage,diet,pulse\n", "line 2: there are 3 cells"},
        {REQUIRED, GRAPH, "from,to\nage,diet\ndiet,age\n",
         "line 3: the required edges form a cycle"},
        {ODDS, DATA, "from,to,odds\nage,diet,2\ndiet,age,-1\n", "line 3: odds must be"},
        {ODDS, DATA, "from,to,odds\nage,diet,1e999\n", "finite"},
        {ODDS, GRAPH, "from,to,odds\nage,diet,2\nage,diet,3\n", "two different odds"},
        {ODDS, GRAPH, "from,to,odds\nage,age,2\n", "'age' -> 'age'"},
        {TIERS, DATA, "variable,tier\nage,1.5\n", "whole number"},
        {TIERS, DATA, "variable,tier\nage,1e10\n", "whole number"},
        {TIERS, GRAPH, "variable,tier\nage,1\nage,2\n", "'age' is put in two tiers"},
        {4, BGEMIX_ERROR_ARGUMENT, "from,to\n", "out of range"},
    };
    bgemix_graph_prior *prior = prior_on(4, names, "");
    uint64_t before = fingerprint(prior);
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        FAILS(add(prior, cases[i].knowledge, cases[i].table), cases[i].status, cases[i].words);
        assert_int_equal(fingerprint(prior), before);
        assert_false(prior->constrained);
    }
    bgemix_graph_prior_free(prior);
}

static bgemix_status load(const struct bgx_buffer *saved, int64_t size, bgemix_graph_prior **prior)
{
    bgemix_dataset *dataset = NULL;
    OK(bgemix_dataset_new((double[8]){1, 2, 3, 4}, 2, 4, 4, 1, names, NULL, NULL, 0, NULL,
                          &dataset));
    const unsigned char *bytes = (const unsigned char *)saved->bytes;
    struct bgx_input in = {.at = bytes, .end = bytes + size, .name = "prior"};
    bgemix_status status = bgx_graph_prior_get(&in, dataset, prior);
    bgemix_dataset_free(dataset);
    return status;
}

TEST(a_saved_prior_reads_back_or_is_refused)
{
    bgemix_graph_prior *prior = prior_on(4, names, "graph_prior=fair max_parents=2"),
                       *loaded = NULL;
    OK(bgemix_graph_prior_require(prior, 0, 1));
    OK(bgemix_graph_prior_forbid(prior, 2, 3));
    OK(bgemix_graph_prior_set_odds(prior, 3, 2, 4));
    struct bgx_buffer saved = {0};
    bgx_graph_prior_put(&saved, prior);
    OK(load(&saved, saved.size, &loaded));
    assert_true(loaded->constrained);
    assert_int_equal(fingerprint(loaded), fingerprint(prior));
    bgemix_graph_prior_free(loaded);

    for (int64_t at = 0; at < saved.size; at++) {
        FAILS(load(&saved, at, &loaded), BGEMIX_ERROR_FORMAT, "damaged");
        for (int bit = 0; bit < 8; bit++) {
            saved.bytes[at] = (char)(saved.bytes[at] ^ 1 << bit);
            if (load(&saved, saved.size, &loaded) == BGEMIX_OK) {
                OK(bgx_graph_prior_check(loaded, loaded->required));
                assert_true(isfinite(bgx_graph_log_prior(loaded, loaded->required)));
                bgemix_graph_prior_free(loaded);
            }
            saved.bytes[at] = (char)(saved.bytes[at] ^ 1 << bit);
        }
    }
    bgx_buffer_release(&saved);
    bgemix_graph_prior_free(prior);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_multiply_odds_and_sizes),
        cmocka_unit_test(contradictions_are_refused_by_name),
        cmocka_unit_test(a_fixed_graph_has_no_neighbours),
        cmocka_unit_test(tables_equal_the_calls),
        cmocka_unit_test(a_bad_table_adds_nothing),
        cmocka_unit_test(a_saved_prior_reads_back_or_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
