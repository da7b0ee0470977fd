/* Categories, targets and partial labels in a dataset: from a file, from a matrix, and in new rows.
 */
#include "data/design.h"
#include "support/tables.h"

#include <stdlib.h>
#include <string.h>

static const char table[] = "a,b,a+b,sex,dose,kind,set,name,one\n"
                            "1,2,7,m,10,p,,r1,u\n"
                            "2,1,3,f,20,,a,r2,u\n"
                            "4,4,1,m,10,q,a + b,r3,u\n"
                            "3,0,2,NA,20,p,none,r4,u\n"
                            "0,5,6,f,10,NA,a+b,r5,u\n"
                            "5,3,4,m,20,q,a+b+a,r6,u\n";

#define VARIABLES "columns=a,b,a+b "

static void check_levels(const bgemix_dataset *dataset, int32_t category, const int32_t *expected)
{
    int32_t levels[6];
    OK(bgemix_dataset_levels(dataset, category, levels, bgemix_dataset_rows(dataset)));
    assert_memory_equal(levels, expected, (size_t)bgemix_dataset_rows(dataset) * sizeof *levels);
}

TEST(levels_are_numbered_as_they_appear)
{
    bgemix_dataset *data = table_from(table, "ignore=one categories=sex,dose");
    assert_int_equal(bgemix_dataset_variables(data), 3);
    assert_int_equal(bgemix_dataset_categories(data), 2);
    assert_string_equal(bgemix_dataset_category_name(data, 1), "dose");
    assert_string_equal(bgemix_dataset_level_name(data, 1, 1), "20");
    assert_null(bgemix_dataset_level_name(data, 1, 2));
    assert_null(bgemix_dataset_category_name(data, 2));
    check_levels(data, 1, (const int32_t[]){0, 1, 0, 1, 0, 1});
    assert_int_equal(count_notices(data, "`categories`"), 1);
    bgemix_dataset_free(data);
}

TEST(a_missing_category_is_a_level_of_its_own)
{
    bgemix_dataset *data = table_from(table, VARIABLES "categories=sex");
    check_levels(data, 0, (const int32_t[]){0, 1, 0, 2, 1, 0});
    assert_string_equal(bgemix_dataset_level_name(data, 0, 2), "(missing)");
    assert_int_equal(count_notices(data, "(missing)"), 1);
    bgemix_dataset_free(data);
    data = table_from(table, VARIABLES "categories=sex missing=drop");
    assert_int_equal(bgemix_dataset_rows(data), 5);
    assert_null(bgemix_dataset_level_name(data, 0, 2));
    bgemix_dataset_free(data);
    FAILS(parse_table(table, VARIABLES "categories=sex missing=error", NULL), BGEMIX_ERROR_DATA,
          "'sex'");
}

TEST(useless_categories_are_refused)
{
    FAILS(parse_table(table, "categories=one", NULL), BGEMIX_ERROR_DATA, "only one level, 'u'");
    FAILS(parse_table(table, "categories=name", NULL), BGEMIX_ERROR_DATA, "6 levels in 6 rows");
    FAILS(parse_table(table, "categories=site", NULL), BGEMIX_ERROR_OPTION, "'site'");
    FAILS(parse_table(table, "categories=sex labels=sex", NULL), BGEMIX_ERROR_OPTION, "choose one");
}

TEST(targets_are_joined_by_plus_signs_which_names_may_hold)
{
    bgemix_dataset *data = table_from(table, VARIABLES "targets=set");
    double counts[3];
    OK(bgemix_dataset_statistic(data, BGEMIX_VARIABLE_TARGETED, counts, 3));
    assert_memory_equal(counts, ((const double[]){3, 1, 2}), sizeof counts);
    bgemix_dataset_free(data);
    FAILS(parse_table(table, "columns=b,dose targets=set", NULL), BGEMIX_ERROR_DATA,
          "row 2, column 'set': the target 'a' is not a variable");
    FAILS(parse_table("a,b,set\n1,2,a\n2,5,a+b\n4,3,a\n", "targets=set", NULL), BGEMIX_ERROR_DATA,
          "'a' was set in every row");
}

TEST(rows_with_no_label_are_kept_on_request)
{
    FAILS(parse_table(table, VARIABLES "labels=kind", NULL), BGEMIX_ERROR_DATA,
          "missing_labels=sample");
    bgemix_dataset *data = table_from(table, VARIABLES "labels=kind missing_labels=sample");
    int32_t labels[6];
    OK(bgemix_dataset_labels(data, labels, 6));
    assert_memory_equal(labels, ((const int32_t[]){0, -1, 1, 0, -1, 1}), sizeof labels);
    assert_int_equal(bgemix_dataset_classes(data), 2);
    bgemix_dataset_free(data);
    FAILS(parse_table("a,b,k\n1,2,\n2,5,\n4,3,\n", "labels=k missing_labels=sample", NULL),
          BGEMIX_ERROR_DATA, "no row has a label");
}

TEST(a_matrix_gives_what_a_file_does)
{
    const char *settings = VARIABLES "categories=sex labels=kind missing_labels=sample";
    bgemix_dataset *read = table_from(table, settings),
                   *targeted = table_from(table, VARIABLES "targets=set"), *plain, *with_sex,
                   *whole;
    const double values[] = {1, 2, 7, 2, 1, 3, 4, 4, 1, 3, 0, 2, 0, 5, 6, 5, 3, 4};
    const int32_t labels[] = {0, -1, 1, 0, -1, 1}, levels[] = {0, 2, 0, -1, 2, 0},
                  targets[] = {0, 1, 1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 1};
    const char *const names[] = {"a", "b", "a+b"}, *const classes[] = {"p", "q"},
                      *const sexes[] = {"m", "unused", "f"};
    bgemix_options *options = options_from(settings);
    FAILS(bgemix_dataset_new(values, 6, 3, 3, 1, names, labels, classes, 2, NULL, &plain),
          BGEMIX_ERROR_ARGUMENT, "");
    OK(bgemix_dataset_new(values, 6, 3, 3, 1, names, labels, classes, 2, options, &plain));
    OK(bgemix_dataset_with_category(plain, "sex", levels, 6, sexes, 3, &with_sex));
    OK(bgemix_dataset_with_targets(with_sex, targets, 6, 3, 1, 6, &whole));
    assert_true(with_sex->fingerprint == read->fingerprint);
    assert_memory_equal(whole->targets, targeted->targets, 6 * sizeof *whole->targets);
    assert_true(with_sex->fingerprint != whole->fingerprint &&
                with_sex->fingerprint != plain->fingerprint);
    bgemix_dataset_free(whole);

    FAILS(bgemix_dataset_with_category(with_sex, "b", levels, 6, NULL, 3, &whole),
          BGEMIX_ERROR_DATA, "rename one");
    FAILS(bgemix_dataset_with_category(plain, "sex", levels, 6, NULL, 2, &whole),
          BGEMIX_ERROR_ARGUMENT, "2");
    FAILS(bgemix_dataset_with_category(plain, "sex", levels, 5, NULL, 3, &whole),
          BGEMIX_ERROR_ARGUMENT, "the levels");
    FAILS(bgemix_dataset_with_targets(plain, targets, 6, 2, 1, 6, &whole), BGEMIX_ERROR_ARGUMENT,
          "6 x 3");
    bgemix_options_free(options);
    bgemix_dataset_free(read);
    bgemix_dataset_free(targeted);
    bgemix_dataset_free(plain);
    bgemix_dataset_free(with_sex);
}

/* As a prediction does. */
static bgemix_status read_like(const bgemix_dataset *training, const char *text)
{
    bgemix_dataset *rows = NULL;
    int32_t *levels = NULL;
    bgemix_status status =
        bgemix_dataset_parse_like(training, text, (int64_t)strlen(text), NULL, &rows);
    if (status == BGEMIX_OK)
        status = bgx_match_levels(rows, training, &levels);
    free(levels);
    bgemix_dataset_free(rows);
    return status;
}

TEST(new_rows_need_levels_that_training_saw)
{
    bgemix_dataset *training = table_from(table, "columns=a,b categories=sex,dose");
    OK(read_like(training, "dose,b,sex,a\n20,1,,2\n"));
    FAILS(read_like(training, "a,b,sex\n1,2,m\n"), BGEMIX_ERROR_DATA, "no column 'dose'");
    FAILS(read_like(training, "a,b,sex,dose\n1,2,m,10\n1,2,m,30\n"), BGEMIX_ERROR_DATA,
          "new row 2 has the level '30' of 'dose', which no training row had");
    FAILS(read_like(training, "a,b,sex,dose\n1,2,m,\n"), BGEMIX_ERROR_DATA,
          "'dose' is missing in new row 1");
    bgemix_dataset_free(training);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(levels_are_numbered_as_they_appear),
        cmocka_unit_test(a_missing_category_is_a_level_of_its_own),
        cmocka_unit_test(useless_categories_are_refused),
        cmocka_unit_test(targets_are_joined_by_plus_signs_which_names_may_hold),
        cmocka_unit_test(rows_with_no_label_are_kept_on_request),
        cmocka_unit_test(a_matrix_gives_what_a_file_does),
        cmocka_unit_test(new_rows_need_levels_that_training_saw),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
