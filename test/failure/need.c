/* Holds the estimates of budget/need.h to the peak that runs really reach, each in a process of its
 * own. The least need must not exceed it, and the ample need must. */
#include "budget/need.h"
#include "base/kernel_files.h"
#include "base/room.h"
#include "support/check.h"
#include "support/simulated.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

struct run {
    enum bgx_task task;
    int32_t rows, variables;
    bool labelled, holes;
    const char *settings;
};

static const struct run runs[] = {
    {BGX_TASK_SCORER, 40, 1500, false, false, ""},
    {BGX_TASK_SCORER, 40, 1000, true, false, "model=full"},
    {BGX_TASK_SAMPLER, 40, 1000, false, false, ""},
    {BGX_TASK_SAMPLER, 40, 1000, false, false, "sampler=paper"},
    {BGX_TASK_SCORER_AND_FIT, 40, 500, false, false, "graph_prior=fair"},
    {BGX_TASK_SCORER_AND_FIT, 40, 1000, true, false, "graph_prior=fair"},
    {BGX_TASK_SCORER_AND_FIT, 40, 1000, false, false,
     "graph_prior=fair model=homogeneous chains=2"},
    {BGX_TASK_SCORER_AND_FIT, 40, 320, false, false, "graph_prior=fair model=full chains=1"},
    {BGX_TASK_SCORER_AND_FIT, 40, 400, true, false, "graph_prior=fair model=full"},
    {BGX_TASK_SCORER_AND_FIT, 40, 600, false, false, "sampler=paper"},
    {BGX_TASK_SCORER_AND_FIT, 100, 17, true, false, "sampler=exact"},
    {BGX_TASK_SCORER_AND_FIT, 100, 24, false, false, "chains=2 iterations=400"},
    {BGX_TASK_SCORER_AND_FIT, 200000, 5, false, false, "chains=2"},
    {BGX_TASK_SCORER_AND_FIT, 100000, 10, true, true, ""},
    {BGX_TASK_SCORER_AND_FIT, 100000, 10, false, true, "preset=adaptive"},
    {BGX_TASK_SCORER_AND_FIT, 40, 300, true, false, "preset=adaptive"},
};

static double status_of(const char *field)
{
    return bgx_kernel_field("/proc/self/status", field, NAN);
}

static void perform(enum bgx_task task, const bgemix_dataset *dataset,
                    const bgemix_options *options)
{
    bgemix_scorer *scorer;
    bgemix_sampler *sampler;
    bgemix_fit *fit;
    OK(bgemix_scorer_new(dataset, options, &scorer));
    if (task == BGX_TASK_SAMPLER)
        OK(bgemix_sampler_new(scorer, NULL, NULL, options, &sampler));
    if (task != BGX_TASK_SCORER_AND_FIT)
        return;
    OK(bgemix_fit_new(scorer, NULL, options, &fit));
    bgemix_scorer_free(scorer);
    while (bgemix_fit_state(fit) == BGEMIX_FIT_RUNNING)
        OK(bgemix_fit_advance(fit, 1));
}

static bool is_within_estimates(const struct run *run)
{
    struct simulated data = simulated_new(run->rows, run->variables, 3, run->variables, 1);
    if (run->holes)
        data.values[0] = NAN;
    bgemix_dataset *dataset = simulated_dataset(&data, run->rows, run->labelled, "");
    bgemix_options *options = options_from(run->settings);
    /* A longer run makes the tables of reordering, which the least need leaves out. */
    bool brief = options->iterations == BGX_AUTO;
    options->iterations = brief ? 4 : options->iterations;
    struct bgx_shape shape = bgx_dataset_shape(dataset, options);
    struct bgx_need least = bgx_least_need(&shape, run->task);
    if (run->task == BGX_TASK_SAMPLER) {
        least.mapped += bgx_least_need(&shape, BGX_TASK_SCORER).mapped;
        least.written += bgx_least_need(&shape, BGX_TASK_SCORER).written;
    }
    double ample = bgx_ample_need(&shape, run->task);

    /* What is in use is measured as the library measures it, without what malloc can reuse. */
    struct bgx_room before[BGX_LIMITS];
    bgx_measure_room(before);
    perform(run->task, dataset, options);
    double mapped = status_of("VmPeak:") - before[BGX_LIMIT_ADDRESS_SPACE].used;
    double written = status_of("VmHWM:") - before[BGX_LIMIT_MACHINE].used;
    printf("%6d x %-4d %-8s %-44s least %5.1f, peak %5.1f, ample %5.1f MB\n", run->rows,
           run->variables, run->labelled ? "labelled" : "", run->settings, least.mapped / 1e6,
           mapped / 1e6, ample / 1e6);
    (void)fflush(stdout);
    return least.mapped <= mapped && least.written <= written && mapped <= ample &&
           (!brief || mapped <= 2 * least.mapped);
}

TEST(the_peak_lies_between_the_estimates)
{
    int faults = 0;
    for (size_t i = 0; i < sizeof runs / sizeof *runs; i++) {
        (void)fflush(stdout);
        pid_t child = fork();
        assert_true(child >= 0);
        if (child == 0)
            _exit(!is_within_estimates(&runs[i]));
        int status;
        assert_int_equal(waitpid(child, &status, 0), child);
        if (status != 0)
            print_error("run %zu is not within its estimates\n", i);
        faults += status != 0;
    }
    assert_int_equal(faults, 0);
}

int main(void)
{
    /* Any cap keeps the BLAS's buffers out of the peak. */
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) != 0)
        return 1;
    if (cap.rlim_cur == RLIM_INFINITY)
        cap.rlim_cur = (rlim_t)4 << 30;
    if (setrlimit(RLIMIT_AS, &cap) != 0)
        return 1;
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_peak_lies_between_the_estimates)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
