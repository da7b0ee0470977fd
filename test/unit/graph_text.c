/* The text forms of a graph. */
#include "base/memory.h"
#include "graph/dag.h"
#include "support/check.h"
#include "support/dags.h"

#include <string.h>

enum {
    STRING = BGEMIX_FORMAT_MODEL_STRING,
    LIST = BGEMIX_FORMAT_EDGE_LIST,
    MATRIX = BGEMIX_FORMAT_ADJACENCY,
    DOT = BGEMIX_FORMAT_DOT
};

static const char *const abc[] = {"A", "B", "C"};

static const char *const awkward[] = {
    "a:b",        "[c]",          "d|e",  "back\\slash", "ends in \\", "say \"hi\"",
    "two\nlines", "<b>&amp;</b>", "=1+2", "'=1+2",       "+x",         "-x",
    "@x",         "\tx1",         "\rx2", "a,b",         "a;b",        " padded ",
    "#hash",      "from",         "to",   "0",           "'quote",     "caf\xC3\xA9",
    "\\N",        "sep=;",        "NA",   "\"",          "a\r\nb",
};

/* Valid until the next call. */
static const char *formatted(const bgemix_dag *dag, int32_t format, const char *const *names)
{
    static char text[1 << 15];
    int64_t size;
    OK(bgemix_dag_format(dag, format, names, text, sizeof text, &size));
    assert_int_equal(size, strlen(text) + 1);
    return text;
}

static bgemix_status parse(bgemix_dag *dag, int32_t format, const char *const *names,
                           const char *text)
{
    return bgemix_dag_parse(dag, format, names, text, (int64_t)strlen(text));
}

static bgemix_dag *example(void)
{
    bgemix_dag *dag = NULL;
    OK(bgemix_dag_new(3, &dag));
    OK(parse(dag, STRING, abc, "[A|B:C][B|C]"));
    return dag;
}

TEST(each_format_is_written_as_documented)
{
    bgemix_dag *dag = example();
    assert_string_equal(formatted(dag, STRING, abc), "[C][B|C][A|B:C]");
    assert_string_equal(formatted(dag, LIST, NULL), "from,to\nX2,X1\nX3,X1\nX3,X2\n");
    assert_string_equal(formatted(dag, MATRIX, abc), "A,B,C\n0,0,0\n1,0,0\n1,1,0\n");
    bgemix_dag_free(dag);
}

TEST(names_stay_text)
{
    bgemix_dag *dag = example();
    const char *const names[] = {"a -> b", "\"];x[label=\"\\N\\", "<i>&lt;\n"};
    assert_string_equal(formatted(dag, DOT, names),
                        "digraph {\n"
                        "    n0 [label=\"a -> b\"];\n"
                        "    n1 [label=\"\\\"];x[label=\\\"\\\\N\\\\\"];\n"
                        "    n2 [label=\"<i>&amp;lt;\\n\"];\n"
                        "    n1 -> n0;\n    n2 -> n0;\n    n2 -> n1;\n}\n");
    const char *const formulas[] = {"=1+2", "@x", "-y"};
    assert_string_equal(formatted(dag, LIST, formulas), "from,to\n'@x,'=1+2\n'-y,'=1+2\n'-y,'@x\n");
    assert_memory_equal(formatted(dag, MATRIX, formulas), "'=1+2,'@x,'-y\n", 14);
    bgemix_dag_free(dag);
}

TEST(a_network_has_labels_and_undirected_edges)
{
    /* A - B, and B -> C although C -> B is likelier. The probabilities are in Fortran's order. */
    int32_t adjacency[] = {0, 1, 0, 1, 0, 1, 0, 0, 0};
    double probabilities[] = {0, 0.625, 0, 0.5, 0, 1, 0, 0.999, 0};
    const char *const names[] = {"%fat", "a&\"b\"", "%fat"};
    char text[512];
    int64_t size;
#define NETWORK(probabilities, columns, names)                                                     \
    bgemix_network_dot(adjacency, 3, 3, 3, 1, probabilities, 3, columns, 1, 3, names, 0, text,     \
                       sizeof text, &size)
    OK(NETWORK(probabilities, 3, names));
    assert_string_equal(text, "digraph network {\n"
                              "    node [shape=box, style=rounded, fontname=Helvetica];\n"
                              "    edge [fontname=Helvetica, fontsize=10];\n"
                              "    n0 [label=\"%fat\"];\n"
                              "    n1 [label=\"a&amp;\\\"b\\\"\"];\n"
                              "    n2 [label=\"%fat\"];\n"
                              "    n1 -> n2 [label=\"1.00\"];\n"
                              "    n1 -> n0 [label=\"0.62\", dir=none];\n}\n");
    OK(NETWORK(NULL, 0, NULL));
    assert_non_null(strstr(text, "[label=\"X3\"];\n    n0 -> n1 [dir=none];\n    n1 -> n2;\n}\n"));

    const char *const broken[] = {"A", "\xFF", "C"};
    FAILS(NETWORK(probabilities, 3, broken), BGEMIX_ERROR_ARGUMENT, "UTF-8");
    FAILS(NETWORK(probabilities, 2, names), BGEMIX_ERROR_ARGUMENT, "3 x 3");
    probabilities[1] = 2;
    FAILS(NETWORK(probabilities, 3, names), BGEMIX_ERROR_ARGUMENT, "1 -> 0 is 2");
    adjacency[0] = 1;
    FAILS(NETWORK(NULL, 0, NULL), BGEMIX_ERROR_GRAPH, "itself");
#undef NETWORK
}

static void check_reads_back(const bgemix_dag *dag, const char *const *names)
{
    bgemix_dag *read = NULL;
    OK(bgemix_dag_new(dag->nodes, &read));
    for (int32_t format = 0; format < DOT; format++) {
        const char *text = formatted(dag, format, names);
        for (int64_t with_nul = 0; with_nul <= 1; with_nul++) {
            bgx_dag_clear(read);
            OK(bgemix_dag_parse(read, format, names, text, (int64_t)strlen(text) + with_nul));
            assert_memory_equal(read->parents, dag->parents,
                                (size_t)(dag->nodes * dag->words) * sizeof *dag->parents);
        }
    }
    bgemix_dag_free(read);
}

TEST(awkward_names_read_back)
{
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int32_t first = 0; first < LENGTH(awkward); first++)
        for (int32_t count = 1; first + count <= LENGTH(awkward); count++) {
            bgemix_dag *dag = random_dag(count, 0.7, &random);
            check_reads_back(dag, awkward + first);
            bgemix_dag_free(dag);
        }
    bgemix_dag *dag = random_dag(100, 0.1, &random);
    check_reads_back(dag, NULL);
    bgemix_dag_free(dag);
}

TEST(other_programs_forms_are_read)
{
    static const struct {
        int32_t format;
        const char *text;
    } cases[] = {
        {STRING, "\xEF\xBB\xBF [A | B : C]\r\n[B|C] [C]\n"},
        {LIST, "\"\",\"from\",\"to\"\n\"1\",\"B\",\"A\"\n\"2\",\"C\",\"A\"\n\"3\",\"C\",\"B\"\n"},
        {LIST, "to;from\r\nA;B\r\nA;C\r\nB;C\r\nB;C"},
        {MATRIX, "C,B,A\n0,1,1\n0,0,1\n0,0,0\n"},
        {MATRIX, ",A,B,C\nC,1.0,1.0,0.0\nA,0.0,0.0,0.0\nB,1.0,0.0,0.0\n"},
    };
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        bgemix_dag *dag = NULL;
        OK(bgemix_dag_new(3, &dag));
        OK(parse(dag, cases[i].format, abc, cases[i].text));
        assert_string_equal(formatted(dag, STRING, abc), "[C][B|C][A|B:C]");
        bgemix_dag_free(dag);
    }
}

TEST(bad_text_is_refused_and_changes_nothing)
{
    static const struct {
        int32_t format, status;
        const char *text, *words;
    } cases[] = {
        {STRING, BGEMIX_ERROR_DATA, "A", "'[' at byte 1"},
        {STRING, BGEMIX_ERROR_DATA, "[A][B|A", "ends where ':' or ']'"},
        {STRING, BGEMIX_ERROR_DATA, "[A:B]", "'|' or ']' at byte 3"},
        {STRING, BGEMIX_ERROR_DATA, "[A|]", "a name at byte 4"},
        {STRING, BGEMIX_ERROR_DATA, "[A|D]", "'D', which is not"},
        {STRING, BGEMIX_ERROR_DATA, "[A\\", "not a variable"},
        {STRING, BGEMIX_ERROR_DATA, "[A][A|B]", "'A' twice"},
        {STRING, BGEMIX_ERROR_DATA, "[A|B:B]", "parent 'B' twice"},
        {STRING, BGEMIX_ERROR_GRAPH, "[A|A]", "cycle: 'A' -> 'A'"},
        {STRING, BGEMIX_ERROR_GRAPH, "[A|B][B|C][C|B]", "cycle: 'B' -> 'C' -> 'B'"},
        {LIST, BGEMIX_ERROR_DATA, "A,B\n", "header must be from,to"},
        {LIST, BGEMIX_ERROR_DATA, "from,to\nA,B\nA,D\n", "line 3: 'D'"},
        {LIST, BGEMIX_ERROR_GRAPH, "from,to\nA,B\nB,A\n", "cycle"},
        {MATRIX, BGEMIX_ERROR_DATA, "", "no header"},
        {MATRIX, BGEMIX_ERROR_DATA, "A,A\n0,0\n0,0\n", "two columns"},
        {MATRIX, BGEMIX_ERROR_DATA, "A,B\n0,1\n", "after 1 of its 2 rows"},
        {MATRIX, BGEMIX_ERROR_DATA, "A,B\n0,1\n0,0\n0,0\n", "line 4"},
        {MATRIX, BGEMIX_ERROR_DATA, "A,B\n0,1\n0\n", "line 3"},
        {MATRIX, BGEMIX_ERROR_DATA, "A,B\n0,0.7\n0,0\n", "line 2, column 2"},
        {MATRIX, BGEMIX_ERROR_DATA, ",A,B\nA,0,1\nA,0,1\n", "two rows"},
        {DOT, BGEMIX_ERROR_ARGUMENT, "digraph {}", "never read"},
        {4, BGEMIX_ERROR_ARGUMENT, "", "format 4"},
    };
    bgemix_dag *dag = example();
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        FAILS(parse(dag, cases[i].format, abc, cases[i].text), cases[i].status, cases[i].words);
        assert_string_equal(formatted(dag, STRING, abc), "[C][B|C][A|B:C]");
    }
    bgemix_dag_free(dag);
}

TEST(names_that_cannot_be_told_apart_are_refused)
{
    bgemix_dag *dag = example();
    int64_t size;
    const char *const twice[] = {"A", "B", "A"};
    const char *const absent[] = {"A", NULL, "C"};
    const char *const padded[] = {"A", "B", "A "};
    FAILS(bgemix_dag_format(dag, DOT, twice, NULL, 0, &size), BGEMIX_ERROR_ARGUMENT, "named 'A'");
    FAILS(parse(dag, STRING, absent, ""), BGEMIX_ERROR_ARGUMENT, "node 1");
    FAILS(bgemix_dag_format(dag, LIST, padded, NULL, 0, &size), BGEMIX_ERROR_ARGUMENT,
          "'A ' would not read back");
    const char *const blank[] = {" ", "B", "C"};
    FAILS(bgemix_dag_format(dag, MATRIX, blank, NULL, 0, &size), BGEMIX_ERROR_ARGUMENT,
          "' ' would not read back");
    OK(parse(dag, STRING, padded, "[A |A]"));
    assert_true(bgemix_dag_has_edge(dag, 0, 2));
    bgemix_dag_free(dag);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_format_is_written_as_documented),
        cmocka_unit_test(names_stay_text),
        cmocka_unit_test(a_network_has_labels_and_undirected_edges),
        cmocka_unit_test(awkward_names_read_back),
        cmocka_unit_test(other_programs_forms_are_read),
        cmocka_unit_test(bad_text_is_refused_and_changes_nothing),
        cmocka_unit_test(names_that_cannot_be_told_apart_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
