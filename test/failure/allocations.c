/*
 * Fails each allocation of each call in turn, each time on new handles so that no cache hides one.
 * The call must say so and change nothing, a second try must do what the first would have done,
 * and nothing may leak.
 */
#include "failure/calls.h"
#include "support/check.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    NEVER = -1
};

static atomic_long until_failure = NEVER; /* allocations to allow before the one that fails */
static atomic_long live_blocks;
static long failures_made;
static char path[] = "/tmp/bgemix-allocations-XXXXXX";

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap chooses these names. */
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), *__wrap_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t unit, size_t size),
    *__wrap_aligned_alloc(size_t unit, size_t size);
void __real_free(void *block), __wrap_free(void *block);

/* Whether this allocation may go ahead, and `blocks` more be live. */
static bool grant(int blocks)
{
    if (until_failure-- == 0)
        return false;
    live_blocks += blocks;
    return true;
}

void *__wrap_malloc(size_t size)
{
    return grant(1) ? __real_malloc(size) : NULL;
}

void *__wrap_calloc(size_t count, size_t size)
{
    return grant(1) ? __real_calloc(count, size) : NULL;
}

void *__wrap_realloc(void *block, size_t size)
{
    return grant(block == NULL) ? __real_realloc(block, size) : NULL;
}

void *__wrap_aligned_alloc(size_t unit, size_t size)
{
    return grant(1) ? __real_aligned_alloc(unit, size) : NULL;
}

void __wrap_free(void *block)
{
    live_blocks -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

struct trial {
    const struct scenario *scenario;
    const struct group *group;
    int index;
    const char *name;
    bgemix_status status;   /* with memory enough */
    uint64_t before, after; /* digests, likewise */
    uint64_t output;
};

static struct world world;

static void set_up(const struct trial *trial)
{
    memset(&world, 0, sizeof world);
    world.scenario = trial->scenario;
    world.path = path;
    world.given = handles_for(trial->scenario);
    if (trial->group->prepare)
        trial->group->prepare(&world);
}

static void tear_down(void)
{
    handles_free(&world.given);
    handles_free(&world.other);
    handles_free(&world.made);
}

static uint64_t digest(void)
{
    return handles_digest(&world.given) + 3 * handles_digest(&world.other) +
           5 * handles_digest(&world.made);
}

static uint64_t output_digest(void)
{
    uint64_t numbers = digest_bytes(0, world.output.reals, sizeof world.output.reals[0][0] * 256);
    numbers = digest_bytes(numbers, world.output.integers, sizeof world.output.integers);
    return digest_bytes(numbers, world.output.bytes, world.output.size);
}

static bgemix_status call(const struct trial *trial)
{
    memset(&world.output, 0, sizeof world.output);
    world.countdown = trial->index;
    return trial->group->call(&world);
}

/* Learns what the call does with memory enough. False past the group's last call. */
static bool rehearse(struct trial *trial)
{
    set_up(trial);
    trial->before = digest();
    tear_down();
    set_up(trial);
    trial->status = call(trial);
    trial->name = world.name;
    trial->output = output_digest();
    trial->after = digest();
    tear_down();
    return trial->name != NULL;
}

/* A run of many steps keeps those it finished, and need only be able to go on. */
static bool is_a_run(const char *name)
{
    return strstr(name, "_advance") || strstr(name, "_step_");
}

/* What is wrong after a call in which an allocation failed, or NULL. */
static const char *fault(const struct trial *trial, bgemix_status status)
{
    if (status == BGEMIX_ERROR_MEMORY) {
        if (!strstr(bgemix_last_error(), "memory"))
            return "the message does not name the cause";
        if (!is_a_run(trial->name) && digest() != trial->before)
            return "a handle changed";
        status = call(trial);
    }
    if (status != trial->status)
        return "the status is wrong";
    if (!is_a_run(trial->name) && (output_digest() != trial->output || digest() != trial->after))
        return "the result differs";
    return NULL;
}

/* False once the call makes no more than `allowed` allocations, or has been found at fault. */
static bool fail_after(const struct trial *trial, long allowed, int *faults)
{
    long blocks = live_blocks;
    set_up(trial);
    until_failure = allowed;
    bgemix_status status = call(trial);
    bool failed = atomic_exchange(&until_failure, NEVER) < 0;
    const char *wrong = failed ? fault(trial, status) : NULL;
    tear_down();
    if (live_blocks != blocks)
        wrong = "memory leaked";
    if (wrong) {
        print_error("bgemix_%s, allocation %ld, status %d, with %s: %s\n", trial->name, allowed,
                    status, trial->scenario->settings, wrong);
        ++*faults;
    }
    failures_made += failed;
    return failed && !wrong;
}

/*
 * A comparison is six fits, with thousands of allocations. Each is failed under the cheapest
 * sampler, and a sample of them under the others, whose own have all been failed in a single fit.
 */
static long stride(const struct trial *trial)
{
    bool cheap = strstr(trial->scenario->settings, "model=full sampler=exact");
    return strcmp(trial->name, "comparison_advance") == 0 && !cheap ? 59 : 1;
}

TEST(every_allocation_can_fail)
{
    int faults = 0;
    for (const struct group *group = groups; group->call; group++) {
        for (int index = 0;; index++) {
            struct trial trial = {.group = group, .index = index};
            bool has_succeeded = false;
            for (trial.scenario = scenarios;
                 trial.scenario < scenarios + SCENARIOS && rehearse(&trial); trial.scenario++) {
                has_succeeded |= trial.status == BGEMIX_OK;
                for (long allowed = 0; fail_after(&trial, allowed, &faults);)
                    allowed += stride(&trial);
            }
            if (!trial.name)
                break;
            if (!has_succeeded) {
                print_error("bgemix_%s never succeeds: %s\n", trial.name, bgemix_last_error());
                faults++;
            }
        }
    }
    print_message("%ld allocations failed in turn\n", failures_made);
    assert_true(failures_made > 1000);
    assert_int_equal(faults, 0);
}

int main(void)
{
    int file = mkstemp(path);
    if (file < 0 || close(file) != 0)
        return 1;
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_allocation_can_fail)};
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    return unlink(path) != 0 || failed;
}
