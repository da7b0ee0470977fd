/* Datasets from matrices: the transform, awkward columns, splitting and saving. */
#include "data/dataset.h"
#include "base/memory.h"
#include "base/random.h"
#include "support/tables.h"

#include <math.h>
#include <string.h>

static const char *const abc[] = {"a", "b", "c", "d", "e", "f"};

static bgemix_status make(const double *values, int64_t m, int64_t n, const char *const *names,
                          const char *settings, bgemix_dataset **dataset)
{
    bgemix_options *options = options_from(settings);
    bgemix_status status =
        bgemix_dataset_new(values, m, n, n, 1, names, NULL, NULL, 0, options, dataset);
    bgemix_options_free(options);
    return status;
}

static double *noise(int64_t count)
{
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    double *values = bgx_allocate(count, sizeof *values);
    for (int64_t i = 0; i < count; i++)
        values[i] = bgx_random_normal(&random);
    return values;
}

TEST(strides_labels_and_statistics)
{
    const double columns[] = {1, 2, 6, 10, NAN, 30};
    const int32_t labels[] = {3, 1, 3};
    bgemix_dataset *data;
    OK(bgemix_dataset_new(columns + 2, 3, 2, -1, 3, NULL, labels, abc, 4, NULL, &data));
    assert_string_equal(describe_table(data), "X1 X2: 6 30; 2 NA; 1 10");
    assert_int_equal(bgemix_dataset_missing_cells(data), 1);
    assert_int_equal(data->missing[0], 3);
    assert_int_equal(bgemix_dataset_classes(data), 2);
    assert_string_equal(bgemix_dataset_class_name(data, 1), "d");
    assert_null(bgemix_dataset_class_name(data, 2));
    assert_null(bgemix_dataset_dialect(data, "separator"));
    int32_t got[3];
    OK(bgemix_dataset_labels(data, got, 3));
    assert_memory_equal(got, ((int32_t[]){1, 0, 1}), sizeof got);
    const double expected[][2] = {
        {3, 20}, {sqrt(7), sqrt(200)}, {0, 1}, {3, 20}, {sqrt(7), sqrt(200)}};
    double values[2];
    for (int32_t statistic = 0; statistic < 5; statistic++) {
        OK(bgemix_dataset_statistic(data, statistic, values, 2));
        CLOSE(values[0], expected[statistic][0], 1e-14);
        CLOSE(values[1], expected[statistic][1], 1e-14);
    }
    FAILS(bgemix_dataset_statistic(data, 7, values, 2), BGEMIX_ERROR_ARGUMENT, "statistic 7");
    FAILS(bgemix_dataset_values(data, values, 1, 2, 2, 1), BGEMIX_ERROR_ARGUMENT, "3 x 2");
    bgemix_dataset_free(data);
}

TEST(units_and_offsets_do_not_matter)
{
    enum {
        M = 1000
    };
    const double units[] = {1, 1e-6, 1e9, 1e300, 1e-300, 1};
    double *z = noise(M), *values = bgx_allocate(M * 6, sizeof *values);
    /* Multiples of 2^-20 take an offset of 1e9 exactly, so any error is ours. */
    for (int i = 0; i < M; i++)
        for (int j = 0; j < 6; j++)
            values[i * 6 + j] = ldexp(round(ldexp(z[i], 20)), -20) * units[j] + (j == 5) * 1e9;
    bgemix_dataset *data;
    OK(make(values, M, 6, abc, "", &data));
    for (int j = 1; j < 6; j++) {
        NEAR(data->scale[j] / units[j], data->scale[0], 1e-13);
        /* A center near 1e9 is itself rounded, by up to 6e-8. */
        for (int i = 0; i < M; i++)
            NEAR(data->values[i * 6 + j], data->values[i * 6], j == 5 ? 7e-8 : 1e-13);
    }
    bgemix_dataset_free(data);
    free(values);
    free(z);
}

TEST(bad_matrices_are_refused_by_name)
{
    bgemix_dataset *data = NULL;
    const double good[] = {1, 2, 3, 5}, constant[] = {1, 0.1, 2, 0.1, 3, 0.1};
    const double gap[] = {1, 2, 3, NAN, 4, 7};
    const bgemix_status bad = BGEMIX_ERROR_DATA;
    FAILS(make(good, 1, 4, NULL, "", &data), bad, "one row");
    FAILS(make(good, 4, 0, NULL, "", &data), bad, "no columns");
    FAILS(make(NULL, 2, 2, NULL, "", &data), BGEMIX_ERROR_ARGUMENT, "null");
    FAILS(make(good, 2, 20001, NULL, "", &data), BGEMIX_ERROR_LIMIT, "20000");
    FAILS(make(good, INT64_MAX, 2, NULL, "", &data), BGEMIX_ERROR_LIMIT, "rows");
    FAILS(make((double[]){1, 2, 3, -INFINITY}, 2, 2, abc, "", &data), bad, "'b' is infinite");
    FAILS(make((double[]){1, NAN, 3, NAN}, 2, 2, abc, "", &data), bad, "'b' has no values");
    FAILS(make(constant, 3, 2, abc, "", &data), bad, "'b' is constant");
    FAILS(make(gap, 3, 2, abc, "missing=error", &data), bad, "row 2");
    FAILS(make(gap, 3, 2, abc, "missing=drop", &data), bad, "never loses rows");
    FAILS(make(good, 2, 2, (const char *[]){"a", "a"}, "", &data), bad, "duplicate name 'a'");
    FAILS(make(good, 2, 2, (const char *[]){"a", "caf\xE9"}, "", &data), bad, "'caf?' is not");
    FAILS(make(good, 2, 2, (const char *[]){"a", "\xED\xA0\x80"}, "", &data), bad, "UTF-8");
    FAILS(bgemix_dataset_new(good, 2, 2, 2, 1, NULL, (int32_t[]){0, 2}, NULL, 2, NULL, &data),
          BGEMIX_ERROR_ARGUMENT, "label 2");
    assert_null(data);
    OK(make(constant, 3, 2, abc, "standardize=false", &data));
    assert_true(data->sd[1] == 0 && data->values[1] == 0.1);
    bgemix_dataset_free(data);
}

static void expect_collinear(const double *values, int64_t m, int64_t n, const char *sets)
{
    bgemix_dataset *data;
    OK(make(values, m, n, NULL, "", &data));
    assert_int_equal(count_notices(data, "collinear"), sets != NULL);
    if (sets && !count_notices(data, sets))
        fail_msg("%s", bgemix_dataset_notice(data, 0));
    bgemix_dataset_free(data);
}

TEST(collinear_columns_get_one_notice)
{
    double *x = noise(5000 * 6);
    expect_collinear(x, 5000, 6, NULL);
    for (int i = 0; i < 5000; i++) {
        x[i * 6 + 3] = 1e9 - 2e6 * x[i * 6];
        x[i * 6 + 5] = x[i * 6 + 1] + 3 * x[i * 6 + 4];
    }
    expect_collinear(x, 5000, 6, ": 'X1' and 'X4'; 'X2', 'X5' and 'X6'.");
    x[0] = x[7] = NAN;
    expect_collinear(x, 5000, 6, "'X1' and 'X4'");
    expect_collinear(x, 5000, 6, "'X2', 'X5' and 'X6'");
    /* One row outside the sample breaks each relation. */
    x[5 * 6 + 3] += 1e6;
    x[6 * 6 + 5] += 1;
    expect_collinear(x, 5000, 6, NULL);
    free(x);
}

TEST(few_rows_are_not_collinearity)
{
    double *x = noise(20 * 3000);
    for (int m = 2; m <= 20; m++) {
        expect_collinear(x, m, 10, NULL);
        expect_collinear(x, m, 3000, NULL);
    }
    for (int i = 0; i < 20; i++)
        x[i * 3000 + 2500] = x[i * 3000 + 6];
    expect_collinear(x, 20, 3000, ": 'X7' and 'X2501'.");
    expect_collinear(x, 4, 3000, ": 'X7' and 'X2501'.");
    free(x);
}

TEST(new_rows_take_the_training_transform)
{
    bgemix_dataset *training = table_from("a,b\n1,10\n3,20\n5,30\n", ""), *fresh = NULL;
    const double row[] = {40, INFINITY, 1};
    OK(bgemix_dataset_new_like(training, row, 1, 3, 3, 1, (const char *[]){"b", "z", "a"}, &fresh));
    assert_string_equal(describe_table(fresh), "a b: 1 40");
    NEAR(fresh->values[0], -1, 1e-15);
    NEAR(fresh->values[1], 2, 1e-15);
    bgemix_dataset_free(fresh);
    FAILS(bgemix_dataset_new_like(training, row, 1, 1, 1, 1, abc, &fresh), BGEMIX_ERROR_DATA,
          "no column 'b'");
    FAILS(bgemix_dataset_new_like(training, row, 1, 3, 3, 1, NULL, &fresh), BGEMIX_ERROR_ARGUMENT,
          "1 x 2");
    bgemix_dataset_free(training);
}

TEST(a_split_standardizes_by_its_training_rows)
{
    bgemix_dataset *whole = table_from("a,b,k\n9,7,p\n1,5,q\n3,5,r\n5,5,q\n", "labels=k");
    bgemix_dataset *training, *test;
    OK(bgx_dataset_split(whole, (bool[]){true, false, false, false}, &training, &test));
    assert_string_equal(describe_table(training), "a b: 1 5; 3 5; 5 5");
    assert_string_equal(describe_table(test), "a b: 9 7");
    NEAR(test->values[0], 3, 1e-14);
    NEAR(training->scale[1], whole->scale[1], 0);
    assert_int_equal(training->classes, 2);
    assert_string_equal(training->class_names[training->labels[1]], "r");
    assert_int_equal(training->source_rows[0], 1);
    assert_null(test->labels);
    assert_true(training->fingerprint != whole->fingerprint);
    bgemix_dataset_free(training);
    bgemix_dataset_free(test);
    FAILS(bgx_dataset_split(whole, (bool[]){true, true, true, false}, &training, &test),
          BGEMIX_ERROR_DATA, "two training rows");
    bgemix_dataset_free(whole);
}

static bgemix_status load(const char *bytes, int64_t size, bgemix_dataset **dataset)
{
    const unsigned char *start = (const unsigned char *)bytes;
    struct bgx_input in = {.at = start, .end = start + size, .name = "dataset", .version = 3};
    return bgx_dataset_get(&in, dataset);
}

/* Those had no blocks, and so end sooner. */
TEST(earlier_versions_tell_how_many_rows_their_file_had)
{
    bgemix_dataset *data = table_from("a,b\n1,2\n,3\n4,3\n2,9\n5,\n", "missing=drop"), *copy;
    struct bgx_buffer out = {0};
    bgx_dataset_put(&out, data);
    const unsigned char *start = (const unsigned char *)out.bytes;
    OK(bgx_dataset_get(
        &(struct bgx_input){.at = start, .end = start + out.size, .name = "dataset", .version = 1},
        &copy));
    assert_int_equal(copy->provenance.rows, 5);
    bgx_buffer_release(&out);
    bgemix_dataset_free(copy);
    bgemix_dataset_free(data);
}

TEST(saved_bytes_come_back_or_are_refused)
{
    bgemix_dataset *data = table_from("a,b,k\n1,2,x\n,,y\n4,3,y\n2,9,x\n", "labels=k"), *copy;
    struct bgx_buffer out = {0};
    bgx_dataset_put(&out, data);
    OK(load(out.bytes, out.size, &copy));
    assert_true(copy->fingerprint == data->fingerprint);
    assert_string_equal(describe_table(copy), "a b: 1 2; NA NA; 4 3; 2 9");
    assert_int_equal(copy->missing_count, 2);
    assert_int_equal(count_notices(copy, "Row 2 has no measurements"), 1);
    bgemix_dataset_free(copy);
    for (int64_t at = 0; at < out.size; at++) {
        FAILS(load(out.bytes, at, &copy), BGEMIX_ERROR_FORMAT, "damaged");
        out.bytes[at] = (char)~out.bytes[at];
        copy = NULL;
        bgemix_status status = load(out.bytes, out.size, &copy);
        assert_int_equal(status, copy ? BGEMIX_OK : BGEMIX_ERROR_FORMAT);
        bgemix_dataset_free(copy);
        out.bytes[at] = (char)~out.bytes[at];
    }
    bgx_buffer_release(&out);
    bgemix_dataset_free(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strides_labels_and_statistics),
        cmocka_unit_test(units_and_offsets_do_not_matter),
        cmocka_unit_test(bad_matrices_are_refused_by_name),
        cmocka_unit_test(collinear_columns_get_one_notice),
        cmocka_unit_test(few_rows_are_not_collinearity),
        cmocka_unit_test(new_rows_take_the_training_transform),
        cmocka_unit_test(a_split_standardizes_by_its_training_rows),
        cmocka_unit_test(earlier_versions_tell_how_many_rows_their_file_had),
        cmocka_unit_test(saved_bytes_come_back_or_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
