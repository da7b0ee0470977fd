/* What the three studies share. Any failure ends the program with a message. */
#ifndef PAPER_STUDY_H
#define PAPER_STUDY_H

#include <bgemix.h>

#include <stdbool.h>
#include <stdio.h>

#define LENGTH(array) ((int32_t)(sizeof(array) / sizeof *(array)))

/* How much to run, and where the results go. */
struct plan {
    const char *folder;
    int64_t iterations; /* of the paper's sampler; the third study runs four times as many */
    int32_t replicates, splits;
};

/* One of the paper's four real data sets. */
struct benchmark {
    const char *name, *label_column;
    bool bundled;     /* in examples/data */
    double threshold; /* at which the paper draws its network */
    bgemix_dataset *dataset;
};

/* One cell of a study, which fills one CSV file. */
struct job {
    char name[64];
    void (*run)(const struct job *job, FILE *out);
    const struct plan *plan;
    const struct benchmark *benchmark;
    int32_t rows, components;
};

void run_simulation(const struct job *job, FILE *out);
void run_prediction(const struct job *job, FILE *out);
void run_tied_fit(const struct job *job, FILE *out);

/* chains.c */

enum {
    PAPER,
    OURS,
    SAMPLERS
};

struct chain {
    const char *sampler;
    int64_t iterations;
    double seconds; /* of CPU time, recording included */
    bgemix_posterior *posterior;
};

/* The CPU time that one cell's chains have taken so far under one model. Starts as {0}. */
struct calibration {
    double paper_seconds, paper_runs;
    double our_seconds, our_iterations;
};

/* The paper's sampler for `iterations`, then ours for as many as take about the same time. */
void run_chains(const bgemix_dataset *dataset, const char *model, int64_t iterations, int64_t seed,
                struct calibration *calibration, struct chain chains[SAMPLERS]);

/* Ours alone, for one component and a dataset with categories. */
struct chain run_hybrid_chain(const bgemix_dataset *dataset, const char *category_model,
                              int64_t iterations, int64_t seed);

/* The posterior mean of K. */
double mean_components(const bgemix_posterior *posterior);

/* Of the point partition against the m true labels. */
double adjusted_rand(bgemix_posterior *posterior, const int32_t *labels, int64_t rows);

/* The rows of `values`, as they are, with their labels unless that is NULL. */
bgemix_dataset *unstandardized(const double *values, int64_t rows, int32_t variables,
                               const int32_t *labels, int32_t classes);

/* support.c */

void check(bgemix_status status);

/* Zeroed. */
void *allocate(int64_t count, size_t size);

/* The calling thread's. */
double cpu_seconds(void);

/* A result is written under another name and renamed when whole, so a run may stop at any time. */
bool result_exists(const struct plan *plan, const char *name);
FILE *open_result(const struct plan *plan, const char *name);
void close_result(const struct plan *plan, const char *name, FILE *file);

#endif
