#include "base/kernel_files.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    TEXT_SIZE = 16384, /* a user in many groups has a long line before the sizes */
    PATH_SIZE = 1024
};

/* Version 1 writes "no limit" as a number just under 2^63. */
#define LARGEST_LIMIT 0x1p62

/* The start of a file, or nothing, after a line break that makes the first line like the others. */
static void read_lines(const char *path, char *text, size_t size)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t count = file < 0 ? 0 : read(file, text + 1, size - 2);
    if (file >= 0)
        (void)close(file);
    text[0] = '\n';
    text[count > 0 ? count + 1 : 1] = '\0';
}

static double number_at(const char *text, double fallback)
{
    char *end;
    double value = (double)strtoll(text, &end, 10);
    return end == text ? fallback : value;
}

double bgx_kernel_field(const char *path, const char *field, double fallback)
{
    char text[TEXT_SIZE];
    read_lines(path, text, sizeof text);
    for (const char *line = text; line; line = strchr(line + 1, '\n'))
        if (strncmp(line + 1, field, strlen(field)) == 0)
            return 1024 * number_at(line + 1 + strlen(field), fallback / 1024);
    return fallback;
}

/* The least of a setting over `group`, which ends at a line break, and the groups above it. A
 * container may see only the top folder, which is then its own group's. */
static double least_setting(const char *root, const char *group, const char *setting)
{
    double least = INFINITY;
    for (int length = (int)strcspn(group, "\n"); length >= 0; length--) {
        if (group[length] != '/' && group[length] != '\n' && group[length] != '\0')
            continue;
        char path[PATH_SIZE], text[32];
        if (snprintf(path, sizeof path, "%s%.*s/%s", root, length, group, setting) >= PATH_SIZE)
            continue;
        read_lines(path, text, sizeof text);
        least = fmin(least, number_at(text, INFINITY));
    }
    return least < LARGEST_LIMIT ? least : INFINITY;
}

/* A line is "number:controllers:group", with no controllers in version 2. */
static double limit_of_line(const char *line, const char *root, double swap)
{
    const char *rest = line + strspn(line, "0123456789");
    if (strncmp(rest, "::", 2) == 0)
        return least_setting(root, rest + 2, "memory.max") +
               fmin(swap, least_setting(root, rest + 2, "memory.swap.max"));
    char folder[PATH_SIZE];
    if (strncmp(rest, ":memory:", 8) != 0 ||
        snprintf(folder, sizeof folder, "%s/memory", root) >= PATH_SIZE)
        return INFINITY;
    return fmin(least_setting(folder, rest + 8, "memory.limit_in_bytes") + swap,
                least_setting(folder, rest + 8, "memory.memsw.limit_in_bytes"));
}

double bgx_cgroup_limit(const char *membership, const char *root, double swap)
{
    char text[TEXT_SIZE];
    read_lines(membership, text, sizeof text);
    double least = INFINITY;
    for (const char *line = text; line; line = strchr(line + 1, '\n'))
        least = fmin(least, limit_of_line(line + 1, root, swap));
    return least;
}
