/* Runs the paper's three studies, and writes a CSV file for each cell. Cells whose file is there
 * already are kept, so a run that was stopped goes on where it left off. */
#include "study.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    MOST_JOBS = 36,
    LEAST_HELD_OUT = 5 /* so that Iris, with its 150 rows, trains on 145 */
};

struct queue {
    const struct plan *plan;
    struct job jobs[MOST_JOBS];
    int count, kept;
    atomic_int next, finished;
};

static void add_job(struct queue *queue, struct job job)
{
    job.plan = queue->plan;
    if (result_exists(queue->plan, job.name))
        queue->kept++;
    else
        queue->jobs[queue->count++] = job;
}

static void add_simulations(struct queue *queue)
{
    for (int32_t rows = 800; rows >= 100; rows /= 2) {
        for (int32_t components = 16; components >= 2; components /= 2) {
            struct job job = {.run = run_simulation, .rows = rows, .components = components};
            (void)snprintf(job.name, sizeof job.name, "simulation-%" PRId32 "-%" PRId32, rows,
                           components);
            add_job(queue, job);
        }
    }
}

static void add_benchmark(struct queue *queue, const struct benchmark *benchmark)
{
    static const int32_t sizes[] = {150, 100, 50, 25};
    int64_t most_rows = bgemix_dataset_rows(benchmark->dataset) - LEAST_HELD_OUT;
    if (most_rows <= sizes[1]) {
        (void)fprintf(stderr, "studies: %s.csv has too few rows to be the paper's data set\n",
                      benchmark->name);
        exit(EXIT_FAILURE);
    }
    struct job job = {.run = run_prediction, .benchmark = benchmark};
    for (int32_t i = 0; i < LENGTH(sizes); i++) {
        job.rows = sizes[i] < most_rows ? sizes[i] : (int32_t)most_rows;
        (void)snprintf(job.name, sizeof job.name, "prediction-%s-%" PRId32, benchmark->name,
                       job.rows);
        add_job(queue, job);
    }
    job.run = run_tied_fit;
    (void)snprintf(job.name, sizeof job.name, "fit-%s", benchmark->name);
    add_job(queue, job);
}

static void read_benchmark(struct benchmark *benchmark, const char *folder)
{
    size_t size = strlen(folder) + strlen(benchmark->name) + sizeof "/.csv";
    char *path = allocate((int64_t)size, 1);
    (void)snprintf(path, size, "%s/%s.csv", folder, benchmark->name);
    bgemix_options *options = NULL;
    check(bgemix_options_new(&options));
    check(bgemix_options_set_string(options, "labels", benchmark->label_column));
    check(bgemix_options_set_string(options, "missing", "error"));
    check(bgemix_dataset_read(path, options, &benchmark->dataset));
    bgemix_options_free(options);
    free(path);
}

static void *work(void *argument)
{
    struct queue *queue = argument;
    for (int index = queue->next++; index < queue->count; index = queue->next++) {
        const struct job *job = &queue->jobs[index];
        double start = cpu_seconds();
        FILE *out = open_result(job->plan, job->name);
        job->run(job, out);
        close_result(job->plan, job->name, out);
        (void)fprintf(stderr, "%2d of %d  %-22s %6.1f s\n", ++queue->finished, queue->count,
                      job->name, cpu_seconds() - start);
    }
    return NULL;
}

/* On two threads, or on this one alone if no other can be had. */
static void run_jobs(struct queue *queue)
{
    if (queue->kept > 0)
        (void)fprintf(stderr, "Keeping the %d cells in %s; delete it to start afresh.\n",
                      queue->kept, queue->plan->folder);
    time_t start = time(NULL);
    pthread_t second;
    bool has_second = pthread_create(&second, NULL, work, queue) == 0;
    (void)work(queue);
    if (has_second)
        (void)pthread_join(second, NULL);
    (void)fprintf(stderr, "Ran %d cells in %.0f s.\n", queue->count, difftime(time(NULL), start));
}

int main(int argc, char **argv)
{
    if (argc < 4 || argc > 5 || (strcmp(argv[1], "full") != 0 && strcmp(argv[1], "quick") != 0)) {
        (void)fputs("usage: studies full|quick OUT IRIS_AND_WINE [FISH_AND_SEEDS]\n"
                    "The last three are folders.\n",
                    stderr);
        return 2;
    }
    const struct plan full = {argv[2], .iterations = 250000, .replicates = 25, .splits = 100};
    const struct plan quick = {argv[2], .iterations = 10000, .replicates = 3, .splits = 4};
    struct benchmark benchmarks[] = {{"wine", "cultivar", .bundled = true, .threshold = 0.5},
                                     {"seeds", "variety", .threshold = 0.75},
                                     {"fish", "Species", .threshold = 0.75},
                                     {"iris", "Species", .bundled = true, .threshold = 0.75}};
    struct queue queue = {.plan = strcmp(argv[1], "full") == 0 ? &full : &quick};

    /* The longest cells go first, so that the threads finish together. */
    add_simulations(&queue);
    for (int32_t i = 0; i < LENGTH(benchmarks); i++) {
        const char *folder = argv[benchmarks[i].bundled ? 3 : 4];
        if (folder) {
            read_benchmark(&benchmarks[i], folder);
            add_benchmark(&queue, &benchmarks[i]);
        } else {
            (void)fprintf(stderr, "Skipping %s: set PAPER_DATA to a folder that holds %s.csv.\n",
                          benchmarks[i].name, benchmarks[i].name);
        }
    }
    run_jobs(&queue);
    for (int32_t i = 0; i < LENGTH(benchmarks); i++)
        bgemix_dataset_free(benchmarks[i].dataset);
    return 0;
}
