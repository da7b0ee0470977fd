/* Graphviz is asked for positions alone. It sees numbered boxes, never a name from the data. */
#include "cli/memory.h"
#include "cli/progress.h"
#include "io/output.h"
#include "report/layout.h"
#include "report/report.h"

#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define PATIENCE_SECONDS 5.0
#define POINTS_PER_INCH 72.0
#define MARGIN 8.0
#define WIDEST_LAYERS 1150.0

enum {
    MOST_ATTEMPTS = 3,
    MOST_SPLINE_POINTS = 10000,
    MOST_CURVED_EDGES = 200 /* routing more around the nodes takes seconds */
};

extern char **environ;

static const char layers[] = "nodesep=0.3; ranksep=0.4; pack=12;";
static const char springs[] = "layout=neato; overlap=prism; overlap_scaling=1; sep=\"+13\"; "
                              "esep=\"+8\"; pack=12; edge [len=0.9];";

static double allowed_seconds = INFINITY; /* for all attempts together */

void hurry_layout(double seconds)
{
    allowed_seconds = seconds;
}

bool layout_was_hurried(const struct task *task)
{
    return is_overdue(task->start) || clock_seconds() >= task->start + allowed_seconds;
}

static bool write_request(const char *path, const struct layout *layout,
                          const struct results *results, const char *style)
{
    FILE *out = fopen(path, "w");
    if (!out)
        return false;
    fprintf(out,
            "digraph {\n%s splines=%s;\n"
            "node [shape=box, fixedsize=true, label=\"\", height=%g];\n"
            "edge [dir=none, fontname=Helvetica, fontsize=11];\n",
            style, layout->route_count <= MOST_CURVED_EDGES ? "true" : "line",
            NODE_HEIGHT / POINTS_PER_INCH);
    for (int32_t i = 0; i < layout->node_count; i++)
        if (layout->nodes[i].shown)
            fprintf(out, "%d [width=%g%s];\n", i, layout->nodes[i].width / POINTS_PER_INCH,
                    i < results->n ? "" : ", shape=hexagon");
    for (int32_t i = 0; i < layout->route_count; i++)
        fprintf(out, "%d -> %d%s;\n", results->edges[i].from, results->edges[i].to,
                layout->labelled ? " [label=\"000000\"]" : "");
    fputs("}\n", out);
    bool written = !ferror(out);
    return fclose(out) == 0 && written;
}

static bool ends_well_in_time(pid_t child, struct task *task)
{
    int status = 0;
    double deadline = fmin(clock_seconds() + PATIENCE_SECONDS, task->start + allowed_seconds);
    pid_t ended;
    while ((ended = waitpid(child, &status, WNOHANG)) == 0 && clock_seconds() < deadline &&
           task_goes_on(task, (clock_seconds() - task->start) / (MOST_ATTEMPTS * PATIENCE_SECONDS)))
        nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
    if (ended == 0) {
        kill(child, SIGKILL);
        waitpid(child, NULL, 0);
    }
    return ended == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

static bool run_dot(const char *request, const char *reply, struct task *task)
{
    char program[] = "dot", form[] = "-Tplain";
    char *words[] = {program, form, NULL};
    posix_spawn_file_actions_t actions;
    if (posix_spawn_file_actions_init(&actions) != 0)
        return false;
    pid_t child;
    bool started =
        !posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, request, O_RDONLY, 0) &&
        !posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, reply,
                                          O_WRONLY | O_CREAT | O_TRUNC, 0600) &&
        !posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0) &&
        !posix_spawnp(&child, program, &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return started && ends_well_in_time(child, task);
}

/* A line of the reply. Any flaw in it clears `sound`. */
struct reader {
    char *at;
    bool sound;
};

static double read_number(struct reader *reader, double least, double most)
{
    const char *start = reader->at;
    double value = strtod(start, &reader->at);
    reader->sound &= reader->at != start && value >= least && value <= most;
    return reader->sound ? value : least;
}

/* Graphviz counts inches upwards. */
static struct point read_point(struct reader *reader, const struct layout *layout)
{
    double x = read_number(reader, -1e4, 1e4), y = read_number(reader, -1e4, 1e4);
    return (struct point){MARGIN + x * POINTS_PER_INCH,
                          layout->height - MARGIN - y * POINTS_PER_INCH};
}

static void read_route(struct reader *reader, struct layout *layout, const struct results *results)
{
    int32_t from = (int32_t)read_number(reader, 0, layout->node_count - 1);
    int32_t to = (int32_t)read_number(reader, 0, layout->node_count - 1);
    int32_t i = 0;
    while (i < layout->route_count &&
           (results->edges[i].from != from || results->edges[i].to != to))
        i++;
    int count = (int)read_number(reader, 4, MOST_SPLINE_POINTS);
    reader->sound &= i < layout->route_count && count % 3 == 1;
    if (!reader->sound)
        return;
    struct route *route = &layout->routes[i];
    route->points = reallocate(route->points, count, sizeof *route->points);
    route->count = count;
    for (int j = 0; j < count; j++)
        route->points[j] = read_point(reader, layout);
    if (layout->labelled) {
        read_number(reader, 0, 0); /* the label's placeholder */
        route->label = read_point(reader, layout);
    }
}

static bool read_reply(const char *path, struct layout *layout, const struct results *results)
{
    FILE *in = fopen(path, "r");
    if (!in)
        return false;
    for (int32_t i = 0; i < layout->route_count; i++)
        layout->routes[i].count = 0;
    struct reader reader = {NULL, true};
    char *line = NULL;
    size_t capacity = 0;
    bool complete = false;
    while (reader.sound && getline(&line, &capacity, in) > 0) {
        reader.at = line + strcspn(line, " ");
        if (strncmp(line, "graph ", 6) == 0) {
            read_number(&reader, 1, 1); /* the scale */
            layout->width = 2 * MARGIN + POINTS_PER_INCH * read_number(&reader, 0, 1e4);
            layout->height = 2 * MARGIN + POINTS_PER_INCH * read_number(&reader, 0, 1e4);
        } else if (strncmp(line, "node ", 5) == 0) {
            int32_t node = (int32_t)read_number(&reader, 0, layout->node_count - 1);
            layout->nodes[node].centre = read_point(&reader, layout);
        } else if (strncmp(line, "edge ", 5) == 0) {
            read_route(&reader, layout, results);
        }
        complete = strncmp(line, "stop", 4) == 0;
    }
    free(line);
    fclose(in);
    for (int32_t i = 0; i < layout->route_count; i++)
        complete &= layout->routes[i].count > 0;
    return reader.sound && complete && layout->width > 0;
}

static bool ask_dot(struct layout *layout, const struct results *results, const char *style,
                    struct task *task)
{
    char *request = output_scratch("request.dot"), *reply = output_scratch("reply.txt");
    bool done = write_request(request, layout, results, style) && run_dot(request, reply, task) &&
                read_reply(reply, layout, results);
    free(request);
    free(reply);
    return done;
}

/* Layers read best, unless they are so wide that the page would shrink the names away. */
bool lay_out_by_dot(struct layout *layout, const struct results *results, struct task *task)
{
    if (!ask_dot(layout, results, layers, task))
        return false;
    return layout->width <= WIDEST_LAYERS || ask_dot(layout, results, springs, task) ||
           ask_dot(layout, results, layers, task);
}
