/* Reading the limits on memory, and what a failed allocation says of them. */
#include "base/room.h"
#include "base/kernel_files.h"
#include "base/memory.h"
#include "support/check.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

TEST(sizes_have_three_digits)
{
    assert_string_equal(BGX_SIZE(12), "12 bytes");
    assert_string_equal(BGX_SIZE(999600), "1 MB");
    assert_string_equal(BGX_SIZE(4096e6), "4.1 GB");
    assert_string_equal(BGX_SIZE(123456e9), "123 TB");
}

/* A folder that stands for the kernel's files. A null text makes a folder. */
struct entry {
    const char *name, *text;
};

static double cgroup_limit(const struct entry *entries, int count, double swap)
{
    char root[] = "/tmp/bgemix-cgroup-XXXXXX", path[256];
    assert_non_null(mkdtemp(root));
    for (int i = 0; i < count; i++) {
        (void)snprintf(path, sizeof path, "%s/%s", root, entries[i].name);
        FILE *file = entries[i].text ? fopen(path, "w") : NULL;
        assert_true(file ? fputs(entries[i].text, file) >= 0 && fclose(file) == 0
                         : mkdir(path, 0700) == 0);
    }
    (void)snprintf(path, sizeof path, "%s/groups", root);
    double limit = bgx_cgroup_limit(path, root, swap);
    for (int i = count - 1; i >= 0; i--) {
        (void)snprintf(path, sizeof path, "%s/%s", root, entries[i].name);
        assert_int_equal(remove(path), 0);
    }
    assert_int_equal(remove(root), 0);
    return limit;
}

TEST(a_cgroup_is_limited_by_those_above_it)
{
    const struct entry job[] = {
        {"groups", "0::/job/step\n"},     {"job", NULL},
        {"job/memory.max", "5000\n"},     {"job/step", NULL},
        {"job/step/memory.max", "max\n"}, {"job/step/memory.swap.max", "300\n"}};
    NEAR(cgroup_limit(job, LENGTH(job), 0), 5000, 0);
    NEAR(cgroup_limit(job, LENGTH(job), 1000), 5300, 0);
    assert_true(isinf(cgroup_limit(job, 2, 0)));
    assert_true(isinf(cgroup_limit(job, 0, 0)));
}

TEST(a_container_of_version_1_sees_only_the_top_folder)
{
    struct entry container[] = {{"groups", "5:cpu:/\n4:memory:/docker/abc\n0::/\n"},
                                {"memory", NULL},
                                {"memory/memory.limit_in_bytes", "7000\n"},
                                {"memory/memory.memsw.limit_in_bytes", "7500\n"}};
    NEAR(cgroup_limit(container, 3, 1000), 8000, 0);
    NEAR(cgroup_limit(container, 4, 1000), 7500, 0);
    container[2].text = "9223372036854771712\n";
    assert_true(isinf(cgroup_limit(container, 3, 0)));
}

TEST(the_machine_has_more_than_is_in_use)
{
    struct bgx_room rooms[BGX_LIMITS];
    bgx_measure_room(rooms);
    for (int i = 0; i < BGX_LIMITS; i++)
        assert_true((int)rooms[i].kind == i && rooms[i].used < rooms[i].limit);
    assert_true(isfinite(rooms[BGX_LIMIT_MACHINE].limit));
    NEAR(bgx_kernel_field("/proc/meminfo", "NoSuchField:", 7), 7, 0);
}

TEST(a_failed_allocation_gives_its_size_and_the_limit)
{
    double *values = NULL;
    int64_t capacity = 0, count = INT64_C(1000000000000000000);
    FAILS(ALLOCATE(values, count), BGEMIX_ERROR_MEMORY,
          "out of memory: cannot get 8 EB more; the ");
    FAILS(RESERVE(values, capacity, count / 4 * 3), BGEMIX_ERROR_MEMORY, "6 EB more; the ");
    assert_null(bgx_allocate_aligned(count, 5));
    assert_non_null(strstr(bgemix_last_error(), "5 EB more; the "));
    FAILS(BGX_OUT_OF_MEMORY(), BGEMIX_ERROR_MEMORY, "out of memory: cannot get any more; the ");
    free(values);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_have_three_digits),
        cmocka_unit_test(a_cgroup_is_limited_by_those_above_it),
        cmocka_unit_test(a_container_of_version_1_sees_only_the_top_folder),
        cmocka_unit_test(the_machine_has_more_than_is_in_use),
        cmocka_unit_test(a_failed_allocation_gives_its_size_and_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
