/* A fit's folder as a whole: checked before the run, and replaced as a set after it. */
#ifndef RESULTS_FOLDER_H
#define RESULTS_FOLDER_H

#include "results/results.h"

/* --out and the flags that say what goes in it. */
extern const struct flag folder_flags[];

/* Opens --out, and fails now if the results of a fit to `data` could not be written there. */
void folder_open(const struct arguments *arguments, const bgemix_dataset *data);

/* Writes every result, removes those of an earlier fit, and prints the summary and any warning.
 * `run` says how the posterior came about, and gains the command line. */
void folder_publish(const struct arguments *arguments, bgemix_posterior *posterior, json_t *run);

/* A new reference to the summary.json in a folder; NULL if it has none that can be read. */
json_t *folder_summary(const char *folder);

/* Adds summary.json to the open output. It lists the files it listed before, the files staged so
 * far, and itself. */
void folder_write_summary(json_t *summary);

#endif
