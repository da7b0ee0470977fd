#include "results/graphs.h"

#include "cli/message.h"
#include "cli/text.h"
#include "io/csv.h"
#include "io/output.h"
#include "results/files.h"

#include <string.h>
#include <unistd.h>

static void put_lines(FILE *out, char *text)
{
    bool on_terminal = isatty(fileno(out));
    for (char *line = text, *end; *line; line = end) {
        end = line + strcspn(line, "\n");
        if (*end)
            *end++ = '\0';
        if (on_terminal)
            put_padded(out, line, 0);
        else
            fputs(line, out);
        fputc('\n', out);
    }
}

/* The names with their control characters spelled out, for free_strings(). */
static char **printable_names(const char *const *names, int32_t count)
{
    char **shown = NEW(char *, count + 1);
    for (int32_t i = 0; i < count; i++)
        shown[i] = printable(names[i]);
    return shown;
}

void put_dag(FILE *out, const bgemix_dag *dag, int32_t form, const char *const *names)
{
    int64_t size;
    char **shown = form == BGEMIX_FORMAT_DOT ? printable_names(names, bgemix_dag_nodes(dag)) : NULL;
    /* Spelled out, two names may be equal or one too long. The library then shows them its way. */
    if (shown &&
        bgemix_dag_format(dag, form, (const char *const *)shown, NULL, 0, &size) == BGEMIX_OK)
        names = (const char *const *)shown;
    check(bgemix_dag_format(dag, form, names, NULL, 0, &size));
    char *text = NEW(char, size);
    check(bgemix_dag_format(dag, form, names, text, size, &size));
    put_lines(out, text);
    free(text);
    if (shown)
        free_strings(shown);
}

/* A new adjacency matrix of the thresholded network, in C order. */
static int32_t *network_of(const struct results *results)
{
    int64_t n = results->nodes;
    int32_t *network = NEW(int32_t, n * n);
    check(bgemix_posterior_network(results->posterior, results->threshold, network, n, n, n, 1));
    return network;
}

static void put_dot(FILE *out, const struct results *results)
{
    int64_t n = results->nodes, size;
    int32_t *network = network_of(results);
    char **shown = printable_names(results->names, results->nodes);
    const char *const *names = (const char *const *)shown;
    const double *cpdag = results->cpdag;
    check(bgemix_network_dot(network, n, n, n, 1, cpdag, n, n, n, 1, names,
                             results->categories.count, NULL, 0, &size));
    char *text = NEW(char, size);
    check(bgemix_network_dot(network, n, n, n, 1, cpdag, n, n, n, 1, names,
                             results->categories.count, text, size, &size));
    fprintf(out, "// Edges with a posterior probability above %g.\n%s", results->threshold, text);
    free(text);
    free_strings(shown);
    free(network);
}

static void put_table(FILE *out, const struct results *results, bool as_matrix)
{
    int64_t n = results->nodes;
    int32_t *network = network_of(results);
    char **names = csv_cells(results->names, results->nodes);
    if (!as_matrix)
        fputs("from,to\n", out);
    for (int64_t i = 0; as_matrix && i < n; i++)
        csv_put_cell(out, names[i], i + 1 < n ? ',' : '\n');
    for (int64_t i = 0; i < n * n; i++) {
        if (as_matrix)
            csv_put_integer(out, network[i], (i + 1) % n ? ',' : '\n');
        else if (network[i])
            fprintf(out, "%s,%s\n", names[i / n], names[i % n]);
    }
    free_strings(names);
    free(network);
}

void put_network(FILE *out, const struct results *results, int32_t form)
{
    struct text text;
    if (form == BGEMIX_FORMAT_DOT)
        put_dot(text_begin(&text), results);
    else
        put_table(text_begin(&text), results, form == BGEMIX_FORMAT_ADJACENCY);
    char *lines = text_end(&text);
    put_lines(out, lines);
    free(lines);
}

void write_network(const struct results *results)
{
    FILE *out = output_create(NETWORK_FILE);
    put_dot(out, results);
    output_finish(out);
}
