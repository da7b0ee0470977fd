/* Feeds one input to every reader of graphs and of knowledge, then splits it at NULs into names.
 * What is read must be sound, what is refused must change nothing, and what is written must read
 * back. */
#include "base/memory.h"
#include "bgemix/dataset.h"
#include "graph/paths.h"
#include "graph/prior.h"

#include <stdio.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

enum {
    NODES = 5
};

static const char *const fixed_names[NODES] = {"A", "B", "C", "a:[b]|\\", "=\"x\",y"};

static void demand(bool holds, const char *what)
{
    if (holds)
        return;
    (void)fprintf(stderr, "%s (last error: %s)\n", what, bgemix_last_error());
    abort();
}

static bool same(const bgemix_dag *a, const bgemix_dag *b)
{
    return a->edges == b->edges &&
           memcmp(a->parents, b->parents, (size_t)a->nodes * sizeof *a->parents) == 0;
}

static bgemix_dag *new_chain(int32_t nodes)
{
    bgemix_dag *dag = NULL;
    demand(bgemix_dag_new(nodes, &dag) == BGEMIX_OK, "a graph is made");
    for (int32_t node = 1; node < nodes; node++)
        bgx_link(dag, node - 1, node);
    return dag;
}

static void write_and_read(const bgemix_dag *dag, const char *const *names)
{
    static char text[1 << 17];
    for (int32_t format = 0; format <= BGEMIX_FORMAT_DOT; format++) {
        int64_t size;
        if (bgemix_dag_format(dag, format, names, text, sizeof text, &size) != BGEMIX_OK ||
            format == BGEMIX_FORMAT_DOT)
            continue;
        bgemix_dag *read = new_chain(dag->nodes);
        bgx_dag_clear(read);
        demand(bgemix_dag_parse(read, format, names, text, size) == BGEMIX_OK && same(read, dag),
               "what is written reads back");
        bgemix_dag_free(read);
    }
}

static void read_graph(int32_t format, const uint8_t *bytes, int64_t size)
{
    bgemix_dag *dag = new_chain(NODES), *chain = new_chain(NODES);
    if (bgemix_dag_parse(dag, format, fixed_names, bytes, size) == BGEMIX_OK) {
        demand(bgx_dag_check_acyclic(dag, NULL, "the edges") == BGEMIX_OK,
               "what is read has no cycle");
        write_and_read(dag, fixed_names);
    } else {
        demand(same(dag, chain), "a refusal changes nothing");
    }
    bgemix_dag_free(dag);
    bgemix_dag_free(chain);
}

static void read_knowledge(const bgemix_dataset *dataset, int32_t knowledge, const uint8_t *bytes,
                           int64_t size)
{
    bgemix_graph_prior *prior = NULL;
    demand(bgemix_graph_prior_new(dataset, NULL, &prior) == BGEMIX_OK, "a prior is made");
    if (bgemix_graph_prior_parse(prior, knowledge, bytes, size) != BGEMIX_OK)
        demand(!prior->constrained && !prior->log_odds, "a refusal changes nothing");
    demand(bgx_dag_check_acyclic(prior->required, NULL, "the edges") == BGEMIX_OK &&
               bgx_graph_prior_check(prior, prior->required) == BGEMIX_OK,
           "some graph obeys the prior");
    bgemix_graph_prior_free(prior);
}

static void use_as_names(const uint8_t *bytes, size_t size)
{
    char text[512] = {0};
    size = MIN(size, sizeof text - 1);
    memcpy(text, bytes, size);
    const char *names[NODES];
    int32_t count = 0;
    for (size_t at = 0; at < size && count < NODES; at += strlen(text + at) + 1)
        names[count++] = text + at;
    if (count == 0)
        return;
    bgemix_dag *dag = new_chain(count);
    write_and_read(dag, names);
    bgemix_dag_free(dag);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static bgemix_dataset *dataset;
    if (!dataset)
        demand(bgemix_dataset_new((double[2 *NODES]){1, 2, 3, 4, 5}, 2, NODES, NODES, 1,
                                  fixed_names, NULL, NULL, 0, NULL, &dataset) == BGEMIX_OK,
               "a dataset is made");
    for (int32_t format = 0; format < BGEMIX_FORMAT_DOT; format++)
        read_graph(format, bytes, (int64_t)size);
    for (int32_t knowledge = 0; knowledge <= BGEMIX_KNOWLEDGE_TIERS; knowledge++)
        read_knowledge(dataset, knowledge, bytes, (int64_t)size);
    use_as_names(bytes, size);
    return 0;
}
