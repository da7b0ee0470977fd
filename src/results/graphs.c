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

void put_dag(FILE *out, const bgemix_dag *dag, int32_t form, const char *const *names)
{
    int64_t size;
    check(bgemix_dag_format(dag, form, names, NULL, 0, &size));
    char *text = NEW(char, size);
    check(bgemix_dag_format(dag, form, names, text, size, &size));
    put_lines(out, text);
    free(text);
}

/* Graphviz reads backslash sequences and HTML entities in a label, which is the name by default. */
static void put_dot_name(FILE *out, const char *name)
{
    char *shown = printable(name);
    fputc('"', out);
    for (const char *at = shown; *at; at++) {
        if (*at == '&')
            fputs("&amp;", out);
        else
            fprintf(out, *at == '"' || *at == '\\' ? "\\%c" : "%c", *at);
    }
    fputc('"', out);
    free(shown);
}

static void put_dot(FILE *out, const struct results *results)
{
    fprintf(out,
            "// Edges with a posterior probability above %g.\n"
            "digraph network {\n"
            "    node [shape=box, style=rounded, fontname=Helvetica];\n"
            "    edge [fontname=Helvetica, fontsize=10];\n",
            results->threshold);
    for (int32_t i = 0; i < results->n; i++) {
        fputs("    ", out);
        put_dot_name(out, results->names[i]);
        fputs(";\n", out);
    }
    for (int64_t i = 0; i < results->edge_count; i++) {
        const struct edge *edge = &results->edges[i];
        fputs("    ", out);
        put_dot_name(out, results->names[edge->from]);
        fputs(" -> ", out);
        put_dot_name(out, results->names[edge->to]);
        fprintf(out, " [label=\"%.2f\"%s];\n", edge->probability,
                edge->directed ? "" : ", dir=none");
    }
    fputs("}\n", out);
}

static void put_table(FILE *out, const struct results *results, bool as_matrix)
{
    int64_t n = results->n;
    int32_t *network = NEW(int32_t, n * n);
    check(bgemix_posterior_network(results->posterior, results->threshold, network, n, n, n, 1));
    char **names = csv_cells(results->names, results->n);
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
