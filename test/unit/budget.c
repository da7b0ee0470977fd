/* Which tasks are refused under given limits, and in what words. */
#include "budget/budget.h"
#include "support/check.h"

#include <math.h>
#include <string.h>

static struct bgx_shape shape_of(int64_t rows, int64_t variables, const char *settings)
{
    bgemix_options *options = options_from(settings);
    struct bgx_shape shape = {
        .rows = rows, .variables = variables, .model = (int32_t)options->model};
    shape = bgx_shape_with_options(shape, options);
    bgemix_options_free(options);
    return shape;
}

static bgemix_status check_under(enum bgx_limit kind, double limit, struct bgx_shape shape,
                                 enum bgx_task task)
{
    struct bgx_room rooms[BGX_LIMITS];
    for (enum bgx_limit i = 0; i < BGX_LIMITS; i++)
        rooms[i] = (struct bgx_room){i, i == kind ? limit : INFINITY, 1e8};
    return bgx_check_budget_in(rooms, &shape, task);
}

static bool says(const char *words)
{
    return strstr(bgemix_last_error(), words) != NULL;
}

TEST(each_limit_refuses_from_the_least_need_on)
{
    const char *const names[] = {"RLIMIT_AS", "RLIMIT_DATA", "cgroup", "machine"};
    struct bgx_shape shape = shape_of(40, 15000, "model=homogeneous");
    struct bgx_need need = bgx_least_need(&shape, BGX_TASK_FIT);
    assert_true(need.written < need.mapped);
    for (enum bgx_limit kind = 0; kind < BGX_LIMITS; kind++) {
        double limit = 1e8 + (bgx_is_cap(kind) ? need.mapped : need.written);
        OK(check_under(kind, limit + 1, shape, BGX_TASK_FIT));
        FAILS(check_under(kind, limit - 1, shape, BGX_TASK_FIT), BGEMIX_ERROR_MEMORY, names[kind]);
    }
}

TEST(a_scorer_may_fit_where_its_fit_does_not)
{
    struct bgx_shape shape = shape_of(40, 15000, "");
    OK(check_under(BGX_LIMIT_ADDRESS_SPACE, 4e9, shape, BGX_TASK_SCORER));
    FAILS(check_under(BGX_LIMIT_ADDRESS_SPACE, 4e9, shape, BGX_TASK_SCORER_AND_FIT),
          BGEMIX_ERROR_MEMORY, "3.9 GB is available");
    assert_true(says("really the rows?") && !says("`chains"));
    FAILS(check_under(BGX_LIMIT_ADDRESS_SPACE, 4e9, shape_of(20000, 15000, ""), BGX_TASK_FIT),
          BGEMIX_ERROR_MEMORY, "the 15000 variables");
    assert_false(says("really the rows?"));
}

TEST(a_comparison_is_not_told_to_change_its_model)
{
    struct bgx_shape shape = shape_of(40, 15000, "model=full");
    FAILS(check_under(BGX_LIMIT_MACHINE, 12e10, shape, BGX_TASK_SCORER_AND_FIT),
          BGEMIX_ERROR_MEMORY, "`model=tied`");
    FAILS(check_under(BGX_LIMIT_MACHINE, 12e10, shape, BGX_TASK_COMPARISON), BGEMIX_ERROR_MEMORY,
          "the comparison needs");
    assert_false(says("`model"));
}

TEST(the_longest_message_is_whole)
{
    struct bgx_shape shape = shape_of(3999, 19999, "model=full chains=1024");
    FAILS(check_under(BGX_LIMIT_CGROUP, 1.23e10, shape, BGX_TASK_SCORER), BGEMIX_ERROR_MEMORY,
          "for a fit");
    assert_string_equal(strrchr(bgemix_last_error(), ','), ", as a dense graph takes far more");
}

TEST(settings_that_are_wrong_anyway_are_left_to_their_own_messages)
{
    OK(check_under(BGX_LIMIT_MACHINE, 1e9, shape_of(99, 60, "sampler=exact model=homogeneous"),
                   BGX_TASK_FIT));
    OK(check_under(BGX_LIMIT_MACHINE, 1e9, shape_of(99, 200, "model=full components=60000"),
                   BGX_TASK_FIT));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_limit_refuses_from_the_least_need_on),
        cmocka_unit_test(a_scorer_may_fit_where_its_fit_does_not),
        cmocka_unit_test(a_comparison_is_not_told_to_change_its_model),
        cmocka_unit_test(the_longest_message_is_whole),
        cmocka_unit_test(settings_that_are_wrong_anyway_are_left_to_their_own_messages),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
