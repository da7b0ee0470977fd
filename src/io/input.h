/* What commands read: tables, graphs, prior knowledge and saved fits. "-" is standard input. */
#ifndef IO_INPUT_H
#define IO_INPUT_H

#include "cli/command.h"
#include "io/dataset.h"
#include "io/file.h"

/* The library's options that say how a file is spelled, as opposed to what to take from it. */
#define DIALECT_OPTIONS                                                                            \
    "missing_markers separator decimal encoding header skip_lines skip_after_header transpose"

/* --forbid, --require, --tiers, --edge-odds and --dag. */
extern const struct flag knowledge_flags[];

/* A table; with `training`, as new rows for a model of that one. */
bgemix_dataset *read_table(const char *path, const bgemix_dataset *training,
                           const bgemix_options *options);

void show_notices(const bgemix_dataset *data);

/* The table that is a command's first operand, with its notices shown. */
bgemix_dataset *read_data(const struct arguments *arguments);

/* The same for a command that scores the rows in their classes. */
bgemix_dataset *read_classified_data(const struct arguments *arguments);

/* A model string, or the path of a file with a model string, an edge list or a matrix. The graph
 * has the categories as nodes only if it names one. */
bgemix_dag *read_dag(const char *source, const bgemix_dataset *data, const bgemix_options *options);

/* The prior from the "graph" options and knowledge_flags. */
bgemix_graph_prior *read_graph_prior(const struct arguments *arguments, const bgemix_dataset *data);

/* Points to --graph-prior fair where the uniform prior would favour dense graphs. */
void suggest_fair_prior(const struct arguments *arguments, const bgemix_dataset *data);

/* The posterior in a fit's folder, or in a file. */
bgemix_posterior *read_posterior(const char *path);

/* Fails if writing to `path`, which may be NULL, would replace one of the command's inputs. */
void protect_inputs(const struct arguments *arguments, const char *path);

bool is_folder(const char *path);
bool is_same_file(const char *path, const char *other);

/* The index of the state that --draw names: the best one unless it is given. */
int64_t chosen_draw(const struct arguments *arguments, const bgemix_posterior *posterior);

#endif
