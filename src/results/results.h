/* What is read off a posterior once, for the files, the terminal and the report. */
#ifndef RESULTS_RESULTS_H
#define RESULTS_RESULTS_H

#include "cli/command.h"
#include "results/categories.h"
#include "results/doubts.h"
#include "results/learnt.h"

#include <jansson.h>

#define THRESHOLD_FLAG                                                                             \
    {                                                                                              \
        "threshold", FLAG_REAL, "P", "0.5", "The network has the edges more probable than this.",  \
            0, 1                                                                                   \
    }

/* An edge of the thresholded network, in its likelier direction even if it is undirected. */
struct edge {
    int32_t from, to;
    bool directed;
    double probability; /* in the equivalence class */
    int32_t doubt;      /* a BGEMIX_DOUBT_* */
};

struct cluster {
    char *name; /* as cluster_name() gives it */
    int64_t size;
    double certainty; /* the mean probability of its rows' being in it */
};

struct results {
    bgemix_posterior *posterior; /* borrowed */
    bgemix_dataset *data;
    bgemix_options *settings;
    int32_t n, nodes; /* the second counts the categories too, which come last */
    int64_t m;
    const char **names; /* of the nodes */

    bool converged;
    char *verdict;
    double diagnostics[BGEMIX_DIAGNOSTIC_ESS_LEARNT + 1]; /* NaN where undefined */

    int32_t *misfits; /* each variable's BGEMIX_MISFIT_* bits */
    char *misfit; /* the same in words, or NULL if none fails; in the verdict unless converged */

    double level; /* of every interval */
    struct learnt learnt;
    struct categories categories;

    double threshold;
    double *cpdag;      /* nodes x nodes */
    struct edge *edges; /* strongest first */
    int64_t edge_count;
    struct doubts doubts;

    double *k_probabilities; /* P(K = 1), P(K = 2), ... */
    int64_t largest_k, commonest_k;

    bool latent;     /* the rows were free to change component */
    bool labelled;   /* the rows were kept in known classes */
    int32_t classes; /* the first so many clusters have the names of classes */
    struct cluster *clusters;
    int32_t cluster_count;
    int32_t *cluster_of_row;
    double *row_probability;

    json_t *run; /* borrowed: the command, and how the run went; any member may be absent */
};

/* The diagnostics, in the order of their constants, by JSON key and by title. */
struct diagnostic_name {
    const char *key, *title;
};

extern const struct diagnostic_name diagnostic_names[BGEMIX_DIAGNOSTIC_ESS_LEARNT + 1];

void results_gather(struct results *results, bgemix_posterior *posterior, double threshold,
                    double level, json_t *run);
void results_release(struct results *results);

/* A new n x n BGEMIX_EDGES_* matrix, in C order. */
double *edge_matrix(const bgemix_posterior *posterior, int32_t n, int32_t kind);

/* How many of the first clusters are known classes, which they are under partial labels too. */
int32_t clusters_with_classes(const bgemix_posterior *posterior);

/* A new string: the class; or "new 1" and so on after the classes; or without any, the number
 * from 1. */
char *cluster_name(const bgemix_dataset *data, int32_t classes, int32_t cluster);

/* A new phrase such as "tied model", for a heading. */
char *model_title(const struct results *results);

/* A new object of every setting, by the library's names. */
json_t *settings_of(const struct results *results);

/* The text of summary.json, but for the list of files. */
json_t *summary_of(const struct results *results);

/* The verdict, clusters, P(K), what was learnt and the strongest edges, on standard output. */
void print_results(const struct results *results);

#endif
