/* R's mclapply and Python's multiprocessing fork in the middle of things. */
#include "failure/handles.h"
#include "support/check.h"

#include <sys/wait.h>
#include <unistd.h>

enum {
    SECONDS_BEFORE_A_CHILD_COUNTS_AS_HUNG = 120
};

/* Ends the inherited fit, and runs a new one. */
static uint64_t carry_on(struct handles *h)
{
    if (run_fit(h->fit) != BGEMIX_OK || bgemix_fit_posterior(h->fit, &h->posterior) != BGEMIX_OK)
        return 0;
    uint64_t fresh = digest_of_new_fit(h);
    return fresh ? fresh + handles_digest(h) : 0;
}

static uint64_t carry_on_in_a_child(struct handles *h)
{
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    pid_t child = fork();
    assert_true(child >= 0);
    uint64_t digest = 0;
    if (child == 0) {
        alarm(SECONDS_BEFORE_A_CHILD_COUNTS_AS_HUNG);
        digest = carry_on(h);
        _exit(write(ends[1], &digest, sizeof digest) != sizeof digest);
    }
    int outcome;
    assert_int_equal(waitpid(child, &outcome, 0), child);
    assert_int_equal(outcome, 0);
    assert_int_equal(read(ends[0], &digest, sizeof digest), sizeof digest);
    assert_true(close(ends[0]) == 0 && close(ends[1]) == 0);
    return digest;
}

TEST(a_child_continues_a_threaded_fit)
{
    for (int i = 0; i < SCENARIOS; i++) {
        struct handles h = handles_for(&scenarios[i]);
        OK(bgemix_options_set_integer(h.options, "threads", 2));
        OK(bgemix_options_set_integer(h.options, "iterations", 400));
        OK(bgemix_fit_new(h.scorer, h.prior, h.options, &h.fit));
        OK(bgemix_fit_advance(h.fit, 0));
        assert_int_equal(bgemix_fit_state(h.fit), BGEMIX_FIT_RUNNING);

        uint64_t in_child = carry_on_in_a_child(&h);
        assert_int_not_equal(in_child, 0);
        assert_int_equal(carry_on(&h), in_child);
        handles_free(&h);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_child_continues_a_threaded_fit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
