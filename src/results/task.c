#include "results/task.h"

#include "cli/message.h"
#include "cli/progress.h"

struct task needed_task(const char *title)
{
    return (struct task){.title = title, .parts = 1, .start = clock_seconds()};
}

struct task optional_task(const char *title, int64_t parts)
{
    return (struct task){
        .title = title, .optional = true, .parts = parts, .start = clock_seconds()};
}

bool task_goes_on(struct task *task, double share)
{
    double now = clock_seconds();
    if (now >= task->due) {
        progress_show(((double)task->part + share) / (double)task->parts, now - task->start,
                      task->title);
        task->due = now + SLICE_SECONDS / 2;
    }
    return !task->optional || !is_overdue(task->start);
}

bool task_run(struct task *task, bgemix_summary *summary)
{
    while (bgemix_summary_progress(summary) < 1 &&
           task_goes_on(task, bgemix_summary_progress(summary)))
        check(bgemix_summary_advance(summary, SLICE_SECONDS));
    if (++task->part == task->parts)
        progress_clear();
    return bgemix_summary_progress(summary) >= 1;
}

void find_clusters(bgemix_posterior *posterior)
{
    struct task task = needed_task("finding the clusters");
    for (double share = 0; share < 1 && task_goes_on(&task, share);)
        check(bgemix_posterior_find_clusters(posterior, SLICE_SECONDS, &share));
    progress_clear();
}

double *summary_matrix(const bgemix_summary *summary, int32_t result, int64_t rows, int64_t columns)
{
    double *matrix = NEW(double, rows *columns);
    check(bgemix_summary_get(summary, result, matrix, rows, columns, columns, 1));
    return matrix;
}

double *coallocation_of(struct task *task, const bgemix_posterior *posterior, const int64_t *rows,
                        int64_t count)
{
    bgemix_summary *summary;
    check(bgemix_summary_new_coallocation(posterior, rows, count, &summary));
    double *matrix = task_run(task, summary)
                         ? summary_matrix(summary, BGEMIX_SUMMARY_COALLOCATION, count, count)
                         : NULL;
    bgemix_summary_free(summary);
    return matrix;
}
